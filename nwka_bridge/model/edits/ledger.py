"""What goes into an edit beside the tree, and what comes out of it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum
from functools import lru_cache
from typing import Final

from ...wording import some

_MOST_NOTED, _MOST_SHOWN = 100, 10


class Why:
    """Why an edit drops a value, as a warning words it after the number of such values."""

    NODE_GONE: Final = "belonged to nodes that were removed"
    COLLAPSED: Final = "belonged to branches that were collapsed"
    PART: Final = "described only a part of a joined branch"
    CHANGED: Final = "described a branch as it was before"
    OLD_UNIT: Final = "went with the unit of the old lengths"
    NO_ROOM: Final = "had to make way for another value"


class Notice(Enum):
    """What an edit keeps though it may now be wrong, or has had to add, as a warning words it."""

    UNKNOWN_KEY = (
        "{names} stayed on nodes whose branch was turned round; if any describes a branch, as a "
        "support does, give it to {option}"
    )
    UNKNOWN_LABEL = (
        "the labels {names} stayed on nodes whose branch was turned round; if they are supports, "
        "give 'name' to {option}"
    )
    CALIBRATION = "the root has moved, so these calibrations are now on other clades: {names}"
    OLD_ROOT = "the root has moved, and these still hold the values for the old one: {names}"
    WHOLE_BRANCH = (
        "the new root cuts a branch, and on both halves these describe all of it: {names}"
    )
    OLD_LENGTH = "some lengths have changed, but not the times of the mutations in {names}"
    AGE_OF_ROOT = (
        "the youngest tips are gone, so the root has been given {names}, which keeps every node "
        "at its age"
    )
    OTHER_TOPOLOGIES = (
        "{names} are for the two other topologies round a branch, which the order of the children "
        "tells apart; that order has changed, so on some branches each may now be the other's"
    )
    ANCESTOR = "{names} is no tip but an ancestor, so all the tips below it have gone with it"
    CLADE_MARK = (
        "the new root is inside a clade that was marked {names}, so its parts now have that mark, "
        "with # on single branches"
    )


class Ledger:
    """What the user says of keys, and what edits have to report, over one tree or many.

    `branch_keys` name further attributes of a branch, in any case and with `*` for any text; among
    them "name" stands for the names of internal nodes. `support_keys` name further supports.
    """

    def __init__(
        self,
        branch_keys: Iterable[str] = (),
        support_keys: Iterable[str] = (),
        losses: Counter[str] | None = None,
    ) -> None:
        self.branch_keys = _key_pattern(tuple(branch_keys))
        self.support_keys = _key_pattern(tuple(support_keys))
        self.losses: Counter[str] = Counter() if losses is None else losses
        self.keeps_ages = True  # False if every node is to be given its age afterwards.
        self._noted: dict[Notice, set[str]] = {}

    def note(self, notice: Notice, name: str) -> None:
        """`name` is the key or the label that it is about."""
        names = self._noted.setdefault(notice, set())
        if len(names) < _MOST_NOTED:
            names.add(name)

    def notices(self, option: str) -> Iterator[str]:
        """`option` is what the user knows `branch_keys` as."""
        for notice, names in self._noted.items():
            yield notice.value.format(names=some(sorted(names), _MOST_SHOWN), option=option)


@lru_cache(maxsize=16)
def _key_pattern(keys: tuple[str, ...]) -> re.Pattern[str]:
    patterns = [re.escape(key).replace(r"\*", ".*") for key in keys]
    return re.compile("|".join(patterns) or "(?!)", re.I | re.S)
