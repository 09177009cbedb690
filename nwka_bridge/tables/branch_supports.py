"""All the supports of one branch: taken from a node, and set beside those of another tree."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection

from ..formats.newick.literals import scalar
from ..formats.table.rows import Spelled
from ..model.node import Node
from ..model.supports import OWN_SUPPORT, is_packed_label, is_supports, support_in
from ..model.tree import Tree
from ..model.values import copy_value, is_number, short_text
from ..model.vocabulary import OF_SUPPORT, Meaning, meaning_of, meaning_on

# By key. The node's own support stands under OWN_SUPPORT, before `Support2` and the rest.
Supports = dict[str, Spelled]

_NUMBERED = re.compile(r"support([0-9]{0,6})(_type|_stddev)?", re.I)
_ASTRAL_PAIR = re.compile(r"(\w+)=([^;=\]]*)")


def supports_of(node: Node, labels: Collection[str]) -> Supports:
    """A node's support, with those in its attributes and, if it is among `labels`, its name."""
    found = _in_label(node.name) if node.name and node.name in labels else {}
    for key in node._keys():
        if _counts(meaning_on(node, key), node.attributes[key]):
            found[key] = Spelled(node.attributes[key], node.attributes.text(key))
    if node.support is not None:
        found = {key: value for key, value in found.items() if key.lower() != OWN_SUPPORT}
        text = short_text(node.support)
        found = {OWN_SUPPORT: Spelled(scalar(text), text), **found}
    return found


def _counts(meaning: Meaning | None, value: object) -> bool:
    """FigTree's `label`, for one, may hold a clade's name rather than a support."""
    return is_supports(value) if meaning is Meaning.SUPPORT else meaning in OF_SUPPORT


def _in_label(label: str) -> Supports:
    """ASTRAL's `[pp1=0.9;q1=0.6]`, GTDB's `98.0:g__Aus` or TreeBASE's `0.99/-/87`."""
    if "=" in label and is_packed_label(label):
        texts = dict(_ASTRAL_PAIR.findall(label))
    else:
        parts = label.partition(":")[0].split("/")
        texts = {_numbered_key(n): part.strip(" %") for n, part in enumerate(parts, 1)}
    found = {key: Spelled(scalar(text), text) for key, text in texts.items()}
    return {key: cell for key, cell in found.items() if _counts(meaning_of(key), cell.value)}


def _numbered_key(number: int, ending: str | None = None) -> str:
    """`support`, `Support2` and so on, or with an ending `support_type` and `support2_type`."""
    if ending:
        return f"support{number if number > 1 else ''}{ending}"
    return f"Support{number}" if number > 1 else OWN_SUPPORT


def _last_number(keys: Collection[str]) -> int:
    return max((int(m[1] or 1) for key in keys if (m := _NUMBERED.fullmatch(key))), default=0)


class SupportSetter:
    """Puts supports on one tree and replaces nothing there. A key means the same on every node.

    Unnamed supports go after the tree's own, so that 80 beside 95 gives `95/80`. A key that the
    tree uses already, such as `posterior`, becomes a further support of that type.
    """

    def __init__(
        self, tree: Tree, incoming: Collection[str], losses: Counter[str], as_label: str | None
    ) -> None:
        """The key `as_label` becomes an unnamed support, for a format that has no keys."""
        self._losses = losses
        taken = {key.casefold() for node in tree.nodes() for key in node._keys()}
        if any(node.support is not None for node in tree.nodes()):
            taken.add(OWN_SUPPORT)
        shift = _last_number(taken)
        last = max(shift + _last_number(incoming), 1)
        self._keys: dict[str, str] = {}
        self._type_keys: dict[str, str] = {}
        for key in incoming:
            if key == as_label:
                last += bool(shift)
                self._keys[key] = _numbered_key(last if shift else 1)
            elif numbered := _NUMBERED.fullmatch(key):
                self._keys[key] = _numbered_key(int(numbered[1] or 1) + shift, numbered[2])
            elif key.casefold() not in taken:
                self._keys[key] = key
            elif meaning_of(key) is Meaning.SUPPORT:
                last += 1
                self._keys[key] = _numbered_key(last)
                self._type_keys[key] = _numbered_key(last, "_type")

    def put(self, supports: Supports, node: Node) -> None:
        for key, (value, text) in supports.items():
            new_key = self._keys.get(key)
            if new_key is None:
                self._losses[f"a second {key!r}"] += 1
            elif new_key == OWN_SUPPORT:
                node.support = support_in(value)
                self._losses["support that is no number"] += not is_number(value)
            else:
                node.attributes.set_exact(new_key, copy_value(value))
                if not isinstance(value, str):
                    node.attributes._spell(new_key, text)
                if key in self._type_keys:
                    node.attributes[self._type_keys[key]] = key
