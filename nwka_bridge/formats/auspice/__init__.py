"""Nextstrain's JSON for Auspice, version 2."""

__all__: list[str] = []
