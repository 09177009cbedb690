"""The writer behind DendroPy's `schema="nwka"`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from typing import Any

from ..errors import report_losses
from ..formats.newick.nwka_writer import NwkaStyle
from ..formats.newick.writer import BARE_CHARACTER
from ..formats.write_options import WriteOptions, write_options
from ..model.node import Node
from ..model.tree import Tree
from .dendropy import from_host
from .dendropy_settings import dataio
from .dropin import (
    pop_options,
)


class _DendropyStyle(NwkaStyle):
    """Quotes underscores too, which DendroPy would read as spaces."""

    bare = re.compile(BARE_CHARACTER % "/_" + "+")


class Writer(dataio.ioservice.DataWriter):  # type: ignore[misc]
    """Writes everything unless told otherwise, where DendroPy's Newick writer leaves most out."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__()
        self.options = write_options(pop_options(keywords, WriteOptions._fields))
        self.suppressed = {
            name for name in _SUPPRESSIONS if keywords.pop(f"suppress_{name}", False)
        }
        self.weights = keywords.pop("store_tree_weights", True)
        self.style = NwkaStyle if keywords.pop("unquoted_underscores", False) else _DendropyStyle
        keywords.pop("preserve_spaces", None)
        self.check_for_unused_keyword_arguments(keywords)

    def _write(
        self,
        stream: Any,
        taxon_namespaces: Any = None,
        tree_lists: Any = None,
        char_matrices: Any = None,
        global_annotations_target: Any = None,
    ) -> None:
        losses = Counter({"character matrix": len(char_matrices or ())})
        style = self.style(self.options, losses)
        trees = (from_host(tree, losses) for trees in tree_lists or () for tree in trees)
        lines = [style.tree_text(self._reduced(tree)) + "\n" for tree in trees]
        report_losses("nwka", losses, self.options.strict)
        stream.write("".join(lines))

    def _reduced(self, tree: Tree) -> Tree:
        tree.weight = tree.weight if self.weights else None
        for name in self.suppressed:
            for item in [tree, *tree.nodes()]:
                _SUPPRESSIONS[name](item)
        return tree


def _clear(kind: type, *fields: str, tips: bool | None = None) -> Callable[[Any], None]:
    def clear(item: Any) -> None:
        if isinstance(item, kind) and tips in (None, getattr(item, "is_tip", None)):
            for field in fields:
                setattr(item, field, None)

    return clear


_SUPPRESSIONS: dict[str, Callable[[Any], None]] = {
    "rooting": _clear(Tree, "rooted"),
    "edge_lengths": _clear(Node, "length"),
    "leaf_taxon_labels": _clear(Node, "name", tips=True),
    "internal_node_labels": _clear(Node, "name", "support", tips=False),
    "annotations": lambda item: item.attributes.clear(),
    "item_comments": lambda item: item.comments.clear(),
}
