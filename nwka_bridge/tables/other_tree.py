"""The supports of another tree, put on the branches that divide the tips in the same way."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..errors import InputWarning, OptionWarning, report_losses, warn
from ..model.bipartitions import Bipartition, bipartitions, tip_names
from ..model.garbage_collector import CollectorPaused
from ..model.node import Node
from ..model.supports import is_higher, support_key, support_labels
from ..model.tree import Tree
from ..wording import counted, some
from .branch_supports import Supports, SupportSetter, supports_of
from .by_name import loosened

_OTHER = "the other tree"


class SupportJoin:
    """One other tree, applied to one tree after another. Call `finish` after the last.

    A branch matches one that has exactly the same tips on one side. The two clades under a root
    share a bipartition, which gets the higher support unless the tree has both clades too.
    """

    def __init__(self, others: Iterable[Tree], loose: bool) -> None:
        self._loose = loose
        with CollectorPaused():
            other, self._supports = _the_one_with_supports(others)
            self._tips = dict.fromkeys(tip_names(other, _OTHER))
            self._branches = [b for b in bipartitions(other, {}) if b.node in self._supports]
        # Nodes with one child share their tips, too.
        self._by_clade = self._strongest((branch.below, branch) for branch in self._branches)
        self._by_side = self._strongest(
            (side, branch) for branch in self._branches for side in (branch.below, branch.above)
        )
        self._keys = dict.fromkeys(key for found in self._supports.values() for key in found)
        self._support_key = support_key(other.nodes())
        self._as_label: str | None = None
        self._by_loose_name = _by_loose_name(self._tips)
        self._losses: Counter[str] = Counter()
        self._used: set[Node] = set()
        self._shared_tips: set[str] = set()
        self._missed_tips: dict[str, None] = {}
        self._near_miss: tuple[str, str] | None = None
        self._lacks_tips = False
        self.matched = self.branches = 0

    def use_labels(self) -> None:
        """For plain Newick, which would drop a support that stood under a key like `posterior`."""
        self._as_label = self._support_key

    def _strongest(self, branches: Iterable[tuple[int, Bipartition]]) -> dict[int, Bipartition]:
        """The best supported branch for each set of tips."""
        best: dict[int, Bipartition] = {}
        for side, branch in branches:
            rival = best.setdefault(side, branch)
            if rival is not branch and is_higher(self._values(branch), self._values(rival)):
                best[side] = branch
        return best

    def _values(self, branch: Bipartition) -> dict[str, object]:
        return {key: support.value for key, support in self._supports[branch.node].items()}

    def apply(self, tree: Tree, index: int) -> None:
        """`index` is the tree's number in its file."""
        with CollectorPaused():
            aliases = self._meet(tip_names(tree, f"tree {index}" if index else "the tree"))
            setter = SupportSetter(tree, self._keys, self._losses, self._as_label)
            branches = bipartitions(tree, aliases)
            clades = set() if tree.rooted is False else {branch.below for branch in branches}
            for branch in branches:
                match = self._match(branch, clades)
                self.branches += bool(match) or not branch.is_trivial
                if match:
                    setter.put(self._supports[match.node], branch.node)
                    self._used.add(match.node)
                    self.matched += 1

    def _match(self, branch: Bipartition, clades: set[int]) -> Bipartition | None:
        if branch.below in self._by_clade and self._by_clade[branch.below].above in clades:
            return self._by_clade[branch.below]
        return self._by_side.get(branch.below) or self._by_side.get(branch.above)

    def _meet(self, names: list[str]) -> dict[str, str]:
        """Compare a tree's tips with the other's, and give the other's spelling of loose ones."""
        aliases = {}
        if any(name not in self._tips for name in names):
            for key, name in _by_loose_name(names).items():
                if name not in self._tips and key in self._by_loose_name:
                    aliases[name] = self._by_loose_name[key]
        if not self._loose:
            self._near_miss = self._near_miss or next(iter(aliases.items()), None)
            aliases = {}
        shared = {aliases.get(name, name) for name in names} & self._tips.keys()
        self._shared_tips |= shared
        self._lacks_tips |= len(shared) < len(self._tips)
        self._missed_tips.update((n, None) for n in names if aliases.get(n, n) not in shared)
        return aliases

    @property
    def shares_tips(self) -> bool:
        return bool(self._shared_tips)

    def unplaced(self) -> int:
        """How many branches of the other tree gave their supports to none."""
        used = {_either_way(branch) for branch in self._branches if branch.node in self._used}
        return len({_either_way(b) for b in self._branches if not b.is_trivial} - used)

    def finish(self, strict: bool = False) -> tuple[list[str], list[str]]:
        """The other tree's tips that no tree has, and the tips that the other tree lacks."""
        spare, missed = [n for n in self._tips if n not in self._shared_tips], [*self._missed_tips]
        if self._near_miss:
            ours, theirs = self._near_miss
            fact = f"the tips {ours!r} and {theirs!r} differ only in underscores, spaces, case"
            warn(OptionWarning(f"{fact} or Unicode form; loose=True joins them"))
        if self.shares_tips and (missed or self._lacks_tips):
            warn(InputWarning(_different_tips(spare, missed)))
        report_losses("the tree", self._losses, strict)
        return spare, missed


def _the_one_with_supports(trees: Iterable[Tree]) -> tuple[Tree, dict[Node, Supports]]:
    """MrBayes follows its consensus with a copy that has lengths only, so such trees are passed."""
    found = ((tree, supports) for tree in trees if (supports := _supports_by_node(tree)))
    first = next(found, None)
    if first is None:
        raise ValueError(
            f"{_OTHER} has no supports; a sample of trees must be summarised first, "
            "as by RAxML, IQ-TREE, SumTrees or TreeAnnotator"
        )
    if next(found, None):
        raise ValueError(
            "several of the other trees have supports: take one out with `nwka convert --index`"
        )
    return first


def _supports_by_node(tree: Tree) -> dict[Node, Supports]:
    clades = [node for node in tree.nodes() if not node.is_tip]
    labels = support_labels(clades)
    return {node: found for node in clades[1:] if (found := supports_of(node, labels))}


def _by_loose_name(names: Iterable[str]) -> dict[str, str]:
    """Each name by its loose spelling, leaving out those that share one."""
    keys = {name: loosened(name) for name in names}
    counts = Counter(keys.values())
    return {key: name for name, key in keys.items() if counts[key] == 1}


def _either_way(branch: Bipartition) -> int:
    """A key for a bipartition that is the same from either side, as for a root's two branches."""
    return min(branch.below, branch.above)


def _different_tips(spare: list[str], missed: list[str]) -> str:
    facts = [
        f"{counted(len(names), 'tip')} {place}: {some(names)}"
        for names, place in ((spare, "only in the other"), (missed, "not in the other"))
        if names
    ]
    return (
        f"the trees differ in their tips ({'; '.join(facts) or 'some have fewer'}), so a branch "
        "matches only if it has the very same tips on one side; to compare them on the tips "
        "that they share, prune them first with `nwka edit --keep-tips`"
    )
