"""From trees to files: what other programs need; write, convert, merge, split and edit."""

__all__: list[str] = []
