"""Nodes whose attributes, held as text, say all that their source did."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ...model.values import same_value
from ..newick.entries import FIELD_OF_KEY, Entry, Form, Place
from ..newick.literals import nhx_value
from ..newick.node_text import NodeText
from ..newick.quoting import nwka_quoted
from ..newick.syntax import Syntax
from .host_text import label_fields

_PLAIN_NAME = re.compile(r"""[^\s\x00-\x1f()\[\]{}:;,='"\\]+""")
_NO_PLACE_IN_NHX = re.compile(r"[:=\[\]\x00-\x1f]|\A | \Z")


def says_all_as_text(text: NodeText, syntax: Syntax) -> dict[str, str] | None:
    """A decoded node's attributes as text, if `source_for` would lose nothing by having only those.

    That holds for one NHX bracket, and for one `[&...]` before the colon that NHX could hold.
    """
    if len(text.brackets or ()) != 1 or text.comments:
        return None
    entries = sorted({*text.entries.values(), *text.keyed_fields.values()}, key=lambda e: e.order)
    texts = {entry.key: entry.text for entry in entries if entry.key and _holds_as_text(entry)}
    if len(texts) < len(entries) or not texts:
        return None
    if "support" in texts and (entries[0].form != Form.NHX or text.shown_support is not None):
        return None  # ETE shows the key in place of the label's support.
    telling = {*FIELD_OF_KEY, "prob", "support2", *map(str.lower, syntax.support_from)}
    return None if any(key.lower() in telling for key in texts if key != "support") else texts


def _holds_as_text(entry: Entry) -> bool:
    if _NO_PLACE_IN_NHX.search(entry.text) or entry.literal or entry.bang:
        return False
    if entry.form == Form.NHX:
        return True
    is_early = entry.form == Form.AMPERSAND and entry.place == Place.BEFORE_COLON
    is_key = entry.key != "dist" and not _NO_PLACE_IN_NHX.search(entry.key or "")
    return is_early and is_key and same_value(nhx_value(entry.text), entry.value)


def source_for(
    name: str | None,
    length: float | None,
    support: float | None,
    is_tip: bool,
    texts: Mapping[str, str],
) -> tuple[str, bool]:
    """A source for a node's fields and the texts that NHX can hold, and whether that is all."""
    has_key = "support" in texts
    label = "" if support is None or is_tip or has_key else repr(support).removesuffix(".0")
    if name is not None:
        is_name = is_tip or label_fields(name)[0] == name or (has_key and name.isdigit())
        label = name if is_name and _PLAIN_NAME.fullmatch(name) else nwka_quoted(name)
    pairs = [f":{key}={text}" for key, text in texts.items() if not _NO_PLACE_IN_NHX.search(text)]
    branch = "" if length is None else f":{length!r}"
    source = f"{'' if is_tip else ')'}{label}{branch}[&&NHX{''.join(pairs)}]"
    has_support = support is None or (name is None and label[:1].isdigit())
    has_texts = source.count("=") == len(texts) and "prob" not in texts and "{" not in source
    return source, has_support and has_texts
