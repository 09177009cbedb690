"""The argument that ETE's readers take: text, a path or a handle."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import Any

from ...files.sources import looks_like_tree_text
from ...formats import door
from ...options import read_options
from ...reading.read import take_one, text_source
from ..dropin import underlying


def read_one(
    data: Any,
    names: bool,
    index: int | None,
    options: Mapping[str, Any],
    make: Callable[[door.TreeText], Any],
    is_path: bool | None = None,
) -> Any:
    """Give one tree of a text, a path or a handle to `make`. `names`: its labels are all names."""
    checked = read_options({"internal_labels": "name", **options} if names else options)
    if is_path is None and isinstance(data, str):
        is_tree = data[:1] == "(" and data[-1:] == ";"
        looks_so = is_tree or looks_like_tree_text(data) or data[:1] in "(["
        is_path = not is_tree and (os.path.exists(data) or not looks_so)
    is_text = isinstance(data, bytes) or (isinstance(data, str) and not is_path)
    source = text_source(data) if is_text else underlying(data)
    return take_one(source, index, checked, lambda pending: make(door.tree_text(pending)))


def checked_type(tree_type: Any, usual: type) -> Any:
    """The class to build a tree of: `usual`, or a subclass that can be made with no arguments."""
    if tree_type is None or tree_type is usual:
        return usual
    library = usual.__module__.partition(".")[0]
    if not (isinstance(tree_type, type) and issubclass(tree_type, usual)):
        raise TypeError(f"tree_type must be {library}.Tree or a subclass of it, not {tree_type!r}")
    try:
        tree_type()
    except Exception as error:
        raise TypeError(
            f"a tree cannot be built of {tree_type.__name__}, since each node is made by "
            f"{tree_type.__name__}(), with no arguments, and that fails: {error}"
        ) from error
    return tree_type
