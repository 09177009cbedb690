"""The habits of ETE3's own subclasses: PhyloTree, EvolTree, PhyloxmlTree and NexmlTree."""

from __future__ import annotations

from collections import Counter
from functools import cache
from typing import Any

import ete3
from ete3.phylo.phylotree import _parse_species

from ..ete.reading import checked_type

_PHYLOXML_PARTS = (
    *("taxonomy", "sequence", "events", "binary_characters", "distribution", "date"),
    *("reference", "property", "color", "width", "node_id"),
)


@cache
def has_own_storage(kind: Any) -> bool:
    """Whether a class keeps children, lengths or supports elsewhere than `ete3.Tree` does."""
    fields = ("children", "dist", "support")
    return any(getattr(kind, field) is not getattr(ete3.TreeNode, field) for field in fields)


def new_root(tree_type: Any, **fields: Any) -> Any:
    """An empty root of this class, with any of `name`, `dist` and `support`."""
    if tree_type is None:
        return ete3.Tree(**fields)
    kind = checked_type(tree_type, ete3.TreeNode)
    if has_own_storage(kind):
        raise TypeError(
            f"a tree cannot be built of {kind.__name__}, which stores its nodes in its own way: "
            "use ete3.Tree, PhyloTree or a subclass of those"
        )
    root = kind()
    for field, value in fields.items():
        if value is not None:
            setattr(root, field, value)
    return root


def made_ready(root: Any) -> Any:
    """Do for a new tree what its class does once it has read a text."""
    if not isinstance(root, ete3.PhyloTree):
        return root
    if not any("species" in node.features for node in root.traverse()):
        root.set_species_naming_function(_parse_species)
    if hasattr(root, "_label_as_paml"):
        root._label_as_paml()
        root.mark_tree([])
        for node in root.traverse():  # Its writer puts the mark straight after the name.
            node.mark = f" {node.mark}" if str(node.mark).startswith(("#", "$")) else node.mark
    return root


def users_features(native: Any, values: dict[str, Any], is_ours: bool) -> dict[str, Any]:
    """A node's features, less what its class has made up. `is_ours`: we built the node."""
    if is_ours and getattr(native, "_speciesFunction", None) is _parse_species:
        values.pop("species", None)  # It is only the first three letters of the name.
    if isinstance(values.get("mark"), str) and hasattr(native, "mark_tree"):
        values["mark"] = values["mark"].strip()  # An EvolTree has " #1", or "" for none.
        if not values["mark"]:
            del values["mark"]
    return values


def count_other_data(root: Any, losses: Counter[str]) -> None:
    """Count as lost what a PhyloxmlTree or a NexmlTree has beside its fields and features."""
    for node in root.traverse():
        if (clade := getattr(node, "phyloxml_clade", None)) is not None:
            losses.update(f"PhyloXML {part}" for part in _PHYLOXML_PARTS if getattr(clade, part, 0))
            losses["further support"] += max(len(clade.confidence) - 1, 0)
        elif hasattr(node, "nexml_edge"):
            notes = [*node.nexml_node.meta, *node.nexml_edge.meta]
            losses["NeXML annotation"] += sum(note is not node._nexml_support for note in notes)
