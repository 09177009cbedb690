"""What ETE3 and ETE4 have in common: their arguments, and no object for the tree itself."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import Any

from ..files.sources import looks_like_tree_text
from ..formats import door
from ..model.tree import Tree
from ..options import read_options
from ..reading.read import take_one, text_source
from .dropin import underlying

TREE_RECORD = "_nwka_tree"
FIELD_OF_KEY = {"name": "name", "dist": "length", "support": "support"}


def read_one(
    data: Any,
    names: bool,
    typed: bool,
    index: int | None,
    options: Mapping[str, Any],
    make: Callable[[door.TreeText], Any],
    is_path: bool | None = None,
) -> Any:
    """Give one tree of a text, a path or a handle to `make`. `names`: its labels are all names."""
    checked = read_options({"internal_labels": "name", **options} if names else options)

    def take(pending: Any) -> Any:
        text = door.tree_text(pending)
        text.wants_nhx_texts = not typed
        return make(text)

    if is_path is None and isinstance(data, str):
        is_tree = data[:1] == "(" and data[-1:] == ";"
        looks_so = is_tree or looks_like_tree_text(data) or data[:1] in "(["
        is_path = not is_tree and (os.path.exists(data) or not looks_so)
    is_text = isinstance(data, bytes) or (isinstance(data, str) and not is_path)
    return take_one(text_source(data) if is_text else underlying(data), index, checked, take)


def tree_record(header: Tree | None, root_children: int) -> dict[str, Any]:
    """The tree's name, rooting and so on, for its root to carry. Empty if it has none."""
    kept = door.keep_header(header) if header else None
    return {"header": kept, "forks": root_children == 2} if kept else {}


def preorder(root: Any) -> list[Any]:
    hosts, waiting = [], [root]
    while waiting:
        hosts.append(host := waiting.pop())
        waiting += host._children[::-1]
    return hosts
