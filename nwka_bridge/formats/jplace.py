"""The reference tree of a jplace file, which is JSON."""

from __future__ import annotations

from collections.abc import Iterator

from ..files.buffer import Buffer
from .newick.reading.tree_finder import newick_trees
from .newick.reading.tree_text import TreeText
from .newick.syntax import Syntax
from .not_trees import refuse_other_json


def jplace_trees(buffer: Buffer, syntax: Syntax) -> Iterator[TreeText]:
    import json

    start = buffer.start = buffer.position
    whole = buffer.read_all()
    try:
        # No number is needed, and int() refuses very long ones.
        content = json.loads(whole, strict=False, parse_int=str)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data":  # As in a file with an object on each line.
            refuse_other_json(buffer)
        raise buffer.error(f"this is not valid JSON: {error.msg}", start + error.pos) from None
    except RecursionError:
        refuse_other_json(buffer)
        raise buffer.error("this JSON is nested too deeply", start) from None
    text = content.get("tree")
    if not isinstance(text, str):
        refuse_other_json(buffer)
        message = 'this is JSON with no "tree", so no jplace and no Auspice file of version 2'
        raise buffer.error(f"no tree found: {message}", start)
    inner = Buffer(iter([text]), f'{buffer.name} ("tree")', buffer.options, buffer.on_repair)
    yield from newick_trees(inner, syntax._replace(jplace=True))
