"""From trees to files: what other programs need, and writing, converting and editing."""

__all__: list[str] = []
