"""The one door between the formats and the adapters.

An adapter gets a node's values, and its label and brackets as a host's own reader sees them. It may
hold on to a node's source and hand it back, but only this side of the door looks inside it.
"""

from ..newick.header import is_tree_command as is_tree_command
from ..newick.literals import number as number
from ..newick.literals import scalar as scalar
from ..newick.node_text import Maker as Maker
from ..newick.node_text import NodeText as NodeText
from ..newick.reading.tree_text import MISSING_SEMICOLON as MISSING_SEMICOLON
from ..newick.reading.tree_text import TreeText as TreeText
from ..newick.syntax import Syntax as Syntax
from .host_text import bodies_in as bodies_in
from .host_text import label_fields as label_fields
from .host_text import leading_bodies as leading_bodies
from .host_text import name_with_brackets as name_with_brackets
from .host_text import node_of_brackets as node_of_brackets
from .host_text import quote_name as quote_name
from .host_text import spell_as as spell_as
from .host_text import tree_of_brackets as tree_of_brackets
from .into_hosts import fold as fold
from .into_hosts import may_have_colours as may_have_colours
from .into_hosts import tree_text as tree_text
from .keyed_values import Keyed as Keyed
from .keyed_values import header_values as header_values
from .keyed_values import keyed_values as keyed_values
from .keyed_values import list_texts as list_texts
from .nhx_sources import says_all_as_text as says_all_as_text
from .nhx_sources import source_for as source_for
from .node_values import attributes_of as attributes_of
from .node_values import colour_of as colour_of
from .node_values import field_keys as field_keys
from .node_values import has_notes as has_notes
from .node_values import is_further_support as is_further_support
from .node_values import is_shown_as_support as is_shown_as_support
from .node_values import is_spelled as is_spelled
from .node_values import last_bracket as last_bracket
from .node_values import nhx_fields as nhx_fields
from .node_values import notes_in as notes_in
from .node_values import notes_of as notes_of
from .node_values import support_text as support_text
from .node_values import values_of as values_of
from .snapshots import Kept as Kept
from .snapshots import keep as keep
from .snapshots import keep_header as keep_header
from .snapshots import new_node as new_node
from .snapshots import restore as restore
from .snapshots import restore_header as restore_header
from .snapshots import syntax_of as syntax_of
