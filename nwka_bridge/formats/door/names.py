"""A name's underscores and quotes, on its way through a host that changes them."""

from __future__ import annotations

import re

from ...files.spans import unquote_name
from ...model.node import Node
from ..newick.quoting import newick_quoted, nwka_quoted
from ..newick.syntax import Syntax
from ..newick.writing.style import Style
from .snapshots import syntax_of

_IS_IN_QUOTES = re.compile("(?:'[^']*')+|\"[^\"]*\"").fullmatch
_BARE_LABEL = re.compile(r"""\A(\)?)\s*[^\s()\[\]{}:;,'"\\]*""")


def name_in_file(source: str, syntax: Syntax, shown: str) -> str | None:
    """`Aus_bus`, if that is the name in a source and a host shows it as `Aus bus` or as it is."""
    name = syntax._replace(spaces=False).node_text(source).name
    return name if name is not None and shown in (name, name.replace("_", " ")) else None


def spell_name(node: Node, name: str, in_quotes: bool) -> None:
    """Give a node this name, whose underscores are meant. Quotes tell other readers so."""
    source = node._source
    if in_quotes and not source.lstrip(") \t\r\n").startswith(("'", '"')):
        node._source = _BARE_LABEL.sub(lambda match: match[1] + nwka_quoted(name), source, 1)
    node._name, node._text = name, None
    node._decoder = syntax_of(node)._replace(spaces=False, only_pairs=False)


def quoted(name: str) -> str:
    """The name as plain Newick needs it: in quotes if it holds a space or punctuation."""
    return name if Style.bare.fullmatch(name) else newick_quoted(name)


def unquoted(name: str) -> str:
    """`Aus bus` for a name on which a host's reader has left the quotes, `'Aus bus'`."""
    return unquote_name(name, spec=False) if _IS_IN_QUOTES(name) else name
