"""Making any tree into one that ProPhyle accepts."""

from __future__ import annotations

import re
from typing import Any

from ..adapters.trees import as_tree
from ..errors import check_choice
from ..files.sources import Source
from ..files.targets import write_text
from ..formats.newick.writing.prophyle import label_read_as_support, prophyle_text
from ..model.node import Node
from ..model.tree import Tree
from ..reading.validation import Problem
from .tree_rules import ERROR, tree_problems
from .trees import has_key, path_key

_INFERRED = re.compile(r"(.*)-up(\d{1,99})", re.S)


class InvalidTreeError(ValueError):
    """ProPhyle cannot take this tree. It is a `ValueError`, and `problems` lists every reason.

    >>> import nwka_bridge as nb
    >>> try:
    ...     nb.prophyle.prepare(nb.loads("(a,a);"))
    ... except nb.prophyle.InvalidTreeError as error:
    ...     print(error.problems[0].message)
    leaf 'a': the name is a duplicate: 2 nodes have it
    """

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "; ".join(problem.message for problem in self.problems)


def prepare(tree: Any, *, numeric_labels: str = "auto") -> Tree:
    """Return a copy of any library's tree that ProPhyle can index, as its own `-A` would make it.

    Unnamed clades get names. If no node has a path, each leaf gets `<name>.fa`. `numeric_labels`
    says whether internal labels such as `562` are "names" or "supports"; with "auto" they are names
    if they look like taxon ids. A name that cannot work is never changed, but an
    `InvalidTreeError`.

    >>> import nwka_bridge as nb
    >>> tree = nb.prophyle.prepare(nb.loads("(a,b);"))
    >>> tree.root.name, tree.find("a").attributes["path"]
    ('a-up1', 'a.fa')
    """
    check_choice("numeric_labels", numeric_labels, ("auto", "names", "supports"))
    prepared = as_tree(tree).copy()
    labels = numbers_as_labels(prepared)
    if numeric_labels == "names" or (numeric_labels == "auto" and look_like_ids(prepared, labels)):
        for node, label in labels.items():
            node.name, node.support = label, None
    nodes = list(prepared.postorder())
    has_paths = any(map(path_key, nodes))
    for node in nodes:
        if not node.is_tip and not node.name:
            node.name = _inferred_name(min(child.name or "" for child in node.children))
        if node.is_tip and node.name and not has_paths:
            node.attributes.set_exact("path", f"{node.name}.fa")
        if has_key(node, "fastapath"):
            node.attributes.set_exact("path", node.attributes.text("fastapath"))
            del node.attributes["fastapath"]
    _check(prepared, to_be_indexed=True)
    return prepared


def numbers_as_labels(tree: Tree) -> dict[Node, str]:
    """The internal nodes whose whole label was read as a support, with that label."""
    return {node: label for node in tree.nodes() if (label := label_read_as_support(node))}


def look_like_ids(tree: Tree, labels: dict[Node, str]) -> bool:
    """Distinct whole numbers, with something about them or the tree that percentages lack."""
    texts = set(labels.values())
    if len(texts) < len(labels) or not all(text.isdigit() for text in texts):
        return False
    in_taxonomy = any(map(path_key, tree.tips()))
    numeric_tips = all((tip.name or "").isdigit() for tip in tree.tips())
    return in_taxonomy or numeric_tips or any(float(text) > 100 for text in texts)


def _inferred_name(smallest: str) -> str:
    inferred = _INFERRED.fullmatch(smallest)
    return f"{inferred[1]}-up{int(inferred[2]) + 1}" if inferred else f"{smallest}-up1"


def _check(tree: Tree, to_be_indexed: bool = False) -> None:
    problems = tree_problems(tree, to_be_indexed=to_be_indexed)
    if errors := [problem for problem in problems if problem.severity == ERROR]:
        raise InvalidTreeError(errors)


def write_tree(tree: Any, target: Source, *, strict: bool = False) -> None:
    """Write any library's tree to a path or an open file, as the NHX that ProPhyle reads.

    A tree that `validate` finds an error in is an `InvalidTreeError`: `prepare` it first. What
    ProPhyle has no place for is a `LossWarning`, or under `strict` a `LossError`.

    >>> import sys
    >>> import nwka_bridge as nb
    >>> nb.prophyle.write_tree(nb.prophyle.prepare(nb.loads("(a,b);")), sys.stdout)
    (a[&&NHX:path=a.fa],b[&&NHX:path=b.fa])a-up1;
    """
    ours = as_tree(tree, strict)
    _check(ours)
    write_text([prophyle_text(ours, strict)], target)
