"""The drop-in reader for ETE3, and the override of `ete3.Tree(...)`."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Mapping
from copy import copy
from typing import Any

import ete3
from ete3.coretype import tree as _core
from ete3.parser.newick import NW_FORMAT, NewickError

from ...errors import ParseError
from ...files.sources import Unreadable, opened, text_chunks
from ...formats import door
from ..dropin import host_error, with_fallback
from ..ete import read_one
from ..records import KEPT, OVERRIDE, PLACE, WAY, way_of, way_text
from .build import Ete3Builder

# What ETE3's own reader garbles: `[&...]` other than NHX, a bracket that it would cut up, a second
# tree. Any other bracket is a part of a name to it, as in `XP_1 [Homo sapiens]`.
_BEYOND_ETE3 = re.compile(r"\[(?!&&NHX:)(?:&|[^\[\]:,()]*[:,()])|;\s*\S")
_QUOTED_NAME = re.compile(r"""(?<=[(),])\s*(?:(?:'[^']*')+|"[^"]*")""")
_SEPARATOR = re.compile("[(),:;]")


class _NoSuchFile(FileNotFoundError):
    def __init__(self, message: str) -> None:
        Exception.__init__(self, message)


def read_ete3(
    newick: Any,
    format: int,
    fields: dict[str, Any],
    typed: bool,
    index: int | None,
    options: Mapping[str, Any],
) -> Any:
    if newick is None:
        return ete3.Tree(**fields)
    try:
        return _read(
            newick, lambda: ete3.Tree(**fields | {"dist": 0.0}), format, typed, index, options
        )
    except FileNotFoundError:
        missing = _NoSuchFile(f"{newick!r} is neither a file nor the text of a tree")
        raise host_error(missing, NewickError) from None
    except ParseError as error:
        raise host_error(error, NewickError) from None


def _read(
    newick: Any,
    new_root: Callable[[], Any],
    format: int,
    typed: bool,
    index: int | None,
    options: Mapping[str, Any],
) -> Any:
    if format not in NW_FORMAT:
        raise ValueError(f"format must be one of {sorted(NW_FORMAT)}, not {format!r}")

    def make(text: door.TreeText) -> Any:
        builder = Ete3Builder(new_root(), text.syntax, typed)
        text.make(builder.make, ete3.TreeNode)
        return builder.finish(text.header)

    try:
        return read_one(newick, NW_FORMAT[format][2][0] == "name", typed, index, options, make)
    except TypeError as error:
        if isinstance(newick, (str, bytes)):
            raise
        raise ParseError(str(error)) from None


def register(override: bool) -> Callable[[], None]:
    """ETE3 has no formats to add to, so only `override` does anything."""
    own_reader = _core.read_newick

    def read_newick(
        newick: Any, root_node: Any = None, format: int = 0, quoted_names: bool = False
    ) -> Any:
        root = ete3.Tree() if root_node is None else root_node
        if _read_by_ete3(own_reader, newick, root, format, quoted_names):
            return root
        blank = {key: copy(value) for key, value in vars(root).items() if key != "_up"}

        def ours() -> Iterator[Any]:
            try:
                _read(newick, lambda: root, format, False, None, {})
            except FileNotFoundError:
                raise NewickError(f"{newick!r} is neither a file nor the text of a tree") from None
            yield _fitted(root, format, quoted_names)

        def own() -> Iterator[Any]:
            root.__dict__ = {"_up": root._up, **blank}
            yield own_reader(newick, root, format, quoted_names)

        return next(with_fallback(None, ours(), own, NewickError))

    if override:
        _core.read_newick = read_newick
    return lambda: setattr(_core, "read_newick", own_reader)


def _read_by_ete3(own_reader: Any, newick: Any, root: Any, format: int, quoted: bool) -> bool:
    """Leave to ETE3 what it can read in some format, so that it takes or refuses it as ever."""
    text = _text_of(newick)
    if text is None or _would_garble(text, quoted):
        return False
    children = root._children[:]
    try:
        own_reader(text, root, format, quoted)
    except NewickError:
        root._children = children
        try:
            own_reader(text, ete3.Tree(), 1, quoted)
        except NewickError:
            return False
        raise
    return True


def _would_garble(text: str, knows_quotes: bool) -> bool:
    """Unless ETE3 is told that names have quotes, it cuts `'a,b'` in two."""
    cuts_a_name = not knows_quotes and any(map(_SEPARATOR.search, _QUOTED_NAME.findall(text)))
    return cuts_a_name or bool(_BEYOND_ETE3.search(_QUOTED_NAME.sub("", text)))


def _text_of(newick: Any) -> str | None:
    if not isinstance(newick, str) or not os.path.isfile(newick):
        return newick if isinstance(newick, str) else None
    try:
        with opened(newick) as handle:
            chunks = list(text_chunks(handle))
    except Unreadable:
        return None
    return "".join(chunks) if all(type(chunk) is str for chunk in chunks) else None


def _fitted(root: Any, format: int, knows_quotes: bool) -> Any:
    """Programs try one format after another, and count on ETE3 to refuse those that do not fit."""
    for host in root.traverse():
        text = door.Syntax().node_text(host._nwka[KEPT])
        label, dist = NW_FORMAT[format][2:] if host._children else NW_FORMAT[format][:2]
        if label[0] == "name" and (whole := door.name_with_brackets(text.source)):
            host.name = whole
        elif not knows_quotes and (text.name_is_quoted or host.name != text.shown_name):
            _keep_needed_quotes(host)
        if not _fits(text, label, dist, is_root=host is root):
            raise NewickError(f"{text.source.lstrip(')')[:50]!r} does not fit format {format}")
    return root


def _keep_needed_quotes(host: Any) -> None:
    """ETE3's writer adds none, so its own reader leaves them on the name."""
    if host.name and (name := door.quoted(host.name)) != host.name:
        way = way_text(OVERRIDE, False, way_of(host._nwka[WAY]).syntax)
        host.name, host._nwka = name, (host._nwka[KEPT], way, *host._nwka[PLACE:])


def _fits(text: door.NodeText, label: list[Any], dist: list[Any], is_root: bool) -> bool:
    """`label` and `dist` are ETE3's: the feature if there is one, its type, and if it may lack."""
    name = text.shown_name
    if label[0] == "support" and name and (text.name_is_quoted or door.number(name) is None):
        return False
    has_label = text.support is not None or text.name is not None
    has_length, is_clade = text.length is not None, text.source.startswith(")")
    is_label_right = not (is_clade and has_label) if label[0] is None else has_label or label[2]
    is_length_right = not has_length if dist[0] is None else has_length or dist[2]
    return is_root or bool(is_label_right and is_length_right)
