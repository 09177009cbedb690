"""The general description of a node, which takes any text and alone defines what it means.

node    := [ "(" node ("," node)* ")" ] segment (":" segment)*
segment := part ("/" part)* mark*           brackets may stand between any of these
part    := [ key "=" ] value  |  quoted number
mark    := "{" text "}"  |  space ("#" | "$") number
"""

from __future__ import annotations

import re
from typing import Any

from ....files.spans import SPACE, Fault, unescape, unquote, unquote_name, without_line_breaks
from ....model.hybrids import hybrid_tag
from ..entries import FIELD_OF_KEY, LENGTH, NAME, SUPPORT, UNKNOWN, Entry, Form, Place, numbered
from ..literals import NUMBER, bare_value, length_number, number, scalar
from ..node_text import NodeText
from ..rules import Rules
from .general_brackets import read_bracket
from .labels import (
    MARK_AFTER_LENGTH,
    MISSING,
    PAML_MARK,
    is_odd_number,
    is_taxon_id,
    support_of,
    supports_in,
)
from .pieces import (
    BARE,
    BRACES,
    BRACKET,
    QUOTED,
    Piece,
    Run,
    bare_text,
    cut,
    first_value,
    split_run,
    trimmed,
    with_brackets_in_name,
)

_SIMMAP_STEP = re.compile(rf"\s*([^\s,:{{}}]+)\s*,\s*({NUMBER})\s*")
_NUMBER_THEN_MORE = re.compile(rf"{NUMBER}\s")
_PACKED_SUPPORT = re.compile(rf"({NUMBER}):(.*)", re.S)
_HYBRID_SUFFIX = re.compile(r"#[A-Za-z]*[0-9]+")
_MISSING_COMMA = "two values with nothing between them: a comma is missing"
_COLON_IN_NAME = "a tip with a support: if its name holds a colon, put the name in quotes"
_CUT_VALUE = (
    "a comma seems to cut a value short, and the rest is kept as Unknown: "
    "put such a value in quotes, or a list in { }"
)
COMMENT_IN_NAME = (
    "NEXUS takes brackets inside a name for a comment, so the name is read without them: "
    "put such a name in quotes"
)
SAID_ONCE = _CUT_VALUE, COMMENT_IN_NAME  # A file that has one of these tends to have many.


