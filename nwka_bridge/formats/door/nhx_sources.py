"""Nodes whose attributes, held as text, say all that their source did."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..newick.literals import nhx_value
from ..newick.quoting import nwka_quoted
from ..newick.syntax import Syntax
from .host_text import label_fields

_PLAIN_NAME = re.compile(r"""[^\s\x00-\x1f()\[\]{}:;,='"\\]+""")
_NO_PLACE_IN_NHX = re.compile(r"[:=\[\]\x00-\x1f]|\A | \Z")


def says_all_as_text(source: str, syntax: Syntax) -> dict[str, str] | None:
    """A node's attributes as text, if `source_for` would lose nothing by having only those."""
    pairs = syntax.nhx_pairs(source)
    if pairs is None:
        is_before_length = source.count("[") == 1 and ":" not in source.partition("[")[0]
        pairs = syntax.keyed_pairs(source) if is_before_length else None
        if not pairs or not all(_reads_the_same_in_nhx(*pair) for pair in pairs):
            return None
        pairs = [(key, raw.strip("'\"")) for key, raw in pairs]
    elif ":support=" in source and syntax.node_text(source).shown_support is not None:
        return None  # ETE shows the key in place of the label's support.
    texts = dict(pairs)
    return texts if len(texts) == len(pairs) and syntax.fills_no_field(texts) else None


def _reads_the_same_in_nhx(key: str, raw: str) -> bool:
    text = raw[1:-1] if raw[:1] in "'\"" else raw
    is_text = text is raw or (nhx_value(text) is text and text == text.strip("'\""))
    return is_text and key[0] != "!" and key != "dist" and not _NO_PLACE_IN_NHX.search(text)


def source_for(
    name: str | None,
    length: float | None,
    support: float | None,
    is_tip: bool,
    texts: Mapping[str, str],
) -> str:
    """A source for a node's fields, and for those of the texts that NHX can hold."""
    has_key = "support" in texts
    label = "" if support is None or is_tip or has_key else repr(support).removesuffix(".0")
    if name is not None:
        is_name = is_tip or label_fields(name)[0] == name or (has_key and name.isdigit())
        label = name if is_name and _PLAIN_NAME.fullmatch(name) else nwka_quoted(name)
    pairs = [f":{key}={text}" for key, text in texts.items() if not _NO_PLACE_IN_NHX.search(text)]
    branch = "" if length is None else f":{length!r}"
    return f"{'' if is_tip else ')'}{label}{branch}[&&NHX{''.join(pairs)}]"


def is_all_in(
    source: str, name: str | None, support: float | None, texts: Mapping[str, str]
) -> bool:
    """Whether what `source_for` gave reads as just those fields and texts."""
    has_support = support is None or (name is None and source[0] == ")" and source[1].isdigit())
    return (
        has_support
        and source.count("=") == len(texts)
        and "prob" not in texts
        and "{" not in source
    )
