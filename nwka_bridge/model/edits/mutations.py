"""The mutations on a branch.

They are TreeTime's text `"A1T,C5G"`, Auspice's list, a count, or Delphy's `{A1T,0.5,C5G,0.7}`,
where each is followed by its time from the top of the branch. A function gives None for what it
cannot keep true.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from ..values import is_number
from .amounts import summed
from .decimals import difference, total

_CHANGE = re.compile(r"(?<![\w*-])([A-Z*-])([0-9]+)([A-Z*-])(?![\w*:-])")


def are_timed(mutations: Any) -> bool:
    if not (isinstance(mutations, list) and mutations and len(mutations) % 2 == 0):
        return False
    return all(isinstance(change, str) and is_number(time) for change, time in _pairs(mutations))


def _pairs(timed: list[Any]) -> list[tuple[Any, Any]]:
    return list(zip(timed[::2], timed[1::2], strict=True))


def _flat(pairs: Iterable[tuple[Any, Any]]) -> list[Any]:
    return [item for pair in pairs for item in pair]


def _is_plain_list(mutations: Any) -> bool:
    """Of changes, or of sites."""
    return isinstance(mutations, list) and (
        all(isinstance(item, str) for item in mutations) or all(map(is_number, mutations))
    )


def undone(mutations: Any, length: float | None) -> Any:
    """As seen from the branch's other end: `A1T,T1G` becomes `G1T,T1A`."""
    if isinstance(mutations, str):
        return ",".join(reversed(_CHANGE.sub(r"\3\2\1", mutations).split(",")))
    if are_timed(mutations) and length is not None:
        pairs = reversed(_pairs(mutations))
        return _flat((undone(change, None), difference(length, time)) for change, time in pairs)
    if _is_plain_list(mutations):
        return [undone(mutation, None) for mutation in reversed(mutations)]
    return None if isinstance(mutations, list) else mutations


def parted(mutations: Any, upper_length: float | None) -> tuple[Any, Any]:
    """Part a branch's mutations between its lower and upper part. Untimed ones go to the lower."""
    if not are_timed(mutations) or upper_length is None:
        return mutations, 0 if is_number(mutations) else None
    since_cut = [(change, difference(time, upper_length)) for change, time in _pairs(mutations)]
    lower = _flat(pair for pair in since_cut if pair[1] >= 0)
    return lower or None, _flat(p for p in _pairs(mutations) if p[1] < upper_length) or None


def in_sequence(parts: list[Any], lengths: list[float | None]) -> Any:
    """The mutations of branches that become one, from the top down. A part with none is None."""
    present = [part for part in parts if part is not None]
    filled = [part for part in present if part not in ("", [])]
    if len(filled) < 2 and not any(isinstance(part, list) for part in filled):
        return (filled or present)[0]
    if all(isinstance(part, str) for part in filled):
        return ",".join(filled)
    if all(map(is_number, filled)):
        return summed(filled)
    if all(map(_is_plain_list, filled)):
        return [mutation for part in filled for mutation in part]
    return _timed_in_sequence(parts, lengths) if all(map(are_timed, filled)) else None


def _timed_in_sequence(parts: list[Any], lengths: list[float | None]) -> list[Any] | None:
    joined: list[Any] = []
    start: float | None = 0.0
    for part, length in zip(parts, lengths, strict=True):
        if part and start is None:
            return None
        joined += _flat((change, total(time, start)) for change, time in _pairs(part or []))
        start = None if start is None or length is None else total(start, length)
    return joined


def net(mutations: list[Any]) -> list[Any]:
    """One change at most for each site: `A1T,T1G` is `A1G`, and `A1T,T1A` is nothing."""
    sites: dict[str, tuple[str, str]] = {}
    others = []
    for mutation in mutations:
        if change := _CHANGE.fullmatch(str(mutation)):
            old, site, new = change.groups()
            sites[site] = sites.get(site, (old, new))[0], new
        else:
            others.append(mutation)
    return [f"{old}{site}{new}" for site, (old, new) in sites.items() if old != new] + others
