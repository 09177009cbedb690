"""Overrides each host when the program imports it. `sitecustomize.py` imports this at start-up.

The program may belong to another environment, where nwka_bridge is not installed. So this file
needs only the standard library, and finds the package from its own place.
"""

from __future__ import annotations

import os
import sys
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec, spec_from_file_location
from typing import Any

_FOLDER = os.path.dirname(os.path.abspath(__file__))
_HOST_OF_MODULE = {"dendropy": "dendropy", "ete3": "ete3", "Bio.Phylo": "biopython"}


class _HostWatcher:
    """A finder that lets the others find a host, and overrides it once it has been imported."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name not in _HOST_OF_MODULE:
            return None
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]  # An earlier one may be asking us.
        others = (f for f in later if hasattr(f, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec is not None and spec.loader is not None:
            spec.loader = _OverridingLoader(spec.loader)  # type: ignore[assignment]
        return spec


class _OverridingLoader:
    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        try:
            if "nwka_bridge" not in sys.modules:
                init = os.path.join(os.path.dirname(os.path.dirname(_FOLDER)), "__init__.py")
                _load(spec_from_file_location("nwka_bridge", init))
            from nwka_bridge.adapters.registration import override_host

            override_host(_HOST_OF_MODULE[module.__name__])
        except Exception as error:  # Say, a host too old for us. The host's own reader still works.
            print(f"nwka: warning: {module.__name__} is not overridden: {error!r}", file=sys.stderr)


def _load(spec: ModuleSpec | None) -> None:
    if spec is not None and spec.loader is not None:
        module = sys.modules[spec.name] = module_from_spec(spec)
        spec.loader.exec_module(module)


sys.meta_path.insert(0, _HostWatcher())
