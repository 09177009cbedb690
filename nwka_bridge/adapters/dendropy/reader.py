"""The drop-in reader and yielder for DendroPy."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from dendropy import dataio
from dendropy.dataio.nexusprocessing import process_comments_for_item as process_comments

from ...files.sources import source_name
from ...formats import door
from ...formats.nexus.document import Block, Remark
from ...formats.pending_tree import PendingTree
from ..dropin import parts_for, text_of_other_format, with_fallback
from .settings import MALFORMED, Settings
from .writer import Writer

_ERRORS = MALFORMED, dataio.nexusreader.NexusReader.NexusReaderError
_PARTS_OF_DATA_SET = ("taxon_namespaces", "tree_lists", "char_matrices", "comments", "annotations")


class Reader(dataio.ioservice.DataReader):  # type: ignore[misc]
    asked: tuple[str, ...] = ()  # Under the override, the formats of the schema that it serves.
    own: Any = None  # And DendroPy's own class for that schema.

    def __init__(self, **keywords: Any) -> None:
        super().__init__()
        self.settings = Settings(keywords, self.asked)
        self.attached_taxon_namespace = self.settings.nexus.attached_taxon_namespace

    def _read(
        self,
        stream: Any,
        taxon_namespace_factory: Any = None,
        tree_list_factory: Any = None,
        char_matrix_factory: Any = None,
        state_alphabet_factory: Any = None,
        global_annotations_target: Any = None,
    ) -> Any:
        factories = taxon_namespace_factory, tree_list_factory, char_matrix_factory
        arguments = *factories, state_alphabet_factory, global_annotations_target
        target = global_annotations_target
        # What we add to, with its size before, so that DendroPy's own reader can start afresh.
        parts = [getattr(target, part) for part in _PARTS_OF_DATA_SET if target is not None]
        self._sizes = [(part, len(part)) for part in parts]
        if not self.asked:
            return self._read_ours(stream, arguments)

        def ours() -> Iterator[Any]:
            yield self._read_ours(stream, arguments)

        def own() -> Iterator[Any]:
            for part, size in self._sizes:
                while len(part) > size:
                    part.pop()
            yield self._read_own(stream, arguments, self.settings.given)

        return next(with_fallback(stream, ours(), own, *_ERRORS))

    def _read_own(self, stream: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        own = self.own(**keywords)
        own.attached_taxon_namespace = self.attached_taxon_namespace
        return own._read(stream, *arguments)

    def _read_ours(self, stream: Any, arguments: tuple[Any, ...]) -> Any:
        """`arguments` are those of `_read`."""
        _, tree_list_factory, *_, global_annotations_target = arguments
        settings, nexus = self.settings, self.settings.nexus
        nexus.attached_taxon_namespace = self.attached_taxon_namespace

        def hand_over(text: str, last_line: int = 1) -> Any:
            """DendroPy reads a block, moved down so that its errors name the file's own lines."""
            blocks = io.StringIO("#NEXUS " + "\n" * (last_line - 1 - text.count("\n")) + text)
            blocks.name = source_name(stream)
            return nexus._read(blocks, *arguments)

        hand_over("")
        # `Tree.get` wipes the label that a tree was read with, and nobody means to clear it.
        settings.shows_names = "Tree._parse" not in getattr(tree_list_factory, "__qualname__", "")
        namespaces: dict[Block | None, Any] = {}
        block = trees = None
        remarks: list[str] = []
        with settings.opened(stream) as source:
            if other := text_of_other_format(source, self.asked):
                return self._read_own(other, arguments, settings.own_keywords)
            for part in parts_for(source, bool(self.asked), source.format != "nexus"):
                if isinstance(part, Remark):
                    remarks += door.leading_bodies(part)
                elif isinstance(part, Block) and self._is_dendropys(part):
                    hand_over(part.text, source.buffer.locate(source.buffer.position)[0])
                elif isinstance(part, Block):
                    block, trees = part, None
                    self._take_block(part, namespaces, global_annotations_target)
                elif not nexus.exclude_trees:
                    if trees is None:  # What stands before a block's first tree is the block's.
                        trees = self._new_tree_list(block, namespaces)
                        process_comments(trees, remarks, nexus.extract_comment_metadata)
                        remarks = []
                    settings.fill(trees.new_tree(), part, remarks)
                    remarks = []
        return self.Product(nexus._taxon_namespaces, nexus._tree_lists, nexus._char_matrices)

    def _is_dendropys(self, block: Block) -> bool:
        """Whether DendroPy's own reader is to read a block. It refuses a matrix with no rows."""
        nexus = self.settings.nexus
        if block.name in ("TAXA", "TREES"):
            return block.name == "TAXA" and nexus.exclude_trees
        matrix = block.command("matrix")
        wanted = not nexus.exclude_chars or nexus.store_ignored_blocks
        return wanted and (matrix is None or bool(matrix.text.strip()))

    def _take_block(self, block: Block, namespaces: dict[Block | None, Any], target: Any) -> None:
        nexus = self.settings.nexus
        before = [block._begin]
        if block.name == "TAXA":
            before += (command.leading for command in block.commands)
        process_comments(
            target,
            [body for text in before for body in door.leading_bodies(text)],
            nexus.extract_comment_metadata,
        )
        if block.name == "TAXA" and block._taxa:
            namespaces[block] = nexus._new_taxon_namespace(block._title)
            nexus._file_specified_ntax = len(block._taxa)
            self.settings.declare(block, namespaces[block])

    def _new_tree_list(self, block: Block | None, namespaces: dict[Block | None, Any]) -> Any:
        nexus = self.settings.nexus
        namespace = namespaces.get(block and block._linked)
        if namespace is None:
            known = nexus._taxon_namespaces
            namespace = known[-1] if known else nexus._new_taxon_namespace()
        trees = nexus._new_tree_list(namespace, block and block._title)
        self._sizes.append((trees, len(trees)))
        if block is not None:
            self.settings.declare(block, namespace)
            leading = "".join(command.leading for command in block.commands)
            process_comments(trees, door.leading_bodies(leading), nexus.extract_comment_metadata)
        return trees


