"""From the text of one tree to its nodes, made by whoever asks: our model or a host."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from ....files.spans import Fault, Unclosed, bracket_end, skip_space
from ....model.garbage_collector import Blanks
from ....reading.not_trees import TNT_TREES
from ..quoting import nwka_quoted
from ..rules import Rules
from .general_nodes import Reading
from .quick_nodes import Maker, OrdinaryNodes, Translation

Repair = Callable[[str, int], None]

_FRACTION = re.compile(r"[0-9]+(?:[eE][-+]?[0-9]+)?\s*(?:[,)\[]|\Z)")
_COMMA_IN_DIGITS = re.compile(r",(?<=[0-9],)[0-9]")
_DECIMAL_POINT = re.compile(r":-?[0-9]*\.[0-9]")
_DECIMAL_COMMA = re.compile(rf":(?<!::)\s*-?[0-9]+,(?={_FRACTION.pattern})")


class Scanner:
    """One pass over one tree. Ordinary nodes are read quickly, and any other by `Reading`."""

    __slots__ = (
        "blanks",
        "decimal_commas",
        "early_brackets",
        "levels",
        "make",
        "offsets",
        "repair",
        "rules",
        "take_name",
        "text",
        "translation",
    )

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
        self.levels: list[list[Any]] = [[]]  # As `OrdinaryNodes.read` has them.
        self.early_brackets: dict[int, tuple[str, int]] = {}  # Before an open `(`, by depth.
        self.decimal_commas: set[int] = set()
        if _COMMA_IN_DIGITS.search(text) and not _DECIMAL_POINT.search(text):
            self.decimal_commas = {comma.end() for comma in _DECIMAL_COMMA.finditer(text)}

    @property
    def depth(self) -> int:
        return len(self.levels) - 1

    def scan(self, position: int, wants_texts: bool) -> tuple[Any, int]:
        """Read the nodes at `position`. Returns the root, and where its text ends."""
        text, levels, make = self.text, self.levels, self.make
        is_quick = self.offsets is None and not self.decimal_commas
        read = OrdinaryNodes(text, self.rules, wants_texts, self.blanks).read if is_quick else None
        if read and text.startswith("(", position):
            position = read(position, make, levels, self.translation)
        if len(levels) == 1 and not levels[0]:
            position = self._read_tip(position)
        while len(levels) > 1:
            position = self._read_odd(position)
            if read and len(levels) > 1 and not text.startswith("(", position):
                position = read(position, make, levels, self.translation, self.early_brackets)
        return levels[0][0], position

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
        """Make a node. What is not as it stands in the text is first put right in its source."""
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
        node = reading.node_text()
        if tips is not None and not children and node.name is not None:
            name = tips[node.name]
            node = node._replace(name=name, shown_name=name)
        blank = self.blanks.pop() if children and self.blanks else None
        made = self.make(children, *node, mended, self.depth, blank)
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
