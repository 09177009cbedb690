"""Checking the options of writing, with those that a program stands for filled in."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..errors import check_choice
from ..options import ONE_OF, SOME_OF, WriteOptions, as_keys, check_count, check_known
from .programs import PROGRAMS

_DEFAULTS = WriteOptions()


def write_options(given: Mapping[str, Any]) -> WriteOptions:
    """A caller's options win over those of the program, but `omit` adds to its list."""
    return _checked(given) if given else _DEFAULTS


def _checked(given: Mapping[str, Any]) -> WriteOptions:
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
    """Keys as a tuple. One str may list several, as on the command line."""
    if isinstance(keys, str) and "," in keys:
        return tuple(key.strip() for key in keys.split(","))
    return as_keys(keys)
