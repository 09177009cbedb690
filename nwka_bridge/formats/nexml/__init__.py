"""NeXML: lists of taxa, nodes and edges, with meta elements."""

__all__: list[str] = []
