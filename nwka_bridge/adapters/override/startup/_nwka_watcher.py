"""Doing something to a library once the program imports it, such as overriding it.

`sitecustomize.py` imports this at start-up. The program may belong to another environment, where
nwka_bridge is not installed. So this file needs only the standard library, and finds the package
from its own place.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Container
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec, spec_from_file_location
from typing import Any

_PACKAGE = os.path.abspath(os.path.join(os.path.dirname(__file__), *[os.pardir] * 3))
_HOST_OF_MODULE = {"dendropy": "dendropy", "ete3": "ete3", "Bio.Phylo": "biopython"}


class ImportWatcher:
    """For `sys.meta_path`. It lets the other finders find these modules, and then calls `then`."""

    def __init__(self, modules: Container[str], then: Callable[[str], None]) -> None:
        self._modules = modules
        self._then = then

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in self._modules:
            return None
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]  # An earlier one may be asking us.
        others = (f for f in later if hasattr(f, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is not None and spec.loader is not None:
            spec.loader = _WatchedLoader(spec.loader, self._then)  # type: ignore[assignment]
        return spec


class _WatchedLoader:
    def __init__(self, loader: Any, then: Callable[[str], None]) -> None:
        self._loader = loader
        self._then = then

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        self._then(module.__name__)


def override_on_import() -> None:
    """Override each host when the program imports it."""
    sys.meta_path.insert(0, ImportWatcher(_HOST_OF_MODULE, _override))


def _override(module: str) -> None:
    try:
        if "nwka_bridge" not in sys.modules:
            _load(spec_from_file_location("nwka_bridge", os.path.join(_PACKAGE, "__init__.py")))
        from nwka_bridge.adapters.registration import override_host

        override_host(_HOST_OF_MODULE[module])
    except Exception as error:  # Say, a host too old for us. The host's own reader still works.
        print(f"nwka: warning: {module} is not overridden: {error!r}", file=sys.stderr)


def _load(spec: ModuleSpec | None) -> None:
    if spec is not None and spec.loader is not None:
        module = sys.modules[spec.name] = module_from_spec(spec)
        spec.loader.exec_module(module)
