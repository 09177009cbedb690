"""From nodes to the text of the Newick family."""

__all__: list[str] = []
