"""PAML's labels, which a file has where other programs put a clade's name."""

from __future__ import annotations

import re

# `#1` marks one branch, and `$1` a branch with all those below it.
MARK = r"[#$] ?[0-9]+(?:\.[0-9]+)?\Z"
_CALIBRATION = r"\s*(?:[<>@=]\s*\.?[0-9]|(?:[BLUG]|S2?N|ST)\s*[({])"  # `>.06<.08`, `B(.06,.08)`


def is_mark(label: object) -> bool:
    return isinstance(label, str) and label[:1] in "#$" and bool(re.match(MARK, label))


def is_calibration(label: str) -> bool:
    return bool(re.match(_CALIBRATION, label))
