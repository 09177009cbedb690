"""One read under DendroPy's own options."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import dendropy
from dendropy.dataio.newickreader import NewickReader
from dendropy.dataio.nexusprocessing import process_comments_for_item
from dendropy.dataio.nexusreader import NexusReader

from ...errors import ParseError, ParseWarning, warn
from ...formats import door
from ...formats.nexus.document import Block
from ...formats.nexus.taxa import names_by_token
from ...formats.pending_tree import PendingTree
from ...options import read_options
from ...reading.stream import TreeStream, open_trees
from ..dropin import host_error, pop_options, underlying
from ..records import DROP_IN, OVERRIDE, UNPARSED, way_text
from .annotations import Pairs
from .back import from_host
from .build import comments_in, maker, note_tree
from .names import note_spelling, share_spelling
from .taxa import Taxa

MALFORMED = NewickReader.NewickReaderMalformedStatementError


class Settings:
    """The options of one read, and the making of DendroPy trees under them."""

    def __init__(self, keywords: dict[str, Any], asked: tuple[str, ...]) -> None:
        """`asked` is empty, or the formats that a program under the override asked for."""
        self.asked = asked
        self.given = dict(keywords)
        self.typed = keywords.pop("typed", False)
        underscores = keywords.get("preserve_underscores", False)
        self.options = read_options(pop_options(keywords) | {"preserve_underscores": underscores})
        self.needs_semicolon = keywords.get("terminating_semicolon_required")
        # DendroPy's own readers check and hold its options, so the defaults are its own.
        self.own_keywords = keywords | {"preserve_underscores": underscores}
        self.nexus = NexusReader(**self.own_keywords)
        self.newick = newick = self.nexus.newick_reader
        extract = newick.extract_comment_metadata
        newick.extract_comment_metadata = extract if callable(extract) else bool(extract)
        self.view = UNPARSED if not extract else OVERRIDE if asked else DROP_IN
        self.rules = {"as_host": True} if asked else {}
        self.shows_names = True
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
        nexus_error = NexusReader.NotNexusFileError
        try:
            with open_trees(underlying(handle), self.options, on_repair=self._repair) as stream:
                nexus_error = NexusReader.NexusReaderError
                yield stream
        except ParseError as error:
            if self.asked:  # DendroPy's own reader has the last word.
                raise
            raise host_error(error, MALFORMED, nexus_error) from None

    def _repair(self, repair: ParseWarning) -> None:
        if repair.message != door.MISSING_SEMICOLON or self.needs_semicolon is None:
            warn(repair)
        elif self.needs_semicolon:
            raise ParseError(*repair.args)

    def declare(self, block: Block, namespace: Any) -> None:
        """Add the taxa of a TAXA block or a TRANSLATE command."""
        if not self.newick.suppress_internal_node_taxa:  # Then a clade's number is a taxon's too.
            self._inner_names = names_by_token(block)
        declared, extract = door.declared_taxa(block), self.newick.extract_comment_metadata
        made = self.taxa(namespace).declare(taxon.label for taxon in declared)
        way = way_text(self.view, self.typed, door.Syntax.of(self.options))
        for taxon, host in zip(declared, made, strict=True):
            note_spelling(host, (taxon.source, way))
            if taxon.brackets:
                process_comments_for_item(host, taxon.brackets, extract)

    def fill(self, host_tree: Any, pending: PendingTree, remarks: list[str]) -> Any:
        text = door.tree_text(pending, **self.rules)
        named: list[Any] = []
        make = maker(host_tree, self.newick, self.view, self.typed, text.syntax, named)
        text.make(make, dendropy.Node)
        self._give_taxa(named, host_tree.taxon_namespace, text)
        self._describe(host_tree, text)
        process_comments_for_item(host_tree, remarks, self.newick.extract_comment_metadata)
        if self.newick.is_parse_jplace_tokens:
            _number_edges(host_tree)
        if self.newick.finish_node_fn is not None:
            for host in host_tree.postorder_node_iter():
                self.newick.finish_node_fn(host)
        return host_tree

    def _give_taxa(self, hosts: list[Any], namespace: Any, text: door.TreeText) -> None:
        for host in hosts if self._inner_names else ():
            if host._child_nodes:
                host.taxon = self._inner_names.get(host.taxon, host.taxon)
        labels, taxa = [host.taxon for host in hosts], self.taxa(namespace)
        labels = taxa.by_number(labels) if text.syntax.nexus else labels
        # A program may count on DendroPy's refusal, as SumTrees does.
        if self.asked and (label := taxa.repeated(labels)) is not None:
            raise text.buffer.error(f"the taxon {label!r} is in this tree twice", text.start)
        for host, taxon in zip(hosts, taxa.for_labels(labels), strict=True):
            host.taxon = taxon
            share_spelling(host, taxon, text.syntax.nexus)

    def _describe(self, host_tree: Any, text: door.TreeText) -> None:
        """Set the tree's rooting, weight, label, comments and annotations."""
        header, brackets = text.header, [*text.brackets, *text.after]
        settings, extract = self.newick, self.newick.extract_comment_metadata
        token = {True: "&R", False: "&U", None: ""}[header.rooted if header else None]
        host_tree.is_rooted = settings._parse_tree_rooting_state(token)
        if settings.store_tree_weights:
            has_weight = header is not None and header.weight is not None
            host_tree.weight = (
                header and header.weight if has_weight else settings.default_tree_weight
            )
        if header is None:
            return
        host_tree.label = header.name
        header.name = header.name and (text.name_in_file or header.name)
        # Unless weights are asked for, DendroPy leaves `[&W 1]` among the comments.
        unread = [] if settings.store_tree_weights else [b for b in brackets if b[1:2] in "Ww"]
        brackets = [body for body in brackets if body in unread or not door.is_tree_command(body)]
        pairs: Pairs = []
        if extract is True:
            host_tree.comments = comments_in(brackets)
            pairs = door.tree_annotations(header, self.typed, bool(self.asked))
        else:
            process_comments_for_item(host_tree, brackets, extract)
            if extract:
                header.attributes.clear()
        note_tree(host_tree, header, pairs, self.shows_names)


def _number_edges(host_tree: Any) -> None:
    nodes = from_host(host_tree, Counter()).postorder()
    for node, host in zip(nodes, host_tree.postorder_node_iter(), strict=True):
        if isinstance(edge_number := node.attributes.get("edge_number"), int):
            host.edge.edge_number = edge_number
            vars(host_tree).setdefault("edge_index", []).insert(edge_number, host.edge)
