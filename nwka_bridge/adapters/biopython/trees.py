"""Bio.Phylo's `Tree`: what is said of a tree itself, on the way there and back."""

from __future__ import annotations

from collections import Counter
from typing import Any

from Bio.Phylo import Newick

from ...formats import door
from ...model.attributes import Attributes
from ...model.node import Node
from ...model.tree import Tree
from ..edits import merge_values, number_or_loss
from ..record import RECORD
from ..released import biopython_tree
from .foreign import add_foreign_values, given_attributes


def blank_tree() -> Any:
    """An empty tree. It is made before its clades, for the reason that `Blanks` gives."""
    return object.__new__(Newick.Tree)


def filled(native: Any, root: Any, header: Tree | None, typed: bool, rooted: bool = False) -> Any:
    """Give a blank tree its root and all that `header` says. `rooted` is for one that is silent."""
    native.root, native.rooted, native.id, native.name = root, rooted, None, None
    native.weight = 1.0
    if header is None:
        native.attributes = Attributes()
    else:
        native.attributes = Attributes(door.notes_of(header, typed)[0])
        native.name = header.name
        native.rooted = rooted if header.rooted is None else header.rooted
        native.weight = 1.0 if header.weight is None else header.weight
        native._nwka = {"header": door.keep_header(header), "typed": typed}
    return native


def comment_lent_to_root(native: Any) -> str | None:
    """The bracket before the tree, such as `&R`, which Bio.Phylo's reader puts on the root."""
    comment: str | None = biopython_tree(native).get("root_comment")
    return comment


def tree_around(root: Node, native: Any, losses: Counter[str]) -> Tree:
    """Our tree over `root`, with what Bio.Phylo's tree says of itself."""
    record = biopython_tree(native)
    tree = door.restore_header(record.get("header", {}), root)
    if (word := record.get("root_label")) is not None:
        _take_back_label(root, word)
    if (
        not hasattr(native.root, RECORD)
        and root.comments
        and door.is_tree_command(root.comments[0])
    ):
        said = door.tree_of_brackets([root.comments.pop(0)])
        tree = door.restore_header(door.keep_header(said), root)
        if native.rooted:
            tree.rooted = True
    # Its Newick trees are unrooted and of weight 1 when the file does not say.
    elif tree.rooted is not None or native.rooted or type(native) is not Newick.Tree:
        tree.rooted = native.rooted
    weight = number_or_loss(getattr(native, "weight", 1), "weight", losses)
    if weight != 1 or (tree.weight is not None and record):
        tree.weight = weight
    tree.name = None if native.name is None else str(native.name)
    merge_values(tree, door.notes_of(tree, record.get("typed", True))[0], given_attributes(native))
    add_foreign_values(tree, native, losses)
    return tree


def _take_back_label(root: Node, word: str) -> None:
    """Bio.Phylo's reader labels the root with a word before the tree, which is the tree's name."""
    if root.name == word:
        root.name = None
    elif root.support is not None and root.support == door.number(word):
        root.support = None
