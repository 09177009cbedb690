"""How each format of the Newick family, and NEXUS, spells a node."""

__all__: list[str] = []
