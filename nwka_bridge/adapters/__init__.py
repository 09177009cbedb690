"""Trees to host objects and back.

Each host has a package with the same modules: `build` makes its nodes, `back` reads them, `reader`
is the drop-in reader, and `writer` serves a host that has writers to plug into.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module
from types import ModuleType

from ..errors import require

__all__: list[str] = []

# The name of each adapter and of its extra, and the module that it adapts.
HOSTS = {"dendropy": "dendropy", "ete3": "ete3", "ete4": "ete4", "biopython": "Bio.Phylo"}


@cache
def adapter(host: str, part: str) -> ModuleType:
    # The host comes first: under `nwka run`, importing it imports its adapter.
    require(HOSTS[host], host)
    return import_module(f"{__name__}.{host}.{part}")


def installed_hosts() -> list[str]:
    from importlib.util import find_spec

    return [host for host, module in HOSTS.items() if find_spec(_package(module)) is not None]


def host_of(thing: object) -> str | None:
    """The host that `thing` is a tree or a node of. No other host is imported to find out."""
    packages = {_package(kind.__module__) for kind in type(thing).__mro__}
    hosts = (host for host, module in HOSTS.items() if _package(module) in packages)
    return next((host for host in hosts if adapter(host, "back").owns(thing)), None)


def _package(module: str) -> str:
    return module.partition(".")[0]
