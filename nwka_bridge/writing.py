"""The public ways to write."""

from __future__ import annotations

import os
import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from .adapters import host_of
from .formats.files.sources import Source
from .formats.files.spool import Spool
from .formats.files.targets import is_replaced_whole, is_same_file, write_text
from .formats.fitting import chosen_format, fitted_text
from .formats.in_place import format_in_place, has_counts_line
from .formats.nexus.document import Block, Document, Part, parts_of
from .formats.options import ReadKeywords, read_options
from .formats.pending import PendingTree
from .formats.requirements import may_refuse
from .formats.stream import TreeStream, check_thinning, open_trees
from .formats.write_options import WriteKeywords, WriteOptions, write_options
from .hosts import as_tree
from .model.tree import Tree
from .unknown_keys import KeyWatch

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _ConvertKeywords(ReadKeywords, WriteKeywords, total=False):
    """The options of reading and of writing."""


def dumps(trees: Any, format: str | None = None, **options: Unpack[WriteKeywords]) -> str:
    """The text of a tree, several trees or a Document. Trees may be any host's.

    `format` is "nwka" (the default), "newick", "nhx", "nexus", "phyloxml", "nexml", "auspice",
    "tsv" or "csv". What it cannot hold is reported in one `LossWarning`. The options:

    program       Write what this needs: "mrbayes", "beast", "paml", "hyphy", "iqtree", "raxml",
                  "figtree", "ape", "qiime2" or "treeviewer". It also picks the format.
    strict        Raise `LossError` rather than lose anything.
    precision     Round floats to this many significant digits.
    keep, drop    Write only these attributes, or all but these.
    label         For a Newick node with both: "auto", "name", "support" or "both".
    marks         False: plain Newick without 95/100, {tags}, #1, gamma and SIMMAP.
    mark_forms    Always in their own form: any of "supports", "hyphy", "paml", "jplace".
    quote         Names: "auto", "needed", "never", "underscores", "always" or "unescaped".
    quote_keys    Attribute keys to put in quotes.
    brackets      Where attributes go: "auto", "before" the colon or "after" the length.
    one_type      True: a key with values of mixed types is text throughout its tree.
    translate     Whether NEXUS has a TRANSLATE table. None: as the document.
    taxa_block    Whether NEXUS has a TAXA block. None: as the document.
    counts_line   True: PAML's first line, with the numbers of tips and trees.
    omit          Leave out and report: any of "attributes", "comments", "internal-names",
                  "supports", "root-length", "negative-lengths", "unary-nodes", "rooting",
                  "weight", "tree-attributes", "blocks".
    require       Refuse other trees: any of "unique-names", "bracketless-names", "binary".
    name_pattern  Refuse tips whose names this regular expression does not match.
    """
    losses: Counter[str] = Counter()
    checked = write_options(options)
    format = chosen_format(format, checked.program)
    return "".join(text_pieces(parts_in(trees, losses), format, checked, losses))


def write(
    trees: Any,
    target: Source,
    format: str | None = None,
    *,
    compression: str | None = None,
    **options: Unpack[WriteKeywords],
) -> None:
    """Write what `dumps` takes to a path or an open file, one tree at a time.

    A path's name gives the format and the compression, and the file is replaced only once the
    new one is complete. `compression` is "gzip", "bzip2", "xz" or "zstd".

    The options, which `help(dumps)` explains: program, strict, precision, keep, drop, label,
    marks, mark_forms, quote, quote_keys, brackets, one_type, translate, taxa_block, counts_line,
    omit, require and name_pattern.
    """
    losses: Counter[str] = Counter()
    checked = write_options(options)
    format = chosen_format(format, checked.program, _path_of(target))
    _write_parts(parts_in(trees, losses), target, format, compression, checked, losses)


def convert_file(
    source: Source,
    target: Source,
    format: str | None = None,
    *,
    burnin: float = 0,
    step: int = 1,
    index: int | None = None,
    compression: str | None = None,
    **options: Unpack[_ConvertKeywords],
) -> None:
    """Stream a file into another format. Takes the options of both `read` and `write`.

    NEXUS to NEXUS keeps every other block. `strict` refuses both repairs and losses. `index` picks
    one of the trees that `burnin` and `step` leave; -1 is the last. With no `format`, a file
    that is written over keeps its own.
    """
    check_thinning(burnin, step)
    if index is not None and (not isinstance(index, int) or isinstance(index, bool)):
        raise TypeError(f"index must be an int, not {index!r}")
    reading, writing = split_options(options)
    with open_trees(source, read_options(reading), burnin, step) as stream:
        parts = whole_parts(stream) if index is None else _parts_with_one_tree(stream, index)
        write_stream(stream, parts, target, format, compression, writing)


