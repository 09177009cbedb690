"""What ProPhyle asks of a tree."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..adapters.host import host_of
from ..adapters.trees import as_tree
from ..errors import ParseError, ParseWarning
from ..files.sources import Source
from ..formats.newick.writing.prophyle import has_other_brackets, has_quoted_label, needs_quotes
from ..model.node import Node
from ..model.tree import Tree
from ..model.values import plain_value
from ..options import read_options
from ..reading.stream import open_trees
from ..reading.validation import Problem
from .trees import kmer_counts, sequence_files, tidy, tree_file

ERROR, WARNING = "error", "warning"
MISSING_FILE = "does not exist"
# ProPhyle hangs its input under a root of this name, with a length of 1.
_MERGE_ROOT = "merge_root"
# `prophyle index` puts names and paths, unquoted, into a Makefile and its shell commands.
_BREAKS_MAKE = re.compile(r"""[\s|#$&<>'"`\\]""")


def validate(
    tree: Any, *, check_files: bool = False, base: str | os.PathLike[str] | None = None
) -> list[Problem]:
    """List every `Problem` that ProPhyle would have with a tree. A sound tree has none.

    `tree` is any library's tree, or a file or an index as `read_tree` takes them. `check_files`
    looks for the sequence files in `base`, by default the directory of the tree's file. An index
    does not hold them, so for one `base` must name the genomes' folder.

    >>> import nwka_bridge as nb
    >>> print(*nb.prophyle.validate(nb.loads("((a,b),c)r;")))
    error: node 1 in preorder: it has no name
    """
    if not _is_source(tree):
        return list(tree_problems(as_tree(tree), (base or ".") if check_files else None))
    if base is None and isinstance(tree, (str, os.PathLike)):
        base = tree if os.path.isdir(tree) else os.path.dirname(tree)
    problems: list[Problem] = []
    try:
        read = _read_as_prophyle_would(tree, problems)
    except ParseError as error:
        return [*problems, Problem(ERROR, error.message, error.line, error.column)]
    return problems + validate(read, check_files=check_files, base=base)


def _is_source(thing: object) -> bool:
    """Whether it is a path or an open file. Some libraries' trees have a method `read` too."""
    is_open_file = hasattr(thing, "read") and host_of(thing) is None
    return is_open_file or isinstance(thing, (str, bytes, os.PathLike))


def _read_as_prophyle_would(source: Source, problems: list[Problem]) -> Tree:
    """Note what we can read and ProPhyle cannot."""

    def note(repair: ParseWarning) -> None:
        problems.append(Problem(ERROR, repair.message, repair.line, repair.column))

    options = read_options({"internal_labels": "name"})
    with (
        tree_file(source) as (handle, name),
        open_trees(handle, options, 0, 1, note, name) as stream,
    ):
        texts = stream.tree_texts()
        first = next(texts)
        tree = first.build()
        faults: dict[str, Any] = {
            f"the format {stream.format}": stream.format != "newick",
            "more than one tree": next(texts, None),
            "brackets before the tree": first.brackets,
            "brackets other than one NHX after a node": any(map(has_other_brackets, tree.nodes())),
            "quoted names": any(map(has_quoted_label, tree.nodes())),
        }
    for what in (what for what, found in faults.items() if found):
        problems.append(Problem(ERROR, f"ProPhyle cannot read {what}: prepare the tree first"))
    tidy(tree)
    return tree


def tree_problems(
    tree: Tree, base: str | os.PathLike[str] | None = None, to_be_indexed: bool = False
) -> Iterator[Problem]:
    """`base`, if given, is where the sequence files must be."""
    names = Counter(node.name for node in tree.nodes())
    has_paths = any(sequence_files(tip) for tip in tree.tips())
    for position, node in enumerate(tree.nodes()):
        found = [*_name_problems(node.name), *_attribute_problems(node, has_paths, base)]
        if node.name == _MERGE_ROOT:
            clash = "`prophyle index` adds a root of this name, and fails on a second: rename it"
            if to_be_indexed or node is not tree.root:
                found.append((ERROR, clash))
            elif node.length != 1 and not kmer_counts(node):  # Not plainly an index's own tree.
                found.append((WARNING, clash))
        if node.name and (count := names.pop(node.name, 1)) > 1:
            found.append((ERROR, f"the name is a duplicate: {count} nodes have it"))
        kind = "leaf" if node.is_tip else "node"
        where = f"{kind} {node.name!r}" if node.name else f"{kind} {position} in preorder"
        yield from (Problem(severity, f"{where}: {message}") for severity, message in found)


def _name_problems(name: str | None) -> Iterator[tuple[str, str]]:
    if not name:
        yield ERROR, "it has no name"
        return
    if "@" in name:
        yield ERROR, "the name holds @"
    if name in ("A", "0"):
        yield ERROR, "the name is reserved"
    if name == "root":
        yield WARNING, "ProPhyle's manual reserves this name, though ProPhyle accepts it"
    if needs_quotes(name):
        yield ERROR, "the name needs quotes, which ProPhyle does not read"
    elif breaking := _BREAKS_MAKE.search(name) or re.search("/", name):
        yield ERROR, f"`prophyle index` fails on {breaking[0]!r} in a name"
    elif name.startswith("-"):
        yield ERROR, "`prophyle index` fails on a name that starts with '-'"


def _attribute_problems(
    node: Node, has_paths: bool, base: str | os.PathLike[str] | None
) -> Iterator[tuple[str, str]]:
    files = sequence_files(node)
    if files and not node.is_tip:
        yield ERROR, "it has a sequence path, and only leaves may"
    if node.is_tip and not files and (has_paths or base is not None):
        yield WARNING, "it has no sequence path"
    for file in files:
        # A path that `prepare` made from a faulty name is no second fault.
        if (breaking := _BREAKS_MAKE.search(file)) and file != f"{node.name}.fa":
            yield ERROR, f"`prophyle index` fails on {breaking[0]!r} in the path {file!r}"
        if base is not None and not os.path.isfile(os.path.join(base, file)):
            yield ERROR, f"the file {file!r} {MISSING_FILE}"
    for key, count in kmer_counts(node).items():
        if type(plain_value(count)) is not int or count < 0:
            yield ERROR, f"{key} is {node.attributes.text(key)!r}, not an integer count"
