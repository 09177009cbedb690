"""Plugging the drop-in readers into the hosts, and taking them out again."""

from __future__ import annotations

from collections.abc import Callable

from .adapters import adapter, installed_hosts

_ABSENT, _ADDED, _OVERRIDING = range(3)
# The least that makes registering worth a host's import. ETE4 cannot be patched.
_NEEDED_LEVEL = {"dendropy": _ADDED, "biopython": _ADDED, "ete3": _OVERRIDING}

_level = _ABSENT
_undo: list[Callable[[], None]] = []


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


def _set_level(level: int) -> None:
    global _level
    hosts = [host for host in installed_hosts() if _NEEDED_LEVEL.get(host, level + 1) <= level]
    modules = [adapter(f"{host}_io") for host in hosts]  # Any ImportError comes before any change.
    while _undo:
        _undo.pop()()
    _undo.extend(module.register(level == _OVERRIDING) for module in modules)
    _level = level
