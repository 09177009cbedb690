"""From the text of one tree to its nodes, made by whoever asks: our model or a host."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ....files.spans import Fault, Unclosed, bracket_end, skip_space
from ....model.garbage_collector import Blanks
from ...not_trees import TNT_TREES
from ..entries import Form
from ..node_text import Maker, unfilled_text
from ..quoting import nwka_quoted
from ..rules import Rules
from .decimal_commas import COMMA_IN_DIGITS, commas_in_lengths
from .general_nodes import Reading
from .quick_nodes import NODE, OddNode, QuickReader, quick_reader

Repair = Callable[[str, int], None]


class Translation(NamedTuple):
    """What the labels of a NEXUS tree stand for."""

    tips: Mapping[str, str]
    clades: Mapping[str, str]


class Scanner:
    """One pass over one tree, by the quick description of a node or else by the general one."""

    def __init__(
        self,
        text: str,
        rules: Rules,
        make: Maker,
        repair: Repair,
        translation: Translation | None,
        take_name: Callable[[str], bool],
        offsets: dict[Any, int] | None,
        blanks: Blanks | None,
    ) -> None:
        """`take_name` is offered the root's `TreeName`. `offsets` gets each node's place."""
        self.text = text
        self.rules = rules
        self.make = make
        self.repair = repair
        self.translation = translation
        self.take_name = take_name
        self.offsets = offsets
        self.blanks = blanks
        # The finished children of each open clade, after one list for the root.
        self.levels: list[list[Any]] = [[]]
        self.early_brackets: dict[int, tuple[str, int]] = {}  # Before an open `(`, by depth.
        self.has_comma_in_digits = bool(COMMA_IN_DIGITS.search(text))
        self.decimal_commas = commas_in_lengths(text) if self.has_comma_in_digits else set()
        self.first_rich_clade: int | None = None  # Where one first has `):length:support`.

    @property
    def depth(self) -> int:
        return len(self.levels) - 1

    def scan(self, position: int, wants_nhx_texts: bool, keeps_texts: bool) -> tuple[Any, int]:
        """Read the nodes at `position`. Returns the root, and where its text ends."""
        text, levels, reader = self.text, self.levels, quick_reader(self.rules, wants_nhx_texts)
        is_quick = self.offsets is None and not self.decimal_commas
        if is_quick and text.startswith("(", position):
            position = self._read_quickly(position, reader, keeps_texts)
        if len(levels) == 1 and not levels[0]:
            position = self._read_tip(position)
        while len(levels) > 1:
            position = self._read_odd(position)
            if is_quick and len(levels) > 1 and not text.startswith("(", position):
                position = self._read_quickly(position, reader, keeps_texts)
        return levels[0][0], position

    def _read_quickly(self, position: int, reader: QuickReader, keeps_texts: bool) -> int:
        """Make nodes from `position` on, up to the root or to an odd one; return where that is."""
        describe, node = reader.describe, unfilled_text()
        make, levels, blanks, early = self.make, self.levels, self.blanks, self.early_brackets
        tips, clades = self.translation or (None, None)
        siblings, depth = levels[-1], len(levels) - 1
        for match in NODE.finditer(self.text, position):
            try:
                node = describe(pieces := match.groups(), unfilled_text() if keeps_texts else node)
            except OddNode:
                break
            opening = pieces[0]
            if opening is None:
                if (early and depth in early) or (
                    clades and (node.shown_name or node.shown_support) in clades
                ):
                    break
                children = levels.pop()
                siblings, depth = levels[-1], depth - 1
                siblings.append(make(node, children, depth, blanks.pop() if blanks else None))
                if not depth:
                    return match.end()
                continue
            if opening:
                for char in opening:
                    if char == "(":
                        if blanks is not None:
                            blanks.append(blanks.new())
                        levels.append(siblings := [])
                        depth += 1
            if tips is not None and node.name is not None:
                node.name = node.shown_name = tips[node.name]
            siblings.append(make(node, None, depth, None))
        return match.start()

    def _read_odd(self, position: int) -> int:
        char = self.text[position : position + 1]
        if char == ",":
            return self._read_tip(position + 1)
        if char == ")":
            return self._read_clade(position)
        if char == "(":
            hint = "" if "," in self.text else f". With no commas, this may be one of {TNT_TREES}"
            raise Fault(f"a ( follows a node: a comma is missing{hint}", position)
        message = f"the tree ends with {self.depth} ( never closed"
        raise (Fault if char else Unclosed)(message, position)

    def _read_tip(self, position: int) -> int:
        """Open the clades that start here, and read their first tip."""
        text, rules = self.text, self.rules
        while True:
            opener, brackets = self._past_brackets(position)
            if not text.startswith("(", opener):
                break
            if text.startswith(")", skip_space(text, opener + 1)):
                reading = self._reading(opener)
                if not rules.as_host or "=" in (reading.label or ""):
                    source = text[opener : reading.end]
                    self._add(None, reading, source, opener, (brackets, position))
                    return reading.end
            if self.blanks is not None:
                self.blanks.append(self.blanks.new())
            self.levels.append([])
            if brackets:
                self.early_brackets[self.depth] = brackets, position
            position = opener + 1
        after_comma = position
        position = skip_space(text, position)
        if text.startswith(")", position):
            self._add(None, Reading("", 0, rules), "", position)
            return position
        reading = self._reading(position)
        if after_comma in self.decimal_commas and reading.length is None:
            self.decimal_commas.clear()  # Once is enough.
            message = "this looks like a length with a decimal comma, and is read as two nodes"
            self.repair(message, after_comma - 1)
        self._add(None, reading, text[position : reading.end], position)
        return reading.end

    def _read_clade(self, position: int) -> int:
        reading = self._reading(position)
        early = self.early_brackets.pop(self.depth, None)
        children = self.levels.pop()
        self._add(children, reading, self.text[position : reading.end], position, early)
        return reading.end

    def _reading(self, position: int) -> Reading:
        return Reading(self.text, position, self.rules)

    def _past_brackets(self, position: int) -> tuple[int, str]:
        text, brackets = self.text, []
        while text.startswith("[", position := skip_space(text, position)):
            start = position
            position = bracket_end(text, start, self.rules.spec, self.rules.max_nesting)
            brackets.append(text[start:position])
        return position, "".join(brackets)

    def _add(
        self,
        children: list[Any] | None,
        reading: Reading,
        source: str,
        start: int,
        early: tuple[str, int] | None = None,
    ) -> None:
        """Make a node. Its source must say all by itself, since it may be read again alone.

        So a clade's translated name and a bracket before its `(` are written into the source, and
        the tree's name is taken out of it.
        """
        for message, offset in reading.repairs:
            self.repair(message, offset)
        tips, clades = self.translation or (None, {})
        mended = source
        if children and reading.label is not None and reading.label in clades:
            label = re.compile(rf"(\)\s*(?:\[[^\]]*\]\s*)*)(['\"]?){re.escape(reading.label)}\2")
            name = nwka_quoted(clades[reading.label])
            mended = label.sub(lambda match: match[1] + name, mended, 1)
        if early and early[0]:  # A bracket before a `(` belongs to that clade.
            mended = mended.replace(")", ")" + early[0], 1)
        try:
            reading = reading if mended is source else Reading(mended, 0, self.rules)
        except Fault as fault:
            raise Fault(fault.message, early[1] if early else start) from None
        if not self.depth:
            reading, mended = self._without_tree_name(reading, mended)
        node = reading.node_text(mended)
        if children and node.support_form == Form.RICH and self.first_rich_clade is None:
            self.first_rich_clade = start
        if tips is not None and not children and node.name is not None:
            node.name = node.shown_name = tips[node.name]
        blank = self.blanks.pop() if children and self.blanks else None
        made = self.make(node, children, self.depth, blank)
        self.levels[-1].append(made)
        if self.offsets is not None:
            self.offsets[made] = start

    def _without_tree_name(self, reading: Reading, source: str) -> tuple[Reading, str]:
        for entry in reading.entries.values():
            if (entry.key or "").lower() != "treename" or entry.literal:
                continue
            pair = rf"&?!?{entry.key}\s*=\s*{re.escape(entry.raw)}\s*"
            alone, later = rf"\[(?:&&NHX:)?\s*{pair}\]", rf"[,:/;]\s*{pair}(?=[,:/;\]\[]|\Z)"
            first = rf"(?<=[\[)&]){pair.removeprefix('&?')}(?:[,:/;](?=.*=)|(?=[:\[]|\Z))"
            rest, found = re.subn(f"{alone}|{later}|{first}", "", source, count=1)
            if self.take_name(entry.text):
                return (Reading(rest, 0, self.rules), rest) if found else (reading, source)
        return reading, source
