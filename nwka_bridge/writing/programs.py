"""What other programs need, as options of writing. docs/reference/writing.md gives the reasons."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..options import WriteKeywords


class Program(NamedTuple):
    formats: tuple[str, ...]  # The first, unless the caller or the file's name picks another.
    options: WriteKeywords
    needs_lengths_for: str = ""  # What fails if a branch has no length, though the tree is taken.


_BRACKETS = ("attributes", "comments", "tree-attributes", "weight")
# A backslash or a line break has to be escaped, and no other program knows the escape.
_NO_ESCAPE = r"[^\\\r\n]"

PROGRAMS = {
    "mrbayes": Program(
        ("nexus",),
        {
            "translate": True,
            "taxa_block": False,
            "quote": "never",
            "name_pattern": r"(?![0-9.]*[+-])[A-Za-z0-9_.+-]{1,99}",
            "omit": (
                *_BRACKETS,
                "blocks",
                "internal-names",
                "supports",
                "root-length",
                "negative-lengths",
                "unary-nodes",
            ),
            "require": ("unique-names", "caseless-names", "same-tips", "binary"),
        },
    ),
    "beast": Program(
        ("nexus", "newick"),
        {
            "translate": True,
            "taxa_block": True,
            "marks": False,
            "name_pattern": r"(?! )[^\\\x00-\x1f]+",
            "omit": ("blocks", "unary-nodes"),
            "require": ("unique-names", "bracketless-names", "same-tips"),
        },
    ),
    "paml": Program(
        ("newick",),
        {
            "counts_line": True,
            "marks": False,
            "mark_forms": ("paml",),
            "quote": "needed",
            "name_pattern": r"""(?=[!-~])[^\s\\()\[\]{}:;,='"#]{1,96}""",
            "omit": ("internal-names", "supports", "unary-nodes"),
            "require": ("unique-names", "same-tips"),
        },
    ),
    "hyphy": Program(
        ("newick", "nexus"),
        {
            "translate": False,
            "marks": False,
            "mark_forms": ("hyphy",),
            "name_pattern": r"[^'\\\x00-\x1f]+",
            "omit": _BRACKETS,
            "require": ("unique-names",),
        },
    ),
    "iqtree": Program(
        ("newick",),
        {
            "marks": False,
            "mark_forms": ("supports",),
            "quote": "never",
            "name_pattern": r"[A-Za-z0-9_.|/-]+",
            "omit": ("unary-nodes",),
            "require": ("unique-names",),
        },
    ),
    "raxml": Program(
        ("newick",),
        {
            "marks": False,
            "quote": "never",
            "name_pattern": ".{1,255}",
            "omit": ("unary-nodes",),
            "require": ("unique-names", "binary"),
        },
    ),
    "figtree": Program(
        ("nexus",),
        {"one_type": True, "name_pattern": _NO_ESCAPE + "+", "require": ("unique-names",)},
    ),
    "ape": Program(
        ("newick", "nexus"),
        {
            "translate": False,
            "marks": False,
            "mark_forms": ("supports",),
            "quote": "never",
            "omit": (*_BRACKETS, "blocks"),
        },
    ),
    "qiime2": Program(
        ("newick",),
        {
            "marks": False,
            "mark_forms": ("supports",),
            "quote": "underscores",
            "name_pattern": _NO_ESCAPE + "*",
        },
        needs_lengths_for="UniFrac",
    ),
    "treeviewer": Program(
        ("nwka",),
        {
            "quote": "escaped",
            "quote_keys": ("name", "length", "support"),
            "brackets": "after",
            "omit": ("rooting", "weight", "tree-attributes", "comments"),
            "require": ("caseless-keys", "numeric-prob"),
        },
    ),
}
