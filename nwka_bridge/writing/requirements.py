"""Refusing trees that the next program cannot take, and that only their owner may change."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from ..errors import InputWarning, warn
from ..formats.newick.quoting import unescaped_quoted
from ..formats.newick.writing.style import Style
from ..formats.nexus.document import Part
from ..model.ages import lacking_lengths
from ..model.hybrids import hybrid_tag
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import is_number, plain_value
from ..options import WriteOptions
from ..wording import counted

_MOST_NAMES_SHOWN = 50


def may_refuse(options: WriteOptions) -> bool:
    return bool(
        options.require
        or options.name_pattern is not None
        or options.quote in ("never", "unescaped")
        or "unary-nodes" in options.omit
    )


def with_lengths_watched(parts: Iterable[Part], purpose: str) -> Iterator[Part]:
    """Pass a file's parts on, and after the last warn if some branches have no length."""
    lacking = 0
    for part in parts:
        lacking += lacking_lengths(part.root) if isinstance(part, Tree) else 0
        yield part
    if lacking:
        nodes = counted(lacking, "node")
        warn(InputWarning(f"the length is missing or NaN above {nodes}, so {purpose} will fail"))


class Requirements:
    def __init__(self, options: WriteOptions, format: str, losses: Counter[str]) -> None:
        self.options = options
        self.losses = losses
        self.taker = options.program or "the output"
        self.writes_tree_names = format == "nexus"
        self.pattern = None if options.name_pattern is None else re.compile(options.name_pattern)
        self.fitting: set[str] = set()  # The last tree's tips, which need no second look.
        self.first_tips: set[str] | None = None
        self.refused: dict[str, dict[str, None]] = {}  # The names of each kind, in order.

    def checked(self, parts: Iterable[Part]) -> Iterator[Part]:
        """Pass a file's parts on, checking each tree. One error at the end lists all bad names."""
        count = 0
        for part in parts:
            if isinstance(part, Tree):
                self._check_names(part)
                self._check_attributes(part, count)
                if not self.refused:
                    self._check_same_tips(count)
                part = self._with_checked_shape(part, count) if not self.refused else part
                count += 1
            yield part
        if self.refused:
            lists = "; ".join(f"{kind}: {_shown([*names])}" for kind, names in self.refused.items())
            hint = "rename them"
            if "internal names" in self.refused:
                hint += ", or leave internal ones out with omit='internal-names'"
            may_clean = self.refused.keys() & {"tip names", "internal names"}
            cure = (
                "; nwka edit --clean-names puts _ for spaces and punctuation" if may_clean else ""
            )
            tips = self.refused.get("tip names", {})
            if "paml" in self.options.mark_forms and any(map(hybrid_tag, tips)):
                cure = "; if #1 is a mark, put a space before it"
            raise ValueError(f"{self.taker} cannot take these {lists} ({hint}){cure}")

    def _check_names(self, tree: Tree) -> None:
        if self.writes_tree_names and tree.name is not None and not self._fits(tree.name):
            self._refuse("tree names", tree.name)
        tips: set[str] = set()
        must_differ = "unique-names" in self.options.require
        for node in tree.nodes():
            name = node._name or ""
            if node._children:
                if name and not self._can_spell(name):
                    self._refuse("internal names", name)
            elif name not in self.fitting and not self._fits(name):
                self._refuse("tip names", name)
            elif must_differ and name in tips:
                self._refuse("repeated tip names", name)
            else:
                tips.add(name)
        if "caseless-names" in self.options.require and tips != self.fitting:
            alike = Counter(name.casefold() for name in tips)
            for name in sorted(name for name in tips if alike[name.casefold()] > 1):
                self._refuse("tip names that differ only in case", name)
        self.fitting = tips

    def _check_attributes(self, tree: Tree, index: int) -> None:
        if not {"caseless-keys", "numeric-prob"}.intersection(self.options.require):
            return
        wanted = self.options.key_filter()
        for node in tree.nodes():
            if fault := self._fault_in(node, [*filter(wanted, node._keys())]):
                raise ValueError(
                    f"{self.taker} cannot take the tree at index {index}: "
                    f"a node at or above the tip {next(node.tips()).name!r} has {fault}"
                )

    def _fault_in(self, node: Node, keys: list[str]) -> str | None:
        seen: dict[str, str] = {}
        for key in keys:
            first = seen.setdefault(key.casefold(), key)
            if first != key and "caseless-keys" in self.options.require:
                return f"both {first!r} and {key!r} (leave them out with drop={key!r})"
        must_be_number = "prob" in seen and "numeric-prob" in self.options.require
        if must_be_number and not is_number(plain_value(node.attributes["prob"])):
            return "a 'prob' that is no number (leave it out with drop='prob')"
        return None

    def _check_same_tips(self, index: int) -> None:
        if self.first_tips is None:
            self.first_tips = self.fitting
        elif "same-tips" in self.options.require and self.fitting != self.first_tips:
            odd = _shown(sorted(self.fitting ^ self.first_tips))
            raise ValueError(
                f"{self.taker} cannot take trees with different tips: the first tree and the one "
                f"at index {index} differ in {odd} (write one tree, or see nwka edit --keep-tips)"
            )

    def _fits(self, name: str) -> bool:
        return self._can_spell(name) and bool(not self.pattern or self.pattern.fullmatch(name))

    def _can_spell(self, name: str) -> bool:
        if "bracketless-names" in self.options.require and ("[" in name or "]" in name):
            return False
        if self.options.quote == "never":
            return not name or bool(Style.bare.fullmatch(name))
        return self.options.quote != "unescaped" or unescaped_quoted(name) is not None

    def _refuse(self, kind: str, name: str) -> None:
        self.refused.setdefault(kind, {})[name] = None

    def _with_checked_shape(self, tree: Tree, index: int) -> Tree:
        is_binary = "binary" in self.options.require
        if not (is_binary or "unary-nodes" in self.options.omit):
            return tree
        for node in tree.nodes():
            children = len(node._children)
            if children == 1 or (is_binary and children > 2 + (node is tree.root)):
                tip = next(node.tips()).name
                has = "one child" if children == 1 else f"{children} children, so it is not binary"
                hint = "" if children == 1 else " (see nwka edit --resolve-polytomies)"
                raise ValueError(
                    f"{self.taker} cannot take the tree at index {index}: "
                    f"a node above the tip {tip!r} has {has}{hint}"
                )
        if is_binary and tree.rooted and len(tree.root.children) > 2:
            tree = tree.copy()
            tree.rooted = None  # It is binary only as an unrooted tree.
            self.losses["rooting"] += 1
        return tree


def _shown(names: list[str]) -> str:
    shown = ", ".join(repr(name) if name else "(no name)" for name in names[:_MOST_NAMES_SHOWN])
    more = len(names) - _MOST_NAMES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown
