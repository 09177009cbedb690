"""Attributes in the forms that some programs give them: `{tag}`, `{12}` and ` #1`."""

from __future__ import annotations

import re

from ....options import WriteOptions
from ..entries import Form, Place
from ..literals import scalar
from ..reading.labels import PAML_MARK
from .outgoing import Item, OutgoingNode

FORM_OF_KEY = {"tag": "hyphy", "mark": "paml", "edge_number": "jplace"}

_TAG = re.compile(r"""(?! )[^\x00-\x1f()\[\]{}:;'"\\]*(?<! )""")


def marks_of(
    node: OutgoingNode, options: WriteOptions, as_read: bool
) -> list[tuple[Item, str, int]]:
    """The attributes to write as marks, such as `#1`, each with its text and its place.

    They are those that `mark_forms` asks for and, if `as_read`, those that came as marks.
    """
    marks = []
    for item in node.items:
        form = FORM_OF_KEY.get(item.key.lower())
        if form is None:
            continue
        if form in options.mark_forms:
            place: int = Place.AFTER_LENGTH if form == "jplace" else Place.BEFORE_COLON
        elif as_read and item.entry and item.entry.form in (Form.BRACES, Form.MARK):
            place = item.entry.place
        elif as_read and item.entry is None and form == "paml":  # An edit has brought it here.
            place = Place.BEFORE_COLON
        else:
            continue
        if mark := _mark(form, item.value, node, asked=form in options.mark_forms):
            marks.append((item, mark, place))
    return marks


def _mark(form: str | None, value: object, node: OutgoingNode, asked: bool) -> str | None:
    # HyPhy takes `{1}` for a tag, though we would read it back as an edge number.
    if type(value) is int and (form == "jplace" or (form == "hyphy" and asked)):
        return f"{{{value}}}"
    if not isinstance(value, str):
        return None
    if form == "hyphy" and _TAG.fullmatch(value) and (asked or type(scalar(value)) is not int):
        return f"{{{value}}}"
    # After no name, `#1` would be a hybrid's; on a lone tip it would look like stray text.
    has_room = not node.is_tip or (node.name is not None and not node.is_root)
    is_mark = form == "paml" and PAML_MARK.fullmatch(" " + value, 1)
    return " " + value if is_mark and has_room else None
