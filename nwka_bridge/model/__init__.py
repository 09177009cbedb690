"""The tree model. It imports no format and no host."""

__all__: list[str] = []
