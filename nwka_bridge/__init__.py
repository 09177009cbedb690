"""Read, write and convert annotated phylogenetic trees.

Public are the names in `__all__`, here and in `nwka_bridge.prophyle`. The rest is private.
"""

from .errors import LossError, LossWarning, ParseError, ParseWarning
from .formats.nexus.document import Block, Command, Document, Taxon
from .hosts import (
    convert,
    diff,
    from_biopython,
    from_dendropy,
    from_ete3,
    from_ete4,
    read_ete3,
    read_ete4,
    to_biopython,
    to_dendropy,
    to_ete3,
    to_ete4,
)
from .model.attributes import Attributes
from .model.diff import Difference
from .model.node import Node
from .model.tree import Tree
from .reading import loads, parse, read, read_document
from .registration import register, unregister
from .tables import JoinReport, annotate, to_records
from .writing import convert_file, dumps, write

__version__ = "0.1.0"
