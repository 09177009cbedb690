"""From a source to its trees: finding the format, and the stream of trees."""

__all__: list[str] = []
