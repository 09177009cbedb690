"""The writer behind Bio.Phylo's format "nwka"."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ...files.targets import write_text
from ...model.tree import Tree
from ...writing.fitted_text import text_pieces
from ...writing.options import write_options
from ..dropin import for_utf8
from ..findings import Findings, written_keys
from ..inward import tree_of
from .host import Biopython


def checked(check: Callable[[dict[str, Any]], Any], keywords: dict[str, Any]) -> Any:
    """Our options, once `check` has checked the keywords."""
    try:
        return check(keywords)
    except TypeError as error:  # Bio.Phylo would turn it into an obscure RuntimeError.
        raise ValueError(str(error)) from None


def write(
    trees: Iterable[Any],
    handle: Any,
    plain: bool = False,
    branch_length_only: bool = False,
    format_branch_length: str | None = None,
    format_confidence: str | None = None,
    **keywords: Any,
) -> int:
    """Write the trees, with Bio.Phylo's own options and ours, and return how many there were."""
    options = checked(write_options, keywords)
    losses: Counter[str] = Counter()
    findings = Findings(losses, options.strict, written_keys("nwka", options))
    count = 0

    def converted() -> Iterator[Tree]:
        nonlocal count
        for native in trees:
            tree = tree_of(Biopython(), native, findings)
            _reformat(tree, "length", format_branch_length, plain and not branch_length_only)
            _reformat(tree, "support", format_confidence, plain or branch_length_only)
            count += 1
            yield tree
        findings.tell()

    pieces = text_pieces(converted(), "nwka", options, losses)
    write_text(list(pieces) if options.strict else pieces, for_utf8(handle))
    return count


def _reformat(tree: Tree, field: str, format: str | None, is_left_out: bool) -> None:
    for node in tree.nodes() if format or is_left_out else ():
        value = None if is_left_out else getattr(node, field)
        setattr(node, field, float(format % value) if format and value is not None else value)
