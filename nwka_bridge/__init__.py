"""Read, write and convert annotated phylogenetic trees.

Public are the names in `__all__`, here and in `nwka_bridge.prophyle`. The rest is private.

>>> import nwka_bridge as nb
>>> tree = nb.loads("((a:1,b:1)[&posterior=0.9]:1,c:2);")
>>> print(nb.dumps(tree, "nhx"), end="")
((a:1,b:1):1[&&NHX:posterior=0.9],c:2);
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import prophyle as prophyle
    from .adapters.converters import (
        convert,
        diff,
        from_biopython,
        from_dendropy,
        from_ete3,
        from_ete4,
        from_skbio,
        read_ete3,
        read_ete4,
        to_biopython,
        to_dendropy,
        to_ete3,
        to_ete4,
        to_skbio,
    )
    from .adapters.registration import register, unregister
    from .drawing.picture import draw
    from .errors import (
        InputWarning,
        LossError,
        LossWarning,
        OptionWarning,
        ParseError,
        ParseWarning,
    )
    from .formats.nexus.document import Block, Command, Document, Taxon
    from .interop.roundtrip import RoundTrip, assert_roundtrip, roundtrip
    from .model.attributes import Attributes
    from .model.diff import Difference
    from .model.node import Node
    from .model.tree import Tree
    from .output import dumps, write
    from .reading.read import loads, parse, read, read_document
    from .reading.validation import Problem, validate
    from .tables.annotate import JoinReport, annotate, to_records
    from .writing.convert import convert_file
    from .writing.merge import merge_files
    from .writing.split import split_file

__version__ = "0.5.0"

__all__ = [
    "Attributes",
    "Block",
    "Command",
    "Difference",
    "Document",
    "InputWarning",
    "JoinReport",
    "LossError",
    "LossWarning",
    "Node",
    "OptionWarning",
    "ParseError",
    "ParseWarning",
    "Problem",
    "RoundTrip",
    "Taxon",
    "Tree",
    "annotate",
    "assert_roundtrip",
    "convert",
    "convert_file",
    "diff",
    "draw",
    "dumps",
    "from_biopython",
    "from_dendropy",
    "from_ete3",
    "from_ete4",
    "from_skbio",
    "loads",
    "merge_files",
    "parse",
    "read",
    "read_document",
    "read_ete3",
    "read_ete4",
    "register",
    "roundtrip",
    "split_file",
    "to_biopython",
    "to_dendropy",
    "to_ete3",
    "to_ete4",
    "to_records",
    "to_skbio",
    "unregister",
    "validate",
    "write",
]

# Where the names live, lightest first. Each is loaded at first use, to keep the import quick.
_MODULES = (
    "errors",
    "model.tree",
    "model.diff",
    "formats.nexus.document",
    "reading.read",
    "adapters.converters",
    "adapters.registration",
    "reading.validation",
    "output",
    "writing.convert",
    "writing.merge",
    "writing.split",
    "tables.annotate",
    "interop.roundtrip",
    "drawing.picture",
)

if not TYPE_CHECKING:  # Type checkers would take any misspelled name for one of these.

    def __getattr__(name: str) -> object:
        if name == "prophyle":
            return import_module(".prophyle", __name__)
        for module in _MODULES if name in __all__ else ():
            if found := getattr(import_module(f".{module}", __name__), name, None):
                globals()[name] = found
                return found
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__", "prophyle"]
