"""From Bio.Phylo's clades, of any of its formats, to our nodes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from operator import attrgetter
from typing import Any

from Bio.Phylo import BaseTree, Newick

from ...formats import door
from ...model.node import Node
from ...model.tree import Tree
from .. import released
from ..records import BLANK, CONVERTED, KEPT, RECORD, Way
from ..supports import Loans, restored
from ..way_back import (
    Slots,
    collect,
    fields_shown,
    is_as_written,
    label_shown,
    merge_brackets,
    merge_keys,
    merge_slots,
    merge_values,
    number_or_loss,
    with_node_number,
    with_support_placed,
)
from .attributes import record_of
from .build import joined
from .foreign import foreign_values

_MEMBERS = len(vars(Newick.Clade()))


def owns(thing: object) -> bool:
    return isinstance(thing, (BaseTree.Tree, BaseTree.Clade))


def from_host(thing: Any, losses: Counter[str]) -> Tree:
    record = getattr(thing, RECORD, {}) if isinstance(thing, BaseTree.Tree) else {}
    record = record if isinstance(record, dict) else released.biopython_tree(record)
    # Its reader gives the root what stood before the tree.
    borrowed = record.get("root_comment")
    loans = Loans(losses)
    root = collect(thing.root, attrgetter("clades"), lambda c: _node(c, borrowed, loans, losses))
    loans.settle(root)
    if not isinstance(thing, BaseTree.Tree):
        return Tree(root)
    tree = door.restore_header(record.get("header", {}), root)
    if (word := record.get("root_label")) is not None:
        _take_back_label(root, word)
    if not hasattr(thing.root, RECORD) and root.comments and door.is_tree_command(root.comments[0]):
        said = door.tree_of_brackets([root.comments.pop(0)])
        tree = door.restore_header(door.keep_header(said), root)
        if thing.rooted:
            tree.rooted = True
    # Its Newick trees are unrooted and of weight 1 when the file does not say.
    elif tree.rooted is not None or thing.rooted or type(thing) is not Newick.Tree:
        tree.rooted = thing.rooted
    weight = number_or_loss(getattr(thing, "weight", 1), "weight", losses)
    if weight != 1 or (tree.weight is not None and record):
        tree.weight = weight
    tree.name = None if thing.name is None else str(thing.name)
    merge_values(tree, door.notes_of(tree, record.get("typed", True))[0], _values(thing))
    merge_values(tree, {}, foreign_values(thing, losses))
    return tree


def _take_back_label(root: Node, word: str) -> None:
    if root.name == word:
        root.name = None
    elif root.support is not None and root.support == door.number(word):
        root.support = None


def _values(element: Any) -> dict[str, Any]:
    values = getattr(element, "attributes", None)
    return {str(key): v for key, v in values.items()} if isinstance(values, Mapping) else {}


def _node(clade: Any, borrowed: str | None, loans: Loans, losses: Counter[str]) -> Node:
    record = record_of(clade)
    # Beside Bio.Phylo's own members, a clade of ours has one or two that hold the record.
    size = _MEMBERS + hasattr(clade, RECORD) + hasattr(clade, "_nwka_way")
    has_foreign = (
        len(clade.__dict__) != size or type(clade) is not Newick.Clade or clade.width is not None
    )
    if not (record or has_foreign or clade.comment or clade._color or _has_label(clade)):
        return door.node_of_values({}, not clade.clades, *_fields(clade, losses))
    kept = (record or BLANK)[KEPT]
    node, written, way = restored(record or BLANK)
    is_plain = not (has_foreign or way.view == CONVERTED or way.support_place)
    if not (is_plain and _is_as_read(clade, kept, written, way)):
        loans.note(node, written, way)
        _merge(clade, node, kept, written, way, borrowed, losses)
        if has_foreign:
            merge_values(node, {}, foreign_values(clade, losses))
    return node


def _is_as_read(clade: Any, kept: door.Kept, written: door.NodeText, way: Way) -> bool:
    """Whether nobody has touched a clade since a drop-in reader made it, as holds for most."""
    if brackets := written.brackets:
        has_comment = clade.comment == brackets[-1] or clade.comment == joined(brackets)
        if not has_comment or door.colour_of(kept, way.syntax):
            return False
    elif clade.comment is not None:
        return False
    has_fields = is_as_written(written, clade.name, clade.branch_length, clade.confidence)
    return has_fields and clade._color is None


def _fields(clade: Any, losses: Counter[str]) -> tuple[str | None, float | None, float | None]:
    return (
        _name(clade),
        number_or_loss(clade.branch_length, "length", losses),
        number_or_loss(_confidence(clade), "support", losses),
    )


def _name(clade: Any) -> str | None:
    """Bio.Phylo's own NEXUS reader leaves a name's quotes on it."""
    if clade.name is None:
        return None
    return str(clade.name) if hasattr(clade, RECORD) else door.unquoted(str(clade.name))


def _has_label(clade: Any) -> bool:
    """Whether its name may be several supports, as `95/100` is."""
    return bool(clade.clades) and "/" in str(clade.name) and _confidence(clade) is None


def _merge(
    clade: Any,
    node: Node,
    kept: door.Kept,
    written: door.NodeText,
    way: Way,
    borrowed: str | None,
    losses: Counter[str],
) -> None:
    brackets, comment = list(written.brackets or ()), getattr(clade, "comment", None)
    if way.view == CONVERTED:
        was, old_comment = Slots(node.name, node.length, node.support), door.last_bracket(node)
    else:
        was, old_comment = fields_shown(node, written), brackets[-1] if brackets else None
    was, now = with_support_placed(was, node, way), Slots(*_fields(clade, losses))
    held_name = was.name is not None and (way.view == CONVERTED or was.name == written.shown_name)
    if _has_label(clade) and not held_name:
        now = label_shown(now.name, is_name=False)._replace(length=now.length)
    if way.view != CONVERTED:
        now = with_node_number(now, was, written)
    slots = was if kept else now  # On a clade that Bio.Phylo made, all is new.
    if "attributes" in vars(clade) and hasattr(clade, RECORD):
        merge_keys(node, written, door.notes_of(node, way.typed)[0], _values(clade), slots)
    elif "attributes" in vars(clade):
        for key, value in _values(clade).items():
            door.set_value(node.attributes, key, value)
    has_comment = comment == old_comment or (bool(brackets) and comment == joined(brackets))
    if not has_comment and (old_comment is not None or comment != borrowed):
        old = [] if old_comment is None else [old_comment]
        _take_comment(node, brackets if way.syntax.nexus else old, comment, brackets, slots)
    _take_colour(node, door.colour_of(kept, way.syntax), clade.color and clade.color.to_hex())
    merge_slots(node, was, now)
    if not kept and type(_confidence(clade)) is int and node.name is None:
        _take_taxon_id(node, str(_confidence(clade)))


def _take_taxon_id(node: Node, label: str) -> None:
    """Its own reader takes the 561 of ProPhyle's `561[&&NHX:support=1.0]` for a confidence."""
    if "support" in node.attributes:
        read = door.node_of_values({"support": node.attributes.text("support")}, False, label=label)
        if read.name is not None:
            node.name, node.support = read.name, read.support
            del node.attributes["support"]


def _take_colour(node: Node, was: str | None, now: str | None) -> None:
    """`color` is a slot too: it stays when its key is cleared."""
    if was == now and (now is None or "color" in node.attributes):
        return
    node.attributes.pop("color", None)
    merge_brackets(node, [], [f"&!color={now}"] if now else [], Slots())


def _confidence(clade: Any) -> Any:
    confidences = getattr(clade, "confidences", None)  # PhyloXML has any number.
    return (
        getattr(confidences[0], "value", None)
        if confidences
        else getattr(clade, "confidence", None)
    )


def _take_comment(
    node: Node, was: list[str], comment: Any, brackets: list[str], slots: Slots
) -> None:
    """A comment holds a bracket's text; from Bio.Phylo's NEXUS reader, whole brackets."""
    text = str(comment or "")
    whole = door.bodies_in(text) if text.startswith("[") else None
    merge_brackets(node, brackets if whole else was, whole or ([text] if text else []), slots)
