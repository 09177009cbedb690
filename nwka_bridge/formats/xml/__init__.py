"""What PhyloXML and NeXML share."""

__all__: list[str] = []
