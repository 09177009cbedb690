"""The drop-in reader for ETE4."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, partial
from typing import Any

import ete4
from ete4.parser import newick as _newick

from ...errors import ParseError
from ...formats import door
from ..dropin import host_error
from ..ete.reading import checked_type, read_one
from .host import Ete4

_NOT_NEWICK = ("ete", "indent")
_LABEL_READERS = {"name": _newick.NAME["read"], "support": float}


def read_ete4(
    data: Any,
    children: Any,
    parser: Any,
    tree_type: Any,
    typed: bool,
    index: int | None,
    options: Mapping[str, Any],
) -> Any:
    """What `nb.read_ete4` does."""
    tree_class = checked_type(tree_type, ete4.Tree)
    is_path, kind = None, parser
    if isinstance(parser, str) and parser.startswith(("file-", "data-")):
        is_path, kind = parser.startswith("file-"), parser[5:]
    own_format = kind in _NOT_NEWICK or (isinstance(data, str) and data[-4:].lower() == ".ete")
    if data is None or isinstance(data, dict) or own_format:
        return tree_class(data, children, **({} if parser is None else {"parser": parser}))
    if children:
        raise ValueError("a tree that is read from text cannot be given children")
    fields, is_custom, names = _described(kind) if isinstance(kind, dict) else _named_parser(kind)

    def make(text: door.TreeText) -> Any:
        wrap = partial(_with_parser, fields) if is_custom else None
        return Ete4(tree_class).read(text, typed, wrap)

    try:
        return read_one(data, names, index, options, make, is_path)
    except ParseError as error:
        raise host_error(error, _newick.NewickError) from None


def _described(fields: Any) -> tuple[Any, bool, bool]:
    """A parser's fields, whether it brings functions of its own, and whether labels are names."""
    is_custom = not (_is_standard(*fields["leaf"]) and _is_standard(*fields["internal"]))
    return fields, is_custom, is_custom or fields["internal"][0]["pname"] == "name"


@cache
def _named_parser(parser: Any) -> tuple[Any, bool, bool]:
    key = None if parser in ("auto", "newick", "nexus") else parser
    if key not in _newick.PARSERS:
        raise ValueError(f"bad parser: {parser}")
    return _described(_newick.PARSERS[key])


def _is_standard(label: dict[str, Any], length: dict[str, Any]) -> bool:
    is_label = not label["pname"] or _LABEL_READERS.get(label["pname"]) is label["read"]
    return is_label and (
        not length["pname"] or (length["pname"], length["read"]) == ("dist", float)
    )


def _with_parser(fields: Any, usual: door.Maker) -> door.Maker:
    """Gives the label and the length to the functions of a parser such as "multisupport"."""

    def make(text: door.NodeText, children: list[Any] | None, depth: int, blank: Any) -> Any:
        native = usual(text, children, depth, blank)
        texts = {"name": text.name, "dist": text.length_text}
        for field, prop in zip(fields["internal" if children else "leaf"], texts, strict=True):
            if texts[prop] and field["pname"]:
                del native.props[prop]
                try:
                    native.props[field["pname"]] = field["read"](texts[prop])
                except ValueError as error:
                    raise _newick.NewickError(f"parsing {texts[prop]!r}: {error}") from None
        return native

    return make
