"""The writer behind DendroPy's `schema="nwka"`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from dendropy import dataio

from ...files.targets import write_text
from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from ...options import WriteOptions
from ...writing.fitted_text import text_pieces
from ...writing.options import write_options
from ..dropin import for_utf8, pop_options
from ..findings import Findings, written_keys
from ..inward import tree_of
from ..record import Packed
from .host import Dendropy
from .names import spell_name

_OF_ALL = ("annotations", "item_comments")
_OF_NODES = ("edge_lengths", "leaf_taxon_labels", "internal_node_labels")


class Writer(dataio.ioservice.DataWriter):  # type: ignore[misc]
    """Writes everything unless told otherwise, where DendroPy's Newick writer leaves most out."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__()
        self.quotes_underscores = not keywords.pop("unquoted_underscores", False)
        self.preserves_spaces = keywords.pop("preserve_spaces", False)
        quote = "auto" if self.quotes_underscores else "needed"
        self.options = write_options({"quote": quote} | pop_options(keywords, WriteOptions._fields))
        names = ("rooting", *_OF_ALL, *_OF_NODES)
        self.suppressed = {name for name in names if keywords.pop(f"suppress_{name}", False)}
        self.weights = keywords.pop("store_tree_weights", True)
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
        options = (
            self.options._replace(keep=()) if "annotations" in self.suppressed else self.options
        )
        findings = Findings(losses, options.strict, written_keys("nwka", options))

        def converted() -> Iterator[Tree]:
            for native in (tree for trees in tree_lists or () for tree in trees):
                yield self._reduced(tree_of(Dendropy(spell=self._spell), native, findings))
            findings.tell()

        write_text(list(text_pieces(converted(), "nwka", self.options, losses)), for_utf8(stream))

    def _spell(self, node: Node, record: Packed | None) -> None:
        """As DendroPy's Newick writer does: `Aus bus` is `Aus_bus`, and `Aus_bus` gets quotes."""
        name = node.name or ""
        joined = name.replace(" ", "_")
        if "_" in name:
            spell_name(node, name, in_quotes=self.quotes_underscores)
        elif not self.preserves_spaces and door.quoted(joined) == joined:
            spell_name(node, joined, in_quotes=False)

    def _reduced(self, tree: Tree) -> Tree:
        suppressed = self.suppressed
        tree.weight = tree.weight if self.weights else None
        tree.rooted = None if "rooting" in suppressed else tree.rooted
        for node in tree.nodes() if suppressed.intersection(_OF_NODES) else ():
            node.length = None if "edge_lengths" in suppressed else node.length
            if node.is_tip and "leaf_taxon_labels" in suppressed:
                node.name = None
            elif not node.is_tip and "internal_node_labels" in suppressed:
                node.name = node.support = None
        items: list[Any] = [tree, *tree.nodes()] if suppressed.intersection(_OF_ALL) else []
        for item in items:
            item.attributes = {} if "annotations" in suppressed else item.attributes
            item.comments = [] if "item_comments" in suppressed else item.comments
        return tree
