"""Attribute values: comparing, copying and showing them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any


def same_value(a: Any, b: Any, tolerance: float = 0.0) -> bool:
    """Equal in value and in kind: 1, 1.0, True and "1" all differ, and NaN equals NaN."""
    if a is b:
        return True
    if type(a) is str and type(b) is str:
        return a == b
    if isinstance(a, (list, tuple)) and isinstance(b, (list, tuple)):
        return len(a) == len(b) and all(
            same_value(x, y, tolerance) for x, y in zip(a, b, strict=True)
        )
    if is_number(a) and is_number(b):
        if not tolerance and isinstance(a, float) != isinstance(b, float):
            return False
        if a == b or (a != a and b != b):
            return True
        try:
            return bool(tolerance) and math.isclose(a, b, rel_tol=tolerance, abs_tol=tolerance)
        except OverflowError:
            return False
    if _is_from_numpy(a) or _is_from_numpy(b):
        return same_value(plain_value(a), plain_value(b), tolerance)
    if isinstance(a, bool) != isinstance(b, bool):
        return False
    try:
        return bool(a == b)
    except ValueError:  # Arrays compare element by element.
        return repr(a) == repr(b)


def is_number(value: object) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool)


def middle_of(numbers: Iterable[float]) -> float:
    """The median. Importing `statistics` for it would slow every command."""
    ordered = sorted(numbers)
    return (ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


def copy_value(value: Any) -> Any:
    return [copy_value(item) for item in value] if type(value) is list else value


def plain_value(value: Any) -> Any:
    """A copy of a value, with NumPy's numbers and arrays as Python's numbers and lists."""
    kind = type(value)
    if kind is str or kind is float or kind is int:
        return value
    if kind is list or kind is tuple:
        return kind(map(plain_value, value))
    if not _is_from_numpy(value):
        return value
    # NumPy leaves its longest floats as they are, and an array of objects may hold more arrays.
    return plain_value((value.astype(float) if value.dtype.kind == "f" else value).tolist())


def _is_from_numpy(value: Any) -> bool:
    """Whether it is a number, bool, text or array of NumPy's. Its dates would become counts."""
    is_numpys = type(value).__module__ == "numpy" and hasattr(value, "dtype")
    return is_numpys and value.dtype.kind in "biufUO"


def value_text(value: Any) -> str:
    """The value as a tree file would spell it, without outer quotes."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, (list, tuple)):
        return "{" + ",".join(map(_item_text, value)) + "}"
    if type(value) is not int and _is_from_numpy(value):
        return value_text(plain_value(value))
    return str(value)


def short_text(number: float) -> str:
    """A float with all its digits, but a whole one as a support is written: `95`, not `95.0`."""
    return float.__repr__(number).removesuffix(".0")


def _item_text(item: Any) -> str:
    if isinstance(item, str):
        return '"' + item.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return value_text(item)
