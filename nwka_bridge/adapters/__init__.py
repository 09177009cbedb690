"""Trees to host objects and back. Importing an adapter imports its host.

Every host's module has `owns`, `to_host` and `from_host`. Its `_io` module, the drop-in reader,
has `register` where the host can be plugged into.
"""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

__all__: list[str] = []

# The name of each adapter and of its extra, and the package that it adapts.
HOSTS = {"dendropy": "dendropy", "ete3": "ete3", "ete4": "ete4", "biopython": "Bio"}


def adapter(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def installed_hosts() -> list[str]:
    from importlib.util import find_spec

    return [host for host, package in HOSTS.items() if find_spec(package) is not None]


def host_of(thing: object) -> str | None:
    """The host that `thing` is a tree or a node of. No other host is imported to find out."""
    packages = {kind.__module__.partition(".")[0] for kind in type(thing).__mro__}
    hosts = (host for host, package in HOSTS.items() if package in packages)
    return next((host for host in hosts if adapter(host).owns(thing)), None)
