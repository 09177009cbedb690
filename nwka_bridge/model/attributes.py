"""The ordered, case-insensitive mapping that holds a node's or a tree's attributes."""

from __future__ import annotations

from collections.abc import ItemsView, Iterable, Iterator, Mapping, MutableMapping, Sequence
from typing import Any, Protocol

from .values import copy_value, same_value, value_text

# Digits that came from elsewhere than the source, such as a table: for each key, a value and its
# text. The text holds for as long as the key has that value.
Spellings = dict[str, tuple[Any, str]]


class ReadValue(Protocol):
    value: Any
    text: str


class DecodedText(Protocol):
    """What a format has found in the text of a node, or in a tree's own brackets."""

    @property
    def entries(self) -> Mapping[str, ReadValue]: ...
    @property
    def comments(self) -> Sequence[str]: ...


class Decoder(Protocol):
    """What a format leaves with a node so that the node's text can be decoded later."""

    def notes(self, source: str, text: Any = None) -> tuple[dict[str, Any], list[str]]:
        """A node's values and comments. `text` is what the scanner found, if that was kept."""

    def decoded(self, source: str, text: Any = None) -> DecodedText:
        """A node's values and comments, with how each was spelled. It is slower than `notes`."""


class Attributes(MutableMapping[str, Any]):
    """The values of a node, a tree or a taxon: a dict that finds its keys in any case.

    It is made of a dict, or of pairs. Keys keep their order and spelling. Two may differ in case
    alone, and an exact match then wins. Values are numbers, bools, text or lists of those, and
    NumPy's are written as such. Any other value is written as text, with a `LossWarning`.

    >>> import nwka_bridge as nb
    >>> attributes = nb.loads("(a[&Rate=0.5,hpd={1,2}],b);").find("a").attributes
    >>> attributes["rate"] = 0.75
    >>> attributes
    Attributes({'Rate': 0.75, 'hpd': [1, 2]})
    """

    __slots__ = ("_decoder", "_folded", "_source", "_spellings", "_text", "_values")

    def __init__(self, items: Mapping[str, Any] | Iterable[tuple[str, Any]] = ()) -> None:
        values = dict(items.items() if isinstance(items, Mapping) else items) if items else {}
        for key in values:
            _check_key(key)
        self._values: dict[str, Any] = values
        self._source = ""
        self._decoder: Decoder | None = None
        self._text: DecodedText | None = None  # The source, once it is decoded.
        self._folded: dict[str, list[str]] | None = None
        self._spellings: Spellings | None = None
        if items and isinstance(items, Attributes):
            self._source, self._decoder, self._text = items._source, items._decoder, items._text
            self._spellings = dict(items._spellings) if items._spellings else None

    def _find(self, key: object) -> str | None:
        if not isinstance(key, str):
            return None
        if key in self._values:
            return key
        if self._folded is None:
            self._folded = {}
            for known in self._values:
                self._folded.setdefault(known.casefold(), []).append(known)
        matches = self._folded.get(key.casefold())
        return matches[0] if matches else None

    def _existing(self, key: str) -> str:
        found = self._find(key)
        if found is None:
            raise KeyError(key)
        return found

    def __getitem__(self, key: str) -> Any:
        values = self._values
        return values[key] if key in values else values[self._existing(key)]

    def get(self, key: str, default: Any = None) -> Any:
        """Return the value of `key`, in any case, or `default` if there is none.

        >>> import nwka_bridge as nb
        >>> nb.Attributes({"Rate": 0.5}).get("rate")
        0.5
        """
        found = key if key in self._values else self._find(key)
        return default if found is None else self._values[found]

    def __setitem__(self, key: str, value: Any) -> None:
        self.set_exact(self._find(key) or key, value)

    def set_exact(self, key: str, value: Any) -> None:
        """Set exactly this key, beside any that differs from it in case alone.

        >>> import nwka_bridge as nb
        >>> attributes = nb.Attributes({"P": 1})
        >>> attributes.set_exact("p", 2)
        >>> attributes
        Attributes({'P': 1, 'p': 2})
        """
        _check_key(key)
        if self._folded is not None and key not in self._values:
            self._folded.setdefault(key.casefold(), []).append(key)
        self._values[key] = value

    def _spell(self, key: str, text: str) -> None:
        """Give a key's present value its text (`1.10`), which must read as that value."""
        if text != self.text(key):
            found = self._existing(key)
            self._spellings = self._spellings or {}
            self._spellings[found] = copy_value(self._values[found]), text

    def _as_read(self) -> Mapping[str, ReadValue]:
        if self._text is None and self._decoder is not None:
            self._text = self._decoder.decoded(self._source)
        return self._text.entries if self._text else {}

    def _has_other_digits_than(self, source: str) -> bool:
        """Whether some were given by a table, or came with the attributes of another node."""
        return bool(self._spellings) or self._source not in (source, "")

    def __delitem__(self, key: str) -> None:
        found = key if key in self._values else self._existing(key)
        del self._values[found]
        if self._folded is not None:
            self._folded[found.casefold()].remove(found)

    def __contains__(self, key: object) -> bool:
        return self._find(key) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def items(self) -> ItemsView[str, Any]:
        """Return the keys, as they are spelled, with their values.

        >>> import nwka_bridge as nb
        >>> list(nb.Attributes({"Rate": 0.5}).items())
        [('Rate', 0.5)]
        """
        return self._values.items()

    def clear(self) -> None:
        """Remove every key.

        >>> import nwka_bridge as nb
        >>> tree = nb.loads("(a[&rate=0.5],b);")
        >>> tree.find("a").attributes.clear()
        >>> print(nb.dumps(tree), end="")
        (a,b);
        """
        self._values.clear()
        self._folded = None

    def text(self, key: str) -> str:
        """Return a value as the file spelled it, or as it would be written if it has changed.

        A missing key is a `KeyError`.

        >>> import nwka_bridge as nb
        >>> attributes = nb.loads("(a[&rate=1e-3],b);").find("a").attributes
        >>> attributes["rate"], attributes.text("rate")
        (0.001, '1e-3')
        """
        found = self._existing(key)
        value = self._values[found]
        if isinstance(value, str):
            return value
        if self._spellings and found in self._spellings:
            was, text = self._spellings[found]
        elif read := self._as_read().get(found):
            was, text = read.value, read.text
        else:
            return value_text(value)
        return text if same_value(was, value) else value_text(value)

    def copy(self) -> Attributes:
        """Return a copy, with lists of its own and the same spelling of each value.

        >>> import nwka_bridge as nb
        >>> attributes = nb.Attributes({"hosts": ["cat"]})
        >>> attributes.copy()["hosts"].append("dog")
        >>> attributes["hosts"]
        ['cat']
        """
        values = {key: copy_value(value) for key, value in self._values.items()}
        twin = read_attributes(values, self._source, self._decoder, self._spellings)
        twin._text = self._text
        return twin

    __copy__ = copy

    def __reduce__(self) -> tuple[Any, ...]:
        return read_attributes, (self._values, self._source, self._decoder, self._spellings)

    def __repr__(self) -> str:
        return f"Attributes({self._values!r})"


def read_attributes(
    values: dict[str, Any], source: str, decoder: Decoder | None, spellings: Spellings | None = None
) -> Attributes:
    """Wrap freshly decoded values, without copying or checking them. Pickles name this function."""
    attributes = Attributes.__new__(Attributes)
    attributes._values = values
    attributes._source = source
    attributes._decoder = decoder
    attributes._folded = attributes._text = None
    attributes._spellings = dict(spellings) if spellings else None
    return attributes


def values_in(text: DecodedText) -> dict[str, Any]:
    """The values of a decoded text. That keeps its own lists, to tell later what has changed."""
    return {key: copy_value(read.value) for key, read in text.entries.items()}


def _check_key(key: object) -> None:
    if not isinstance(key, str):
        raise TypeError(f"an attribute key must be a str, not {type(key).__name__}")
