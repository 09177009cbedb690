"""From a source to its trees: finding the format, the stream of trees, validating, summarising."""

__all__: list[str] = []
