"""From the text of the Newick family to nodes."""

__all__: list[str] = []
