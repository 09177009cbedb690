"""TreeViewer's binary format, `.tbi`: a header, the trees, any other data, and an index."""

__all__: list[str] = []
