"""The option `omit`: taking out, and counting as lost, what the next program cannot take."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from ..errors import count_lost
from ..formats.newick.writing.marks import FORM_OF_KEY
from ..formats.nexus.document import Block, Part, Remark
from ..formats.nexus.writer import new_block
from ..formats.writers import trees_only
from ..model.edits.branches import FURTHER_SUPPORT
from ..model.edits.stripping import keys_of_supports
from ..model.edits.unary_nodes import collapse_unary
from ..model.node import Node
from ..model.paml import is_calibration, is_mark
from ..model.supports import support_labels
from ..model.tree import Tree
from ..options import WriteOptions

_OF_NODES = {"internal-names", "supports", "negative-lengths", "attributes", "comments"}


class Omissions:
    def __init__(self, options: WriteOptions, losses: Counter[str]) -> None:
        self.kinds = frozenset(options.omit)
        self.program = options.program
        self.forms = options.mark_forms
        self.wanted = options.key_filter()
        self.losses = losses

    def applied(self, parts: Iterable[Part], may_change: bool) -> Iterator[Part]:
        for part in self._without_blocks(parts) if "blocks" in self.kinds else parts:
            if isinstance(part, Tree):
                yield self._reduced(part if may_change else part.copy())
            elif isinstance(part, Remark) and "comments" in self.kinds:
                self.losses["comment"] += 1
            else:
                yield part

    def _without_blocks(self, parts: Iterable[Part]) -> Iterator[Part]:
        """All trees as one run. A first TRANSLATE table stays, so that taxa keep their numbers."""
        has_begun = False
        for part in parts:
            if isinstance(part, Block) and part._translation and not has_begun:
                has_begun = True
                block = new_block("trees")
                block._translation, block._translate_text = part._translation, part._translate_text
                yield block
            has_begun |= isinstance(part, Tree)
            yield from trees_only([part], self.losses) if isinstance(part, Block) else [part]

    def _reduced(self, tree: Tree) -> Tree:
        kinds, losses = self.kinds, self.losses
        if "unary-nodes" in kinds:
            if self.program and (tags := tree.hybrids()):
                tag = next(iter(tags))
                raise ValueError(
                    f"{self.program} cannot take a network, and this is one: #{tag} has two parents"
                )
            removed = collapse_unary(tree, (), losses)
            losses["node with one child"] += removed
        if "rooting" in kinds and tree.rooted is not None:
            tree.rooted = None
            losses["rooting"] += 1
        if "weight" in kinds and tree.weight is not None:
            tree.weight = None
            losses["tree weight"] += 1
        if "root-length" in kinds and tree.root.length is not None:
            tree.root.length = None
            losses["root's length"] += 1
        if "tree-attributes" in kinds:
            self._remove("tree attribute", tree, list(tree.attributes))
        if "comments" in kinds:
            losses["comment"] += len(tree.comments)
            tree.comments.clear()
        labels = support_labels(tree.nodes()) if "paml" in self.forms else set()
        for node in tree.nodes() if kinds & _OF_NODES else ():
            self._reduce(node, labels)
        return tree

    def _reduce(self, node: Node, supports: set[str]) -> None:
        kinds, losses = self.kinds, self.losses
        is_name = self._is_plain_name(node.name) or node.name in supports
        if "internal-names" in kinds and not node.is_tip and is_name:
            count_lost(losses, "name", [node.name or ""])
            node.name = None
        if "supports" in kinds:
            losses["support"] += node.support is not None
            node.support = None
            self._remove("support", node, keys_of_supports(node))
        if "negative-lengths" in kinds and node.length is not None and node.length < 0:
            node.length = None
            losses["negative length"] += 1
        if "attributes" in kinds:
            keys = [key for key in node._keys() if not self._is_mark(key)]
            self._remove("attribute", node, keys)
        if "comments" in kinds:
            losses["comment"] += len(node.comments)
            node.comments.clear()

    def _is_plain_name(self, name: str | None) -> bool:
        """PAML's calibrations, and its marks where no space sets them off, are read as names."""
        if name is None:
            return False
        return not ("paml" in self.forms and (is_mark(name.strip()) or is_calibration(name)))

    def _is_mark(self, key: str) -> bool:
        form = "supports" if FURTHER_SUPPORT.fullmatch(key) else FORM_OF_KEY.get(key.lower())
        return form in self.forms

    def _remove(self, kind: str, owner: Node | Tree, keys: list[str]) -> None:
        count_lost(self.losses, kind, [k for k in keys if self.wanted is None or self.wanted(k)])
        for key in keys:
            del owner.attributes[key]
