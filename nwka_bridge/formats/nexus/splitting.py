"""The blocks that go with one tree of a NEXUS file, when each tree gets a file of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from copy import copy

from ...model.tree import Tree
from ..newick.syntax import Syntax
from .document import Block, Part, Remark, TreesRead
from .taxa import read_taxlabels
from .tree_sets import Renumbering, WrittenTree, lose_commands
from .tree_writer import spellings_of
from .words import name_key

_TAXA_COMMANDS = ("dimensions", "taxlabels", "title", "blockid")


class Outline:
    """A file's blocks and closing remarks, in order.

    A tree gets only its own taxa, unless a block such as a matrix may need them all.
    `keeps_other_blocks` is False if the writer will leave such blocks out.
    """

    def __init__(self, parts: list[Part], keeps_other_blocks: bool) -> None:
        self._parts = parts
        blocks = [part for part in parts if isinstance(part, Block)]
        self._needs_all_taxa = any(_needs_all_taxa(block, keeps_other_blocks) for block in blocks)
        self._places = {id(part): place for place, part in enumerate(parts)}
        self._shared = [part for part in parts if self._goes_with_all(part)]
        self._names: dict[Block, _Names] = {}
        self._unused = {name_key(taxon.name) for block in blocks for taxon in block._taxa}
        self._unused_commands = {c: None for block in blocks for c in block._about_trees}

    def _goes_with_all(self, part: Part) -> bool:
        if isinstance(part, Block) and part.name == "TAXA" and part._taxa:
            return self._needs_all_taxa
        return not (isinstance(part, Block) and part.name == "TREES")

    def around(self, tree: Tree, remarks: list[Remark], place: int) -> list[Part]:
        """The parts of the file for a tree of the block at `place`."""
        home = self._parts[place]
        assert isinstance(home, Block)
        placed: dict[int, list[Part]] = {self._places[id(part)]: [part] for part in self._shared}
        if not self._needs_all_taxa:
            keys = {name_key(node.name) for node in tree.nodes() if node.name}
            self._unused -= keys
            listed, home = home._linked, self._narrowed(home, keys)
            if listed and home._linked:
                placed[self._places[id(listed)]] = [home._linked]
        placed[place] = [home, *remarks, tree]
        parts = [part for at in sorted(placed) for part in placed[at]]
        return self._about_only(tree, home._trees_read, parts)

    def unused_taxa(self) -> int:
        """How many taxa no file has got."""
        return 0 if self._needs_all_taxa else len(self._unused)

    def lose_unused_commands(self, losses: Counter[str]) -> None:
        """Count those about trees, such as TREESET, that no file has got."""
        lose_commands(self._unused_commands, losses)

    def _about_only(self, tree: Tree, home: TreesRead | None, parts: list[Part]) -> list[Part]:
        """A file's parts without the sets and notes of other trees, which go with those trees."""
        _, number, name = tree._origin
        own = Renumbering(home or TreesRead(), [WrittenTree(number, name, tree.name)])

        def narrowed(block: Block) -> Block:
            twin = copy(block)
            twin.commands, twin._about_trees = [], {}
            for old in block.commands:
                read = block._about_trees.get(old)
                new = old if read is None else own.command(old) if read is home else None
                if new is not None:
                    twin.commands.append(new)
                    self._unused_commands.pop(old, None)
            return twin

        return [narrowed(p) if isinstance(p, Block) and p._about_trees else p for p in parts]

    def _narrowed(self, home: Block, keys: set[str]) -> Block:
        """The TREES block and its TAXA block, or copies if they list other taxa than these."""
        twin = copy(home)
        if home._translation:
            table = self._names_of(home)
            names = [table.names[place] for place in table.places_of(keys)]
            if len(names) < len(table.names):
                twin._translation = {str(number): name for number, name in enumerate(names, 1)}
                twin._translate_text = "".join(f" 0 {table.spellings[name]}," for name in names)
        if (listed := home._linked) and listed.name == "TAXA":
            places = self._names_of(listed).places_of(keys)
            if len(places) < len(listed._taxa):
                twin._linked = _with_taxa_at(listed, places)
        return twin

    def _names_of(self, block: Block) -> _Names:
        if block not in self._names:
            self._names[block] = _Names(block)
        return self._names[block]


class _Names:
    """The names in a TAXA block or a TRANSLATE table, to be found without reading them all."""

    def __init__(self, block: Block) -> None:
        self.names = [taxon.name for taxon in block._taxa] or list(block._translation.values())
        words = read_taxlabels(block._translate_text, Syntax(spaces=block._spaces))
        self.spellings = spellings_of(words[1::2])
        self._places: dict[str, list[int]] = {}
        for place, name in enumerate(self.names):
            self._places.setdefault(name_key(name), []).append(place)

    def places_of(self, keys: Iterable[str]) -> list[int]:
        return sorted(place for key in keys for place in self._places.get(key, ()))


def _needs_all_taxa(block: Block, keeps_other_blocks: bool) -> bool:
    """A matrix has a row for each taxon, and any other block may speak of one by its number."""
    if block.name == "TAXA":
        return any(command.name.lower() not in _TAXA_COMMANDS for command in block.commands)
    return keeps_other_blocks and block.name not in ("TREES", "FIGTREE")


def _with_taxa_at(block: Block, places: list[int]) -> Block:
    """The writer fills an empty TAXLABELS, and sets NTAX to match."""
    twin = copy(block)
    twin._taxa = [block._taxa[place] for place in places]
    twin.commands = [
        command._replace(text="") if command.name.lower() == "taxlabels" else command
        for command in block.commands
    ]
    return twin
