"""A name's quotes, on its way through a host that changes them."""

from __future__ import annotations

import re

from ...files.spans import unquote_name
from ..newick.quoting import newick_quoted
from ..newick.writing.style import Style

_IS_IN_QUOTES = re.compile("(?:'[^']*')+|\"[^\"]*\"").fullmatch


def quoted(name: str) -> str:
    """The name as plain Newick needs it: in quotes if it holds a space or punctuation."""
    return name if Style.bare.fullmatch(name) else newick_quoted(name)


def unquoted(name: str) -> str:
    """`Aus bus` for a name on which a host's reader has left the quotes, `'Aus bus'`."""
    return unquote_name(name, spec=False) if _IS_IN_QUOTES(name) else name
