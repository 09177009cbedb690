"""Files that hold no tree that we read, named for what they are."""

from __future__ import annotations

import re

from ..errors import ParseError
from ..files.buffer import Buffer
from .recognising import is_xml

TNT_TREES = "TNT's trees; in TNT, save them as NEXUS with its `export` command"
_ONE_WORD = re.compile(r"[\w.]+(?::\S*)?")
_BUILD_ONE = "; build a tree from it first, with IQ-TREE or FastTree, say"
_EXPORT_IT = "; export the tree from there as Newick or NEXUS"
_NOT_TREES = [
    (r">", "FASTA" + _BUILD_ONE),
    (r"(?i:clustal|muscle) ", "a Clustal alignment" + _BUILD_ONE),
    (r"# STOCKHOLM", "a Stockholm alignment; its tree, if any, is in the `#=GF NH` lines"),
    (r"#(?i:mega)\b", "MEGA's own format" + _EXPORT_IT),
    (r"##fileformat=VCF", "VCF" + _BUILD_ONE),
    (r"(?i:tread)\b", TNT_TREES),
    (r"(?i:xread|nstates|mxram)\b", "a TNT matrix; search it in TNT, and `export` the trees"),
    (r"#TRE\W", "TreeViewer's binary format, damaged or opened as text; give its path"),
    (r"RD[XA][23]\n|X\n\0\0\0", "R's own format; in R, save the tree with ape::write.tree"),
    (
        r"(?is)<.*<beast\b|<beast\b",
        "BEAST's input; run it, and read the .trees file that it writes",
    ),
    (r"(?is)<.*html", "HTML; download the raw file, not its web page"),
    (r"<", "XML that is neither PhyloXML nor NeXML"),
    (r"%PDF|.PNG\r\n", "a picture or a PDF; ask for the tree file that it was drawn from"),
    (r"\{\\rtf", "RTF; save it as plain text"),
    (r"(?s)[^\0]{1,99}\0{9}.*000", "a tar archive; unpack it first"),
    (r"version https://git-lfs", "a Git LFS pointer; fetch the file with `git lfs pull`"),
]
_RECONCILIATION = (
    "recPhyloXML, a reconciliation; have the program that made it save the gene trees as Newick "
    "or NHX"
)
AUSPICE_1 = "Auspice version 1; export the dataset again with `augur export v2`"
# By the keys that each must have.
_OTHER_JSON = [
    (
        ["branch attributes"],
        'HyPhy\'s results; save the Newick text under "input", "trees" as a file, ending in `;`',
    ),
    (
        ["node_id", "parent_id"],
        "Taxonium's JSONL; read the Newick tree that it was made from, or get one from UShER's "
        "file with `matUtils extract -t`",
    ),
    (["strain", "attr"], AUSPICE_1),
    (["strain", "children"], AUSPICE_1),
    (["color_options"], AUSPICE_1),
]


def looks_like(buffer: Buffer, what: str, offset: int) -> ParseError:
    return buffer.error(f"no tree found: this looks like {what}", offset)


def refuse_other_json(buffer: Buffer) -> None:
    """The buffer holds the whole of a JSON text in which no tree was found."""
    for keys, what in _OTHER_JSON:
        if all(f'"{key}"' in buffer.text for key in keys):
            raise looks_like(buffer, what, buffer.start)


def refuse_other_content(buffer: Buffer, head: str) -> None:
    """`head` is the start of a text that no format has claimed."""
    following = buffer.text[buffer.position + len(head) :][:1]
    if following in ("(", ";", "[") and _ONE_WORD.fullmatch(head):
        return  # A tree's name, or a lone tip.
    if is_xml("recphylo", buffer, head) or is_xml("recgenetree", buffer, head):
        raise looks_like(buffer, _RECONCILIATION, buffer.position)
    for pattern, what in _NOT_TREES if head[:6].upper() != "#NEXUS" else ():
        if re.match(pattern, head):
            raise looks_like(buffer, what, buffer.position)
