"""Testing what survives a trip through another library."""

__all__: list[str] = []