def split_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    known = write_options({})._fields
    reading = {key: value for key, value in options.items() if key == "strict" or key not in known}
    return reading, {key: value for key, value in options.items() if key in known}


def whole_parts(stream: TreeStream) -> Iterator[Part]:
    """Each part only once the next is read, since a last comment may yet join the last tree."""
    held: list[Part] = []
    for part in stream.parts():
        yield from held
        # With its cycles broken a written tree is freed at once, not many trees later.
        for node in held[0].nodes() if held and isinstance(held[0], Tree) else ():
            node.parent = None
        held = [part]
    yield from held
    if stream.seen <= stream.skip:
        raise ValueError(f"the burn-in leaves none of the {stream.seen} trees")


def _parts_with_one_tree(stream: TreeStream, index: int) -> Iterator[Part]:
    """The tree at `index`, in its place among the blocks that hold no trees."""
    others: list[Part] = []
    home: list[Part] = []  # The TREES block that is being read.
    last: deque[tuple[int, list[Part]]] = deque(maxlen=max(-index, 1))
    count = 0
    for part in stream.raw_parts():
        if isinstance(part, PendingTree):
            if index < 0 or index == count:
                last.append((len(others), [*home, part.build()]))
            elif last and not home:
                break  # Only NEXUS has more to say after its trees.
            count += 1
        elif isinstance(part, Block) and part.name == "TREES":
            home = [part]
        else:
            others.append(part)
    if not -count <= index < count:
        left = "the source has" if count == stream.seen else "burn-in and thinning leave"
        raise ValueError(f"there is no tree at index {index}: {left} {count}")
    place, chosen = last[0]
    yield from [*others[:place], *chosen, *others[place:]]


def write_stream(
    stream: TreeStream,
    parts: Iterable[Part],
    target: Source,
    format: str | None,
    compression: str | None,
    options: Mapping[str, Any],
) -> None:
    """Write what was made of `stream`. With no `format`, a file written over keeps its own."""
    name, reading, path, kept = stream.buffer.name, stream.buffer.options, _path_of(target), None
    checked = write_options(options)
    if is_same_file(sys.stdin if name == "<stdin>" else name, target):
        if not is_replaced_whole(target):
            raise ValueError("the output is being added to the input, which would never end")
        if format is None:
            kept = format_in_place(path, stream.format, reading.encoding)
            if has_counts_line(path, reading.encoding):
                checked = write_options({"counts_line": True, **options})
    format = chosen_format(format, checked.program, path, kept)
    parts = KeyWatch(support_from=reading.support_from).watched(parts)
    losses = Counter({"jplace placements": int(stream.format == "jplace")})
    _write_parts(parts, target, format, compression, checked, losses)


def _path_of(target: Source) -> str:
    return os.fspath(target) if isinstance(target, (str, os.PathLike)) else ""


def _write_parts(
    parts: Iterable[Part],
    target: Source,
    format: str,
    compression: str | None,
    options: WriteOptions,
    losses: Counter[str],
) -> None:
    pieces = text_pieces(parts, format, options, losses)
    if not (options.strict or may_refuse(options)) or is_replaced_whole(target):
        write_text(pieces, target, compression)
        return
    with Spool() as spool:  # A handle cannot be put back, so a refusal must come first.
        spool.fill(pieces)
        write_text(spool.items(), target, compression)


def text_pieces(
    parts: Iterable[Part], format: str, options: WriteOptions, losses: Counter[str]
) -> Iterator[str]:
    """The text with every option applied. Warnings and refusals come at its end."""
    parts = KeyWatch(keep=options.keep, drop=options.drop).watched(parts)
    return fitted_text(parts, format, options, losses)


def parts_in(trees: Any, losses: Counter[str]) -> Iterable[Part]:
    if isinstance(trees, Document):
        return parts_of(trees)
    return trees_in(trees, losses)


def trees_in(trees: Any, losses: Counter[str] | None = None) -> Iterable[Tree]:
    """One tree or many. A host's tree is iterable too, over its nodes."""
    if isinstance(trees, Document):
        return trees.trees
    if isinstance(trees, (str, bytes)) or not isinstance(trees, Iterable) or host_of(trees):
        return [as_tree(trees, losses)]
    return (as_tree(tree, losses) for tree in trees)
