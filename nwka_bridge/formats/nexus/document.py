"""A whole file: its taxa, its trees and every other block."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ...model.attributes import Attributes
from ...model.tree import Tree
from ...options import InputFormat, OutputFormat


class Taxon:
    """A `name` from a NEXUS file's TAXA or DATA block, with its `attributes` and `comments`.

    >>> import io
    >>> import nwka_bridge as nb
    >>> text = "#NEXUS begin taxa; dimensions ntax=2; taxlabels a[&host=cat] b; end;"
    >>> taxon = nb.read_document(io.StringIO(text)).taxa[0]
    >>> taxon.name, taxon.attributes["host"]
    ('a', 'cat')
    """

    def __init__(
        self, name: str, attributes: Mapping[str, Any] | None = None, comments: Iterable[str] = ()
    ) -> None:
        self.name = name
        self.attributes = Attributes(attributes or ())
        self.comments = list(comments)
        self._spelling = name, ""  # As read. Other programs take `a_b` and `'a_b'` to differ.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Taxon):
            return NotImplemented
        ours = self.name, self.attributes, self.comments
        return ours == (other.name, other.attributes, other.comments)

    def __repr__(self) -> str:
        return f"Taxon({self.name!r})"


class Command(NamedTuple):
    """One command of a NEXUS block, as it is written.

    `text` is all between the `name` and the semicolon, and `leading` the spaces and comments before
    the name.

    >>> import nwka_bridge as nb
    >>> print(nb.Command("outgroup", " Aus_bus", leading=""))
    outgroup Aus_bus;
    """

    name: str
    text: str
    leading: str = "\n\t"

    def __str__(self) -> str:
        return f"{self.leading}{self.name}{self.text};"


class TreesRead:
    """Stands for the trees that one TREES block had in its file, skipped ones too.

    Each such tree's `_origin` is this object, the tree's number from 1, and its name as read.
    """

    def __init__(self) -> None:
        self.count = 0


class Block:
    """A NEXUS block: its `name`, in capitals, and the list of `commands` between BEGIN and END.

    Those of a TREES block leave out TREE and TRANSLATE, which are written from the trees.

    >>> import nwka_bridge as nb
    >>> print(nb.Block("mrbayes", [nb.Command("outgroup", " Aus_bus", leading=" ")]).text)
    Begin mrbayes; outgroup Aus_bus;
    End;
    """

    _translate_text = ""  # As read, for its quotes. Old pickles lack it.
    _keyword = "tree"  # Or "network", in a TREES block that was begun as NETWORKS.
    _trees_read: TreesRead | None = None  # Of a TREES block.

    def __init__(self, name: str, commands: Iterable[Command] = ()) -> None:
        self.name = name.upper()
        self.commands = list(commands)
        self._begin = f"\n\nBegin {name};"
        self._end = "\nEnd;"
        self._title: str | None = None
        self._taxa: list[Taxon] = []  # Those that this block defines.
        self._spaces = False  # Whether underscores were read as spaces.
        self._linked: Block | None = None  # Whose taxa a TREES block uses.
        self._translation: dict[str, str] = {}
        self._about_trees: dict[Command, TreesRead] = {}  # Those such as TREESET, as read.

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"_about_trees": {}} | state)  # Old pickles lack it.

    @property
    def text(self) -> str:
        """The block as written, from BEGIN to END, with any comments that came before it."""
        return "".join([self._begin, *map(str, self.commands), self._end]).lstrip()

    def command(self, name: str) -> Command | None:
        """Return the first command of this name, in any case, or None.

        >>> import nwka_bridge as nb
        >>> nb.Block("mrbayes", [nb.Command("lset", " nst=6")]).command("LSET").text
        ' nst=6'
        """
        return next((c for c in self.commands if c.name.lower() == name.lower()), None)

    def __repr__(self) -> str:
        return f"Block({self.name!r}, {len(self.commands)} commands)"


class Remark(str):
    """Comments and stray text outside any command, as written."""


# What a file is read as and written from, in file order. A tree follows its TREES block.
Part = Block | Tree | Remark


class Document:
    """Everything in one file: its `trees`, its NEXUS `blocks`, and the `format` it was read in.

    `read_document` gives one. Edit the two lists or a taxon's attributes, and give it to `write`.

    >>> import nwka_bridge as nb
    >>> settings = nb.Block("mrbayes", [nb.Command("outgroup", " a")])
    >>> nb.write(nb.Document([nb.loads("(a,b,c);")], [settings]), "start.nex")
    >>> nb.read_document("start.nex").block("mrbayes").commands[0].name
    'outgroup'
    """

    def __init__(
        self,
        trees: Iterable[Tree] = (),
        blocks: Iterable[Block] = (),
        format: InputFormat | OutputFormat = "nexus",
    ) -> None:
        self.trees = list(trees)
        self.blocks = list(blocks)
        self.format: str = format
        self._places: list[tuple[Tree, Block, list[Remark]]] = []
        self._closing: list[Remark] = []

    @property
    def taxa(self) -> list[Taxon]:
        """The taxa of all blocks, in order."""
        return [taxon for block in self.blocks for taxon in block._taxa]

    def block(self, name: str) -> Block | None:
        """Return the first block of this name, in any case, or None.

        >>> import nwka_bridge as nb
        >>> nb.Document(blocks=[nb.Block("figtree")]).block("FigTree")
        Block('FIGTREE', 0 commands)
        """
        if name.upper() == "NETWORKS":
            return next(
                (b for b in self.blocks if b._keyword == "network" or b.name == "NETWORKS"), None
            )
        return next((block for block in self.blocks if block.name == name.upper()), None)

    def __repr__(self) -> str:
        names = ", ".join(block.name for block in self.blocks)
        return f"Document({len(self.trees)} trees, blocks: {names or 'none'})"


def gathered(parts: Iterable[Part], format: str) -> Document:
    document = Document()
    document.format = format
    remarks: list[Remark] = []
    for part in parts:
        if isinstance(part, Remark):
            remarks.append(part)
        elif isinstance(part, Block):
            document.blocks.append(part)
        else:
            document.trees.append(part)
            if document.blocks:
                document._places.append((part, document.blocks[-1], remarks))
                remarks = []
    document._closing = remarks
    return document


def parts_of(document: Document) -> Iterator[Part]:
    """A tree that was read stays in its block; a new one joins the tree before it."""
    places = {id(tree): (block, remarks) for tree, block, remarks in document._places}
    homes = [block for block in document.blocks if block.name == "TREES"]
    content: dict[Block | None, list[Part]] = {}
    home = homes[0] if homes else None
    for tree in document.trees:
        block, remarks = places.get(id(tree), (home, []))
        home = block if block in homes else home
        content.setdefault(home, []).extend([*remarks, tree])
    for block in document.blocks:
        yield block
        yield from content.get(block, ())
    yield from content.get(None, ())
    yield from document._closing
