"""The public ways to write. They take any library's trees, and so stand above the adapters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from copy import copy
from typing import TYPE_CHECKING, Any

from .adapters.findings import Findings, written_keys
from .adapters.trees import trees_in
from .files.sources import Source
from .formats.nexus.document import Document, Part, parts_of
from .options import OutputFormat, WriteKeywords, WriteOptions
from .writing.fitted_text import chosen_format, text_pieces
from .writing.options import write_options
from .writing.write import path_of, write_parts

if TYPE_CHECKING:
    from typing_extensions import Unpack


def dumps(trees: Any, format: OutputFormat | None = None, **options: Unpack[WriteKeywords]) -> str:
    """Return the text of one tree, many or a `Document`. Trees may be any library's.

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
    quote         Names: "auto", "needed", "never", "underscores", "always", "escaped"
                  or "unescaped".
    quote_keys    Attribute keys to put in quotes.
    brackets      Where attributes go: "auto", "before" the colon or "after" the length.
    one_type      True: a key with values of mixed types is text throughout its tree.
    translate     Whether NEXUS has a TRANSLATE table. None: as the document.
    taxa_block    Whether NEXUS has a TAXA block. None: as the document.
    counts_line   True: PAML's first line, with the numbers of tips and trees.
    omit          Leave out and report: any of "attributes", "comments", "internal-names",
                  "supports", "root-length", "negative-lengths", "unary-nodes", "rooting",
                  "weight", "tree-attributes", "blocks".
    require       Refuse other trees: any of "unique-names", "caseless-names",
                  "bracketless-names", "same-tips", "binary", "caseless-keys", "numeric-prob".
    name_pattern  Refuse tips whose names this regular expression does not match.

    A tree that `program`, `require` or `name_pattern` refuses is a `ValueError`.

    >>> import nwka_bridge as nb
    >>> tree = nb.loads("(a[&rate=0.5]:0.12345,b:1);")
    >>> print(nb.dumps(tree, "nhx", precision=2), end="")
    (a:0.12[&&NHX:rate=0.5],b:1);
    """
    losses: Counter[str] = Counter()
    checked = write_options(options)
    chosen = chosen_format(format, checked.program)
    return "".join(text_pieces(_parts_in(trees, chosen, checked, losses), chosen, checked, losses))


def write(
    trees: Any,
    target: Source,
    format: OutputFormat | None = None,
    *,
    compression: str | None = None,
    **options: Unpack[WriteKeywords],
) -> None:
    """Write one tree, many or a `Document` to a path or an open file. Trees may be any library's.

    A path's suffixes give the `format` and the `compression`, which is "gzip", "bzip2", "xz" or
    "zstd". An open file gets NWKA. A path is replaced only once the new file is complete.

    `help(dumps)` explains the formats, the warnings, the errors and these options: program, strict,
    precision, keep, drop, label, marks, mark_forms, quote, quote_keys, brackets, one_type,
    translate, taxa_block, counts_line, omit, require and name_pattern.

    >>> import nwka_bridge as nb
    >>> nb.write(nb.loads("(a[&rate=0.5],b);"), "tree.nex.gz")
    >>> nb.read("tree.nex.gz").find("a").attributes["rate"]
    0.5
    """
    losses: Counter[str] = Counter()
    checked = write_options(options)
    chosen = chosen_format(format, checked.program, path_of(target))
    write_parts(
        _parts_in(trees, chosen, checked, losses), target, chosen, compression, checked, losses
    )


def _parts_in(
    trees: Any, format: str, options: WriteOptions, losses: Counter[str]
) -> Iterable[Part]:
    findings = Findings(losses, options.strict, written_keys(format, options))
    if not isinstance(trees, Document):
        return trees_in(trees, findings)
    document = copy(trees)  # Some of its trees may have been replaced by a library's.
    document.trees = list(trees_in(trees, findings))
    return parts_of(document)
