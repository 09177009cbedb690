"""Writing Auspice's JSON.

Auspice needs a name that no other node has and a divergence on every node. What has to be made
up for that is noted under `meta.extensions`, and taken away again by our reader.
"""

from __future__ import annotations

import datetime
import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import count
from typing import Any

from ...model.node import Node
from ...model.tree import Tree
from ...options import WriteOptions
from ..structured.typed_values import Outgoing, json_text
from ..table.cells import ATTRIBUTE_PREFIX
from .traits import EXACT, EXTENSION, SETTINGS_KEY, nested, wrapped

# Each level is two of JSON, and Augur's parser stops at 10,000 of those.
MAX_DEPTH = 4900
_COLORING_TYPES = {bool: "boolean", int: "continuous", float: "continuous"}


def text(trees: Iterable[Tree], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    writer = _Writer(Outgoing(options, losses))
    texts = map(writer.tree, trees)
    first, second = next(texts, None), next(texts, None)
    if first is None:
        raise ValueError("auspice needs at least one tree")
    yield '{"version":"v2","tree":'
    if second is None:
        yield first
    else:
        yield f"[{first},{second}"
        yield from ("," + text for text in texts)
        yield "]"
    # The settings come last, as they name the traits of all trees.
    yield ",\n" + json_text(writer.settings())[1:] + "\n"


class _Writer:
    def __init__(self, outgoing: Outgoing) -> None:
        self._outgoing, self._losses = outgoing, outgoing.losses
        self._settings: dict[str, Any] = {}
        self._notes: list[dict[str, Any]] = []
        self._colorings: dict[str, str] = {}
        self._written_names: set[str] = set()
        self._trees_names: set[str | None] = set()
        self._serials = count()

    def tree(self, tree: Tree) -> str:
        self._notes.append(self._note(tree))
        self._trees_names = {node.name for node in tree.nodes()}
        out = []
        stack = [(iter([tree.root]), Decimal(0))]
        while stack:
            if len(stack) > MAX_DEPTH + 1:
                raise ValueError(
                    f"this tree is too deep for auspice: Nextstrain's programs cannot read more "
                    f"than {MAX_DEPTH:,} levels; nexml and the Newick family have no such limit"
                )
            for node in stack[-1][0]:
                members, divergence = self._node(node, stack[-1][1], len(stack) == 1)
                if not node.is_tip:
                    out.append(f'\n{{{members},"children":[')
                    stack.append((iter(node.children), divergence))
                    break
                out += f"\n{{{members}}}", ","
            else:
                stack.pop()
                out[-1:] = ["]}", ","] if stack else []
        return "".join(out)

    def _note(self, tree: Tree) -> dict[str, Any]:
        values = self._outgoing.attributes(tree)
        if settings := _settings_in(values.get(SETTINGS_KEY)):
            del values[SETTINGS_KEY]
            self._settings = self._settings or settings
            self._losses["tree attribute"] += settings != self._settings
        note: dict[str, Any] = {"name": tree.name, "rooted": tree.rooted}
        note |= {"names": {}, "no_length": []}
        note["attributes"] = {ATTRIBUTE_PREFIX + key: wrapped(v) for key, v in values.items()}
        extras = self._outgoing.extras(tree)
        if not math.isfinite(extras.get("weight", 0)):
            self._losses["tree weight"] += 1
            del extras["weight"]
        return note | extras | {"root_length": tree.root.length == 0}

    def _node(self, node: Node, above: Decimal, is_root: bool) -> tuple[str, Decimal]:
        name, length = self._name(node.name), self._finite("length", node.length)
        if length is None and not is_root:
            self._notes[-1]["no_length"].append(name)
        divergence = EXACT.add(above, Decimal(repr(length or 0)))
        values = self._outgoing.attributes(node)
        traits, branch, order = nested(values)
        if (support := self._finite("support", node.support)) is not None:
            traits["support"] = {"value": support}
        self._losses["attribute order"] += order != list(values)
        self._losses["comment"] += len(node.comments)
        self._note_colorings(traits)
        rest = "," + json_text(traits)[1:] if traits else "}"
        members = f'"name":{json_text(name)},"node_attrs":{{"div":{divergence}{rest}'
        return members + (f',"branch_attrs":{json_text(branch)}' if branch else ""), divergence

    def _finite(self, kind: str, number: float | None) -> float | None:
        if number is not None and math.isfinite(rounded := self._outgoing.rounded(number)):
            return rounded
        self._losses[kind] += number is not None
        return None

    def _name(self, name: str | None) -> str:
        unique = name
        while not unique or unique in self._written_names:
            serial = next(self._serials)
            made_up = f"{name}_{serial}" if name else f"NODE_{serial:07}"
            unique = None if made_up in self._trees_names else made_up
        if unique != name:
            self._notes[-1]["names"][unique] = name
            self._losses["repeated name"] += bool(name)
        self._written_names.add(unique)
        return unique

    def _note_colorings(self, traits: dict[str, Any]) -> None:
        for key, trait in traits.items():
            if isinstance(trait, dict) and "value" in trait and "json" not in trait:
                value = trait["value"]
                kind = _COLORING_TYPES.get(
                    float if isinstance(value, float) else type(value), "categorical"
                )
                if self._colorings.setdefault(key, kind) != kind:
                    self._colorings[key] = "categorical"

    def settings(self) -> dict[str, Any]:
        """Those that were read, with what the schema requires and a coloring for each trait."""
        meta = self._settings.get("meta", {})
        today = datetime.date.today().isoformat()
        required = {"updated": today, "panels": ["tree"], "colorings": [], "extensions": {}}
        defaults = {key: value for key, value in required.items() if key not in meta}
        meta = meta | defaults
        known = {coloring.get("key") for coloring in meta["colorings"]}
        added = [{"key": k, "type": t} for k, t in self._colorings.items() if k not in known]
        if len(self._notes) == 1 and self._notes[0]["name"] is not None:
            meta["title"] = self._notes[0].pop("name")
        ours = {"defaults": defaults, "colorings": added, "trees": self._notes}
        meta["colorings"] = meta["colorings"] + added
        meta["extensions"] = meta["extensions"] | {EXTENSION: ours}
        return self._settings | {"meta": meta}


def _settings_in(value: Any) -> dict[str, Any] | None:
    """The settings that our reader left in a tree's attribute, if that is what it holds."""
    try:
        settings = json.loads(value)
        meta = settings["meta"]
        colorings = meta.get("colorings", [])
        usable = isinstance(meta.get("extensions", {}), dict) and isinstance(colorings, list)
        usable = usable and all(isinstance(coloring["key"], str) for coloring in colorings)
    except (TypeError, ValueError, LookupError, AttributeError, RecursionError):
        return None
    return settings if usable and not settings.keys() & {"tree", "version"} else None
