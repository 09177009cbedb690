"""The one door between the formats and what the adapters share.

An adapter asks for two things: a node as its host should show it, and the node again from what the
host shows now. What serves only one host is in that host's folder.
"""

from ..newick.header import is_tree_command as is_tree_command
from ..newick.literals import number as number
from ..newick.node_text import Maker as Maker
from ..newick.node_text import NodeText as NodeText
from ..newick.reading.tree_text import TreeText as TreeText
from ..newick.syntax import Syntax as Syntax
from .host_text import bodies_in as bodies_in
from .host_text import label_fields as label_fields
from .host_text import node_of_brackets as node_of_brackets
from .host_text import spell_as as spell_as
from .host_text import tree_of_brackets as tree_of_brackets
from .host_values import name_numbered_clades as name_numbered_clades
from .host_values import node_of_values as node_of_values
from .host_values import relabel as relabel
from .host_values import set_value as set_value
from .into_hosts import tree_text as tree_text
from .names import quoted as quoted
from .names import unquoted as unquoted
from .node_values import notes_of as notes_of
from .node_values import value_of as value_of
from .snapshots import Kept as Kept
from .snapshots import keep as keep
from .snapshots import keep_header as keep_header
from .snapshots import node_in as node_in
from .snapshots import restore as restore
from .snapshots import restore_header as restore_header
