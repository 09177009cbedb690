"""Plugging the drop-in readers into the hosts, and taking them out again."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from . import adapter, installed_hosts

_ABSENT, _ADDED, _OVERRIDING = range(3)
# The least that makes registering worth a host's import. ETE4 cannot be patched.
_NEEDED_LEVEL = {"dendropy": _ADDED, "biopython": _ADDED, "ete3": _OVERRIDING}

_level = _ABSENT
_undo: dict[str, Callable[[], None]] = {}


class Registration:
    """As a context manager, puts the hosts back as they were before `register` was called."""

    def __init__(self, previous: int) -> None:
        self._previous = previous

    def __enter__(self) -> Registration:
        return self

    def __exit__(self, *exception: object) -> None:
        _set_level(self._previous)


def register(override: bool = False) -> Registration:
    """Add `schema="nwka"` to DendroPy and the format "nwka" to Bio.Phylo, where installed.

    With `override`, their "newick" and "nexus" reading and `ete3.Tree(...)` come to us too.
    """
    registration = Registration(_level)
    _set_level(max(_level, _OVERRIDING if override else _ADDED))
    return registration


def unregister() -> None:
    """Undo `register`."""
    _set_level(_ABSENT)


def suspended() -> Registration:
    """A context in which the hosts' own readers are their own."""
    registration = Registration(_level)
    _set_level(min(_level, _ADDED))
    return registration


def override_host(host: str) -> None:
    """Override one host, which the program has just imported, and import no other."""
    global _level
    _level = _OVERRIDING
    _plug_in(host, _level)


def _set_level(level: int) -> None:
    global _level
    _level = level
    for host in {*installed_hosts(), *_undo}:
        # Whoever uses a host that cannot be imported learns why when they import it.
        with suppress(ImportError):
            _plug_in(host, level)


def _plug_in(host: str, level: int) -> None:
    reader = adapter(host, "reader") if _NEEDED_LEVEL.get(host, level + 1) <= level else None
    if host in _undo:
        _undo.pop(host)()
    if reader is not None:
        _undo[host] = reader.register(level == _OVERRIDING)
