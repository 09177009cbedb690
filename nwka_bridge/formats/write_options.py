"""The options of writing."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple, TypedDict

from ..errors import check_choice
from .options import as_keys, check_count, check_known
from .programs import PROGRAMS

# The values of the options that take one of several, and of those that take any number.
ONE_OF = {
    "label": ("auto", "name", "support", "both"),
    "quote": ("auto", "needed", "never", "underscores", "always", "unescaped"),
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
    "require": ("unique-names", "bracketless-names", "binary"),
}


class WriteKeywords(TypedDict, total=False):
    """The options as a caller gives them."""

    strict: bool
    precision: int | None
    keep: str | Iterable[str] | None
    drop: str | Iterable[str]
    label: Literal["auto", "name", "support", "both"]
    marks: bool
    translate: bool | None
    program: str | None
    mark_forms: str | Iterable[str]
    quote: Literal["auto", "needed", "never", "underscores", "always", "unescaped"]
    quote_keys: str | Iterable[str]
    brackets: Literal["auto", "before", "after"]
    one_type: bool
    taxa_block: bool | None
    counts_line: bool
    omit: str | Iterable[str]
    require: str | Iterable[str]
    name_pattern: str | None


class WriteOptions(NamedTuple):
    """The same once checked, with those that `program` stands for filled in."""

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


def write_options(given: Mapping[str, Any]) -> WriteOptions:
    """A caller's options win over those of the program, but `omit` adds to its list."""
    check_known(dict(given), WriteOptions._fields)
    values: dict[str, Any] = {}
    if (program := given.get("program")) is not None:
        check_choice("program", program, tuple(PROGRAMS))
        values.update(PROGRAMS[program].options)
    omit = _listed(values.get("omit")) + _listed(given.get("omit"))
    values.update(given, omit=omit)
    for name in ("drop", "quote_keys", *SOME_OF):
        values[name] = _listed(values.get(name))
    if values.get("keep") is not None:
        values["keep"] = _listed(values["keep"])
    options = WriteOptions(**values)
    _check(options)
    return options


def _check(options: WriteOptions) -> None:
    for name, choices in ONE_OF.items():
        check_choice(name, getattr(options, name), choices)
    for name, choices in SOME_OF.items():
        for value in getattr(options, name):
            check_choice(f"each of {name}=", value, choices)
    if options.precision is not None:
        check_count("precision", options.precision, least=1)
    try:
        re.compile(options.name_pattern or "")
    except re.error as error:
        raise ValueError(f"name_pattern= is no regular expression: {error}") from None


def _listed(keys: Any) -> tuple[str, ...]:
    """One str may list several, as on the command line."""
    if isinstance(keys, str) and "," in keys:
        return tuple(key.strip() for key in keys.split(","))
    return as_keys(keys)
