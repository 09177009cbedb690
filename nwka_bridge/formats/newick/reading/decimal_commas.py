"""Numbers with a decimal comma, `a:0,5` or `)0,95:0.3`, in which Newick finds one more tip."""

from __future__ import annotations

import re

from .node_numbers import skeleton_of

COMMA_IN_SUPPORT = "this looks like a support with a decimal comma, and is read as two nodes"
COMMA_IN_DIGITS = re.compile(r",(?<=[0-9],)[0-9]")  # Most trees have none, and need no more looks.

_FRACTION = r"[0-9]+(?:[eE][-+]?[0-9]+)?\s*(?:[,)\[]|\Z)"
_SPLIT_LENGTH = re.compile(rf":(?<!::)\s*-?[0-9]+,(?={_FRACTION})")
_POINT_IN_LENGTH = re.compile(r":-?[0-9]*\.[0-9]")
_SPLIT_SUPPORT = re.compile(
    r"\) ?(?P<whole>[0-9][0-9/]*),(?P<rest>[0-9][0-9/]*) ?(?P<next>[:,)\[_])"
)
_POINT_IN_SUPPORT = re.compile(r"\) ?[0-9/]*\.")
_LABEL_WITHOUT_LENGTH = re.compile(r"\)[^:,()]+[,)]")
_NUMBERED_TIP = re.compile(r"[(,]\s*[0-9]+\s*[,)]")


def commas_in_lengths(text: str) -> set[int]:
    """The offset after each, if no length has a decimal point."""
    if _POINT_IN_LENGTH.search(text):
        return set()
    return {comma.end() for comma in _SPLIT_LENGTH.finditer(text)}


def comma_in_support(text: str, max_nesting: int) -> int | None:
    """Where a tree first has one. Tips may really be numbers, so all the rest must agree."""
    first = _SPLIT_SUPPORT.search(text)
    if first is None or _POINT_IN_SUPPORT.search(text):
        return None
    skeleton = skeleton_of(text, max_nesting)
    found = list(_SPLIT_SUPPORT.finditer(skeleton))
    mended = _SPLIT_SUPPORT.sub(r")\g<whole>.\g<rest>\g<next>", skeleton)
    if any(support["next"] == ":" for support in found):
        is_likely = not _LABEL_WITHOUT_LENGTH.search(mended)
    else:
        is_fraction = any("0" in (support["whole"], support["rest"][0]) for support in found)
        is_likely = (is_fraction or len(found) > 1) and not _NUMBERED_TIP.search(mended)
    return first.end("whole") if is_likely else None
