"""Writing an ordinary node without decoding it. Property tests hold it equal to `node_text`."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from typing import Protocol

from ....model.node import Node, read_node_maker
from ....options import WriteOptions
from ..literals import NUMBER, SIMPLE_KEY, SIMPLE_VALUE
from ..reading.general_nodes import support_of
from ..syntax import PLAIN, Syntax

_SUPPORT = r"(?:0|[1-9][0-9]{0,19})(?:\.[0-9]+|)"
_SUPPORTS_ALONE = re.compile(
    rf"\)({_SUPPORT}(?:/{_SUPPORT})+|)(?::({NUMBER})|)(?:\[({_SUPPORT})\]|)"
).fullmatch
_BARE_NODE = re.compile(
    rf"""(\)|)([^\x00-\x20(),:;=\[\]{{}}'"\\]*)(?: ?: ?({NUMBER})|)"""
).fullmatch
_Template = tuple[str, Counter[str]]  # For `str.format`, and what each use of it loses.


@lru_cache(maxsize=1)
def _copyable() -> re.Pattern[str]:
    """A label, and then a length and brackets that mean the same to every reader."""
    field = r"(?=[nspltNSPLT])(?i:name|support|prob|length|treename)="
    support = r"[0-9]{1,20}(?:\.[0-9]*|)(?:[eE][-+]?0?[0-9]{1,2}|)"
    pairs = rf"""(?::(?!{field}){SIMPLE_KEY}=(?! )[^\x00-\x1f:=\[\]{{}}"]*(?<! )){{0,999}}"""
    nhx = rf"(?::{NUMBER}|)\[&&NHX(?=:){pairs}(?::support={support}{pairs}|)\]"
    entry = rf"!?(?!{field}(?<!length=)){SIMPLE_KEY}=(?![^,\]]*=){SIMPLE_VALUE}"
    rest = rf"(?:,{entry}){{0,999}}\]"
    keyed = rf"(?:\[&{entry}{rest}(?:\[&{entry}{rest}|)|)"
    beast = rf"(?:\[&prob={support}{rest}|){keyed}(?::{keyed}{NUMBER}{keyed}|)"
    label = r"""('[^'\\\[\r\n]*'|[^\x00-\x20(),:;=\[\]{}'"\\#$%s]*)"""
    return re.compile(rf"(?:\){label % '/'}|{label % ''})({nhx}|{beast})\s*")


class QuickStyle(Protocol):
    options: WriteOptions
    losses: Counter[str]

    def tip_label(self, name: str, quote: bool) -> str: ...
    def inner_label(self, name: str, quote: bool) -> str: ...
    def float_text(self, value: float, as_read: str | None = None) -> str: ...
    def copied_brackets(self, rest: str) -> str | None: ...


class QuickWriter:
    """`general` writes any node. `may_copy`: no option changes what a node's text says."""

    def __init__(self, style: QuickStyle, general: Callable[[Node], str], may_copy: bool) -> None:
        self.style = style
        self.general = general
        self.may_copy = self._may_copy = may_copy
        self._rules: object = None  # Those of the last node, for which `_may_copy` holds.
        self._templates: dict[tuple[int, bool, bool], _Template] = {}

    def text(self, node: Node) -> str | None:
        """All that follows a node's children, but for the `)`; None if it is not ordinary."""
        notes, source, rules = node._notes, node._source, node._decoder
        if rules is not self._rules:
            self._rules = rules
            is_unusual = isinstance(rules, Syntax) and (rules.spec or rules.unpack)
            self._may_copy = self.may_copy and not is_unusual
        if not self._may_copy and (source or notes or node._support is not None):
            return None
        if not source and notes is None:
            return self._plain(node, None, None, None)
        if notes is None and (bare := _BARE_NODE(source)):
            closes, label, digits = bare.groups()
            branch = ":" + digits if digits else ""
            name = node._name  # TRANSLATE may have changed it; the rest is as the source says.
            if not (closes or node._children):
                return branch if name is None else self.style.tip_label(name, False) + branch
            if closes and node._children and ("/" not in label or label == name):
                return (label if name is None else self.style.inner_label(name, False)) + branch
        if "[" not in source and (plain := PLAIN.fullmatch(source)):
            if notes is None or not (notes[0]._values or notes[1]):
                return self._plain(node, *plain.groups())
        elif notes is None and isinstance(rules, Syntax):
            return self._untouched(node, source, rules)
        return None

    def _plain(
        self, node: Node, clade: str | None, tip: str | None, digits: str | None
    ) -> str | None:
        """A node that was edited, or made, keeps such digits and quotes as still hold."""
        name, length, support = node._name, node._length, node._support
        label = clade or tip or ""
        if support is not None:
            if name is not None or not node._children or not _can_be_label(support):
                return None
            if not label or support_of(label) != support or getattr(node._decoder, "names", False):
                label = repr(support).removesuffix(".0")
        elif name is None:
            label = ""
        else:
            label = self._name(node, name, label)
        if length is None:
            return label
        if digits is None or not self.may_copy or float(digits) != length:
            digits = self.style.float_text(length)
        return f"{label}:{digits}"

    def _name(self, node: Node, name: str, label: str) -> str:
        quote = label[:1] == "'" and label[1:-1] == name
        return (self.style.inner_label if node._children else self.style.tip_label)(name, quote)

    def _untouched(self, node: Node, source: str, rules: Syntax) -> str | None:
        if bool(node._children) != source.startswith(")") or rules.support_from or rules.jplace:
            return None
        if supports := _SUPPORTS_ALONE(source):
            may_be_weight = node.parent is None and supports[3]
            return None if rules.names or may_be_weight else self._from_template(*supports.groups())
        match = _copyable().fullmatch(source)
        if match is None:
            return None
        name, label, rest = node._name, match[1] or match[2] or "", match[3]
        if ":support=" in rest and name is None and label:
            return None
        copied = self.style.copied_brackets(rest)
        if copied is None:
            return None
        is_taxon_id = node._children and label.isdigit() and ":support=" in copied
        return (label if name is None or is_taxon_id else self._name(node, name, label)) + copied

    def _from_template(self, label: str, digits: str | None, in_bracket: str | None) -> str:
        """`95/100:0.1` and `:0.1[98]` are written as the first node of their shape was."""
        supports = label.split("/")
        shape = len(supports), digits is not None, in_bracket is not None
        if shape not in self._templates:
            self._templates[shape] = self._template(*shape)
        template, losses = self._templates[shape]
        if losses:
            self.style.losses.update(losses)
        return template.format(digits, in_bracket, *supports)

    def _template(self, slots: int, has_length: bool, has_bracket: bool) -> _Template:
        numbers = [str(987_000 + i) for i in range(2 + slots)]
        label = "/".join(numbers[2:]) if slots > 1 else ""
        source = f"){label}" + f":{numbers[0]}" * has_length + f"[{numbers[1]}]" * has_bracket
        syntax, losses = Syntax(), self.style.losses
        probe = read_node_maker(syntax)([Node()], *syntax.node_text(source), source, 0, None)
        before = losses.copy()
        template = self.general(probe)
        caused = losses - before
        losses.subtract(caused)
        for i, number in enumerate(numbers):
            template = template.replace(number, f"{{{i}}}")
        return template, caused


def _can_be_label(support: float) -> bool:
    return math.copysign(1, support) > 0 and support < math.inf
