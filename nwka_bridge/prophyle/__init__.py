"""ProPhyle's trees in and out, and its results on the tree. None of it needs ETE."""

from .assignments import ReadCounts, annotate
from .preparation import InvalidTreeError, prepare, write_tree
from .reports import read_kraken_report, read_metaphlan_report, read_report
from .tree_rules import validate
from .trees import read_tree, sequence_files

__all__ = [
    "InvalidTreeError",
    "ReadCounts",
    "annotate",
    "prepare",
    "read_kraken_report",
    "read_metaphlan_report",
    "read_report",
    "read_tree",
    "sequence_files",
    "validate",
    "write_tree",
]
