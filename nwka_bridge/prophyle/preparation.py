"""Making any tree into one that ProPhyle accepts."""

from __future__ import annotations

import math
import re
from collections import Counter
from functools import partial
from typing import Any

from ..errors import check_choice
from ..formats.files.sources import Source
from ..formats.files.targets import write_text
from ..formats.newick.entries import SUPPORT, Form
from ..formats.newick.nhx_writer import NhxStyle, nhx_safe
from ..formats.newick.syntax import Syntax
from ..formats.newick.writer import Item, OutgoingNode
from ..formats.write_options import WriteOptions
from ..formats.writers import reported, tree_lines
from ..hosts import as_tree
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import is_number
from ..problems import Problem
from .rules import ERROR, tree_problems
from .trees import PATH_KEYS

_INFERRED = re.compile(r"(.*)-up(\d{1,99})", re.S)
# NHX keys that ETE3 would put in the place of a node's own members and methods.
_ETE3_MEMBERS = re.compile(
    r"_.*|(?:get|iter|add|del|remove|search|is|set)_.*"
    r"|children|up|features|faces|img_style|write|traverse|copy|detach|delete|prune"
)


class InvalidTreeError(ValueError):
    """The tree cannot be made to work without changing it. `problems` lists every reason."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "; ".join(problem.message for problem in self.problems)


def prepare(tree: Any, *, numeric_labels: str = "auto") -> Tree:
    """A copy with internal nodes named, and leaves given `<name>.fa`, as ProPhyle's `-A` does.

    `numeric_labels` says whether internal labels such as `562` are "names" or "supports".
    """
    check_choice("numeric_labels", numeric_labels, ("auto", "names", "supports"))
    prepared = as_tree(tree).copy()
    labels = numbers_as_labels(prepared)
    if numeric_labels == "names" or (numeric_labels == "auto" and look_like_ids(prepared, labels)):
        for node, label in labels.items():
            node.name, node.support = label, None
    nodes = list(prepared.postorder())
    has_paths = any(key in node.attributes._values for node in nodes for key in PATH_KEYS)
    for node in nodes:
        if not node.is_tip and not node.name:
            node.name = _inferred_name(min(child.name or "" for child in node.children))
        if node.is_tip and node.name and not has_paths:
            node.attributes.set_exact("path", f"{node.name}.fa")
        if "fastapath" in node.attributes._values:
            node.attributes.set_exact("path", node.attributes.text("fastapath"))
            del node.attributes["fastapath"]
    _check(prepared)
    return prepared


def numbers_as_labels(tree: Tree) -> dict[Node, str]:
    """The internal nodes whose whole label was read as a support, with that label."""
    labels = {}
    for node in tree.nodes():
        if node.name is None and node.support is not None and isinstance(node._decoder, Syntax):
            reading = node._decoder.read(node._source)
            entry = reading.fields.get(SUPPORT)
            if entry and entry.form is Form.LABEL and entry.key is None and reading.label:
                labels[node] = reading.label
    return labels


def look_like_ids(tree: Tree, labels: dict[Node, str]) -> bool:
    """Distinct whole numbers, with something about them or the tree that percentages lack."""
    texts = set(labels.values())
    if len(texts) < len(labels) or not all(text.isdigit() for text in texts):
        return False
    in_taxonomy = any(key in tip.attributes._values for tip in tree.tips() for key in PATH_KEYS)
    numeric_tips = all((tip.name or "").isdigit() for tip in tree.tips())
    return in_taxonomy or numeric_tips or any(float(text) > 100 for text in texts)


def _inferred_name(smallest: str) -> str:
    inferred = _INFERRED.fullmatch(smallest)
    return f"{inferred[1]}-up{int(inferred[2]) + 1}" if inferred else f"{smallest}-up1"


def _check(tree: Tree) -> None:
    if errors := [problem for problem in tree_problems(tree) if problem.severity == ERROR]:
        raise InvalidTreeError(errors)


def write_tree(tree: Tree, target: Source, *, strict: bool = False) -> None:
    """Write a valid tree as the NHX that ProPhyle reads: no quotes, and every label a name."""
    _check(tree)
    writer = partial(tree_lines, _ProphyleStyle)
    pieces = reported(writer, [tree], "ProPhyle's NHX", WriteOptions(strict=strict), Counter())
    write_text(list(pieces), target)


class _ProphyleStyle(NhxStyle):
    def copied_brackets(self, rest: str) -> str | None:
        return None

    def tip_label(self, name: str, quote: bool) -> str:
        return name

    def inner_label(self, name: str, quote: bool) -> str:
        return name

    def node_text(self, node: OutgoingNode) -> str:
        node.fields = {
            role: e for role, e in node.fields.items() if e.key is None or role == SUPPORT
        }
        items = [self._without_separators(item) for item in node.items if _is_harmless(item, node)]
        self.losses["attribute"] += len(node.items) - len(items)
        node.items, node.keeps_keys = items, False
        if node.length is not None and not math.isfinite(node.length):
            self.losses["length"] += 1
            node.length = None
        return super().node_text(node)

    def length_text(self, node: OutgoingNode) -> str:
        text = super().length_text(node)
        return repr(node.length) if text.lstrip("+-").startswith(".") else text  # ETE3 needs a 0.

    def _without_separators(self, item: Item) -> Item:
        """Other NHX may hold a comma or a parenthesis; ETE3's may not."""
        is_safe = item.entry is None or nhx_safe(item.entry.text) == item.entry.text
        return item if is_safe and nhx_safe(item.key) == item.key else Item(item.key, item.value)


def _is_harmless(item: Item, node: OutgoingNode) -> bool:
    if item.key == "name":  # ETE3 would rename the node.
        return str(item.value) == node.name
    if item.key in ("dist", "support"):
        return is_number(item.value)
    return not _ETE3_MEMBERS.fullmatch(item.key)
