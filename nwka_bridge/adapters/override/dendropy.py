"""Standing in for DendroPy's own Newick and NEXUS readers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from dendropy import dataio

from ...formats.readers import RawPart
from ...reading.stream import TreeStream
from ..dendropy import reader
from ..dendropy.settings import MALFORMED, Settings
from ..record import OVERRIDE
from .fallback import text_of_other_format, with_fallback, without_networks

_ERRORS = MALFORMED, dataio.nexusreader.NexusReader.NexusReaderError
_PARTS_OF_DATA_SET = ("taxon_namespaces", "tree_lists", "char_matrices", "comments", "annotations")


class _Settings(Settings):
    maker = OVERRIDE

    def parts_of(self, source: TreeStream) -> Iterator[RawPart]:
        return without_networks(super().parts_of(source))


class Reader(reader.Reader):
    settings_class = _Settings
    asked: tuple[str, ...] = ()  # The formats of the schema that it serves.
    own: Any = None  # DendroPy's own class for that schema.

    def read_with(self, stream: Any, arguments: tuple[Any, ...]) -> Any:
        target = arguments[-1]
        # What we add to, with its size before, so that DendroPy's own reader can start afresh.
        parts = [getattr(target, part) for part in _PARTS_OF_DATA_SET if target is not None]
        self.sizes += [(part, len(part)) for part in parts]

        def ours() -> Iterator[Any]:
            yield reader.Reader.read_with(self, stream, arguments)

        def own() -> Iterator[Any]:
            for part, size in self.sizes:
                while len(part) > size:
                    part.pop()
            yield self._read_own(stream, arguments, self.settings.given)

        return next(with_fallback(stream, ours(), own, *_ERRORS))

    def read_source(self, source: TreeStream, arguments: tuple[Any, ...]) -> Any:
        if other := text_of_other_format(source, self.asked):
            return self._read_own(other, arguments, self.settings.own_keywords)
        return super().read_source(source, arguments)

    def _read_own(self, stream: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        own = self.own(**keywords)
        own.attached_taxon_namespace = self.attached_taxon_namespace
        return own._read(stream, *arguments)


class Yielder(reader.Yielder):
    settings_class = _Settings
    asked: tuple[str, ...] = ()
    own: Any = None

    def _yield_items_from_stream(self, stream: Any) -> Iterator[Any]:
        own = partial(self._own_trees, stream, self.settings.given)
        return with_fallback(stream, super()._yield_items_from_stream(stream), own, *_ERRORS)

    def trees_in(self, source: TreeStream) -> Iterator[Any]:
        if other := text_of_other_format(source, self.asked):
            yield from self._own_trees(other, self.settings.own_keywords)
        else:
            yield from super().trees_in(source)

    def _own_trees(self, stream: Any, keywords: dict[str, Any]) -> Any:
        own = self.own(taxon_namespace=self.taxon_namespace, tree_type=self.tree_type, **keywords)
        return own._yield_items_from_stream(stream)


def plug_in() -> Callable[[], None]:
    registry = dataio._IO_SERVICE_REGISTRY
    replaced = {schema: registry[schema] for schema in ("newick", "nexus", "nexus/newick")}
    for schema, own in replaced.items():
        asked = tuple(schema.split("/"))
        ours = own.reader and type("Reader", (Reader,), {"asked": asked, "own": own.reader})
        yielder = type("Yielder", (Yielder,), {"asked": asked, "own": own.tree_yielder})
        dataio.register_service(schema, ours, own.writer, yielder)
    return lambda: registry.update(replaced)
