"""The edits of a tree, a module for each kind. Tree's methods call them."""

__all__: list[str] = []
