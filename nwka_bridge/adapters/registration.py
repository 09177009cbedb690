"""Plugging the drop-in readers into the hosts, and taking them out again."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

from ..errors import require
from .host import HOSTS, Plug, installed_hosts
from .override.startup._nwka_watcher import ImportWatcher

_ABSENT, _ADDED, _OVERRIDING = range(3)

_level = _ABSENT
_undo: dict[str, list[Callable[[], None]]] = {}


class Registration:
    """As a context manager, puts the hosts back as they were before `register` was called."""

    def __init__(self, previous: int) -> None:
        self._previous = previous

    def __enter__(self) -> Registration:
        return self

    def __exit__(self, *exception: object) -> None:
        _set_level(self._previous)


def register(override: bool = False) -> Registration:
    """Add our reader and writer to DendroPy, Bio.Phylo and scikit-bio, as the format "nwka".

    A library that is not installed, or that fails on import, is passed over. scikit-bio is slow to
    import, and so gets the format only once the program imports it. A worker process that was
    spawned, as on Windows and macOS, must call this itself.

    With `override`, the "newick" and "nexus" readers of DendroPy and Bio.Phylo become ours too, and
    so does `ete3.Tree(...)`.

    Returns a context manager that undoes this call. There is no need to use it.

    >>> import dendropy
    >>> import nwka_bridge as nb
    >>> with nb.register():
    ...     tree = dendropy.Tree.get(data="(a[&hpd={1,2}],b);", schema="nwka")
    >>> tree.leaf_nodes()[0].annotations.get_value("hpd")
    ['1', '2']
    """
    registration = Registration(_level)
    _set_level(max(_level, _OVERRIDING if override else _ADDED))
    return registration


def unregister() -> None:
    """Take the format "nwka" out of the libraries again, and give them back their own readers.

    >>> import nwka_bridge as nb
    >>> registration = nb.register(override=True)
    >>> nb.unregister()
    """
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
    _plug_in(host)


def _set_level(level: int) -> None:
    global _level
    _level = level
    for host in {*installed_hosts(), *_undo}:
        # Whoever uses a host that cannot be imported learns why when they import it.
        with suppress(Exception):
            _plug_in(host)


def _plug_in(host: str) -> None:
    """Bring one host to the present level."""
    entry, modules = HOSTS[host], []
    if _level >= _ADDED and entry.plug is not Plug.NOWHERE:
        modules.append(f"{host}.reader")
    if _level >= _OVERRIDING and entry.can_be_overridden:
        modules.append(f"override.{host}")
    must_wait = entry.plug is Plug.ON_IMPORT and entry.module not in sys.modules
    if modules and not must_wait:
        require(entry.module, host)  # Under `nwka run`, this plugs it in too.
    for undo in reversed(_undo.pop(host, [])):
        undo()
    if modules and must_wait:
        watcher = ImportWatcher([entry.module], lambda _: _plug_in(host))
        sys.meta_path.insert(0, watcher)
        _undo[host] = [lambda: sys.meta_path.remove(watcher)]
        return
    for module in modules:
        _undo.setdefault(host, []).append(import_module(f"{__package__}.{module}").plug_in())
