"""The same edits on every tree of a file, as it streams by."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..formats.newick.syntax import Syntax
from ..formats.nexus.document import Block, Part
from ..formats.nexus.renaming import BlockRenamer
from ..model.edits.labels import labels_from, set_labels
from ..model.edits.rerooting import reroot
from ..model.edits.unary_nodes import collapse_unary
from ..model.tree import Tree
from ..reading.unknown_keys import KeyWatch


class Edits(NamedTuple):
    """In the order in which they are made."""

    names: Mapping[str, str]
    collapse_unary: bool
    outgroup: tuple[str, ...]
    branch_keys: tuple[str, ...]
    label_from: str | None
    strip: tuple[str, ...]


class Editor:
    """Keeps what can be judged only after the last tree: a name or a key may be in just some."""

    def __init__(self, wanted: Edits, syntax: Syntax) -> None:
        self.wanted = wanted
        self.losses: Counter[str] = Counter()
        self.renamer = BlockRenamer(wanted.names, syntax, self.losses)
        self.trees = 0
        self.old_names: set[str] = set()  # Of all nodes, if any are to be renamed.
        self.merged_names: set[str] = set()  # New names that several tips of one tree now share.
        self.absent_outgroup: Counter[str] = Counter()  # How many trees lack each name.
        self.keys_that_stayed: set[str] = set()
        self.keys = KeyWatch(
            branch_keys=filter(_is_attribute, wanted.branch_keys),
            label_from=filter(_is_attribute, [wanted.label_from or ""]),
        )
        self.has_labels = False
        self._branch_keys = (*wanted.branch_keys, *syntax.support_from)

    def edited(self, parts: Iterable[Part]) -> Iterator[Part]:
        for part in parts:
            if isinstance(part, Tree):
                try:
                    self._edit(part)
                except ValueError as error:
                    name = "" if part.name is None else f" ({part.name!r})"
                    raise ValueError(f"tree {self.trees}{name}: {error}") from None
                self.trees += 1
            elif isinstance(part, Block) and self.wanted.names:
                part = self.renamer.renamed(part)
            yield part
        self.renamer.finish()

    def _edit(self, tree: Tree) -> None:
        wanted = self.wanted
        if wanted.names:
            self._rename(tree)
        self.keys.look_at(tree)
        if wanted.collapse_unary:
            collapse_unary(tree, self._branch_keys, self.losses)
        if wanted.outgroup:
            outgroup = self._outgroup_in(tree)
            self.keys_that_stayed |= reroot(tree, outgroup, self._branch_keys, self.losses)
        if wanted.label_from is not None:
            labels = labels_from(tree, wanted.label_from)
            self.has_labels = self.has_labels or any(labels.values())
            set_labels(labels, wanted.label_from)
        if wanted.strip:
            tree.strip(*wanted.strip)

    def _rename(self, tree: Tree) -> None:
        self.old_names.update(node.name for node in tree.nodes() if node.name)
        tips = {tip.name for tip in tree.tips() if tip.name}
        counts = Counter(self.renamer.new_name(name) or name for name in tips)
        self.merged_names.update(name for name, count in counts.items() if count > 1)
        self.renamer.found |= tree.rename(self.renamer.names)

    def _outgroup_in(self, tree: Tree) -> list[str]:
        """Those of the outgroup that this tree has, by their new names or their old."""
        known = {node.name for node in tree.nodes()}
        present: list[str] = []
        absent: list[str] = []
        for given in self.wanted.outgroup:
            is_one_name = given in known or given in self.renamer.names
            for name in [given] if is_one_name else filter(None, map(str.strip, given.split(","))):
                new = name if name in known else self.renamer.names.get(name, name)
                (present if new in known else absent).append(new)
        self.absent_outgroup.update(set(absent))
        return present or absent


def _is_attribute(key: str) -> bool:
    return key not in ("name", "length", "support") and "*" not in key