class Reading:
    """Everything that one node's text says.

    The text of an internal node starts with its `)`, and that of a tip may start with `()`.
    """

    def __init__(self, text: str, start: int, rules: Rules) -> None:
        self.name: str | None = None
        self.length: float | None = None
        self.support: float | None = None
        self.fields: dict[str, Entry] = {}  # Where the three came from, by role.
        self.entries: dict[str, Entry] = {}  # The attributes.
        self.comments: list[str] = []
        self.brackets: list[str] = []  # Every bracket's body, as the hosts show them.
        self.label: str | None = None  # All before the colon, unsplit, as the hosts show it.
        self.repairs: list[tuple[str, int]] = []
        self.is_tip = not text.startswith(")", start)
        self._rules = rules
        self._auto = not rules.spec
        self._found: list[tuple[int, Entry]] = []
        self._equals_label: tuple[Entry, Run] | None = None
        self._has_node_number = self._has_several_supports = False
        self._expanded = text.startswith("(", start)
        body = text.index(")", start) + 1 if self._expanded else start + (not self.is_tip)
        pieces, self.end = cut(text, body, rules.spec, rules.max_nesting)
        joined = with_brackets_in_name(pieces, self.is_tip) if self._auto else pieces
        if rules.nexus and joined != pieces and not _is_number_with_comments(pieces):
            self.repairs.append((COMMENT_IN_NAME, start))
        self._read_pieces(pieces if rules.nexus else joined)
        self._assign()

    def node_text(self, source: str) -> NodeText:
        text, fields = NodeText(source), self.fields
        text.entries, text.comments = self.entries, self.comments
        text.name, text.length, text.support = self.name, self.length, self.support
        text.shown_name, text.shown_support = self._as_hosts_see_it()
        has_both = None not in (self.name, self.support)
        if self.entries or self.brackets or has_both or self._has_several_supports:
            text.brackets = tuple(self.brackets)
        if (name := fields.get(NAME)) and self.name is not None:
            text.name_text, text.name_is_quoted = name.text, name.key is None and name.quoted
        if length := fields.get(LENGTH):
            text.length_text = length.text
        if support := fields.get(SUPPORT):
            text.support_text = support.text
            text.support_form = support.form if support.key is None else None
        text.keyed_fields = {role: entry for role, entry in fields.items() if entry.key}
        text.field_keys = {role: entry.key for role, entry in fields.items() if entry.key}
        return text

    def _as_hosts_see_it(self) -> tuple[str | None, str | None]:
        """The name and the support that a host's own reader would find."""
        name, support = self.fields.get(NAME), self.fields.get(SUPPORT)
        label = self.label or ""
        if not self.is_tip and not (name and name.quoted) and "=" not in label:
            if "/" in label:
                return label, None
            if self._has_node_number or (is_odd_number(label) and not self._rules.names):
                return None, label
        shown_name = self.name if name and (self.is_tip or _hosts_would_see(name)) else None
        return shown_name, support.text if support and _hosts_would_see(support) else None

    def _add(self, entry: Entry, offset: int, place: int) -> None:
        entry.place = place
        self._found.append((offset, entry))

    def _read_pieces(self, pieces: Run) -> None:
        segments: list[Run] = [[]]
        place: int = Place.BEFORE_COLON
        for piece in pieces:
            if piece.kind == BRACKET:
                first = not self._found and len(segments) == 1 and not trimmed(segments[0])
                self._read_bracket(piece, place, first)
            elif self._rules.nexus and self._continues_word(piece, segments[-1]):
                segments[-1][-1] = segments[-1][-1]._replace(raw=segments[-1][-1].raw + piece.raw)
            elif piece.kind == ":":
                segments.append([])
                place = max(place, Place.AFTER_COLON)
            else:
                segments[-1].append(piece)
                if place and piece.raw.strip(SPACE):
                    place = Place.AFTER_LENGTH
        label, *rest = segments
        if self._auto:
            if not self._rules.whole_labels:
                label = self._without_marks(label, Place.BEFORE_COLON)
            rest = [self._without_marks(segment, Place.AFTER_LENGTH) for segment in rest]
        self._read_label(trimmed(label))
        rest = [trimmed(segment) for segment in rest]
        rich = self._auto and len(rest) in (2, 3) and all(map(_is_rich_field, rest))
        if rich and len(rest) == 2 and all(rest) and self.is_tip and not hybrid_tag(self.label):
            self.repairs.append((_COLON_IN_NAME, rest[0][0].offset))
        for index, segment in enumerate(rest):
            if segment and rich and index:
                entry = self._unnamed(segment, Form.RICH, SUPPORT)
                entry.key = "gamma" if index == 2 else None
                self._add(entry, segment[0].offset, Place.AFTER_LENGTH)
            elif segment:
                self._read_length(segment)

    def _continues_word(self, piece: Piece, segment: Run) -> bool:
        """Whether only a comment parts `piece` from the word that the segment ends with."""
        if not (segment and piece.kind == segment[-1].kind == BARE):
            return False
        touches = not (piece.raw[0].isspace() or segment[-1].raw[-1].isspace())
        return touches and self.comments[-1:] == self.brackets[-1:]

    def _read_bracket(self, piece: Piece, place: int, first: bool) -> None:
        body = piece.raw[1:-1]
        self.brackets.append(body)
        try:
            entries = read_bracket(body, self._rules.spec, self._rules.max_nesting)
        except Fault as fault:
            raise Fault(fault.message, piece.offset) from None
        if entries is None:
            self.comments.append(body)
            return
        follows_key = False
        for index, entry in enumerate(entries):
            if entry.key is not None:
                follows_key = self._auto and entry.form == Form.AMPERSAND
            elif follows_key:  # `[&k=0.1,0.2]`
                entry.role = UNKNOWN
                self.repairs.append((_CUT_VALUE, piece.offset))
            elif entry.role == SUPPORT and not index:
                if self._rules.jplace:
                    entry.key, entry.form = "edge_number", Form.BRACES
                elif self._rules.spec and place == Place.AFTER_COLON:
                    entry.role = LENGTH
                elif self._rules.spec and first and self.is_tip:
                    entry.role = NAME
            entry.group = len(self.brackets)
            self._add(entry, piece.offset, place)

    def _without_marks(self, segment: Run, place: int) -> Run:
        """Take HyPhy's, jplace's and PAML's marks off the end of a segment."""
        while segment:
            last = segment[-1]
            raw = last.raw.rstrip(SPACE)
            if last.kind == BARE and not raw:
                segment.pop()
            elif last.kind == BRACES and not _is_keyed_value(segment):
                if place and _simmap(raw) and not trimmed(segment[:-1]):
                    break
                text = raw[1:-1].strip(SPACE)
                value = scalar(text)
                key, value = ("edge_number", value) if type(value) is int else ("tag", text)
                self._add(Entry(key, value, text, text, Form.BRACES), segment.pop().offset, place)
            elif last.kind == BARE and (
                mark := (MARK_AFTER_LENGTH if place else PAML_MARK).search(raw)
            ):
                before = raw[: mark.start()]
                is_hybrid_tip = self.is_tip and not place and len(segment) == 1
                if is_hybrid_tip and not before.strip(SPACE):
                    break
                entry = Entry("mark", mark[0], mark[0], mark[0], Form.MARK)
                self._add(entry, last.offset + mark.start(), place)
                segment[-1] = last._replace(raw=before)
                return segment
            else:
                break
        return segment

    def _read_label(self, label: Run) -> None:
        if not label:
            return
        is_quoted = len(label) == 1 and label[0].kind == QUOTED
        self.label = self._name_text(label, is_quoted)
        parts = self._label_parts(label)
        if parts[0]:
            self._read_first_part(parts[0], label)
        has_gap = self._auto and not all(parts)  # IQ-TREE leaves a slot empty: `9//7`
        for slot, part in enumerate(parts[1:], 2):
            self._read_later_part(part, SUPPORT, Form.LABEL)
            if part and has_gap and self._found[-1][1].key is None:
                self._found[-1][1].key = f"{SUPPORT}{slot}"

    def _label_parts(self, label: Run) -> list[Run]:
        parts = split_run(label, "/")
        if len(parts) == 1 or (parts[0][-1:] and parts[0][-1].kind == QUOTED):
            return parts
        first_key = self._key_of(parts[0])
        if self._rules.names and not self.is_tip and first_key is None:
            return [label]
        if not self._auto:
            return parts
        if self.is_tip and not self._expanded:
            keys = (self._key_of(part) for part in parts)
            if not any(key and key[0].lower() in FIELD_OF_KEY for key in keys):
                return [label]
        if not any(map(self._key_of, parts)):
            if not supports_in("/".join(map(bare_text, parts))):
                return [label]
            self._has_several_supports = True
            return [[] if bare_text(part) == MISSING else part for part in parts]
        splits = all(self._key_of(p) or number(bare_text(p)) is not None for p in parts[1:])
        return parts if splits else [label]

    def _read_first_part(self, part: Run, label: Run) -> None:
        offset = part[0].offset
        if key := self._key_of(part):
            entry = self._keyed(part, key, Form.LABEL)
            self._add(entry, offset, Place.BEFORE_COLON)
            plain_tip = self._auto and self.is_tip and not self._expanded
            whole = part[-1] == label[-1] and all(piece.kind != QUOTED for piece in part)
            if plain_tip and whole and key[0].lower() not in FIELD_OF_KEY:
                self._equals_label = entry, part
            return
        value, following = first_value(part)
        quoted = value[0].kind == QUOTED
        entry = self._unnamed(value, Form.LABEL, NAME)
        may_be_support = not (quoted or self.is_tip or self._rules.names)
        if may_be_support and support_of(entry.raw) is not None:
            entry.role = SUPPORT
        else:
            entry.value = entry.text = self._name_text(value, quoted)
        if following and quoted and _HYBRID_SUFFIX.fullmatch(bare_text(following)):
            entry.value = entry.text = entry.text + bare_text(following)
        elif following:
            if number(bare_text(following)) is None:
                raise Fault(_MISSING_COMMA, following[0].offset)
            self._read_later_part(following, SUPPORT, Form.LABEL)
        if not (quoted and self._rules.unpack and not self.is_tip and self._unpack(entry, offset)):
            self._add(entry, offset, Place.BEFORE_COLON)

    def _unpack(self, label: Entry, offset: int) -> bool:
        """Open ASTRAL's `'[q1=..]'` or GTDB's `'98.0:g__X'`. True when no name is left."""
        text = label.text
        if (packed := _PACKED_SUPPORT.fullmatch(text)) and number(packed[1]) is not None:
            support = Entry(None, scalar(packed[1]), packed[1], packed[1], Form.LABEL)
            self._add(support.with_role(SUPPORT), offset, Place.BEFORE_COLON)
            label.value = label.text = packed[2]
            return not packed[2]
        if not (text.startswith("[") and text.endswith("]")):
            return False
        try:
            pieces, _ = cut(text, 0, False, self._rules.max_nesting)
            whole = len(pieces) == 1 and pieces[0].raw == text
            entries = read_bracket(text[1:-1], False, self._rules.max_nesting) if whole else None
        except Fault:
            return False
        for entry in entries or ():
            self._add(entry, offset, Place.BEFORE_COLON)
        return bool(entries)

    def _read_length(self, segment: Run) -> None:
        if self._auto and segment[0].kind == BRACES and (steps := _simmap(segment[0].raw)):
            if len(segment) > 1:
                raise Fault(_MISSING_COMMA, segment[1].offset)
            raw, offset = without_line_breaks(segment[0].raw), segment[0].offset
            total = repr(sum(time for _, time in steps))
            self._add(
                Entry(None, None, total, total, Form.SIMMAP).with_role(LENGTH),
                offset,
                Place.AFTER_LENGTH,
            )
            self._add(Entry("simmap", steps, raw, raw, Form.SIMMAP), offset, Place.AFTER_LENGTH)
            return
        for index, part in enumerate(split_run(segment, "/")):
            self._read_later_part(part, SUPPORT if index else LENGTH, Form.OUTSIDE)

    def _read_later_part(self, part: Run, role: str, form: str) -> None:
        if not part:
            return
        offset = part[0].offset
        if key := self._key_of(part):
            entry = self._keyed(part, key, form)
            if key[0].lower() == "length" and length_number(entry.text) is None:
                self.repairs.append((f"the length {entry.text!r} is not a number", offset))
        else:
            value, following = first_value(part)
            entry = self._unnamed(value, form, role)
            if following:
                raise Fault(_MISSING_COMMA, following[0].offset)
            if (length_number if role == LENGTH else number)(entry.text) is None:
                if role == LENGTH and (run_on := _NUMBER_THEN_MORE.match(value[0].raw)):
                    raise Fault(_MISSING_COMMA, offset + run_on.end())
                if role == LENGTH:
                    self.repairs.append((f"the length {entry.text!r} is not a number", offset))
                entry.role = UNKNOWN
        self._add(entry, offset, Place.BEFORE_COLON if form == Form.LABEL else Place.AFTER_LENGTH)

    def _key_of(self, part: Run) -> tuple[str, int] | None:
        """The key, without `&` and `!`, and the index of the `=` that follows it."""
        if self._rules.whole_labels and not self._expanded:
            return None
        for index, piece in enumerate(part):
            if piece.kind == "=":
                key = trimmed(part[:index])
                if len(key) == 1 and key[0].kind == QUOTED:
                    return unquote(key[0].raw, self._rules.spec), index
                text = bare_text(key).removeprefix("&").removeprefix("!")
                plain = text and all(piece.kind != QUOTED for piece in key)
                return (unescape(text, self._rules.spec), index) if plain else None
        return None

    def _keyed(self, part: Run, key: tuple[str, int], form: str) -> Entry:
        value, following = first_value(trimmed(part[key[1] + 1 :]))
        if following:
            raise Fault(_MISSING_COMMA, following[0].offset)
        entry = self._unnamed(value, form, UNKNOWN)
        entry.key = key[0]
        entry.literal = part[0].kind == QUOTED
        entry.bang = part[0].raw.startswith(("!", "&!"))
        return entry

    def _unnamed(self, value: Run, form: str, role: str) -> Entry:
        if len(value) == 1 and value[0].kind == QUOTED:
            text = unquote(value[0].raw, self._rules.spec)
            return Entry(None, text, text, value[0].raw, form).with_role(role)
        raw = bare_text(value)
        return Entry(None, *bare_value(raw, self._rules.spec), raw, form).with_role(role)

    def _name_text(self, value: Run, quoted: bool) -> str:
        if quoted:
            return unquote_name(value[0].raw, self._rules.spec)
        text = unescape(bare_text(value), self._rules.spec)
        return text.replace("_", " ") if self._rules.spaces else text

    def _assign(self) -> None:
        """Give each field to an unnamed value, or else to a keyed one. The rest are attributes."""
        self._found.sort(key=lambda found: found[0])
        entries = [entry for _, entry in self._found]
        keyed: dict[str, Entry] = {}
        for entry_order, entry in enumerate(entries):
            entry.order = entry_order
            if (role := self._field_keyed_by(entry)) is not None:
                keyed.setdefault(role, entry)
        unnamed = [entry for entry in entries if entry.key is None]
        self._reconsider_label(unnamed, keyed)
        fields = self.fields
        for entry in sorted(unnamed, key=lambda entry: entry.group > 0):
            named_otherwise = NAME in fields or (entry.group and NAME in keyed)
            if entry.role == NAME and named_otherwise:
                entry.role = UNKNOWN
            elif entry.role != UNKNOWN:
                fields.setdefault(entry.role, entry)
        fields |= {role: entry for role, entry in keyed.items() if role not in fields}
        attributes = [entry for entry in entries if entry not in fields.values()]
        self.entries = numbered([entry for entry in attributes if not _says_no_support(entry)])
        if (name := fields.get(NAME)) and (name.text or name.form != Form.NHX):
            self.name = name.text  # ETE3 writes `name=` for none.
        self.length = float(fields[LENGTH].text) if LENGTH in fields else None
        self.support = float(fields[SUPPORT].text) if SUPPORT in fields else self._lent_support()

    def _field_keyed_by(self, entry: Entry) -> str | None:
        role = FIELD_OF_KEY.get(entry.key.lower()) if entry.key and not entry.literal else None
        if self._rules.as_host and role != SUPPORT and entry.group:
            return None
        if role == LENGTH:
            is_beasts = self._auto and entry.key == "length" and entry.form == Form.AMPERSAND
            return None if is_beasts or length_number(entry.text) is None else role
        return None if role == SUPPORT and number(entry.text) is None else role

    def _reconsider_label(self, unnamed: list[Entry], keyed: dict[str, Entry]) -> None:
        """Two labels mean what they do only in the light of what stands round them.

        The tip `k=v` is so named, unless a key names it. `)9606` is a name beside NHX's `support`,
        and in a tree whose clades are numbered.
        """
        if self._equals_label and NAME not in keyed:
            entry, part = self._equals_label
            entry.key, entry.role, entry.raw = None, NAME, bare_text(part)
            entry.value = entry.text = self._name_text(part, quoted=False)
            unnamed.insert(0, entry)
        label = next((entry for entry in unnamed if entry.form == Form.LABEL), None)
        if not (self._auto and label and label.role == SUPPORT):
            return
        has_nhx_support = SUPPORT in keyed and keyed[SUPPORT].form == Form.NHX
        if has_nhx_support and is_taxon_id(label.raw, keyed[NAME].text if NAME in keyed else None):
            label.role = NAME
        elif self._rules.node_numbers and (self.label or "").isdigit():
            label.role, self._has_node_number = NAME, True

    def _lent_support(self) -> float | None:
        for wanted in (*self._rules.support_from, "prob") if self.entries else ():
            exact = self.entries.get(wanted)
            folded = wanted.casefold()
            alike = (entry for key, entry in self.entries.items() if key.casefold() == folded)
            for entry in (exact,) if exact else alike:
                if not entry.literal and (support := number(entry.text)) is not None:
                    self.fields[SUPPORT] = entry
                    return support
        return None


