"""Each edit of a file: what it does to one tree, and what it reports after the last."""

__all__: list[str] = []
