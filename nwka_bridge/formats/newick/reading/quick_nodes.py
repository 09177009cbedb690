"""The quick reading of ordinary nodes: structure first, meaning second.

One pattern cuts a node into label, marks, brackets and length, whatever its spacing. Small
functions then say what each piece means, or raise `_Odd` for a node that `labels.Reading` must
read. Property tests hold the two readings equal.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Mapping
from functools import lru_cache
from itertools import cycle
from typing import Any, NamedTuple

from ....files.spans import NHX_MARKER, SPACE, unquote_name, without_line_breaks
from ....model.garbage_collector import Blanks
from ..literals import NUMBER, number
from ..rules import Rules
from .general_nodes import FINITE, PAML_MARK, is_odd_number, is_taxon_id, support_of, supports_in
from .quick_brackets import nhx_texts, simple_brackets

# Makes one node, after its children. It is given those (None for a tip); the six items of a
# `NodeText`; the node's source, which for a clade starts with the `)`; its depth; and any blank
# object to make it of. Brackets that come as a tuple, not a list, promise that the node has no
# attribute but further supports. A maker must not change them.
Maker = Callable[..., Any]


class Translation(NamedTuple):
    """What the labels of a NEXUS tree stand for."""

    tips: Mapping[str, str]
    clades: Mapping[str, str]


# The name and the support, and both as hosts see them.
_Fields = tuple[str | None, float | None, str | None, str | None]


class _Odd(Exception):
    """The node is not an ordinary one."""


# `(?:x|)` stands for `(?:x)?` and `xx*` for `x+`: Python passes quickly over a branch that starts
# with one character. The look-ahead after each run of spaces keeps a failing match linear.
_GAP = r"(?:[ \t\r\n][ \t\r\n]*(?![ \t\r\n])|)"
_ENDS = r"(),:;=\[\]{}\\"
_WORD = rf"""[^\x00-\x20{_ENDS}'"]*"""
_QUOTED = r"""'(?<=[(),\t\r\n ]')[^'\\]*(?:''[^'\\]*){0,99}'|"(?<=[(),\t\r\n ]")[^"\\]*" """[:-1]
_MORE_WORDS = (
    rf"""[ \t\r\n'"](?:(?<=[ \t\r\n])[ \t\r\n]*[^\x00-\x20{_ENDS}]|(?<=[^(),\t\r\n ]['"]))"""
    rf"[^\x00-\x08\x0b\x0c\x0e-\x1f{_ENDS}]*(?![^{_ENDS}])"
)
_BRACES = rf"""\{{[^\x00-\x1f{{}}()\[\];'"\\]*\}}{_GAP}"""
_BRACKETS = rf"(?:\[[^\]]*\]{_GAP}(?:\[[^\]]*\]{_GAP}(?:\[[^\]]*\]{_GAP}){{0,7}}|)|)"
_LENGTH = r"[-+.0-9][-+.0-9eE\r\n]*"  # float() settles whether it is a number.
_USUAL_NODE = re.compile(rf"(\)|)({_WORD})(?: ?: ?({NUMBER})|)(\[[^\]]*\]|)").fullmatch
_BETWEEN_BRACKETS = re.compile(r"\][ \t\r\n]*")
_ONE_WORD = re.compile(r"[^\s/{]*").fullmatch
_NO_SPACES = re.compile(r"[^\s'\"]*").fullmatch
_SHORT_SUPPORT, _SHORT_NHX = 8, 24
_FIELD_KEYS = ("name", "length", "support", "prob", "treename")


@lru_cache(maxsize=4)
def _node_pattern(has_brackets: bool, has_marks: bool) -> re.Pattern[str]:
    """Matches `,` with any `(` and a tip, or `)` and its node; anything else as the empty text."""
    brackets = _BRACKETS if has_brackets else ""
    braces = f"(?:{_BRACES}|)" if has_marks else ""
    mark = rf"{_BRACES}|[#$] ?[0-9]+{_GAP}|::{FINITE}{_GAP}|" if has_marks else ""
    opening = r"(?:(?:,|(?=\())([ \t\r\n(]*)(?![ \t\r\n()])|(?=\)))"
    more = rf"((?:{_QUOTED}|{_MORE_WORDS}|){_GAP}{braces})({brackets})"
    # In each pair the usual case comes first, and leaves the other's groups None.
    colon = (
        rf"(?:: ?(?=[0-9])| : ?(?=[0-9])|{more}(?::{_GAP}({brackets})(?=[-+.0-9]|::)|(?=[,);])))"
    )
    end = rf"(?:(?=[,);])|{_GAP}({mark})({brackets})(?=[,);]))"
    return re.compile(
        rf"{opening}((?:\)[ \t\r\n]*(?![ \t\r\n])|(?!\)))({_WORD}){colon}({_LENGTH}|){end})|"
    )


class OrdinaryNodes:
    """Reads the nodes of one text."""

    __slots__ = ("as_simple", "blanks", "has_sigils", "pattern", "rules", "text", "wants_texts")

    def __init__(
        self, text: str, rules: Rules, wants_texts: bool = False, blanks: Blanks | None = None
    ) -> None:
        """With `wants_texts`, a dict stands for the brackets of a node that has only simple NHX."""
        self.text = text
        self.blanks = blanks
        self.rules = rules
        self.wants_texts = wants_texts
        self.has_sigils = "#" in text or "$" in text
        has_marks = self.has_sigils or "{" in text or "::" in text
        has_brackets = "[" in text
        self.pattern = _node_pattern(has_brackets, has_marks)
        self.as_simple = _simple_test(rules) if has_brackets else _never

    def read(
        self,
        position: int,
        make: Maker,
        levels: list[list[Any]],
        translation: Translation | None = None,
        odd_levels: Container[int] = (),
    ) -> int:
        """Make nodes from `position` on, up to the root or to an odd one; return where that is.

        `levels` holds the finished children of each open clade, after one list for the root.
        """
        rules, as_simple, wants_texts = self.rules, self.as_simple, self.wants_texts
        spaces, are_names, blanks = rules.spaces, rules.names, self.blanks
        short = _short_brackets(rules, wants_texts)
        short_size = _SHORT_NHX if wants_texts else _SHORT_SUPPORT
        spec, has_sigils = rules.spec, self.has_sigils
        tips, clades = translation or (None, None)
        siblings, depth = levels[-1], len(levels) - 1
        children: list[Any] | None
        for match in self.pattern.finditer(self.text, position):
            opening, source, label, more, before, between, digits, mark, after = match.groups()
            if source is None:
                break
            support = shown_support = None
            brackets: Any = None
            try:
                quoted = False
                if more or mark or spec or (has_sigils and ("#" in label or "$" in label)):
                    is_marked = False
                    if more and not label and more[0] in "'\"":
                        label, is_marked = self._quoted_label(more, opening is not None)
                        quoted = True
                    elif more or spec or has_sigils:
                        whole = label + more if more else label
                        label, is_marked = self._bare_label(whole, source, opening is not None)
                    if mark and spec:
                        raise _Odd
                    brackets = [] if is_marked or mark else None
                if spaces and not quoted:
                    label = label.replace("_", " ")
                name = shown_name = label if label or quoted else None
                if opening is not None or not label or quoted or are_names:
                    pass
                elif "/" not in label:
                    if label < "A":
                        name, support, shown_name, shown_support = _number_label(label)
                elif split := supports_in(label):
                    name, support = split
                    brackets = () if brackets is None else brackets
                try:
                    length = float(digits) if digits else None
                except ValueError:
                    length = _wrapped_length(digits)
                if after or before or between:
                    written = (
                        f"{before}{between or ''}{after or ''}" if before is not None else after
                    )
                    is_short = len(written) < short_size and brackets is None
                    if is_short and (known := short(written)) and None in (support, known[0]):
                        support, brackets = known[0] if support is None else support, known[1]
                    elif (simple := as_simple(written)) is None or simple.lastindex:
                        fields = name, support, shown_name, shown_support
                        name, support, shown_name, shown_support, brackets = self._telling(
                            written, simple, fields, brackets is None, opening is not None
                        )
                    elif wants_texts and brackets is None and written[2] == "&":
                        brackets = nhx_texts(written) or [written[1:-1]]
                    else:
                        brackets = written[1:-1].split("][")
            except _Odd:
                break
            if opening is None:
                if depth in odd_levels or (clades and (shown_name or shown_support) in clades):
                    break
                children, blank = levels.pop(), blanks.pop() if blanks else None
                siblings, depth = levels[-1], depth - 1
            else:
                children = blank = None
                for char in opening:
                    if char == "(":
                        if blanks is not None:
                            blanks.append(blanks.new())
                        levels.append(siblings := [])
                        depth += 1
                if tips is not None and name is not None:
                    name = shown_name = tips[name]
            siblings.append(
                make(
                    children,
                    name,
                    length,
                    support,
                    shown_name,
                    shown_support,
                    brackets,
                    source,
                    depth,
                    blank,
                )
            )
            if not depth:
                return match.end()
        return match.start()

    def _quoted_label(self, more: str, is_tip: bool) -> tuple[str, bool]:
        """The name, and whether a mark follows it."""
        end = more.rfind(more[0]) + 1
        is_marked = "{" in more[end:]
        rules = self.rules
        if (rules.unpack and not is_tip) or (is_marked and (rules.spec or rules.whole_labels)):
            raise _Odd
        name = more[1 : end - 1]
        is_simple = "'" not in name and name.isprintable()
        return name if is_simple else unquote_name(more[:end], rules.spec), is_marked

    def _bare_label(self, label: str, source: str, is_tip: bool) -> tuple[str, bool]:
        """A label that may have spaces, line breaks or a mark, without them; whether it had one."""
        rules, label = self.rules, label.rstrip(SPACE)
        marked = label
        if label[-1:] == "}":
            label = label[: label.index("{")].rstrip(SPACE)
        if "#" in label or "$" in label:
            is_spaced = not is_tip and source[source.index(label[0], 1) - 1] in " \t"
            spaced = " " + label if is_spaced else label
            if paml := PAML_MARK.search(spaced):
                label = spaced[: paml.start()].strip(SPACE)
        is_marked = label != marked
        if (is_marked and rules.whole_labels) or (
            rules.spec and (is_marked or not _ONE_WORD(label))
        ):
            raise _Odd
        label = without_line_breaks(label)
        if "/" in label and not is_tip and not _NO_SPACES(label):
            raise _Odd
        return label, is_marked

    def _telling(
        self,
        written: str,
        simple: re.Match[str] | None,
        fields: _Fields,
        is_all: bool,
        is_tip: bool,
    ) -> tuple[Any, ...]:
        """The fields and bodies, after brackets that fill a field or that are loosely spaced.

        `is_all`: the node has no attribute outside them.
        """
        rules, tight = self.rules, written
        if simple is None:
            if not rules.spec and written[1].isdigit() and (bare := _bare_support(written)):
                is_support = fields[1] is None and not rules.jplace  # There it numbers the edge.
                return fields[0], bare[0] if is_support else fields[1], *fields[2:], [*bare[1]]
            written = _BETWEEN_BRACKETS.sub("]", written)
            tight = without_line_breaks(written) if NHX_MARKER.match(written, 1) else written
            simple = self.as_simple(tight)
            if simple is None:
                raise _Odd
        is_nhx = tight[2] == "&"
        if simple.lastindex:
            if not is_all:
                raise _Odd
            name, fields = fields[0], _with_keys(fields, _keyed_texts(simple, rules), is_nhx, rules)
            if is_tip and fields[0] != name:
                raise _Odd
        texts = self.wants_texts and is_nhx and is_all and nhx_texts(tight)
        return *fields, texts or written[1:-1].split("][")


def usual_node(source: str, rules: Rules) -> tuple[Any, ...] | None:
    """What `OrdinaryNodes.read` gives for one node's source, if it is of the commonest kind.

    The way back from a host asks this of every node, and cannot afford to set up a scan for each.
    """
    match = _USUAL_NODE(source)
    if match is None or rules.spec or rules.jplace:
        return None
    closes, label, digits, written = match.groups()
    name = shown_name = (label.replace("_", " ") if rules.spaces else label) or None
    support = shown_support = None
    brackets: list[str] | None = None
    if closes and name and not rules.names:
        if "/" not in name:
            if name < "A":
                name, support, shown_name, shown_support = _number_label(name)
        elif split := supports_in(name):
            (name, support), brackets = split, []
    if written:
        if written[1].isdigit() and support is None and (bare := _bare_support(written)):
            support = bare[0]
        elif (simple := _simple_test(rules)(written)) is None or simple.lastindex:
            return None
        brackets = [written[1:-1]]
    return name, digits and float(digits), support, shown_name, shown_support, brackets


@lru_cache(maxsize=16)
def _captured(rules: Rules) -> tuple[str, ...]:
    """The keys that fill a field in files of ordinary programs."""
    is_a_field = any(key.casefold() in _FIELD_KEYS for key in rules.support_from)
    return () if is_a_field else ("name", "support", "prob", *rules.support_from)


@lru_cache(maxsize=16)
def _simple_test(rules: Rules) -> Callable[[str], re.Match[str] | None]:
    if rules.max_nesting < 2:
        return _never
    return simple_brackets(_FIELD_KEYS + rules.support_from, _captured(rules), rules.spec).fullmatch


def _keyed_texts(simple: re.Match[str], rules: Rules) -> dict[str, str]:
    pairs = zip(cycle(_captured(rules)), simple.groups(), strict=False)
    texts = {key: text for key, text in pairs if text is not None}
    for key in texts:
        if simple.string.count(key + "=") > 1:  # Of a repeated key, the group has only the last.
            raise _Odd
    return texts


def _never(brackets: str) -> None:
    return None


@lru_cache(maxsize=16)
def _short_brackets(rules: Rules, wants_texts: bool) -> Callable[[str], Any]:
    """Short brackets repeat, as `[98]` and `[&&NHX:D=N]` do, so their meaning is remembered."""

    @lru_cache(maxsize=2048)
    def support_and_brackets(written: str) -> tuple[float | None, Any] | None:
        if not (rules.spec or rules.jplace) and (bare := _bare_support(written)):
            return bare[0], {} if wants_texts else bare[1]
        simple = _simple_test(rules)(written) if wants_texts and written[2:3] == "&" else None
        texts = simple and not simple.lastindex and nhx_texts(written)
        return (None, texts) if texts else None

    return support_and_brackets


@lru_cache(maxsize=2048)
def _bare_support(brackets: str) -> tuple[float, tuple[str]] | None:
    """RAxML's `[98]`: the support, and the bracket's body."""
    body = brackets.rstrip(SPACE)[1:-1]
    support = support_of(body)
    return None if support is None else (support, (body,))


@lru_cache(maxsize=2048)
def _number_label(label: str) -> _Fields:
    """What a clade's label is if it has no slash: a support, or else a name."""
    if (support := support_of(label)) is not None:
        return None, support, None, label
    return (label, None, None, label) if is_odd_number(label) else (label, None, label, None)


def _wrapped_length(digits: str) -> float:
    length = number(without_line_breaks(digits))
    if length is None:
        raise _Odd
    return length


def _with_keys(fields: _Fields, texts: dict[str, str], is_nhx: bool, rules: Rules) -> _Fields:
    """Fill the empty fields from the keys `name` and `support`, or from one such as `prob`."""
    name, support, shown_name, shown_support = fields
    is_id = is_nhx and "support" in texts and name is None and shown_support is not None
    if is_id and is_taxon_id(shown_support or "", None if rules.as_host else texts.get("name")):
        name, shown_name, support, shown_support = shown_support, shown_support, None, None
    if name is None and "name" in texts and not rules.as_host:
        name = texts["name"]
    for key in ("support", *rules.support_from, "prob"):
        if support is None and key in texts and (support := number(texts[key])) is None:
            raise _Odd
    return name, support, shown_name, shown_support
