"""Standing in for the reader behind `ete3.Tree(...)`."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from copy import copy
from typing import Any

import ete3
from ete3.coretype import tree as _core
from ete3.parser.newick import NW_FORMAT, NewickError

from ...files.sources import Unreadable, opened, text_chunks
from ...formats import door
from ..ete3.reader import read_onto
from ..record import KEPT, OVERRIDE, ROUTE, route_of, route_text, source_in, with_route
from .fallback import with_fallback

# What ETE3's own reader garbles: `[&...]` other than NHX, a bracket that it would cut up, a second
# tree. Any other bracket is a part of a name to it, as in `XP_1 [Homo sapiens]`.
_BEYOND_ETE3 = re.compile(r"\[(?!&&NHX:)(?:&|[^\[\]:,()]*[:,()])|;\s*\S")
_QUOTED_NAME = re.compile(r"""(?<=[(),])\s*(?:(?:'[^']*')+|"[^"]*")""")
_NAME_WITH_BRACKETS = re.compile(r"""\)?((?:[^\[:'"]*\[(?!&)[^\]:,()]*\])+[^\[:'"]*)""")
_SEPARATOR = re.compile("[(),:;]")


def plug_in() -> Callable[[], None]:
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
                read_onto(root, newick, format, False, None, {})
            except FileNotFoundError:
                raise NewickError(f"{newick!r} is neither a file nor the text of a tree") from None
            yield _fitted(root, format, quoted_names)

        def own() -> Iterator[Any]:
            root.__dict__ = {"_up": root._up, **blank}
            yield own_reader(newick, root, format, quoted_names)

        return next(with_fallback(None, ours(), own, NewickError))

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
    for native in root.traverse():
        text = door.Syntax().node_text(source_in(native._nwka[KEPT]))
        label, dist = NW_FORMAT[format][2:] if native._children else NW_FORMAT[format][:2]
        if label[0] == "name" and (whole := _NAME_WITH_BRACKETS.match(text.source)):
            native.name = whole[1].strip()
        elif not knows_quotes and (text.name_is_quoted or native.name != text.shown_name):
            _keep_needed_quotes(native)
        if not _fits(text, label, dist, is_root=native is root):
            raise NewickError(f"{text.source.lstrip(')')[:50]!r} does not fit format {format}")
    return root


def _keep_needed_quotes(native: Any) -> None:
    """ETE3's writer adds none, so its own reader leaves them on the name."""
    if native.name and (name := door.quoted(native.name)) != native.name:
        route = route_of(native._nwka[ROUTE])._replace(maker=OVERRIDE)
        native.name, native._nwka = name, with_route(native._nwka, route_text(*route))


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
