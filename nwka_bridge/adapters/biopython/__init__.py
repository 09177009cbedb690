"""The adapter for Bio.Phylo."""
