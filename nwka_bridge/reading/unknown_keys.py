"""Warning of an attribute key that an option names and that nothing has."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from ..errors import OptionWarning, warn
from ..formats.nexus.document import Block, Part
from ..model.tree import Tree

_MOST_KEYS_COMPARED = 10_000


class KeyWatch:
    """Looks through trees until it has met every key, which is mostly in the first few nodes."""

    def __init__(self, **keys_by_option: Iterable[str] | None) -> None:
        self.asked = {option: tuple(keys or ()) for option, keys in keys_by_option.items()}
        self.missing = {key.casefold() for keys in self.asked.values() for key in keys if key}
        self.met: dict[str, str] = {}
        # `keep` and `drop` are easily taken for ways to prune a tree.
        self._maybe_tips = {*self.asked.get("keep", ()), *self.asked.get("drop", ())}
        self._tips: set[str] = set()

    def watched(self, parts: Iterable[Part]) -> Iterator[Part]:
        """Pass a file's parts on, and after the last warn of the keys that no node had."""
        for part in parts:
            self.look_at(part)
            yield part
        self.report()

    def look_at(self, part: Part) -> None:
        for attributes in _attributes_in(part) if self.missing else ():
            for key in attributes:
                self.missing.discard(key.casefold())
                if len(self.met) < _MOST_KEYS_COMPARED:
                    self.met.setdefault(key.casefold(), key)
            if not self.missing:
                return
        if self.missing and self._maybe_tips and isinstance(part, Tree):
            self._tips |= self._maybe_tips.intersection(tip.name for tip in part.tips())
            self._maybe_tips -= self._tips

    def report(self) -> None:
        for option, keys in self.asked.items():
            for key in dict.fromkeys(keys):
                if key.casefold() in self.missing:
                    message = f"{option}= names {key!r}, an attribute that no node has"
                    warn(OptionWarning(message + self._hint(option, key)))

    def _hint(self, option: str, key: str) -> str:
        from difflib import get_close_matches

        if option in ("keep", "drop") and (key in self._tips or key.startswith("@")):
            return f"; to {option} tips, use `nwka edit --{option}-tips`"
        nearest = get_close_matches(key.casefold(), self.met, n=1, cutoff=0)
        return f"; the nearest is {self.met[nearest[0]]!r}" if nearest else ""


def _attributes_in(part: Part) -> Iterable[Iterable[str]]:
    if isinstance(part, Tree):
        return chain([part.attributes], (node._keys() for node in part.nodes()))
    return (taxon.attributes for taxon in part._taxa) if isinstance(part, Block) else ()
