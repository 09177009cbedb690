"""What the drop-in readers share: their sources, their errors, and the hosts' view of a label."""

from __future__ import annotations

import codecs
import io
import locale
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from ..errors import ParseError
from ..formats.newick.entries import NAME, SUPPORT, Entry, Form
from ..formats.newick.labels import Reading
from ..formats.newick.literals import number
from ..formats.newick.syntax import Syntax
from ..formats.options import ReadOptions
from ..model.node import Node

_SIMPLE_BRACKET = re.compile(r"\[([^\]]*)\]")


def pop_options(keywords: dict[str, Any], names: tuple[str, ...] = ReadOptions._fields) -> Any:
    """Take our own options out of a host's keyword arguments."""
    return {name: keywords.pop(name) for name in names if name in keywords}


def underlying(handle: Any) -> Any:
    """The bytes of a file that a host has just opened as text in the locale's encoding."""
    try:
        default = codecs.lookup(locale.getpreferredencoding(False))
        untouched = isinstance(handle, io.TextIOWrapper) and handle.tell() == 0
        if untouched and handle.errors == "strict" and codecs.lookup(handle.encoding) == default:
            return handle.buffer
    except (OSError, ValueError):
        pass
    return handle


@cache
def _error_class(*bases: Any) -> type[ParseError]:
    def plain(error: ParseError) -> tuple[Any, ...]:
        return ParseError, error.args

    return type("ParseError", (ParseError, *bases), {"__reduce__": plain, "__module__": __name__})


@contextmanager
def raised_as(*bases: Any) -> Iterator[None]:
    """Make a ParseError an instance of the host's own error classes too."""
    try:
        yield
    except ParseError as error:
        if isinstance(error, bases):
            raise
        both = _error_class(*bases)(*error.args)
        # DendroPy's users look for these.
        vars(both).update(line_num=error.line, col_num=error.column, filename=error.source)
        raise both from None


def reading_of(node: Node) -> Reading | None:
    """The full reading of a node that the scanner could not leave undecoded."""
    decoder = node._decoder
    return decoder.read(node._source) if node._notes and isinstance(decoder, Syntax) else None


def brackets_of(node: Node, reading: Reading | None) -> list[str]:
    return reading.brackets if reading else _SIMPLE_BRACKET.findall(node._source)


def host_label(node: Node, reading: Reading | None) -> tuple[str | None, str | None]:
    """The name and the support's text as DendroPy's and Bio.Phylo's own readers see them.

    For them `95/100` is one label, `.95` is a number, and `[&...]` holds neither name nor support.
    """
    name, is_tip = node._name, not node._children
    if reading is None:
        if is_tip or (name is None and node._support is None):
            return name, None
        if name is None:
            return None, node._source[1:].partition(":")[0].partition("[")[0] or None
        odd_number = name[:1] in ".+-" and node._source[1] != "'" and number(name) is not None
        return (None, name) if odd_number else (name, None)
    name_entry, support_entry = reading.fields.get(NAME), reading.fields.get(SUPPORT)
    label = reading.label or ""
    if not is_tip and not (name_entry and name_entry.quoted) and "=" not in label:
        if "/" in label:
            return label, None
        if label[:1] in ".+-" and number(label) is not None:
            return None, label
    if not is_tip and name_entry and not _hosts_would_see(name_entry):
        name = None
    return name, support_entry.text if support_entry and _hosts_would_see(support_entry) else None


def _hosts_would_see(entry: Entry) -> bool:
    """Spelled as in the specification, a key is NWKA's own, which no host reads."""
    outside = entry.form in (Form.LABEL, Form.OUTSIDE, Form.RICH)
    keyed = entry.form is Form.BRACKET and (entry.key or "").lower() in ("name", "support")
    return outside or keyed or entry.key in (NAME, SUPPORT)
