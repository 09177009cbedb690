"""A branch's values as one dict, so that its support and its label are treated like its keys."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..model.edits.branch_values import Branch
from ..model.edits.marks import MARK_KEY, for_one_branch
from ..model.values import same_value

# A branch's support and its label, among the keys of its other values.
SUPPORT, NAME = "the supports", "the labels"
Values = dict[str, Any]


def values_of(branch: Branch) -> Values:
    fields = {SUPPORT: branch.support, NAME: branch.label}
    return branch.values | {key: value for key, value in fields.items() if value is not None}


def with_values(branch: Branch, values: Values, shown: Branch) -> Branch:
    """A branch with just these values, each of which is its own or one that was `shown`."""
    own = {key for key, value in values_of(branch).items() if same_value(value, values.get(key))}
    rest = {key: value for key, value in values.items() if key not in (SUPPORT, NAME)}
    texts = {key: (branch if key in own else shown).texts.get(key) for key in rest}
    return branch._replace(
        support=values.get(SUPPORT),
        label=values.get(NAME),
        label_is_support=(branch if NAME in own else shown).label_is_support,
        values=rest,
        texts={key: text for key, text in texts.items() if text is not None},
        meanings=shown.meanings | branch.meanings,
    )


def turned_round(branch: Branch, losses: Counter[str]) -> Branch:
    """Turned round, PAML's `$1` would mark the rest of the tree, so it becomes `#1`."""
    mark = branch.values.get(MARK_KEY)
    if isinstance(mark, str) and mark.startswith("$"):
        branch = branch.with_values({MARK_KEY: for_one_branch(mark)})
    return branch.turned(losses)


def is_among(value: Any, values: Iterable[Any]) -> bool:
    return any(same_value(value, other) for other in values)
