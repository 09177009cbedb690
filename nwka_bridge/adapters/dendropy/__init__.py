"""The adapter for DendroPy."""
