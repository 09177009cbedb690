"""Each edit of a file: what it does to one tree, and what it reports after the last."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from ..errors import InputWarning, warn
from ..formats.newick.syntax import Syntax
from ..formats.nexus.document import Block
from ..formats.nexus.renaming import BlockRenamer
from ..formats.nexus.words import name_key
from ..model.edits.labels import labels_from, set_labels
from ..model.edits.rerooting import reroot
from ..model.edits.unary_nodes import collapse_unary
from ..model.tree import Tree
from ..options import ReadOptions
from ..reading.unknown_keys import KeyWatch
from ..wording import counted, some

if TYPE_CHECKING:
    from ..formats.table.renames import Renames


class Context:
    """What the steps of one file share."""

    def __init__(
        self, reading: ReadOptions, branch_keys: tuple[str, ...], remark: Callable[[str], None]
    ) -> None:
        self.reading = reading
        self.syntax = Syntax.of(reading)
        self.branch_keys = (*branch_keys, *self.syntax.support_from)
        self.remark = remark
        self.losses: Counter[str] = Counter()
        self.trees = 0  # How many have been edited.
        self.new_names: Mapping[str, str] = {}  # So that later steps take a node's old name too.

    def doubt(self, message: str, kind: str, count: int) -> None:
        """A warning. Under `strict` it is also `count` losses of `kind`, and so a refusal."""
        warn(InputWarning(message))
        if self.reading.strict:
            self.losses[kind] += count


class Step:
    """One edit. A subclass overrides the methods that it needs."""

    def __init__(self, context: Context) -> None:
        self.context = context

    def edit(self, tree: Tree) -> None:
        """Change one tree in place."""

    def edited_block(self, block: Block) -> Block:
        """A NEXUS block as it must be to agree with the edited trees."""
        return block

    def finish(self) -> None:
        """Report what is known only after the last tree: a name or a key may be in just some."""


class Rename(Step):
    def __init__(self, context: Context, table: Renames) -> None:
        super().__init__(context)
        self._table = table
        self._renamer = BlockRenamer(table.names, context.syntax, context.losses)
        context.new_names = self._renamer.names
        self._old_names: set[str] = set()
        self._shared_names: set[str] = set()  # New names that several tips of one tree now have.

    def edit(self, tree: Tree) -> None:
        self._old_names.update(node.name for node in tree.nodes() if node.name)
        tips = {tip.name for tip in tree.tips() if tip.name}
        counts = Counter(self._renamer.new_name(name) or name for name in tips)
        self._shared_names.update(name for name, count in counts.items() if count > 1)
        self._renamer.found |= tree.rename(self._renamer.names)

    def edited_block(self, block: Block) -> Block:
        return self._renamer.renamed(block)

    def finish(self) -> None:
        self._renamer.finish()
        if lone := sorted(self._table.titles & self._old_names):
            raise ValueError(f"the table gives no new name for {some(lone)}")
        found = self._renamer.found & self._table.names.keys()
        self._report_unmatched_rows(found)
        if shared := sorted(self._shared_names):
            message = f"tips that differed now share a name: {some(shared)}"
            self.context.doubt(message, "name of several tips", len(shared))
        self.context.remark(f"changed {counted(len(found), 'name')}")

    def _report_unmatched_rows(self, found: set[str]) -> None:
        names, optional = self._table.names, self._table.optional
        unmatched = [name for name in names if name not in found and name not in optional]
        alike = {name_key(name): name for name in self._old_names - found}
        near = next((name for name in unmatched if name_key(name) in alike), None)
        hint = "" if near is None else f"; {near!r} is {alike[name_key(near)]!r} in the tree"
        if not found:
            rows, nodes = some(list(names)), some(sorted(self._old_names))
            raise ValueError(
                f"no row names a node: the old names are {rows}, the nodes {nodes}{hint}"
            )
        if unmatched:
            message = f"no node for {counted(len(unmatched), 'row')}: {some(unmatched)}{hint}"
            self.context.doubt(message, "row that names no node", len(unmatched))


class WatchKeys(Step):
    """Changes nothing. Warns of an attribute that a later step names and that no node has."""

    def __init__(self, context: Context, branch_keys: tuple[str, ...], label: str | None) -> None:
        super().__init__(context)
        self._watch = KeyWatch(
            branch_keys=filter(_is_attribute, branch_keys),
            label_from=filter(_is_attribute, [label or ""]),
        )

    def edit(self, tree: Tree) -> None:
        self._watch.look_at(tree)

    def finish(self) -> None:
        self._watch.report()


def _is_attribute(key: str) -> bool:
    return key not in ("name", "length", "support") and "*" not in key


class CollapseUnary(Step):
    def edit(self, tree: Tree) -> None:
        collapse_unary(tree, self.context.branch_keys, self.context.losses)


class Reroot(Step):
    def __init__(self, context: Context, outgroup: tuple[str, ...]) -> None:
        super().__init__(context)
        self._outgroup = outgroup
        self._absent: Counter[str] = Counter()  # How many trees lack each name.
        self._keys_that_stayed: set[str] = set()

    def edit(self, tree: Tree) -> None:
        outgroup, context = self._outgroup_in(tree), self.context
        self._keys_that_stayed |= reroot(tree, outgroup, context.branch_keys, context.losses)

    def _outgroup_in(self, tree: Tree) -> list[str]:
        """Those of the outgroup that this tree has, by their new names or their old."""
        known, new_names = {node.name for node in tree.nodes()}, self.context.new_names
        present: list[str] = []
        absent: list[str] = []
        for given in self._outgroup:
            is_one_name = given in known or given in new_names
            for name in [given] if is_one_name else filter(None, map(str.strip, given.split(","))):
                new = name if name in known else new_names.get(name, name)
                (present if new in known else absent).append(new)
        self._absent.update(set(absent))
        return present or absent

    def finish(self) -> None:
        absent, context = self._absent, self.context
        if nowhere := sorted(name for name, count in absent.items() if count == context.trees):
            raise ValueError(f"the outgroup is not in any tree: no node is named {some(nowhere)}")
        if absent:
            message = f"some trees lack {some(sorted(absent))}, and are rooted on the others"
            context.doubt(message, "absent tip of the outgroup", absent.total())
        if stayed := sorted(self._keys_that_stayed):
            context.remark(
                f"{some(stayed, 10)} stayed with their nodes; "
                "--branch-keys keeps any on their branches"
            )


class LabelFrom(Step):
    def __init__(self, context: Context, key: str) -> None:
        super().__init__(context)
        self._key = key
        self._has_labels = False

    def edit(self, tree: Tree) -> None:
        labels = labels_from(tree, self._key)
        self._has_labels = self._has_labels or any(labels.values())
        set_labels(labels, self._key)

    def finish(self) -> None:
        if not self._has_labels:
            raise ValueError(f"no internal node has the attribute {self._key!r}")


class Strip(Step):
    def __init__(self, context: Context, kinds: tuple[str, ...]) -> None:
        super().__init__(context)
        self._kinds = kinds

    def edit(self, tree: Tree) -> None:
        tree.strip(*self._kinds)
