"""The drop-in reader for ETE3."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ete3.parser.newick import NW_FORMAT, NewickError

from ...errors import ParseError
from ..dropin import host_error
from ..ete.reading import read_one
from .host import Ete3
from .subclasses import made_ready, new_root


class _NoSuchFile(FileNotFoundError):
    def __init__(self, message: str) -> None:
        Exception.__init__(self, message)


def read_ete3(
    newick: Any,
    format: int,
    fields: dict[str, Any],
    tree_type: Any,
    typed: bool,
    index: int | None,
    options: Mapping[str, Any],
) -> Any:
    """What `nb.read_ete3` does. `fields` are the root's name, dist and support."""
    if newick is None:
        return new_root(tree_type, **fields)
    root = new_root(tree_type, **fields | {"dist": 0.0})
    try:
        return made_ready(read_onto(root, newick, format, typed, index, options))
    except FileNotFoundError:
        missing = _NoSuchFile(f"{newick!r} is neither a file nor the text of a tree")
        raise host_error(missing, NewickError) from None
    except ParseError as error:
        raise host_error(error, NewickError) from None


def read_onto(
    root: Any, newick: Any, format: int, typed: bool, index: int | None, options: Mapping[str, Any]
) -> Any:
    """Read a text, a path or a handle, and build its tree on this root."""
    if format not in NW_FORMAT:
        raise ValueError(f"format must be one of {sorted(NW_FORMAT)}, not {format!r}")
    names = NW_FORMAT[format][2][0] == "name"
    try:
        return read_one(newick, names, index, options, lambda text: Ete3(root).read(text, typed))
    except TypeError as error:
        if isinstance(newick, (str, bytes)):
            raise
        raise ParseError(str(error)) from None
