"""Building DendroPy trees as its own reader does, under its own options."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..collector import CollectorPaused
from ..errors import ParseError, ParseWarning, require, warn
from ..formats.newick.entries import LENGTH
from ..formats.newick.header import TreeBrackets, bracket_bodies, is_tree_command
from ..formats.newick.statement import MISSING_SEMICOLON
from ..formats.nexus.document import Block
from ..formats.nexus.taxa import names_by_token
from ..formats.options import read_options
from ..formats.pending import PendingTree
from ..formats.stream import TreeStream, open_trees
from ..model.node import Node
from ..model.tree import Tree
from .dendropy import NATIVE, UNSHOWN, node_maker, note_tree
from .dendropy_taxa import Taxa
from .dendropy_values import LazyAnnotations, Slots, annotate, entry_slots, native_pairs
from .dropin import (
    brackets_of,
    host_label,
    pop_options,
    raised_as,
    reading_of,
    underlying,
)
from .records import mirror, recorder

dataio: Any = require("dendropy.dataio", "dendropy")
_NewickReader = dataio.newickreader.NewickReader
_NexusReader = dataio.nexusreader.NexusReader
process_comments = dataio.nexusprocessing.process_comments_for_item
_ERRORS = _NewickReader.NewickReaderMalformedStatementError, _NexusReader.NexusReaderError


class Settings:
    """The options of one read, and the making of DendroPy trees under them."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        self.typed = keywords.pop("typed", False)
        underscores = keywords.get("preserve_underscores", False)
        self.options = read_options(pop_options(keywords) | {"preserve_underscores": underscores})
        self.needs_semicolon = keywords.get("terminating_semicolon_required")
        # DendroPy's own readers check and hold its options, so the defaults are its own.
        self.nexus = _NexusReader(**keywords, preserve_underscores=underscores)
        self.newick = self.nexus.newick_reader
        self._taxa: dict[int, Taxa] = {}
        self._inner_names: dict[str, str] = {}

    def taxa(self, namespace: Any) -> Taxa:
        if id(namespace) not in self._taxa:
            fold_case = not self.newick.case_sensitive_taxon_labels
            self._taxa[id(namespace)] = Taxa(namespace, fold_case)
        return self._taxa[id(namespace)]

    @contextmanager
    def opened(self, handle: Any) -> Iterator[TreeStream]:
        self._inner_names = {}
        with (
            raised_as(*_ERRORS),
            open_trees(underlying(handle), self.options, on_repair=self._repair) as stream,
        ):
            yield stream

    def _repair(self, repair: ParseWarning) -> None:
        if repair.message != MISSING_SEMICOLON or self.needs_semicolon is None:
            warn(repair)
        elif self.needs_semicolon:
            raise ParseError(*repair.args)

    def declare(self, block: Block, namespace: Any) -> None:
        """Add the taxa of a TAXA block or a TRANSLATE command."""
        if not self.newick.suppress_internal_node_taxa:  # Then a clade's number is a taxon's too.
            self._inner_names = names_by_token(block)
        labels = [taxon.name for taxon in block._taxa] or block._translation.values()
        made = self.taxa(namespace).declare(labels)
        for taxon, host in zip(block._taxa, made, strict=False):
            if taxon.attributes or taxon.comments:
                bodies = [body for body, _ in bracket_bodies(taxon.attributes._source, 0, 100)[0]]
                process_comments(
                    host, bodies + taxon.comments, self.newick.extract_comment_metadata
                )

    def fill(self, host_tree: Any, text: PendingTree) -> Any:
        with CollectorPaused():
            tree = text.build()
            if self._inner_names:
                self._name_clades(tree)
            jplace = self.newick.is_parse_jplace_tokens
            waiting: list[Any] = []
            mirror(tree.root, self._maker(host_tree, waiting), consume=not jplace)
            self._give_taxa(waiting, host_tree.taxon_namespace)
            self._describe_tree(host_tree, tree, list(text.brackets))
            if jplace:
                _number_edges(host_tree, tree)
        if self.newick.finish_node_fn is not None:
            for host in host_tree.postorder_node_iter():
                self.newick.finish_node_fn(host)
        return host_tree

    def _name_clades(self, tree: Tree) -> None:
        for node in tree.nodes():
            token = host_label(node, reading_of(node))[1] if node._children else None
            if token is not None and token in self._inner_names:
                node.name, node.support = self._inner_names[token], None

    def _give_taxa(self, hosts: list[Any], namespace: Any) -> None:
        taxa = self.taxa(namespace).for_labels([host.taxon for host in hosts])
        for host, taxon in zip(hosts, taxa, strict=True):
            host.taxon = taxon

    def _maker(self, host_tree: Any, waiting: list[Any]) -> Callable[[Node, Any], Any]:
        """A node that is to have a taxon holds its label there, and joins `waiting`."""
        new_child, record_of = node_maker(host_tree), recorder(self.typed)
        settings, typed = self.newick, self.typed
        tip_taxa, inner_taxa = (
            not settings.suppress_leaf_node_taxa,
            not settings.suppress_internal_node_taxa,
        )
        on_edges, extract = (
            settings.is_assign_internal_labels_to_edges,
            settings.extract_comment_metadata,
        )
        plain_lengths = settings.edge_length_type is float and not settings.suppress_edge_lengths
        mode = NATIVE if extract and not callable(extract) else UNSHOWN

        # With a function of the caller's, that says what the attributes are.
        keeps_records = not callable(extract)

        def make(node: Node, parent: Any) -> Any:
            host = new_child(parent)
            reading = reading_of(node) if node._notes else None
            label, source = node._name, node._source
            annotated = "[" in source
            if node._children and (reading or (annotated and node._support is not None)):
                label, support = host_label(node, reading)
                label = support if label is None else label
            elif node._support is not None and node._children:
                label = source.partition(":")[0][1:]
            if label is None:
                pass
            elif inner_taxa if node._children else tip_taxa:
                host.taxon = label
                waiting.append(host)
            elif on_edges:
                host._edge._label = label
            else:
                host._label = label
            length = host._edge.length = node._length if plain_lengths else self._length(node)
            comments = None
            if mode == UNSHOWN:
                process_comments(host, brackets_of(node, reading), extract)
                comments = host.comments[:]
            elif reading:
                if pairs := native_pairs(node, reading, typed):
                    annotate(host, pairs)
                comments = _native_comments(reading.brackets, reading.comments)
                host.comments = comments[:]
            if keeps_records:
                host._nwka = record = record_of(node, mode, label, length, comments)
                if annotated and comments is None:
                    host._annotations = LazyAnnotations(host, record)
            return host

        return make

    def _length(self, node: Node) -> Any:
        if node._length is None or self.newick.suppress_edge_lengths:
            return None
        text = node._decoder.read(node._source).fields[LENGTH].text  # type: ignore[union-attr]
        try:
            return self.newick.edge_length_type(text)
        except ValueError:
            raise _ERRORS[0](message=f"Invalid edge length: '{text}'") from None

    def _describe_tree(self, host_tree: Any, tree: Tree, brackets: list[str]) -> None:
        settings = self.newick
        host_tree.label = tree.name
        token = {True: "&R", False: "&U", None: ""}[tree.rooted]
        host_tree.is_rooted = settings._parse_tree_rooting_state(token)
        if settings.store_tree_weights:
            host_tree.weight = settings.default_tree_weight if tree.weight is None else tree.weight
        # Unless weights are asked for, DendroPy leaves `[&W 1]` among the comments.
        unread = [] if settings.store_tree_weights else [b for b in brackets if b[1:2] in "Ww"]
        brackets = [body for body in brackets if body in unread or not is_tree_command(body)]
        slots: Slots = []
        if settings.extract_comment_metadata is True:
            entries = TreeBrackets(self.options.max_nesting).entries(tree.attributes._source)
            slots = entry_slots({entry: key for key, entry in entries.items()}, self.typed)
            host_tree.comments = _native_comments(brackets, tree.comments + unread)
        else:
            process_comments(host_tree, brackets, settings.extract_comment_metadata)
            if callable(settings.extract_comment_metadata):
                tree.attributes.clear()
        note_tree(host_tree, tree, slots, NATIVE)


def _native_comments(brackets: list[str], comments: list[str]) -> list[str]:
    """To DendroPy, every bracket without `&` is a comment too."""
    known = set(comments)
    return [body for body in brackets if not body.startswith("&") or body in known]


def _number_edges(host_tree: Any, tree: Tree) -> None:
    for node, host in zip(tree.postorder(), host_tree.postorder_node_iter(), strict=True):
        if isinstance(edge_number := node.attributes.get("edge_number"), int):
            host.edge.edge_number = edge_number
            vars(host_tree).setdefault("edge_index", []).insert(edge_number, host.edge)
