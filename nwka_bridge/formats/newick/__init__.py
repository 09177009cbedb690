"""The Newick family: Newick, NWKA, NHX and Rich Newick."""

__all__: list[str] = []
