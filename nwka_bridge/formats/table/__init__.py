"""Nodes as the rows of a table, and tables read to be joined onto nodes."""

__all__: list[str] = []
