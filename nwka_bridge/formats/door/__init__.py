"""The one door between the formats and the adapters.

An adapter asks for two things: a node as its host should show it, and the node again from what the
host shows now. It may hold on to a node's source and hand it back, but only this side of the door
looks inside it.
"""

from ..newick.header import is_tree_command as is_tree_command
from ..newick.literals import number as number
from ..newick.literals import scalar as scalar
from ..newick.node_text import Maker as Maker
from ..newick.node_text import NodeText as NodeText
from ..newick.reading.tree_text import MISSING_SEMICOLON as MISSING_SEMICOLON
from ..newick.reading.tree_text import TreeText as TreeText
from ..newick.syntax import Syntax as Syntax
from .annotations import node_annotations as node_annotations
from .annotations import tree_annotations as tree_annotations
from .host_text import bodies_in as bodies_in
from .host_text import label_fields as label_fields
from .host_text import leading_bodies as leading_bodies
from .host_text import name_with_brackets as name_with_brackets
from .host_text import node_of_brackets as node_of_brackets
from .host_text import spell_as as spell_as
from .host_text import tree_of_brackets as tree_of_brackets
from .host_values import name_numbered_clades as name_numbered_clades
from .host_values import node_of_values as node_of_values
from .host_values import set_value as set_value
from .host_values import texts_that_say_all as texts_that_say_all
from .host_values import values_say_all as values_say_all
from .into_hosts import declared_taxa as declared_taxa
from .into_hosts import tree_text as tree_text
from .names import name_in_file as name_in_file
from .names import quoted as quoted
from .names import spell_name as spell_name
from .names import unquoted as unquoted
from .node_values import attributes_of as attributes_of
from .node_values import colour_of as colour_of
from .node_values import last_bracket as last_bracket
from .node_values import nhx_fields as nhx_fields
from .node_values import notes_of as notes_of
from .node_values import support_text as support_text
from .snapshots import Kept as Kept
from .snapshots import keep as keep
from .snapshots import keep_header as keep_header
from .snapshots import restore as restore
from .snapshots import restore_header as restore_header
