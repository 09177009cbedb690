"""All of a dataset but its trees, which is kept as JSON text in each tree's attribute `auspice`."""

from __future__ import annotations

import datetime
import json
from collections import Counter
from typing import Any, TypeVar

from ..structured.typed_values import json_text

SETTINGS_KEY = "auspice"
# Under this key, `meta.extensions` has our writer's notes, and the attribute has our reader's:
EXTENSION = "nwka_bridge"
NO_DIVERGENCE = "no_div"  # True if the lengths came from the dates.
UNCOLOURED = "no_coloring"  # The traits that the dataset has no coloring for.
# The note on a tree for which nothing had to be made up, and of which nothing else is said.
_PLAIN_NOTE: dict[str, Any] = {"rooted": True, "names": {}, "no_length": [], "attributes": {}}

_Kind = TypeVar("_Kind", dict[str, Any], list[Any])


def member(owner: dict[str, Any], key: str, empty: _Kind) -> _Kind:
    value = owner.get(key)
    return value if isinstance(value, type(empty)) else empty


def coloured_keys(settings: dict[str, Any]) -> set[str]:
    colorings = member(member(settings, "meta", {}), "colorings", [])
    return {str(coloring.get("key")) for coloring in colorings if isinstance(coloring, dict)}


def settings_in(value: Any) -> dict[str, Any] | None:
    """The settings that our reader left in a tree's attribute, if that is what it holds."""
    try:
        settings: dict[str, Any] = json.loads(value)
        keys = settings.keys()
    except (TypeError, ValueError, AttributeError, RecursionError):
        return None
    is_ours = keys & {"meta", "root_sequence", EXTENSION} and not keys & {"tree", "version"}
    return settings if is_ours else None


def with_notes(
    settings: dict[str, Any],
    colorings: list[dict[str, str]],
    notes: list[dict[str, Any]],
    losses: Counter[str],
) -> dict[str, Any]:
    """Add what the schema requires, further colorings, and the notes on each tree."""
    meta = member(settings, "meta", {})
    today = datetime.date.today().isoformat()
    required = {"updated": today, "panels": ["tree"], "colorings": [], "extensions": {}}
    defaults = {key: value for key, value in required.items() if key not in meta}
    meta = meta | defaults
    if len(notes) == 1 and notes[0]["name"] is not None:
        meta["title"] = notes[0].pop("name")
    if colorings:
        losses["dataset setting"] += not isinstance(meta["colorings"], list)
        meta["colorings"] = member(meta, "colorings", []) + colorings
    ours = {"defaults": defaults, "colorings": colorings, "trees": notes}
    if isinstance(meta["extensions"], dict):
        meta["extensions"] = meta["extensions"] | {EXTENSION: ours}
    elif not all(map(_is_plain, notes)):  # Any JSON may stand there, but only an object has room.
        losses["meta.extensions except inside an object"] += 1
        meta["extensions"] = {"original": meta["extensions"], EXTENSION: ours}
    return settings | {"meta": meta}


def _is_plain(note: dict[str, Any]) -> bool:
    return all(
        note[key] == _PLAIN_NOTE[key] if key in _PLAIN_NOTE else not note[key] for key in note
    )


def take_notes(meta: dict[str, Any]) -> list[dict[str, Any]]:
    """Undo `with_notes`, and return the notes on each tree."""
    extensions = member(meta, "extensions", {})
    ours = member(extensions, EXTENSION, {})
    if not ours:
        return []
    del extensions[EXTENSION]
    colorings = member(meta, "colorings", [])
    added = set(map(json_text, member(ours, "colorings", [])))
    colorings[:] = [coloring for coloring in colorings if json_text(coloring) not in added]
    for key, value in member(ours, "defaults", {}).items():
        if key in meta and meta[key] == value:
            del meta[key]
    return [note for note in member(ours, "trees", []) if isinstance(note, dict)]
