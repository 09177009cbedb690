"""Trees as tables of nodes and back, and users' tables of metadata or of new names."""

__all__: list[str] = []
