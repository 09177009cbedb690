"""Bio.Phylo: attributes are `clade.attributes`, and `comment` is a bracket's text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from operator import attrgetter
from typing import Any

from ..errors import require
from ..formats.newick.header import apply_brackets, bracket_bodies, is_tree_command
from ..formats.newick.labels import Reading
from ..formats.newick.literals import figtree_colour
from ..formats.newick.nwka_writer import NwkaStyle
from ..formats.newick.syntax import Syntax
from ..formats.spans import Fault
from ..formats.write_options import WriteOptions
from ..model.attributes import Attributes, read_attributes
from ..model.node import Node
from ..model.tree import Tree, header_of, restore_tree
from ..model.values import same_value
from .biopython_foreign import foreign_values
from .dropin import brackets_of, reading_of
from .records import (
    RECORD,
    SHOWN,
    TYPED,
    Record,
    collect,
    mapping_values,
    mirror,
    node_in,
    number_or_loss,
    recorder,
    shown_values,
    take_attributes,
    take_field,
)

_base = require("Bio.Phylo.BaseTree", "biopython")
_newick = require("Bio.Phylo.Newick", "biopython")
_Clade = _newick.Clade

# A clade's name, branch_length, confidence and comment.
Shown = tuple[str | None, float | None, float | None, str | None]


_BLANK = recorder(True)(Node(), None, None, None, None)


class _LazyAttributes(Attributes):
    """Decodes the node in a record when first used, as most clades' attributes never are."""

    __slots__ = ("_record",)
    _record: Record | None

    def __getattr__(self, slot: str) -> Any:
        if slot not in Attributes.__slots__ or self._record is None:
            raise AttributeError(slot)
        node, typed = node_in(self._record), self._record[TYPED]
        self._record = self._folded = self._spellings = None
        self._source, self._decoder = node._source, node._decoder
        self._values = shown_values(node, typed)
        return getattr(self, slot)


def owns(thing: object) -> bool:
    return isinstance(thing, (_base.Tree, _base.Clade))


def to_host(tree: Tree, typed: bool = True) -> Any:
    def show(node: Node) -> Shown:
        annotated = node._notes or "[" in node._source
        return node._name, node._length, node._support, _comment_for(node) if annotated else None

    return build(tree, typed, show)


def _comment_for(node: Node) -> str | None:
    """The last bracket, as Bio.Phylo's own reader keeps it, unless the node has changed."""
    reading = reading_of(node)
    if node._notes is not None:
        attributes, comments = node._notes
        as_read = reading and reading.brackets and reading.comments == comments
        if not (
            reading and as_read and same_value([*reading.values().items()], [*attributes.items()])
        ):
            written = NwkaStyle(WriteOptions(), Counter()).attributes_bracket(attributes)
            return written[1:-1] or (comments[-1] if comments else None)
    return brackets_of(node, reading)[-1]


def build(
    tree: Tree,
    typed: bool,
    show: Callable[[Node], Shown],
    rooted: bool = False,
    consume: bool = False,
) -> Any:
    """`show` says what each clade holds; `rooted` is for a tree that does not say."""
    new, record_of = object.__new__, recorder(typed)

    def make(node: Node, parent: Any) -> Any:
        # What Clade() makes, in a third of the time.
        clade = new(_Clade)
        name, length, confidence, comment = show(node)
        clade.branch_length = length
        clade.name = name
        clade.confidence = confidence
        clade.comment = comment
        clade.clades = []
        clade._color = clade.width = None
        clade.attributes = attributes = new(_LazyAttributes)
        clade._nwka = attributes._record = record_of(node, name, length, confidence, comment)
        if node._notes or "color=" in node._source:
            clade._color = _branch_colour(node)
        if parent is not None:
            parent.clades.append(clade)
        return clade

    # Made before its clades, so that the collector meets each object after its owner.
    host = _newick.Tree(
        rooted=rooted if tree.rooted is None else tree.rooted,
        name=tree.name,
        weight=1.0 if tree.weight is None else tree.weight,
    )
    host.root = mirror(tree.root, make, consume)
    host.attributes = Attributes(mapping_values(tree.attributes, typed))
    host._nwka = header_of(tree), typed, (host.name, host.rooted, host.weight)
    return host


def _branch_colour(node: Node) -> Any:
    values = node._notes[0]._values if node._notes else shown_values(node, typed=False)
    colour = figtree_colour(values.get("color"))
    return colour and _base.BranchColor.from_hex(colour)


