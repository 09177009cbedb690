"""Plain Newick: one label and one length, and the marks that some programs add to them."""

from __future__ import annotations

import re

from ....model.tree import Tree, hybrid_tag
from ....model.values import is_number
from ..entries import LENGTH, SUPPORT, Form
from ..literals import number
from .marks import marks_of
from .style import Item, OutgoingNode, Style, further_supports

_BRACKET = re.compile(r"\[[^\]]*\]")
_MAY_GO_OUTSIDE = re.compile(r"(?:prob|support|Support2|gamma)=")


class PlainStyle(Style):
    def tree_text(self, tree: Tree) -> str:
        self.lose_header(tree)
        self.losses["tree name"] += tree.name is not None
        return self.nodes_text(tree) + ";"

    def copied_brackets(self, rest: str) -> str | None:
        if _MAY_GO_OUTSIDE.search(rest):
            return None
        self.losses["attribute"] += rest.count("=")
        return _BRACKET.sub("", rest)

    def node_text(self, node: OutgoingNode) -> str:
        written: list[Item] = []  # The attributes that find a place, in the order of the text.
        support, entry = self.support_text(node), node.fields.get(SUPPORT)
        is_rich = self.options.marks and entry is not None and entry.form is Form.RICH
        text = self._label(node, "" if is_rich else support, written)
        has_colon = node.length is not None
        marks = marks_of(node, self.options, as_read=self.options.marks)
        late = [(item, mark) for item, mark, place in marks if place and has_colon]
        early = [(item, mark) for item, mark, place in marks if not (place and has_colon)]
        text += self._joined(early, written)
        text += self._branch(node, support if is_rich else "", written)
        text += self._joined(late, written)
        keys = dict.fromkeys(item.key for item in written)
        self.losses["comment"] += len(node.comments)
        self.losses["attribute"] += len(node.items) - len(written)
        self.losses["attribute order"] += [*keys] != [i.key for i in node.items if i.key in keys]
        return text

    def _label(self, node: OutgoingNode, support: str, written: list[Item]) -> str:
        choice, entry = self.options.label, node.fields.get(SUPPORT)
        name, first_part = self.name_label(node), self.name_before_support(node)
        has_slashes = self.options.marks or "supports" in self.options.mark_forms
        if choice == "auto":
            came_so = entry and entry.form is Form.LABEL and entry.key is None
            choice = "both" if came_so and first_part and has_slashes else "name"
        if node.is_tip or not support[:1].isdigit() or (name and choice == "name"):
            self.losses["support"] += bool(support)
            return name
        if has_slashes:
            written += further_supports(node.items, may_skip=choice != "both" or not name)
        support = self.supports_label(support, written)
        if node.name is not None and choice == "both":
            return f"{first_part or self.quoted_name(node.name)}/{support}"
        self.losses["name"] += bool(name)
        return support

    def _joined(self, marks: list[tuple[Item, str]], written: list[Item]) -> str:
        written += [item for item, _ in marks]
        return "".join(mark for _, mark in marks)

    def _branch(self, node: OutgoingNode, support: str, written: list[Item]) -> str:
        """`:length`, a SIMMAP history, or Rich Newick's `:length:support:gamma`."""
        length, gamma = self.length_text(node), ""
        as_read = node.fields.get(LENGTH)
        history_holds = as_read and as_read.form is Form.SIMMAP and as_read.text == length
        for item in node.items if self.options.marks else ():
            form = item.entry.form if item.entry else None
            is_gamma = item.key == "gamma" and (form is Form.RICH or hybrid_tag(node.name))
            if is_gamma and is_number(item.value) and number(self.number_text(item)) is not None:
                gamma = self.number_text(item)
                written.append(item)
            elif item.entry and form is Form.SIMMAP and item.same and history_holds and not gamma:
                written.append(item)
                return ":" + item.entry.raw
        if (support or gamma) and length and number(length) is None:
            self.losses["length"] += 1
            length = ""
        return f":{length}:{support}:{gamma}".rstrip(":")
