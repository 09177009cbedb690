"""The drop-in reader and yielder for DendroPy."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from typing import Any

from dendropy import dataio
from dendropy.dataio.nexusprocessing import process_comments_for_item as process_comments

from ...files.sources import source_name
from ...formats.nexus.document import Block, Remark
from ...formats.pending_tree import PendingTree
from ...reading.stream import TreeStream
from .blocks import leading_bodies
from .settings import Settings
from .writer import Writer


class Reader(dataio.ioservice.DataReader):  # type: ignore[misc]
    """Serves `Tree.get`, `TreeList.get` and `DataSet.get`."""

    settings_class = Settings

    def __init__(self, **keywords: Any) -> None:
        super().__init__()
        self.settings = self.settings_class(keywords)
        self.attached_taxon_namespace = self.settings.nexus.attached_taxon_namespace
        self.sizes: list[tuple[Any, int]] = []  # Each list that we add to, with its size before.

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
        self.sizes, self._name = [], source_name(stream)
        return self.read_with(
            stream, (*factories, state_alphabet_factory, global_annotations_target)
        )

    def read_with(self, stream: Any, arguments: tuple[Any, ...]) -> Any:
        """`arguments` are the rest of those that DendroPy gives to `_read`."""
        self.settings.nexus.attached_taxon_namespace = self.attached_taxon_namespace
        self._hand_over("", 1, arguments)
        # `Tree.get` wipes the label that a tree was read with, and nobody means to clear it.
        self.settings.shows_names = "Tree._parse" not in getattr(arguments[1], "__qualname__", "")
        with self.settings.opened(stream) as source:
            return self.read_source(source, arguments)

    def _hand_over(self, text: str, last_line: int, arguments: tuple[Any, ...]) -> None:
        """DendroPy reads a block, moved down so that its errors name the file's own lines."""
        blocks = io.StringIO("#NEXUS " + "\n" * (last_line - 1 - text.count("\n")) + text)
        blocks.name = self._name
        self.settings.nexus._read(blocks, *arguments)

    def read_source(self, source: TreeStream, arguments: tuple[Any, ...]) -> Any:
        settings, nexus = self.settings, self.settings.nexus
        namespaces: dict[Block | None, Any] = {}
        block = trees = None
        remarks: list[str] = []
        for part in settings.parts_of(source):
            if isinstance(part, Remark):
                remarks += leading_bodies(part)
            elif isinstance(part, Block) and self._is_dendropys(part):
                last_line = source.buffer.locate(source.buffer.position)[0]
                self._hand_over(part.text, last_line, arguments)
            elif isinstance(part, Block):
                block, trees = part, None
                self._take_block(part, namespaces, arguments[-1])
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
            [body for text in before for body in leading_bodies(text)],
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
        self.sizes.append((trees, len(trees)))
        if block is not None:
            self.settings.declare(block, namespace)
            leading = "".join(command.leading for command in block.commands)
            process_comments(trees, leading_bodies(leading), nexus.extract_comment_metadata)
        return trees


class Yielder(dataio.ioservice.TreeDataYielder):  # type: ignore[misc]
    """Serves `Tree.yield_from_files` and `TreeArray.read`."""

    settings_class = Settings

    def __init__(
        self, files: Any = None, taxon_namespace: Any = None, tree_type: Any = None, **keywords: Any
    ) -> None:
        super().__init__(files=files, taxon_namespace=taxon_namespace, tree_type=tree_type)
        self.settings = self.settings_class(keywords)

    def _yield_items_from_stream(self, stream: Any) -> Iterator[Any]:
        with self.settings.opened(stream) as source:
            yield from self.trees_in(source)

    def trees_in(self, source: TreeStream) -> Iterator[Any]:
        for part in self.settings.parts_of(source):
            if isinstance(part, PendingTree):
                yield self.settings.fill(self.tree_factory(), part, [])
            elif isinstance(part, Block) and part.name in ("TAXA", "TREES"):
                self.settings.declare(part, self.taxon_namespace)


def plug_in() -> Callable[[], None]:
    """Add the schema "nwka". Returns a function that takes it away again."""
    dataio.register_service("nwka", Reader, Writer, Yielder)
    return lambda: dataio._IO_SERVICE_REGISTRY.pop("nwka")
