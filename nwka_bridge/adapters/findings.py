"""What the way back has to tell the user, said once however many trees come back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cached_property

from ..errors import EDITED_TREE, InputWarning, report_losses, warn
from ..model.edits.ledger import Ledger
from ..options import WriteOptions
from ..wording import some
from .branch_keys import NAME, SUPPORT
from .record import LABEL

_MOST_NAMED = 10
_MOVED = (
    "the library's rerooting left these off their branches, and they have been put back: {names}. "
    "Its own pictures and writer still have them wrong; nb.convert(tree, {host!r}) gives a mended "
    "tree"
)
_UNSURE = (
    "the tree was rerooted in the library and also edited, so these are kept where it shows them, "
    "which may be on other branches: {names}. Call nb.convert(tree, {host!r}) straight after "
    "rerooting, and edit the tree that it gives"
)


def _always(_lender: str) -> bool:
    return True


def written_keys(format: str, options: WriteOptions) -> Callable[[str], bool]:
    """Tells whether a key gets into the output. "" stands for the names of clades."""
    wanted = options.key_filter()
    has_keys = format != "newick" and "attributes" not in options.omit

    def is_written(key: str) -> bool:
        if key == LABEL:
            return "internal-names" not in options.omit
        return has_keys and (wanted is None or wanted(key))

    return is_written


def _listed(names: set[str]) -> str:
    """`the supports, 'rate'`: only the keys are in quotes."""
    fields = [field for field in (SUPPORT, NAME) if field in names]
    keys = sorted(names.difference(fields))
    return ", ".join([*fields, some(keys, _MOST_NAMED)] if keys else fields)


class Findings:
    """`losses` counts what our trees have no place for. Without one, `tell` reports those too.

    `is_written` is what `written_keys` gives, if the trees are on their way to a file.
    """

    def __init__(
        self,
        losses: Counter[str] | None = None,
        strict: bool = False,
        is_written: Callable[[str], bool] = _always,
    ) -> None:
        self._reports_losses = losses is None
        self._strict = strict
        self.losses: Counter[str] = Counter() if losses is None else losses
        self.is_written = is_written
        self.host = ""
        self.moved: set[str] = set()
        self.unsure: set[str] = set()
        self.doubts: set[str] = set()  # Any other warnings, whole.

    @cached_property
    def ledger(self) -> Ledger:
        """What became of the branches that were turned or joined."""
        return Ledger()

    def tell(self) -> None:
        """Warn of all that was found. Under `strict`, a loss is an error."""
        if self._reports_losses:
            report_losses("a tree", self.losses, self._strict)
        if not (self.unsure or self.doubts or "ledger" in vars(self)):
            return
        report_losses(EDITED_TREE, self.ledger.losses, self._strict)
        for message, names in ((_MOVED, self.moved), (_UNSURE, self.unsure)):
            if names:
                warn(InputWarning(message.format(names=_listed(names), host=self.host)))
        notices = self.ledger.notices("Tree.reroot as branch_keys=, and reroot with that")
        for message in (*notices, *sorted(self.doubts)):
            warn(InputWarning(message))
