"""Joining a table onto trees: which row belongs to which node, and what it sets there."""

__all__: list[str] = []
