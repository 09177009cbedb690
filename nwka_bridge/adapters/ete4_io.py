"""The drop-in reader for ETE4."""

from __future__ import annotations

from typing import Any

from ..collector import CollectorPaused
from ..errors import require
from ..formats.newick.entries import LENGTH
from ..model.tree import Tree
from .dropin import raised_as
from .ete import read_tree
from .ete4 import ete4, to_host

_newick = require("ete4.parser.newick", "ete4")
_NOT_NEWICK = ("ete", "indent")


def read_ete4(data: Any, children: Any, parser: Any, typed: bool, options: dict[str, Any]) -> Any:
    is_path, kind = None, parser
    if isinstance(parser, str) and parser.startswith(("file-", "data-")):
        is_path, kind = parser.startswith("file-"), parser[5:]
    own_format = kind in _NOT_NEWICK or (isinstance(data, str) and data.lower().endswith(".ete"))
    if data is None or isinstance(data, dict) or own_format:
        return ete4.Tree(data, children, parser)
    if children:
        raise ValueError("a tree that is read from text cannot be given children")
    fields = _fields_of(kind)
    custom = not all(map(_is_standard, fields.values()))
    names = custom or fields["internal"][0]["pname"] == "name"
    with raised_as(_newick.NewickError), CollectorPaused():
        tree = read_tree(data, names, options, is_path)
        root = to_host(tree, typed, native=True, consume=not custom)
        if custom:
            _apply_parser(tree, root, fields)
    return root


def _fields_of(parser: Any) -> Any:
    """The host's description of the two fields round the colon."""
    if isinstance(parser, dict):
        return parser
    key = None if parser in ("auto", "newick", "nexus") else parser
    if key not in _newick.PARSERS:
        raise ValueError(f"bad parser: {parser}")
    return _newick.PARSERS[key]


def _is_standard(pair: list[dict[str, Any]]) -> bool:
    label, length = ((field["pname"], field["read"]) for field in pair)
    labels = (("name", _newick.NAME["read"]), ("support", float))
    return (not label[0] or label in labels) and (not length[0] or length == ("dist", float))


def _apply_parser(tree: Tree, root: Any, fields: Any) -> None:
    """Give the label and the length to the functions of a parser such as "multisupport"."""
    for node, host in zip(tree.nodes(), root.traverse("preorder"), strict=True):
        entry = node._decoder.read(node._source).fields.get(LENGTH)  # type: ignore[union-attr]
        texts = {"name": node.name, "dist": entry and entry.text}
        for field, prop in zip(fields["leaf" if node.is_tip else "internal"], texts, strict=True):
            if texts[prop] and field["pname"]:
                del host.props[prop]
                try:
                    host.props[field["pname"]] = field["read"](texts[prop])
                except ValueError as error:
                    raise _newick.NewickError(f"parsing {texts[prop]!r}: {error}") from None