def _hosts_would_see(entry: Entry) -> bool:
    """Whether a host shows this name or support: all but `[98]` and `[&support=98]` count."""
    outside = entry.form in (Form.LABEL, Form.OUTSIDE, Form.RICH)
    keyed = entry.form == Form.BRACKET and (entry.key or "").lower() in ("name", "support")
    return outside or keyed or entry.key in (NAME, SUPPORT)


def _says_no_support(entry: Entry) -> bool:
    """TreeViewer writes `[Support=NaN]` for none. With an `&`, it is an attribute as any other."""
    return entry.raw == "NaN" and entry.key == SUPPORT and entry.form == Form.BRACKET


def _is_number_with_comments(pieces: Run) -> bool:
    label = split_run(pieces, ":")[0]
    return number(bare_text([piece for piece in label if piece.kind != BRACKET])) is not None


def _is_rich_field(segment: Run) -> bool:
    return not segment or (len(segment) == 1 and number(bare_text(segment)) is not None)


def _is_keyed_value(segment: Run) -> bool:
    """Whether the segment's last piece comes straight after a `=`."""
    before = trimmed(segment[-3:-1])
    return bool(before) and before[-1].kind == "="


def _simmap(braces: str) -> list[list[Any]] | None:
    steps = [_SIMMAP_STEP.fullmatch(step) for step in without_line_breaks(braces[1:-1]).split(":")]
    if not all(step and number(step[2]) is not None for step in steps):
        return None
    return [[scalar(step[1]), float(step[2])] for step in steps if step]
