"""The errors and warnings that callers can catch."""

from __future__ import annotations

import os
import sys
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from importlib import import_module
from types import FrameType, ModuleType

_PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep

# A writer or an edit counts its losses in a plain Counter, by kind. A key may go on to say which
# attribute or name it was, and then why it was lost: see `loss_key`.
_WHICH, _WHY = "\0", "\0\0"
_MOST_TOLD_APART, _MOST_NAMED = 1000, 5
TIP_SUPPORT = "tip's support"  # A message calls it so, but in `counts` it is a "support".
EDITED_TREE = "the edited tree"  # The target that an edit's losses name.


class _Located(Exception):
    """A message about one place in a source. Lines and columns count from 1."""

    def __init__(
        self,
        message: str,
        source: str = "<text>",
        line: int = 1,
        column: int = 1,
        excerpt: str = "",
    ) -> None:
        Exception.__init__(self, message, source, line, column, excerpt)
        self.message = message
        self.source = source
        self.line = line
        self.column = column
        self.excerpt = excerpt

    def __str__(self) -> str:
        near = f", near {self.excerpt!r}" if self.excerpt else ""
        return f"{self.source}, line {self.line}, column {self.column}: {self.message}{near}"


class ParseError(_Located, ValueError):
    """The input cannot be read. It is a `ValueError`.

    `message` says what is wrong and `source` in which file. `line` and `column` count from 1, and
    `excerpt` is the text there.

    >>> import nwka_bridge as nb
    >>> try:
    ...     nb.loads("((a,b),c;")
    ... except nb.ParseError as error:
    ...     print(error.source, error.line)
    <text> 1
    """


class ParseWarning(_Located, UserWarning):
    """The input was read after a repair, which `strict=True` would refuse.

    It has the `message`, `source`, `line`, `column` and `excerpt` of a `ParseError`.

    >>> import warnings
    >>> import nwka_bridge as nb
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", nb.ParseWarning)
    ...     tree = nb.loads("(a,b)")  # It lacks the final semicolon.
    >>> caught[0].message.line
    1
    """


class _Loss(Exception):
    _what_an_edit_does = "dropped"

    def __init__(self, target: str, counts: Mapping[str, int] | None = None) -> None:
        self.target = target
        self._losses = dict(counts or {})
        self.counts: dict[str, int] = {}
        for kind, which in self._by_kind().items():
            kind = "support" if kind == TIP_SUPPORT else kind
            self.counts[kind] = self.counts.get(kind, 0) + which.total()
        super().__init__(target, self.counts)

    def _by_kind(self) -> dict[str, Counter[str]]:
        """For each kind of loss, how often each key or name was lost. "" counts the nameless."""
        kinds: dict[str, Counter[str]] = {}
        for key, count in self._losses.items():
            kind, _, name = key.partition(_WHY)[0].partition(_WHICH)
            kinds.setdefault(kind, Counter())[name] += count
        return kinds

    def _reasons(self) -> str:
        """Why, for a message: ", of which 9 belonged to nodes that were removed"."""
        reasons: Counter[str] = Counter()
        for key, count in self._losses.items():
            reasons[key.partition(_WHY)[2]] += count
        told = [f"{count} {why}" for why, count in reasons.most_common() if why]
        if len(reasons) == len(told) == 1:
            return f", which {next(iter(reasons))}"
        return ", of which " + ", ".join(told) if told else ""

    def __str__(self) -> str:
        kinds = self._by_kind()
        counts = ", ".join(f"{kind} ({which.total()})" for kind, which in kinds.items())
        named = (_commonest(kind, which) for kind, which in kinds.items() if any(which))
        if self.target == EDITED_TREE:
            lead = f"the edit {self._what_an_edit_does}: {counts}{self._reasons()}"
        else:
            lead = f"{self.target} cannot hold: {counts}"
        return "; ".join([lead, *named])


def _commonest(kind: str, which: Counter[str]) -> str:
    names = [name for name, _ in which.most_common() if name][:_MOST_NAMED]
    verb = "s include" if len(names) < len(which) else "s are" if len(names) > 1 else " is"
    return f"the {kind}{verb} {', '.join(map(repr, names))}"


class LossWarning(_Loss, UserWarning):
    """A format, a program or an edit had no place for something, which was left out.

    `target` says which it was, and `counts` maps each kind of loss to its number.

    >>> import warnings
    >>> import nwka_bridge as nb
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", nb.LossWarning)
    ...     text = nb.dumps(nb.loads("(a[&rate=2],b);"), "newick")
    >>> print(caught[0].message)
    newick cannot hold: attribute (1); the attribute is 'rate'
    """


class LossError(_Loss, ValueError):
    """Raised in place of a `LossWarning` under `strict=True`. It is a `ValueError`.

    `target` is what had no place for something, and `counts` maps each kind of loss to its number.

    >>> import nwka_bridge as nb
    >>> try:
    ...     nb.dumps(nb.loads("(a[&rate=2],b);"), "newick", strict=True)
    ... except nb.LossError as error:
    ...     print(error.target, error.counts)
    newick {'attribute': 1}
    """

    _what_an_edit_does = "would drop"


class OptionWarning(UserWarning):
    """An option had no effect, as when it names a key that no node has.

    >>> import warnings
    >>> import nwka_bridge as nb
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", nb.OptionWarning)
    ...     text = nb.dumps(nb.loads("(a[&rate=2],b);"), drop="rat")
    >>> caught[0].category.__name__
    'OptionWarning'
    """


class InputWarning(UserWarning):
    """The work went on, but the input looks like a slip, or a value may no longer be true.

    >>> import warnings
    >>> import nwka_bridge as nb
    >>> tree = nb.loads("((a:1,b:1)[&height=1]:1,c:2,d:2)[&height=2];")
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", nb.InputWarning)
    ...     tree.reroot("a")
    >>> print(caught[0].message)
    the root has moved, and these still hold the values for the old one: 'height'
    """


def warn(warning: Warning) -> None:
    """Issue a warning that points at the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE_FOLDER):
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)


def loss_key(kind: str, name: str = "", why: str = "") -> str:
    """What a loss is counted under. `why` reads on from a number: "belonged to..."."""
    return kind + (name and _WHICH + name) + (why and _WHY + why)


def count_lost(losses: Counter[str], kind: str, names: Iterable[str], why: str = "") -> None:
    """Count a loss of this kind for each key or name, so that the report can say which."""
    for name in names:
        key = loss_key(kind, name, why)
        has_room = key in losses or len(losses) < _MOST_TOLD_APART
        losses[key if has_room else loss_key(kind, why=why)] += 1


def report_losses(target: str, losses: Counter[str], strict: bool = False) -> None:
    counts = +losses if losses and any(losses.values()) else None
    if counts and strict:
        raise LossError(target, counts)
    if counts:
        warn(LossWarning(target, counts))


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{module} is needed for this and cannot be imported ({error}); "
            f'install the "{extra}" extra: in a clone of nwka_bridge, pip install ".[{extra}]"',
            name=module,
        ) from error


def check_choice(option: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{option} must be one of {', '.join(map(repr, choices))}, not {value!r}")
