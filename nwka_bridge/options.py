"""The options of reading and of writing, and the checks that they share."""

from __future__ import annotations

import codecs
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypedDict

from .errors import ParseWarning, check_choice

# The names in the tables of formats and programs, for type checkers. A test holds them equal.
OutputFormat = Literal[
    "nwka", "newick", "nhx", "nexus", "tsv", "csv", "phyloxml", "nexml", "auspice"
]
InputFormat = Literal[
    "newick", "nexus", "tsv", "csv", "phyloxml", "nexml", "auspice", "jplace", "tbi"
]
ProgramName = Literal[
    "mrbayes", "beast", "paml", "hyphy", "iqtree", "raxml", "figtree", "ape", "qiime2", "treeviewer"
]


class ReadOptions(NamedTuple):
    dialect: str = "auto"
    internal_labels: str = "auto"
    unpack_labels: bool = False
    support_from: tuple[str, ...] = ()
    preserve_underscores: bool = True
    strict: bool = False
    encoding: str | None = None
    max_depth: int = 1_000_000
    max_nodes: int = 50_000_000
    max_size: int = 2**30
    max_nesting: int = 100


class ReadKeywords(TypedDict, total=False):
    """The options of reading, as a caller gives them."""

    dialect: Literal["auto", "spec"]
    internal_labels: Literal["auto", "name"]
    unpack_labels: bool
    support_from: str | Iterable[str]
    preserve_underscores: bool
    strict: bool
    encoding: str | None
    max_depth: int
    max_nodes: int
    max_size: int
    max_nesting: int


OnRepair = Callable[[ParseWarning], None]


def read_options(given: Mapping[str, Any]) -> ReadOptions:
    """Check a caller's keyword arguments before any input is touched."""
    try:
        return _remembered(**given)
    except TypeError:  # A list cannot be remembered, and a wrong option is refused again.
        return _checked(dict(given))


@lru_cache(maxsize=64, typed=True)
def _remembered(**given: Any) -> ReadOptions:
    return _checked(given)


def _checked(given: dict[str, Any]) -> ReadOptions:
    check_known(given, ReadOptions._fields)
    options = ReadOptions(**given)
    check_choice("dialect", options.dialect, ("auto", "spec"))
    check_choice("internal_labels", options.internal_labels, ("auto", "name"))
    for limit in ("max_depth", "max_nodes", "max_size", "max_nesting"):
        check_count(limit, getattr(options, limit), least=1)
    if options.encoding is not None:
        try:
            codecs.getincrementaldecoder(options.encoding)
            "".encode(options.encoding)
        except LookupError:
            raise ValueError(f"unknown text encoding {options.encoding!r}") from None
    return options._replace(support_from=as_keys(options.support_from))


def check_known(given: dict[str, Any], known: tuple[str, ...]) -> None:
    if unknown := sorted(given.keys() - known):
        raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(known)}")


def as_keys(keys: Any) -> tuple[str, ...]:
    """One key or several, so that a lone str is not taken letter by letter."""
    return (keys,) if isinstance(keys, str) else tuple(keys or ())


def check_count(option: str, value: object, least: int) -> None:
    if not isinstance(value, int) or isinstance(value, bool) or value < least:
        raise ValueError(f"{option} must be a whole number, {least} or more, not {value!r}")


def as_burnin(given: float | str) -> float:
    """A count of trees, or a fraction of them, from `100`, `0.1` or `"10%"`."""
    burnin: object = given
    if isinstance(given, str):
        number, scale = (given[:-1], 100) if given.endswith("%") else (given, 1)
        with suppress(ValueError):
            burnin = int(given) if given.isdigit() else float(number) / scale
    if isinstance(burnin, float) and 0 <= burnin < 1:
        return burnin
    if isinstance(burnin, int) and not isinstance(burnin, bool) and burnin >= 0:
        return burnin
    kinds = "a count of trees, a fraction below 1, or a percentage"
    raise ValueError(f"burnin must be {kinds}, not {given!r}")


# The values of the options that take one of several, and of those that take any number.
ONE_OF = {
    "label": ("auto", "name", "support", "both"),
    "quote": ("auto", "needed", "never", "underscores", "always", "escaped", "unescaped"),
    "brackets": ("auto", "before", "after"),
}


SOME_OF = {
    "mark_forms": ("supports", "hyphy", "paml", "jplace"),
    "omit": (
        "attributes",
        "comments",
        "internal-names",
        "supports",
        "root-length",
        "negative-lengths",
        "unary-nodes",
        "rooting",
        "weight",
        "tree-attributes",
        "blocks",
    ),
    "require": (
        "unique-names",
        "caseless-names",
        "bracketless-names",
        "same-tips",
        "binary",
        "caseless-keys",
        "numeric-prob",
    ),
}


class WriteKeywords(TypedDict, total=False):
    """The options of writing, as a caller gives them."""

    strict: bool
    precision: int | None
    keep: str | Iterable[str] | None
    drop: str | Iterable[str]
    label: Literal["auto", "name", "support", "both"]
    marks: bool
    translate: bool | None
    program: ProgramName | None
    mark_forms: str | Iterable[str]
    quote: Literal["auto", "needed", "never", "underscores", "always", "escaped", "unescaped"]
    quote_keys: str | Iterable[str]
    brackets: Literal["auto", "before", "after"]
    one_type: bool
    taxa_block: bool | None
    counts_line: bool
    omit: str | Iterable[str]
    require: str | Iterable[str]
    name_pattern: str | None


class WriteOptions(NamedTuple):
    """The options of writing once checked, with those that `program` stands for filled in."""

    strict: bool = False
    precision: int | None = None
    keep: tuple[str, ...] | None = None
    drop: tuple[str, ...] = ()
    label: str = "auto"
    marks: bool = True
    translate: bool | None = None
    program: str | None = None
    mark_forms: tuple[str, ...] = ()
    quote: str = "auto"
    quote_keys: tuple[str, ...] = ()
    brackets: str = "auto"
    one_type: bool = False
    taxa_block: bool | None = None
    counts_line: bool = False
    omit: tuple[str, ...] = ()
    require: tuple[str, ...] = ()
    name_pattern: str | None = None

    def key_filter(self) -> Callable[[str], bool] | None:
        """Tells whether an attribute is to be written; None when all are."""
        if self.keep is None and not self.drop:
            return None
        keep = None if self.keep is None else {key.casefold() for key in self.keep}
        drop = {key.casefold() for key in self.drop}
        return lambda key: key.casefold() not in drop and (keep is None or key.casefold() in keep)
