"""The options of writing."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import check_choice
from .options import as_keys, check_count, check_known


class WriteOptions(NamedTuple):
    strict: bool = False
    precision: int | None = None
    keep: tuple[str, ...] | None = None
    drop: tuple[str, ...] = ()
    label: str = "auto"
    marks: bool = True
    translate: bool | None = None

    def key_filter(self) -> Callable[[str], bool] | None:
        """Tells whether an attribute is to be written; None when all are."""
        if self.keep is None and not self.drop:
            return None
        keep = None if self.keep is None else {key.casefold() for key in self.keep}
        drop = {key.casefold() for key in self.drop}
        return lambda key: key.casefold() not in drop and (keep is None or key.casefold() in keep)


def write_options(given: dict[str, Any]) -> WriteOptions:
    check_known(given, WriteOptions._fields)
    options = WriteOptions(**given)
    check_choice("label", options.label, ("auto", "name", "support", "both"))
    if options.precision is not None:
        check_count("precision", options.precision, least=1)
    keep = None if options.keep is None else _listed(options.keep)
    return options._replace(keep=keep, drop=_listed(options.drop))


def _listed(keys: Any) -> tuple[str, ...]:
    """One str may list several keys, as on the command line."""
    if isinstance(keys, str) and "," in keys:
        return tuple(key.strip() for key in keys.split(","))
    return as_keys(keys)
