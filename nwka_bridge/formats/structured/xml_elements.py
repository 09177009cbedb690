"""An XML file as a stream of its large elements, one in memory at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple
from xml.parsers import expat

from ...errors import ParseError
from ...files.sources import CHUNK_SIZE
from ...model.garbage_collector import CollectorPaused
from .long_tags import LONG, set_values_aside, whole_tags
from .tree_parts import Passage, check_limit

# Of a comment, or a tag apart from its long values. Expat would take minutes over much more.
_LONGEST_TOKEN = 32 * LONG


class Prefix(NamedTuple):
    """An `xmlns:name="address"`, and the one that was declared before it."""

    name: str | None
    address: str
    outer: Prefix | None


class Element:
    """`tag` has a prefix only if it is from another vocabulary than the root's."""

    __slots__ = ("attributes", "children", "pieces", "place", "prefixes", "tag")

    def __init__(
        self, tag: str, attributes: dict[str, str], place: int, prefixes: Prefix | None
    ) -> None:
        self.tag = tag
        self.prefixes = prefixes
        self.attributes = attributes
        self.place = place
        self.children: list[Element] = []
        self.pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def address_of(self, prefix: str) -> str | None:
        """The vocabulary that a prefix stands for here."""
        declared = self.prefixes
        while declared and declared.name != prefix:
            declared = declared.outer
        return declared.address if declared else None


class Records:
    """The children of the root and of `containers`. Only those in `wanted` have their content.

    `node` is the tag that counts towards `max_nodes` and `max_depth`.
    """

    def __init__(
        self,
        passage: Passage,
        format: str,
        node: str,
        wanted: Collection[str],
        containers: Collection[str] = (),
    ) -> None:
        self._passage, self._format = passage, format
        self._node, self._wanted, self._containers = node, wanted, containers
        self._namespace: str | None = None
        self._open: list[Element] = []  # The record that is being read, and down from it.
        self._done: list[Element] = []
        self._nodes = self._depth = 0
        self._record_start = 0  # In bytes.
        self._prefixes: Prefix | None = None
        self._long_values: dict[str, str] = {}
        self._size_set_aside = 0
        self._in_cdata = False
        parser = self._parser = expat.ParserCreate("utf-8", " ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.CommentHandler = lambda _: passage.note_not_kept("its XML comments")
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartNamespaceDeclHandler = self._start_prefix
        parser.EndNamespaceDeclHandler = self._end_prefix
        parser.StartCdataSectionHandler = parser.EndCdataSectionHandler = self._cdata

    def __iter__(self) -> Iterator[Element]:
        fed = 0
        held = bytearray()
        for text in whole_tags(_in_pieces(self._passage.chunks()), self._check_held):
            unfinished = fed - self._parser.CurrentByteIndex
            may_be_in_comment = unfinished + len(held) >= len("<!--")
            if len(text) > LONG and not (may_be_in_comment or self._in_cdata):
                text = set_values_aside(text, self._long_values)
            held += text.encode("utf-8", "surrogatepass")
            if unfinished + len(held) > _LONGEST_TOKEN:
                self._refuse_long_token()
            # Expat reads an unfinished token again at each call: doubling makes those fewer.
            if unfinished < CHUNK_SIZE or len(held) >= unfinished:
                yield from self._parse(held, final=False)
                fed += len(held)
                held.clear()
                self._check_size(fed)
        yield from self._parse(held, final=True)

    def _refuse_long_token(self) -> None:
        message = f"this comment or tag is too long to read: over {_LONGEST_TOKEN // LONG} MB"
        raise self._passage.error(message, self._here())

    def _check_held(self, size: int) -> None:
        check_limit(self._passage, "max_size", size, self._here())

    def _parse(self, data: bytearray, final: bool) -> Iterator[Element]:
        """The trees that end before a fault are still given."""
        fault = None
        try:
            with CollectorPaused():
                self._parser.Parse(bytes(data), final)
        except ParseError as error:
            fault = error
        except expat.ExpatError as error:
            fault = self._malformed(error, at_end=final and not data)
        done, self._done = self._done, []
        yield from done
        if fault:
            raise fault

    def _malformed(self, error: expat.ExpatError, at_end: bool) -> ParseError:
        passage = self._passage
        if at_end and error.code != expat.errors.codes[expat.errors.XML_ERROR_TAG_MISMATCH]:
            what = f"this <{self._open[0].tag}>" if self._open else "it"
            place = self._open[0].place if self._open else passage.place(1)
            return passage.error(f"the {self._format} is cut off: {what} is never closed", place)
        message = f"this {self._format} is not valid XML: {expat.ErrorString(error.code)}"
        return passage.error(message, passage.place(error.lineno, error.offset))

    def _here(self) -> int:
        return self._passage.place(self._parser.CurrentLineNumber, self._parser.CurrentColumnNumber)

    def _check_size(self, reached: int) -> None:
        """What is skipped is not held, so only its longest token counts."""
        held = self._open and self._open[0].tag in self._wanted
        start = self._record_start - self._size_set_aside if held else self._parser.CurrentByteIndex
        place = self._open[0].place if held else self._here()
        check_limit(self._passage, "max_size", reached - start, place)

    def _doctype(self, name: str, system: str | None, public: str | None, subset: bool) -> None:
        if system or subset:
            message = f"{self._format} needs no DOCTYPE, and its entities are not read: remove it"
            raise self._passage.error(message, self._here())

    def _start_prefix(self, name: str | None, address: str) -> None:
        self._prefixes = Prefix(name, self._long_values.pop(address, address), self._prefixes)

    def _end_prefix(self, name: str | None) -> None:
        self._prefixes = self._prefixes.outer if self._prefixes else None

    def _cdata(self) -> None:
        self._in_cdata = not self._in_cdata

    def _put_back_long_values(self, attributes: dict[str, str]) -> None:
        for name, word in attributes.items():
            if word in self._long_values:
                attributes[name] = self._long_values.pop(word)
                self._size_set_aside += len(attributes[name])

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        namespace, _, tag = name.rpartition(" ")
        if self._namespace is None:
            self._namespace = namespace
            return
        if namespace and namespace != self._namespace:
            tag = f"other:{tag}"
        element, opened = Element(tag, attributes, self._here(), self._prefixes), self._open
        if not opened:
            if tag in self._containers:
                return
            self._nodes, self._record_start = 0, self._parser.CurrentByteIndex
            self._size_set_aside = 0
        elif opened[0].tag in self._wanted:
            opened[-1].children.append(element)
        opened.append(element)
        if self._long_values:
            self._put_back_long_values(attributes)
        if tag == self._node:
            self._nodes += 1
            check_limit(self._passage, "max_nodes", self._nodes, opened[0].place)
            check_limit(self._passage, "max_depth", self._depth, opened[0].place)
            self._depth += 1
        else:
            nesting = len(opened) - self._depth - 1
            check_limit(self._passage, "max_nesting", nesting, element.place)

    def _end(self, name: str) -> None:
        opened = self._open
        if len(opened) == 1:
            self._check_size(self._parser.CurrentByteIndex)
            self._done.append(opened[0])
        if opened:
            self._depth -= opened.pop().tag == self._node

    def _text(self, text: str) -> None:
        opened = self._open
        # Only what has no children is read for its text.
        if opened and not opened[-1].children and opened[0].tag in self._wanted:
            opened[-1].pieces.append(text)


def _in_pieces(chunks: Iterator[str]) -> Iterator[str]:
    for chunk in chunks:
        for start in range(0, len(chunk), CHUNK_SIZE):
            yield chunk[start : start + CHUNK_SIZE]
