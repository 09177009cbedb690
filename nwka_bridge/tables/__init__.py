"""Nodes as records, and tables joined onto trees: which row is whose, and what it sets there."""

__all__: list[str] = []
