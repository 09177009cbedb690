"""The drop-in reader for ETE3."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..collector import CollectorPaused
from ..errors import ParseError, require
from .dropin import raised_as
from .ete import read_tree
from .ete3 import ete3, fill

_core = require("ete3.coretype.tree", "ete3")
_newick = require("ete3.parser.newick", "ete3")


def read(newick: Any, root: Any, format: int, typed: bool, options: dict[str, Any]) -> Any:
    if format not in _newick.NW_FORMAT:
        raise ValueError(f"format must be one of {sorted(_newick.NW_FORMAT)}, not {format!r}")
    with raised_as(_newick.NewickError), CollectorPaused():
        try:
            tree = read_tree(newick, _newick.NW_FORMAT[format][2][0] == "name", options)
        except FileNotFoundError:
            raise _NoSuchFile(f"{newick!r} is neither a file nor the text of a tree") from None
        except TypeError as error:
            if isinstance(newick, (str, bytes)):
                raise
            raise ParseError(str(error)) from None
        fill(root, tree, typed, native=True)
    return root


class _NoSuchFile(FileNotFoundError, _newick.NewickError):  # type: ignore[misc,name-defined]
    def __init__(self, message: str) -> None:
        self.value = message

    def __str__(self) -> str:
        return self.value


def read_ete3(
    newick: Any, format: int, fields: dict[str, Any], typed: bool, options: dict[str, Any]
) -> Any:
    root = ete3.Tree(**fields)
    if newick is None:
        return root
    root._dist = 0.0
    return read(newick, root, format, typed, options)


def register(override: bool) -> Callable[[], None]:
    """ETE3 has no formats to add to, so only `override` does anything."""
    original = _core.read_newick

    def read_newick(
        newick: Any, root_node: Any = None, format: int = 0, quoted_names: bool = False
    ) -> Any:
        return read(newick, ete3.Tree() if root_node is None else root_node, format, False, {})

    if override:
        _core.read_newick = read_newick  # type: ignore[attr-defined]
    return lambda: setattr(_core, "read_newick", original)