def from_host(thing: Any, losses: Counter[str]) -> Tree:
    root = collect(thing.root, attrgetter("clades"), lambda clade: _node_back(clade, losses))
    if not isinstance(thing, _base.Tree):
        return Tree(root)
    # Bio.Phylo's Newick trees are unrooted and of weight 1 when the file does not say.
    blank = header_of(Tree()), True, (None, False if type(thing) is _newick.Tree else None, 1.0)
    header, typed, (name, rooted, weight) = getattr(thing, RECORD, blank)
    tree = restore_tree(root, header)
    take_field(tree, "name", name, None if thing.name is None else str(thing.name))
    take_field(tree, "rooted", rooted, thing.rooted)
    take_field(
        tree, "weight", weight, number_or_loss(getattr(thing, "weight", 1), "weight", losses)
    )
    _take_mapping(tree, mapping_values(tree.attributes, typed), thing)
    for key, value in foreign_values(thing, losses):
        tree.attributes.set_exact(key, value)
    if not hasattr(thing.root, RECORD) and root.comments and is_tree_command(root.comments[0]):
        apply_brackets(tree, [(root.comments.pop(0), 0)], 1)  # Its reader puts `[&R]` on the root.
    return tree


def _take_mapping(owner: Node | Tree, shown: dict[str, Any], host: Any) -> None:
    current = getattr(host, "attributes", None)
    items = current.items() if isinstance(current, Mapping) else ()
    take_attributes(owner, shown, {str(key): value for key, value in items})


def _node_back(clade: Any, losses: Counter[str]) -> Node:
    record = getattr(clade, RECORD, _BLANK)
    node, typed, shown = node_in(record), record[TYPED], record[SHOWN:]
    colour = _branch_colour(node) if node._notes or "color=" in node._source else None
    attributes = getattr(clade, "attributes", None)
    if getattr(attributes, "_record", None) is not record:
        _take_mapping(node, shown_values(node, typed), clade)
    if (comment := getattr(clade, "comment", None)) != shown[3]:
        _take_comment(node, shown[3], comment)
    confidences = getattr(clade, "confidences", None)  # PhyloXML has any number.
    confidence = (
        getattr(confidences[0], "value", None)
        if confidences
        else getattr(clade, "confidence", None)
    )
    take_field(node, "name", shown[0], None if clade.name is None else str(clade.name))
    for field, was, now in (
        ("length", shown[1], clade.branch_length),
        ("support", shown[2], confidence),
    ):
        if now is not was:
            take_field(node, field, was, number_or_loss(now, field, losses))
    if (colour and colour.to_hex()) != (clade.color and clade.color.to_hex()):
        node.attributes.pop("color", None)
        if clade.color:
            _add_bracket(node, f"&!color={clade.color.to_hex()}")
    for key, value in foreign_values(clade, losses):
        node.attributes.set_exact(key, value)
    return node


def _read_comment(comment: Any) -> Reading | None:
    """A comment holds a bracket's text; from Bio.Phylo's NEXUS reader, whole brackets."""
    text = str(comment)
    for source in (f"){text}", f")[{text}]")[not text.startswith("[") :]:
        try:
            if bracket_bodies(source, 1, Syntax().max_nesting)[1] == len(source):
                return Syntax().read(source)
        except Fault:
            pass
    return None


def _take_comment(node: Node, shown: str | None, comment: Any) -> None:
    """Replace what the old comment said with what the new one says."""
    old = None if shown is None else _read_comment(shown)
    kept = new.entries if comment and (new := _read_comment(comment)) else {}
    for key in old.entries if old else ():
        if key not in kept and key in node.attributes._values:
            del node.attributes[key]
    node.comments = [
        text for text in node.comments if text not in (old.comments if old else [shown])
    ]
    if comment:
        _add_bracket(node, comment)


def _add_bracket(node: Node, comment: Any) -> None:
    reading = _read_comment(comment)
    if reading is None:
        node.comments.append(str(comment))
        return
    if node._decoder is None:  # With a source, the digits and FigTree's `!` are written back.
        values, comments = node.attributes._values, node.comments
        node._source, node._decoder = ")" + "".join(f"[{b}]" for b in reading.brackets), Syntax()
        node._notes = read_attributes(values, node._source, node._decoder), comments
    for key, value in reading.values().items():
        node.attributes.set_exact(key, value)
    node.comments += reading.comments
    for field in ("name", "length", "support"):
        if getattr(node, field) is None:
            setattr(node, field, getattr(reading, field))
