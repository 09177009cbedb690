"""The one door between the formats and the adapters.

An adapter gets a node's values, and its label and brackets as a host's own reader sees them. It may
hold on to a node's source and hand it back, but only this side of the door looks inside it.
"""

from ..newick.header import is_tree_command
from ..newick.literals import length_number, number, scalar
from ..newick.node_text import Maker, NodeText
from ..newick.reading.tree_text import MISSING_SEMICOLON, TreeText
from ..newick.syntax import Syntax
from .host_text import (
    bodies_in,
    label_fields,
    leading_bodies,
    name_with_brackets,
    node_of_brackets,
    quote_name,
    spell_as,
    taxon_brackets,
    tree_of_brackets,
)
from .into_hosts import fold, may_have_colours, tree_text
from .keyed_values import Keyed, header_values, keyed_values, list_texts
from .nhx_sources import is_all_in, says_all_as_text, source_for
from .node_values import (
    attributes_of,
    colour_of,
    field_keys,
    has_notes,
    is_further_support,
    is_shown_as_support,
    is_spelled,
    last_bracket,
    nhx_fields,
    nhx_fields_in,
    notes_in,
    notes_of,
    support_text,
    values_of,
)
from .snapshots import (
    Kept,
    has_empty_name,
    keep,
    keep_header,
    new_node,
    restore,
    restore_header,
    restore_written,
    syntax_of,
)

__all__ = [
    "MISSING_SEMICOLON",
    "Kept",
    "Keyed",
    "Maker",
    "NodeText",
    "Syntax",
    "TreeText",
    "attributes_of",
    "bodies_in",
    "colour_of",
    "field_keys",
    "fold",
    "has_empty_name",
    "has_notes",
    "header_values",
    "is_all_in",
    "is_further_support",
    "is_shown_as_support",
    "is_spelled",
    "is_tree_command",
    "keep",
    "keep_header",
    "keyed_values",
    "label_fields",
    "last_bracket",
    "leading_bodies",
    "length_number",
    "list_texts",
    "may_have_colours",
    "name_with_brackets",
    "new_node",
    "nhx_fields",
    "nhx_fields_in",
    "node_of_brackets",
    "notes_in",
    "notes_of",
    "number",
    "quote_name",
    "restore",
    "restore_header",
    "restore_written",
    "says_all_as_text",
    "scalar",
    "source_for",
    "spell_as",
    "support_text",
    "syntax_of",
    "taxon_brackets",
    "tree_of_brackets",
    "tree_text",
    "values_of",
]
