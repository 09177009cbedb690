"""Making one branch of several that follow each other."""

from __future__ import annotations

from collections import Counter
from functools import reduce
from typing import Any

from ...errors import count_lost, loss_key
from ..paml import is_mark
from ..supports import OWN_SUPPORT, is_higher, taxon_in
from ..values import same_value, short_text
from ..vocabulary import ALONG_BRANCH, OF_SUPPORT, Meaning
from .amounts import summed
from .branch_values import Branch
from .decimals import total
from .ledger import Why
from .marks import MARK_KEY, for_one_branch
from .mutations import in_sequence

_OF_EVERY_PART = ALONG_BRANCH | {Meaning.ROOTING}
_LOST_SUPPORT = loss_key("support", why=Why.PART)


def joined(
    parts: list[Branch], losses: Counter[str], *, to_tip: bool = False, are_halves: bool = False
) -> Branch:
    """`parts` go from the bottom up. `are_halves`: a root stood between them.

    Lengths, mutations and counts add up, and the higher support wins. What measures one part and
    does not add up is dropped. Where other values disagree, the lower branch's is kept.
    """
    whole = reduce(lambda lower, upper: _pair(lower, upper, to_tip, losses), parts)
    # These are made once from all parts. Pair by pair, a long list would be copied for each.
    sums = {key: _sum(key, parts, whole, are_halves) for key in whole.keys_of(_OF_EVERY_PART)}
    lost = [key for part in parts for key in part.values if key in sums and sums[key] is None]
    count_lost(losses, "attribute", lost, Why.PART)
    return whole.with_values(sums)


def _sum(key: str, parts: list[Branch], whole: Branch, are_halves: bool) -> Any:
    """None for a value that would describe only a part of the branch."""
    values = [part.values.get(key) for part in parts]
    if whole.meanings[key] is Meaning.MUTATIONS:
        return in_sequence(values[::-1], [part.length for part in reversed(parts)])
    if whole.meanings[key] is Meaning.COUNT:
        return summed([value for value in values if value is not None])
    if whole.meanings[key] is Meaning.EFFECTIVE_LENGTH:
        # A part with no length, such as the root's, need not say that it adds nothing.
        needed = (part for part in parts if key in part.values or part.length or not whole.length)
        return summed([part.values.get(key) for part in needed])
    if all(key in part.copies_of_length() for part in parts if key in part.values):
        return whole.length
    return values[0] if are_halves and all(same_value(values[0], v) for v in values) else None


def _pair(lower: Branch, upper: Branch, to_tip: bool, losses: Counter[str]) -> Branch:
    lower, upper = _with_one_support(lower, upper, to_tip, losses)
    if upper.label is not None and (to_tip or lower.label not in (None, upper.label)):
        count_lost(losses, "name", [upper.label], Why.PART)
        upper = upper._replace(label=None, label_is_support=False)
    shared = (key for key in upper.values if upper.meanings[key] not in _OF_EVERY_PART)
    upper.count_lost([key for key in shared if _disagree(key, lower, upper)], losses, Why.PART)
    model = upper if lower.support is None and upper.support is not None else lower
    labelled = upper if lower.label is None else lower
    return model._replace(
        label=labelled.label,
        label_is_support=labelled.label_is_support,
        length=total(lower.length, upper.length),
        values=lower.values | upper.values | lower.values,
        texts=upper.texts | lower.texts,
        meanings=upper.meanings | lower.meanings,
    )


def _disagree(key: str, lower: Branch, upper: Branch) -> bool:
    ours, theirs = lower.values.get(key), upper.values[key]
    if key == MARK_KEY and is_mark(ours):
        ours = for_one_branch(str(ours))
    return ours is not None and not same_value(ours, theirs)


def _with_one_support(
    lower: Branch, upper: Branch, to_tip: bool, losses: Counter[str]
) -> tuple[Branch, Branch]:
    """The supports of two branches are never mixed, and a tip never takes those of a clade.

    Every tree that had either clade has the joined one, so the higher support is nearer the truth.
    """
    ours, theirs = _supports_of(lower), _supports_of(upper)
    if not to_tip and all(same_value(ours[key], theirs[key]) for key in ours.keys() & theirs):
        return lower, upper
    if not to_tip and is_higher(theirs, ours):
        losses[_LOST_SUPPORT] += len(ours)
        return without_supports(lower), _with_taxon_of(lower, upper, losses)
    losses[_LOST_SUPPORT] += len(theirs) * (theirs != ours)
    count_lost(losses, "name", filter(None, [_taxon_of(upper)]), Why.PART)
    return lower, without_supports(upper)


def _supports_of(branch: Branch) -> dict[str, Any]:
    found = {key: branch.values[key] for key in branch.keys_of(OF_SUPPORT)}
    own = branch.label if branch.label_is_support else branch.support
    return found if own is None else found | {OWN_SUPPORT: own}


def without_supports(branch: Branch) -> Branch:
    label = None if branch.label_is_support else branch.label
    rest = branch.without(branch.keys_of(OF_SUPPORT))
    return rest._replace(support=None, label=label, label_is_support=False)


def _taxon_of(branch: Branch) -> str | None:
    return taxon_in(branch.label) if branch.label and branch.label_is_support else None


def _with_taxon_of(lower: Branch, upper: Branch, losses: Counter[str]) -> Branch:
    """GTDB's `91:g__Aus` under a support of 100 becomes `100:g__Aus`."""
    taxon = _taxon_of(lower)
    if taxon is None:
        return upper
    count_lost(losses, "name", filter(None, [_taxon_of(upper)]), Why.PART)
    if upper.label and upper.label_is_support:
        return upper._replace(label=f"{upper.label.partition(':')[0]}:{taxon}")
    if upper.support is None:
        return upper._replace(label=taxon)
    label = f"{short_text(upper.support)}:{taxon}"
    return upper._replace(label=label, label_is_support=True, support=None)
