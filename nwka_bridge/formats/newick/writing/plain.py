"""Plain Newick: one label and one length, and the marks that some programs add to them."""

from __future__ import annotations

import re
from collections import Counter

from ....errors import TIP_SUPPORT, count_lost
from ....model.tree import Tree, hybrid_tag
from ....model.values import is_number
from ....options import WriteOptions
from ..entries import Form
from ..literals import NUMBER, number
from ..node_text import NO_BRACKETS, WrittenBrackets
from ..reading.labels import MISSING
from .marks import marks_of
from .outgoing import Item, OutgoingNode, further_supports
from .style import Style

_TIME_IN_HISTORY = re.compile(rf"{NUMBER}(?=\s*[:}}])")
_KEY_IN_PAIRS = re.compile(r'[&,:]!?"?([^=&,:"]+)"?=')
_MOST_SEARCHED = 300  # Brackets in which to find the keys for the warning. The rest are counted.


class PlainStyle(Style):
    def __init__(self, options: WriteOptions, losses: Counter[str]) -> None:
        super().__init__(options, losses)
        self.keeps_unnamed_supports = options.marks
        self._searched = 0

    def tree_text(self, tree: Tree) -> str:
        # Programs take a root with two children for a real one, and one with more for none.
        children = len(tree.root._children)
        self.lose_header(tree, shows_rooting=children == 2 if tree.rooted else children > 2)
        self.losses["tree name"] += tree.name is not None
        return self.nodes_text(tree) + ";"

    def copied_brackets(self, written: WrittenBrackets, form: str) -> WrittenBrackets | None:
        pairs = "".join(written)
        if "Support" in pairs or "gamma=" in pairs:  # These may find a place outside brackets.
            return None
        self._searched += 1
        keys = _KEY_IN_PAIRS.findall(pairs) if self._searched <= _MOST_SEARCHED else ()
        count_lost(self.losses, "attribute", keys)
        self.losses["attribute"] += pairs.count("=") - len(keys)
        return NO_BRACKETS

    def spelled_out(self, node: OutgoingNode) -> str:
        written: list[Item] = []  # The attributes that find a place, in the order of the text.
        support = self.support_text(node.support, node.as_read)
        is_rich = node.as_read.support_form == Form.RICH and self.options.marks
        label = self._label(node, "" if is_rich else support, written)
        length = self.length_text(node.length, node.as_read)
        if node.comments:
            self.losses["comment"] += len(node.comments)
        if len(written) == len(node.items) and not is_rich:
            return f"{label}:{length}" if length else label
        marks = marks_of(node, self.options, as_read=self.options.marks)
        late = [(item, mark) for item, mark, place in marks if place and length]
        early = [(item, mark) for item, mark, place in marks if not (place and length)]
        text = label + _joined(early, written)
        text += self._branch(node, length, support if is_rich else "", written)
        text += _joined(late, written)
        lost = (item for item in node.items if item not in written)
        count_lost(self.losses, "attribute", [node.key_as_read(i, node.items) for i in lost])
        if len(written) > 1:
            self.losses["attribute order"] += written != [i for i in node.items if i in written]
        return text

    def _label(self, node: OutgoingNode, support: str, written: list[Item]) -> str:
        """The name, the supports, or both, as the option `label` has it."""
        name, choice = self.name_label(node), self.options.label
        has_slashes = self.options.marks or "supports" in self.options.mark_forms
        if name and choice == "auto":
            choice = self._usual_choice(node, has_slashes)
        if node.is_tip or not support[:1].isdigit() or (name and choice == "name"):
            self.losses[TIP_SUPPORT if node.is_tip else "support"] += bool(support)
            return name
        if has_slashes and node.items:
            written += further_supports(node.items, may_skip=choice != "both" or not name)
            support = self.supports_label(support, written)
        if node.name is None:
            came = node.as_read.shown_name or ""  # `95/NA/7` stays so, if its numbers have.
            is_same = MISSING in came and came.replace(MISSING, "").rstrip("/") == support
            return came if is_same and written else support
        if choice == "both":
            return f"{self.name_before_support(node) or self.quoted_name(node.name)}/{support}"
        count_lost(self.losses, "name", [node.name])
        return support

    def _usual_choice(self, node: OutgoingNode, has_slashes: bool) -> str:
        """What the label of a node with a name shows, if the option `label` leaves that open.

        Rerooting gives the old root a branch with a support. Its name must not then spoil the
        support: ETE3 refuses `root/90`.
        """
        if node.as_read.support_form != Form.LABEL:
            return "name"
        if _was_turned_onto_support(node):
            return "support"
        return "both" if has_slashes and self.name_before_support(node) else "name"

    def _branch(self, node: OutgoingNode, length: str, support: str, written: list[Item]) -> str:
        """`:length`, a SIMMAP history, or Rich Newick's `:length:support:gamma`."""
        gamma = ""
        for item in node.items if self.options.marks else ():
            form = item.entry.form if item.entry else None
            is_gamma = item.key == "gamma" and (form == Form.RICH or hybrid_tag(node.name))
            if is_gamma and is_number(item.value) and number(self.number_text(item)) is not None:
                gamma = self.number_text(item)
                written.append(item)
            elif item.entry and form == Form.SIMMAP and not gamma and _sums_to(item, node.length):
                written.append(item)
                return ":" + _TIME_IN_HISTORY.sub(self._time_text, item.entry.raw)
        if (support or gamma) and length and number(length) is None:
            self.losses["length"] += 1
            length = ""
        return f":{length}:{support}:{gamma}".rstrip(":")

    def _time_text(self, time: re.Match[str]) -> str:
        return self.float_text(float(time[0]), time[0])


def _was_turned_onto_support(node: OutgoingNode) -> bool:
    """Whether rerooting gave a support to a clade whose label was read as a name alone.

    Pruning can give it one too, by joining its branch to the one above. That makes the branch
    longer, and leaves the name as true as it was.
    """
    branch = node.as_read
    own = None if branch.name == node.name else node.own_text()
    if own is None or own.support_form == Form.LABEL:
        return False
    is_joined = own.length and node.length and node.length > (branch.length or 0)
    return node.name == MISSING or not is_joined


def _sums_to(history: Item, length: float | None) -> bool:
    return history.same and sum(time for _, time in history.value) == length


def _joined(marks: list[tuple[Item, str]], written: list[Item]) -> str:
    text = ""
    for item, mark in marks:
        written.append(item)
        text += mark
    return text
