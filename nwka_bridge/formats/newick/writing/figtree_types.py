"""What FigTree needs of attributes: one kind of value for each key, and colours in its form."""

from __future__ import annotations

import re
from collections.abc import Callable
from numbers import Real

from ....model.tree import Tree
from ....model.values import plain_value
from ....model.vocabulary import Meaning, meaning_of
from ..literals import figtree_colour, length_number, number

_SHORT_COLOUR = re.compile(r"#([0-9a-f])([0-9a-f])([0-9a-f])")
_NAMED_COLOURS = {
    **{"black": "#000000", "white": "#ffffff", "gray": "#808080", "grey": "#808080"},
    **{"red": "#ff0000", "green": "#008000", "blue": "#0000ff", "yellow": "#ffff00"},
    **{"cyan": "#00ffff", "magenta": "#ff00ff", "orange": "#ffa500", "purple": "#800080"},
    **{"brown": "#a52a2a", "pink": "#ffc0cb"},
}


def colour_to_draw(key: str, value: object, may_respell: bool) -> str | None:
    """The value for FigTree's `!color`, if this attribute is a colour.

    `may_respell`: the key may also be `Colour`, and the value `red` or `#f00`.
    """
    if not isinstance(value, str):
        return None
    if not (key == "color" or (may_respell and meaning_of(key) is Meaning.COLOUR)):
        return None
    if figtree_colour(value):
        return value
    text = value.strip().lower() if may_respell else ""
    return _NAMED_COLOURS.get(text) or figtree_colour(_SHORT_COLOUR.sub(r"#\1\1\2\2\3\3", text))


def text_keys(tree: Tree, wanted: Callable[[str], bool] | None) -> tuple[set[str], bool]:
    """The keys with text or with mixed kinds, and whether the internal labels are mixed.

    FigTree files an internal node's label under the key `label`, as a number if it spells one.
    """
    kinds: dict[str, set[str]] = {}
    labels = set()
    for node in tree.nodes():
        for key, value in node.attributes.items():
            if wanted is None or wanted(key):
                kinds.setdefault(key, set()).add(_kind(value))
        if not node.is_tip and (node.name is not None or node.support is not None):
            is_text = node.name is not None and length_number(node.name) is None
            labels.add("text" if is_text else "number")
            if node.name is not None and node.name.startswith("#"):
                labels.add("colour")  # As FigTree would try to read a hybrid's `#H1`.
    keys = {key for key, found in kinds.items() if len(found) > 1 or "text" in found}
    return keys, len(labels | kinds.get("label", set())) > 1


def _kind(value: object) -> str:
    if isinstance(value, bool):
        return "bool"
    if isinstance(value, Real):
        return "number" if number(str(value)) is not None else "text"
    if isinstance(value, (list, tuple)):
        return "list"
    if isinstance(value, str) or (plain := plain_value(value)) is value:
        return "text"
    return _kind(plain)
