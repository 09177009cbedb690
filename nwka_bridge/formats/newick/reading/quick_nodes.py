"""The quick description of a node, which covers what programs usually write.

One pattern cuts a node into its label, brackets, length and mark, whatever the spacing. Short
functions then say what each piece means. A node that they cannot be sure of is left to
`general_nodes.py`, and property tests hold the two equal.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from ....files.spans import SPACE, unquote_name, without_line_breaks
from ..entries import NAME, SUPPORT, Entry, Form, numbered
from ..literals import number, scalar
from ..node_text import NO_BRACKETS, NodeText
from ..rules import Rules
from .general_brackets import read_bracket
from .labels import FINITE, MISSING, PAML_MARK, is_odd_number, is_taxon_id, support_of, supports_in
from .quick_brackets import OWN_KEYS, BracketGlance

# `(?:x|)` stands for `(?:x)?` and `xx*` for `x+`, which Python matches more quickly. The look-ahead
# after each run of spaces keeps a failing match linear.
_GAP = r"(?:[ \t\r\n][ \t\r\n]*(?![ \t\r\n])|)"
_ENDS = r"(),:;=\[\]{}\\"  # What no bare label holds.
_BRACKET = rf"\[[^\]]*\]{_GAP}"
_BRACKETS = rf"(?:{_BRACKET}(?:{_BRACKET}(?:{_BRACKET}){{0,7}}|)|)"
_BRACES = rf"""\{{[^\x00-\x1f{{}}()\[\];'"\\]*\}}{_GAP}"""
_REST_OF_LABEL = rf"""
      '(?<=[(),\t\r\n ]') [^'\\]* (?:''[^'\\]*){{0,99}} '    # 'it''s', as the whole label
    | "(?<=[(),\t\r\n ]") [^"\\]* "                          # "a b"
    | [ \t\r\n'"\#$]
      (?: (?<=[ \t\r\n]) [ \t\r\n]* [^\x00-\x20{_ENDS}]      # a second word,
        | (?<=[^(),\t\r\n ]['"])                             # an apostrophe, or
        | (?<=[\#$]) )                                       # a sign that may start a mark,
      [^\x00-\x08\x0b\x0c\x0e-\x1f{_ENDS}]* (?![^{_ENDS}])   # and all that follows it
"""
NODE = re.compile(
    rf"""
    (?: (?:,|(?=\()) (?P<opening>[ \t\r\n(]*) (?![ \t\r\n()])    # `,((` before a tip, or
      | (?=\)) )                                                 # the end of a clade
    (?P<source>
        (?: \) [ \t\r\n]* (?![ \t\r\n]) | (?!\)) )
        (?P<word> [^\x00-\x20{_ENDS}'"\#$]* )                    # most labels are one word,
        (?: :[ ]?(?=[0-9]) | [ ]:[ ]?(?=[0-9])                   # and the length comes next
          | (?P<more> (?:{_REST_OF_LABEL}|) {_GAP} (?:{_BRACES}|) )
            (?P<before> {_BRACKETS} )
            (?: : {_GAP} (?P<between> {_BRACKETS} ) (?=[-+.0-9]|::) | (?=[,);]) )
        )
        (?P<digits> [-+.0-9][-+.0-9eE]*                          # float() will check these
            (?: [\r\n] [-+.0-9eE\r\n]* [-+.0-9eE] | ) | )
        (?: (?=[,);])                                            # most nodes end here
          | {_GAP} (?P<mark> {_BRACES} | [\#$][ ]?[0-9]+{_GAP} | ::{FINITE}{_GAP} | )
            (?P<after> {_BRACKETS} ) (?=[,);])
        )
    )
    |    # Anything else matches as the empty text, so that a search never skips it.
    """,
    re.VERBOSE,
)
_HAS_SPACE_OR_QUOTE = re.compile(r"""[\s'"]""").search
_SHORT = 24  # Brackets this short tend to repeat, as `[98]` and `[&&NHX:D=N]` do.


class OddNode(Exception):
    """The quick description does not cover this node."""


class QuickReader:
    """Describes nodes that are read under one set of rules."""

    def __init__(self, rules: Rules, wants_nhx_texts: bool) -> None:
        self._rules = rules
        self._spaces, self._labels_are_names, self._spec = rules.spaces, rules.names, rules.spec
        self._node_numbers = rules.node_numbers
        self._glance = BracketGlance(rules, wants_nhx_texts).at
        self._glance_again = lru_cache(maxsize=2048)(self._glance)

    def describe(self, pieces: tuple[str, ...], text: NodeText) -> NodeText:
        """Fill `text` with what the groups of `NODE` say. Brackets are checked, but not decoded.

        `text` may have described another node.
        """
        opening, source, label, more, before, between, digits, mark, after = pieces
        if source is None:
            raise OddNode
        if text.is_plain:  # The node before had no more than these.
            text.source = source
            text.name = text.shown_name = text.name_text = text.length = text.length_text = None
            text.support = text.shown_support = text.support_text = text.support_form = None
        else:
            text.start(source)
            text.is_plain = True
        if more or mark:
            label = self._whole_label(text, label, more or "", mark, is_tip=opening is not None)
        elif self._spaces and "_" in label:
            label = label.replace("_", " ")
        if not label:
            pass
        elif self._spec and "/" in label:
            raise OddNode
        elif opening is not None or self._labels_are_names:
            text.name = text.shown_name = text.name_text = label
        elif "/" in label:
            _read_label_with_slashes(text, label)
        elif label >= "A":  # No number starts so.
            text.name = text.shown_name = text.name_text = label
        elif (support := _support_of(label)) is not None and not (
            self._node_numbers and label.isdigit()
        ):
            text.support, text.support_form = support, Form.LABEL
            text.support_text = text.shown_support = label
        elif is_odd_number(label) or (self._node_numbers and label.isdigit()):
            text.name = text.name_text = text.shown_support = label
            text.is_plain = False
        else:
            text.name = text.shown_name = text.name_text = label
        if digits:
            try:
                text.length, text.length_text = float(digits), digits
            except ValueError:
                _read_wrapped_length(text, digits)
        if after or before or between:
            self._read_brackets(text, before or "", between or "", after or "")
        return text

    def _whole_label(self, text: NodeText, word: str, more: str, mark: str, is_tip: bool) -> str:
        """A label that is more than one word, without its marks. One in quotes is the name."""
        rules, label = self._rules, (word + more).rstrip(SPACE)
        if not (label or mark):  # Only spaces.
            return ""
        unmarked, text.is_plain = _without_marks(label, text.source, is_tip), False
        if unmarked != label and rules.whole_labels:
            raise OddNode
        if mark or unmarked != label:
            text.has_marks, text.brackets, text.undecoded = True, (), NO_BRACKETS
        is_quoted = label.startswith(("'", '"'))
        if rules.spec and (text.has_marks or not is_quoted):
            raise OddNode
        if is_quoted:
            if rules.unpack and not is_tip:
                raise OddNode
            text.name = text.shown_name = text.name_text = unquote_name(unmarked, rules.spec)
            text.name_is_quoted = True
            return ""
        label = without_line_breaks(unmarked)
        if "/" in label and not is_tip and _HAS_SPACE_OR_QUOTE(label):
            raise OddNode
        return label.replace("_", " ") if rules.spaces else label

    def _read_brackets(self, text: NodeText, before: str, between: str, after: str) -> None:
        written, text.is_plain = f"{before}{between}{after}", False
        found = (self._glance_again if len(written) < _SHORT else self._glance)(written)
        if found is None or (before and before[1] != "&" and "_[" in text.source):  # `g__[Aus]`
            raise OddNode
        is_all = text.brackets is None  # The node has no attribute outside its brackets.
        text.brackets, text.undecoded = found.bodies, (before, between, after)
        text.has_only_supports = False
        if found.support is not None and text.support is None:
            text.support, text.support_text = found.support, found.bodies[0]
            text.support_form, text.has_only_supports = Form.BRACKET, is_all
        if found.field_texts:
            if not is_all:
                raise OddNode
            self._fill_from_keys(text, found.field_texts, is_nhx=written[2] == "&")
        if is_all:
            text.nhx_texts = found.nhx_texts
            if not (text.name_is_quoted and "[" in (text.name or "")):
                text.has_only_pairs = not found.field_texts or _has_taken(text, found.field_texts)

    def _fill_from_keys(self, text: NodeText, texts: Mapping[str, str], is_nhx: bool) -> None:
        """Fill the empty fields from the keys `name` and `support`, or from one such as `prob`."""
        rules, label = self._rules, text.shown_support
        keyed_name = None if rules.as_host else texts.get("name")
        if is_nhx and "support" in texts and label and is_taxon_id(label, keyed_name):
            text.name = text.shown_name = text.name_text = label
            text.support = text.support_text = text.support_form = text.shown_support = None
        keys = {}
        if text.name is None and keyed_name is not None:
            if not text.source.startswith(")"):  # A tip's name may need translating.
                raise OddNode
            text.name = text.name_text = keyed_name or None  # ETE3 writes `name=` for none.
            keys[NAME] = "name"
        for key in ("support", *rules.support_from, "prob"):
            if text.support is None and key in texts:
                text.support, text.support_text = number(texts[key]), texts[key]
                keys[SUPPORT] = key
                if text.support is None:
                    raise OddNode
        text.field_keys = keys


quick_reader = lru_cache(maxsize=32)(QuickReader)
_support_of = lru_cache(maxsize=2048)(support_of)  # A tree has few different supports.


def _has_taken(text: NodeText, texts: Mapping[str, str]) -> bool:
    """False for `n[&name=m]`, where the label is the name and the key stays an attribute."""
    return OWN_KEYS.isdisjoint(texts.keys() - text.field_keys.values())


def _read_label_with_slashes(text: NodeText, label: str) -> None:
    """On a clade, `95/100` is several supports, and `n/97` a name and a support."""
    text.shown_name, text.is_plain = label, False
    if (split := supports_in(label)) is None:
        text.name = text.name_text = label
        return
    text.name = text.name_text = split[0]
    if (first := split[1]) is not None:
        text.support, text.support_text, text.support_form = float(first), first, Form.LABEL
    text.has_only_supports = text.brackets is None
    text.brackets, text.undecoded = (), NO_BRACKETS


def _without_marks(label: str, source: str, is_tip: bool) -> str:
    """`a` for HyPhy's `a{tag}` and for PAML's `a #1`."""
    if label.startswith(("'", '"')):
        return label[: label.rfind(label[0]) + 1]
    if label.endswith("}"):
        label = label[: label.index("{")].rstrip(SPACE)
    if "#" in label or "$" in label:
        is_spaced = not is_tip and source[source.index(label[0], 1) - 1] in " \t"  # `) #1`
        spaced = " " + label if is_spaced else label
        if mark := PAML_MARK.search(spaced):
            return spaced[: mark.start()].strip(SPACE)
    return label


def _read_wrapped_length(text: NodeText, digits: str) -> None:
    """Some programs break their lines anywhere, even inside a number."""
    text.length_text = without_line_breaks(digits)
    text.length = number(text.length_text)
    if text.length is None:
        raise OddNode


def decode(text: NodeText, max_nesting: int) -> None:
    """Turn the further supports and the brackets of a node without marks into its attributes."""
    if text.shown_name is not None and text.shown_name != text.name:
        supports = text.shown_name if text.name is None else text.shown_name.partition("/")[2]
        text.entries = _further_supports(supports.partition("/")[2])
    if text.brackets and text.support_form != Form.BRACKET:  # `[98]` is the support itself.
        entries = _bracket_entries(text, max_nesting)
        if text.entries:
            entries[:0] = text.entries.values()
        text.entries = numbered(_without_fields(entries, text) if text.field_keys else entries)
    text.undecoded = None


@lru_cache(maxsize=2048)
def _further_supports(after_first: str) -> Mapping[str, Entry]:
    """Support2, Support3 ... for the `100/7` of `95/100/7`. IQ-TREE may leave a slot empty."""
    keyed = ((f"{SUPPORT}{slot}", part) for slot, part in enumerate(after_first.split("/"), 2))
    given = ((key, part) for key, part in keyed if part not in ("", MISSING))
    return {key: Entry(key, scalar(part), part, part, Form.LABEL) for key, part in given}


def _without_fields(entries: list[Entry], text: NodeText) -> list[Entry]:
    """`name` and `support` become the fields. `prob` lends its value and stays an attribute."""
    by_key = {entry.key: entry for entry in entries}
    text.keyed_fields = {role: by_key[key] for role, key in text.field_keys.items()}
    taken = [by_key[key] for key in text.field_keys.values() if key in OWN_KEYS]
    return [entry for entry in entries if entry not in taken]


def _bracket_entries(text: NodeText, max_nesting: int) -> list[Entry]:
    """The entries of all a node's brackets, each with its place. The comments go to `text`."""
    before, between, _ = text.undecoded or NO_BRACKETS
    entries: list[Entry] = []
    first_between = before.count("[") + 1
    first_after = first_between + between.count("[")
    for group, body in enumerate(text.brackets or (), 1):
        if (found := read_bracket(body, False, max_nesting)) is None:
            text.comments = [*text.comments, body]
            continue
        place = (group >= first_between) + (group >= first_after)  # See `Place`.
        for entry in found:
            entries.append(entry)
            entry.place = place
            entry.group = group
            entry.order = len(entries)
    return entries
