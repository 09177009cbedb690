"""The steps that move the root or collapse branches."""

from __future__ import annotations

from ...model.edits.rerooting import reroot
from ...model.edits.weak_branches import collapse_below, scale_doubt
from ...model.tree import Tree
from ...wording import some
from .given_names import GivenNames
from .step import Context, Step


class Reroot(Step):
    def __init__(self, context: Context, outgroup: GivenNames) -> None:
        super().__init__(context)
        self._outgroup = outgroup
        self._lacking: set[str] = set()  # In trees that were rooted on the rest.
        self._count = 0

    def edit(self, tree: Tree) -> None:
        present, absent = self._outgroup.looked_up(tree)
        reroot(tree, present or absent, self.context.ledger)
        self._lacking.update(absent)
        self._count += len(set(absent))

    def finish(self) -> None:
        nowhere = self._outgroup.in_no_tree()
        if nowhere and not self.context.may_be_unfit:
            raise ValueError(f"the outgroup is not in any tree: no node is named {some(nowhere)}")
        if self._lacking:
            message = f"some trees lack {some(sorted(self._lacking))}, and are rooted on the others"
            self.context.doubt(message, "absent tip of the outgroup", self._count)


class CollapseBelow(Step):
    def __init__(self, context: Context, support: float, key: str | None) -> None:
        super().__init__(context)
        self._support, self._key = support, key
        self._highest = 0.0
        self._count = 0

    def edit(self, tree: Tree) -> None:
        collapsed = collapse_below(tree, self._support, self._key, self.context.ledger)
        self._count += collapsed.branches
        self._highest = max(self._highest, collapsed.highest_support)

    def finish(self) -> None:
        if self._count and (doubt := scale_doubt(self._support, self._highest)):
            self.context.doubt(doubt, "branch below a support of another scale", self._count)
        self.context.remark(f"collapsed {self._count:,} branch{'' if self._count == 1 else 'es'}")
