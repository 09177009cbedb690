"""What a tree file holds, in figures."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container
from typing import Any

from ..formats.newick.syntax import was_nhx
from ..formats.nexus.document import Block
from ..model.supports import is_packed_label
from ..model.tree import Tree
from ..model.vocabulary import (
    AMBIGUOUS_KEYS,
    OF_BRANCH,
    OF_SUPPORT,
    Meaning,
    meaning_among,
    meaning_on,
)
from .stream import TreeStream

_ROOTING = {True: "rooted", False: "unrooted", None: "unknown"}


class _Coverage:
    """For each key, the types of its values and how many items have it."""

    def __init__(self) -> None:
        self.items = 0
        self.types: dict[str, Counter[str]] = {}

    def add(self, values: Any) -> None:
        self.items += 1
        for key, value in values:
            if value is not None:
                if key not in self.types:
                    self.types[key] = Counter()
                self.types[key][type(value).__name__] += 1

    def report(self) -> dict[str, Any]:
        return {
            key: {
                "type": "/".join(kind for kind, _ in types.most_common()),
                "count": types.total(),
                "coverage": types.total() / self.items,
            }
            for key, types in self.types.items()
        }


def summarise(stream: TreeStream) -> dict[str, Any]:
    """The figures of `nwka info`. `tips` and `nodes` are the first tree's; coverage is of all."""
    fields, attributes, tree_attributes = _Coverage(), _Coverage(), _Coverage()
    rooting: Counter[str] = Counter()
    sizes: Counter[tuple[int, int]] = Counter()
    meanings: dict[str, Counter[Meaning | None]] = defaultdict(Counter)
    blocks = []
    has_nhx = has_packed_labels = False
    for part in stream.parts():
        if isinstance(part, Block):
            blocks.append(part.name)
        elif isinstance(part, Tree):
            nodes = list(part.nodes())
            sizes[sum(node.is_tip for node in nodes), len(nodes)] += 1
            rooting[_ROOTING[part.rooted]] += 1
            tree_attributes.add(part.attributes.items())
            for node in nodes:
                fields.add(
                    [("name", node.name), ("length", node.length), ("support", node.support)]
                )
                attributes.add(node.attributes.items())
                for key in AMBIGUOUS_KEYS.intersection(node._keys()):
                    meanings[key][meaning_on(node, key)] += 1
                has_nhx = has_nhx or was_nhx(node)
                if node.name and not node.is_tip and is_packed_label(node.name):
                    has_packed_labels = True
    format = stream.format
    if format == "newick" and (attributes.types or tree_attributes.types):
        format = "nhx" if has_nhx else "nwka"
    tips, nodes_in_first = next(iter(sizes), (0, 0))
    return {
        "format": format,
        "trees": rooting.total(),
        "tips": tips,
        "nodes": nodes_in_first,
        "tips_range": [min(sizes, default=(0, 0))[0], max(sizes, default=(0, 0))[0]],
        "rooting": dict(rooting),
        "blocks": blocks,
        "fields": fields.report(),
        "packed_labels": has_packed_labels,
        "attributes": {
            key: {**figures, "describes": _described_by(key, attributes.types, meanings[key])}
            for key, figures in attributes.report().items()
        },
        "tree_attributes": tree_attributes.report(),
    }


def _described_by(key: str, keys: Container[str], on_nodes: Counter[Meaning | None]) -> str | None:
    """What a known key is about, which decides whether rerooting moves it with its branch.

    `on_nodes` counts what an ambiguous key, such as `B`, means on each node. The commonest wins.
    """
    meaning = on_nodes.most_common(1)[0][0] if on_nodes else meaning_among(key, keys)
    if meaning is None:
        return None
    return "support" if meaning in OF_SUPPORT else "branch" if meaning in OF_BRANCH else "node"


def tip_names(stream: TreeStream) -> list[str]:
    """The names of the tips of all trees, each once, in the order in which they first occur."""
    trees = (part for part in stream.parts() if isinstance(part, Tree))
    return list(dict.fromkeys(tip.name for tree in trees for tip in tree.tips() if tip.name))
