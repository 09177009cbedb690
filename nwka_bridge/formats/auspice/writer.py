"""Writing Auspice's JSON.

Auspice needs a name that no other node has and a divergence on every node. What has to be made
up for that is noted under `meta.extensions`, and taken away again by our reader.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import count
from typing import Any

from ...model.node import Node
from ...model.tree import Tree
from ...model.values import is_number
from ...options import WriteOptions
from ..structured.typed_values import Outgoing, json_text
from ..table.cells import ATTRIBUTE_PREFIX
from .equivalents import Equivalents
from .settings import (
    EXTENSION,
    NO_DIVERGENCE,
    SETTINGS_KEY,
    UNCOLOURED,
    coloured_keys,
    member,
    settings_in,
    with_notes,
)
from .traits import EXACT, can_colour, nested, wrapped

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
        # Of the tree that is being written:
        self._values: dict[Node, dict[str, Any]] = {}
        self._equivalents = Equivalents({})
        self._has_divergence = True

    def tree(self, tree: Tree) -> str:
        self._notes.append(self._note(tree))
        self._trees_names = {node.name for node in tree.nodes()}
        self._values = {node: self._outgoing.attributes(node) for node in tree.nodes()}
        self._equivalents = Equivalents.among(self._values.values(), self._datasets_traits())
        self._has_divergence = not (
            self._remarks().get(NO_DIVERGENCE) and _dates_give_lengths(self._values)
        )
        text = self._nodes(tree)
        self._notes[-1] |= self._equivalents.note()
        return text

    def _remarks(self) -> dict[str, Any]:
        return member(self._settings, EXTENSION, {})

    def _datasets_traits(self) -> set[str]:
        """The traits of the Auspice dataset that the tree was read from, if there was one."""
        return coloured_keys(self._settings) | set(
            map(str, member(self._remarks(), UNCOLOURED, []))
        )

    def _nodes(self, tree: Tree) -> str:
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
        if settings := settings_in(values.get(SETTINGS_KEY)):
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
        values = self._values[node]
        said = self._equivalents.in_own_terms(values, name)
        traits, branch, order = nested(said)
        order = list(self._equivalents.as_they_were({key: said[key] for key in order}, name))
        if (support := self._finite("support", node.support)) is not None:
            traits["support"] = {"value": support}
        self._losses["attribute order"] += order != list(values)
        self._losses["comment"] += len(node.comments)
        self._note_colorings(traits)
        texts = [f'"div":{divergence}' * self._has_divergence, json_text(traits)[1:-1]]
        members = f'"name":{json_text(name)},"node_attrs":{{{",".join(filter(None, texts))}}}'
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
            if can_colour(trait):
                value = trait["value"]
                kind = _COLORING_TYPES.get(
                    float if isinstance(value, float) else type(value), "categorical"
                )
                if self._colorings.setdefault(key, kind) != kind:
                    self._colorings[key] = "categorical"

    def settings(self) -> dict[str, Any]:
        """The dataset's settings as they were read, with a coloring for each new trait."""
        known = self._datasets_traits()
        added = [{"key": k, "type": t} for k, t in self._colorings.items() if k not in known]
        settings = {key: value for key, value in self._settings.items() if key != EXTENSION}
        return with_notes(settings, added, self._notes, self._losses)


def _dates_give_lengths(values: dict[Node, dict[str, Any]]) -> bool:
    """Whether each length is still the time from the parent's `num_date` to the node's."""
    dates = {
        node: Decimal(repr(date))
        for node, own in values.items()
        if is_number(date := own.get("num_date"))
    }

    def span(node: Node) -> float | None:
        above = dates.get(node.parent) if node.parent else None
        return None if above is None else float(EXACT.subtract(dates[node], above))

    return len(dates) == len(values) and all(node.length == span(node) for node in values)
