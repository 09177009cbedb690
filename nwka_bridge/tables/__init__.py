"""Nodes as records, and what `annotate` joins onto trees: a table, or another tree's supports."""

__all__: list[str] = []
