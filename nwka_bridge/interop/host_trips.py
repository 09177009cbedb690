"""Each host's own reader and writer, from text to text, with the options that keep the most."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any

from ..errors import require

# ETE4's compiled reader recurses, and ends the process on a deep enough tree.
_ETE4_SAFE_DEPTH = 5000
_XML = ("phyloxml", "nexml")


def _dendropy(text: str, schema: str, depth: int) -> str:
    if schema in _XML:  # Its XML reader and writer refuse the options of the others.
        trees = require("dendropy", "dendropy").TreeList.get(data=text, schema=schema)
        return str(trees.as_string(schema))
    trees = require("dendropy", "dendropy").TreeList.get(
        data=text, schema=schema, preserve_underscores=True, store_tree_weights="[&W" in text
    )
    keep = {"suppress_annotations": False, "suppress_item_comments": False}
    return str(trees.as_string(schema, store_tree_weights=True, preserve_spaces=True, **keep))


def _ete_xml(host: str, text: str, schema: str) -> str:
    project, out = getattr(require(host, host), schema.title())(), io.StringIO()
    project.build_from_file(io.BytesIO(text.encode()))
    project.export(out)
    return out.getvalue()


def _ete3(text: str, schema: str, depth: int) -> str:
    if schema in _XML:
        return _ete_xml("ete3", text, schema)

    def trip(format: int) -> Any:
        quoted = "'" in text or '"' in text
        tree = require("ete3", "ete3").Tree(text, format=format, quoted_node_names=quoted)
        features = {key for node in tree.traverse() for key in node.features}
        return tree.write(
            features=sorted(features - {"name", "dist", "support"}) or None,
            format=format,
            format_root_node=True,
            dist_formatter="%r",
            support_formatter="%r",
            quoted_node_names=quoted,
        )

    return _as_supports_or_names(trip, text)


def _ete4(text: str, schema: str, depth: int) -> str:
    if depth > _ETE4_SAFE_DEPTH:
        raise RecursionError(f"not tried: a tree {depth} levels deep may crash its reader")
    if schema in _XML:
        return _ete_xml("ete4", text, schema)
    newick = require("ete4.parser.newick", "ete4")

    def trip(format: int) -> Any:
        if schema == "nexus":
            trees = require("ete4.parser.nexus", "ete4").loads(text, parser=format).values()
        else:
            trees = [newick.loads(text.strip(), format)]
        parser = newick.make_parser(format, dist="%r", support="%r")
        return "\n".join(t.write(props=None, parser=parser, format_root_node=True) for t in trees)

    return _as_supports_or_names(trip, text)


def _as_supports_or_names(trip: Callable[[int], Any], text: str) -> str:
    """ETE must be told what internal labels are. In files that it wrote, they are names."""
    first, second = (1, 0) if ":support=" in text else (0, 1)
    try:
        return str(trip(first))
    except Exception:
        return str(trip(second))


def _biopython(text: str, schema: str, depth: int) -> str:
    phylo, out = require("Bio.Phylo", "biopython"), io.StringIO()
    trees = phylo.parse(io.StringIO(text), schema)
    digits = {} if schema in _XML else {"format_branch_length": "%r", "format_confidence": "%r"}
    phylo.write(trees, out, schema, **digits)
    return out.getvalue()


def _skbio(text: str, schema: str, depth: int) -> str:
    tree = require("skbio", "skbio").TreeNode.read([text], "newick", convert_underscores=False)
    return str(tree)


# The formats that each host is tried on. ETE3 takes NEXUS for Newick, and fails in its own words.
OWN_FORMATS = {
    "dendropy": ("newick", "nexus", "nexml"),
    "ete3": ("newick", "nexus", *_XML),
    "ete4": ("newick", "nexus", "phyloxml"),
    "biopython": ("newick", "nexus", *_XML),
    "skbio": ("newick",),
}
# Each takes the text, its format, and the depth of the deepest tree.
OWN_TRIPS: dict[str, Callable[[str, str, int], str]] = {
    "dendropy": _dendropy,
    "ete3": _ete3,
    "ete4": _ete4,
    "biopython": _biopython,
    "skbio": _skbio,
}