class Yielder(dataio.ioservice.TreeDataYielder):  # type: ignore[misc]
    asked: tuple[str, ...] = ()
    own: Any = None

    def __init__(
        self, files: Any = None, taxon_namespace: Any = None, tree_type: Any = None, **keywords: Any
    ) -> None:
        super().__init__(files=files, taxon_namespace=taxon_namespace, tree_type=tree_type)
        self.settings = Settings(keywords, self.asked)

    def _yield_items_from_stream(self, stream: Any) -> Iterator[Any]:
        if not self.asked:
            return self._our_trees(stream)
        own = partial(self._own_trees, stream, self.settings.given)
        return with_fallback(stream, self._our_trees(stream), own, *_ERRORS)

    def _own_trees(self, stream: Any, keywords: dict[str, Any]) -> Any:
        own = self.own(taxon_namespace=self.taxon_namespace, tree_type=self.tree_type, **keywords)
        return own._yield_items_from_stream(stream)

    def _our_trees(self, stream: Any) -> Iterator[Any]:
        with self.settings.opened(stream) as source:
            if other := text_of_other_format(source, self.asked):
                yield from self._own_trees(other, self.settings.own_keywords)
                return
            for part in parts_for(source, bool(self.asked), source.format != "nexus"):
                if isinstance(part, PendingTree):
                    yield self.settings.fill(self.tree_factory(), part, [])
                elif isinstance(part, Block) and part.name in ("TAXA", "TREES"):
                    self.settings.declare(part, self.taxon_namespace)


def register(override: bool) -> Callable[[], None]:
    registry = dataio._IO_SERVICE_REGISTRY
    replaced = {
        schema: registry[schema] for schema in ("newick", "nexus", "nexus/newick") if override
    }
    dataio.register_service("nwka", Reader, Writer, Yielder)
    for schema, own in replaced.items():
        asked = tuple(schema.split("/"))
        reader = own.reader and type("Reader", (Reader,), {"asked": asked, "own": own.reader})
        yielder = type("Yielder", (Yielder,), {"asked": asked, "own": own.tree_yielder})
        dataio.register_service(schema, reader, own.writer, yielder)

    def undo() -> None:
        del registry["nwka"]
        for schema, own in replaced.items():
            registry[schema] = own

    return undo
