"""PhyloXML: clades inside clades, with their taxonomies, events and properties."""

__all__: list[str] = []
