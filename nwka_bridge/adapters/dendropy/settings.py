"""One read under DendroPy's own options."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import dendropy
from dendropy.dataio.newickreader import NewickReader
from dendropy.dataio.nexusprocessing import process_comments_for_item
from dendropy.dataio.nexusreader import NexusReader

from ...errors import ParseError, ParseWarning, warn
from ...formats import door
from ...formats.newick.reading.tree_text import MISSING_SEMICOLON
from ...formats.nexus.document import Block
from ...formats.nexus.taxa import names_by_token
from ...formats.pending_tree import PendingTree
from ...formats.readers import RawPart
from ...options import read_options
from ...reading.stream import TreeStream, open_trees
from ..dropin import host_error, pop_options, underlying
from ..findings import Findings
from ..inward import tree_of
from ..outward import Builder
from ..record import DROP_IN, OVERRIDE, UNPARSED, route_text
from .annotations import Pairs, comments_in
from .blocks import declared_taxa
from .host import Dendropy
from .names import give_taxa, note_spelling, share_spelling
from .native_annotations import tree_annotations
from .node_options import wrap_for
from .taxa import Taxa
from .trees import note_tree

MALFORMED = NewickReader.NewickReaderMalformedStatementError


class Settings:
    """The options of one read, and the making of DendroPy trees under them."""

    maker = DROP_IN

    def __init__(self, keywords: dict[str, Any]) -> None:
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
        self.is_override = self.maker == OVERRIDE
        self.maker = self.maker if extract else UNPARSED
        self.shows_names = True
        self._taxa: dict[int, Taxa] = {}
        self._inner_names: dict[str, str] = {}

    def taxa(self, namespace: Any) -> Taxa:
        if id(namespace) not in self._taxa:
            fold_case = not self.newick.case_sensitive_taxon_labels
            self._taxa[id(namespace)] = Taxa(namespace, fold_case, is_exact=self.is_override)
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
            if self.is_override:  # DendroPy's own reader has the last word.
                raise
            raise host_error(error, MALFORMED, nexus_error) from None

    def parts_of(self, source: TreeStream) -> Iterator[RawPart]:
        """A file's trees and blocks. To DendroPy, NEXUS with no tree is no error."""
        return source.raw_parts(source.format != "nexus")

    def _repair(self, repair: ParseWarning) -> None:
        if repair.message != MISSING_SEMICOLON or self.needs_semicolon is None:
            warn(repair)
        elif self.needs_semicolon:
            raise ParseError(*repair.args)

    def declare(self, block: Block, namespace: Any) -> None:
        """Add the taxa of a TAXA block or a TRANSLATE command."""
        if not self.newick.suppress_internal_node_taxa:  # Then a clade's number is a taxon's too.
            self._inner_names = names_by_token(block)
        declared, extract = declared_taxa(block), self.newick.extract_comment_metadata
        made = self.taxa(namespace).declare(taxon.label for taxon in declared)
        route = route_text(self.maker, self.typed, door.Syntax.of(self.options))
        for taxon, native in zip(declared, made, strict=True):
            note_spelling(native, (taxon.source, route))
            if taxon.brackets:
                process_comments_for_item(native, taxon.brackets, extract)

    def fill(self, tree: Any, pending: PendingTree, remarks: list[str]) -> Any:
        """Build a tree of the file in an empty one of DendroPy's. `remarks` stood before it."""
        text = door.tree_text(pending, **({"as_host": True} if self.is_override else {}))
        host = Dendropy()
        host.start(tree)
        builder = Builder(host, dendropy.Node, self.typed, lends=False)
        builder.from_text(text, self.maker, wrap_for(self.newick, host.named))
        self._give_taxa(host.named, tree.taxon_namespace, text)
        self._describe(tree, text)
        if remarks:
            process_comments_for_item(tree, remarks, self.newick.extract_comment_metadata)
        if self.newick.is_parse_jplace_tokens:
            _number_edges(tree)
        if self.newick.finish_node_fn is not None:
            for native in tree.postorder_node_iter():
                self.newick.finish_node_fn(native)
        return tree

    def _give_taxa(self, natives: list[Any], namespace: Any, text: door.TreeText) -> None:
        for native in natives if self._inner_names else ():
            if native._child_nodes:
                native.taxon = self._inner_names.get(native.taxon, native.taxon)
        labels, taxa = [native.taxon for native in natives], self.taxa(namespace)
        labels = taxa.by_number(labels) if text.syntax.nexus else labels
        # A program may count on DendroPy's refusal, as SumTrees does.
        if self.is_override and (label := taxa.repeated(labels)) is not None:
            raise text.buffer.error(f"the taxon {label!r} is in this tree twice", text.start)
        give_taxa(natives, taxa.for_labels(labels))
        names = "".join(labels)
        for native in natives if " " in names or "_" in names else ():
            share_spelling(native, text.syntax.nexus)

    def _describe(self, tree: Any, text: door.TreeText) -> None:
        """Set the tree's rooting, weight, label, comments and annotations."""
        header, brackets = text.header, [*text.brackets, *text.after]
        settings, extract = self.newick, self.newick.extract_comment_metadata
        token = {True: "&R", False: "&U", None: ""}[header.rooted if header else None]
        tree.is_rooted = settings._parse_tree_rooting_state(token)
        if settings.store_tree_weights:
            has_weight = header is not None and header.weight is not None
            tree.weight = header and header.weight if has_weight else settings.default_tree_weight
        if header is None:
            return
        tree.label = header.name
        header.name = header.name and (text.name_in_file or header.name)
        # Unless weights are asked for, DendroPy leaves `[&W 1]` among the comments.
        unread = [] if settings.store_tree_weights else [b for b in brackets if b[1:2] in "Ww"]
        brackets = [body for body in brackets if body in unread or not door.is_tree_command(body)]
        pairs: Pairs = []
        if extract is True:
            tree.comments = list(comments_in(brackets))
            pairs = tree_annotations(header, self.typed, self.is_override)
        else:
            process_comments_for_item(tree, brackets, extract)
            if extract:
                header.attributes.clear()
        note_tree(tree, header, pairs, self.shows_names)


def _number_edges(tree: Any) -> None:
    nodes = tree_of(Dendropy(), tree, Findings()).postorder()
    for node, native in zip(nodes, tree.postorder_node_iter(), strict=True):
        if isinstance(edge_number := node.attributes.get("edge_number"), int):
            native.edge.edge_number = edge_number
            vars(tree).setdefault("edge_index", []).insert(edge_number, native.edge)
