"""NEXUS blocks and commands, around the Newick reader and writer."""

__all__: list[str] = []
