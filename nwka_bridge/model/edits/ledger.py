"""What goes into an edit beside the tree, and what comes out of it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from ...wording import some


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
        self.keys_that_stayed: set[str] = set()  # Unknown, and on a node whose branch was turned.

    def doubt_about_keys(self, option: str) -> str | None:
        if not self.keys_that_stayed:
            return None
        return (
            f"{some(sorted(self.keys_that_stayed), 10)} stayed on nodes whose branch was turned "
            f"round; if any describes a branch, as a support does, give it to {option}"
        )


@lru_cache(maxsize=16)
def _key_pattern(keys: tuple[str, ...]) -> re.Pattern[str]:
    patterns = [re.escape(key).replace(r"\*", ".*") for key in keys]
    return re.compile("|".join(patterns) or "(?!)", re.I | re.S)
