"""The list of names in a `.tbi` file's header, to which nodes refer by number."""

from __future__ import annotations


class Names:
    """Numbers count from 1, and 0 is no name. But TreeNode's R package counts from 0 for clades.

    A file does not say who wrote it. Every name is in the list because some node has it, so the
    right way of counting is the one that leaves none out. The C# library lists the names in the
    order of their nodes, and a file that does so may be its until the last tree has been seen.
    """

    def __init__(self, names: list[str]) -> None:
        self._names = names
        self._first_for_clades = 1
        self._is_in_order = True
        # The positions in the list that are in use, by either way of counting.
        self._used_as_specified: set[int] = set()
        self._used_as_in_r: set[int] = set()

    def __len__(self) -> int:
        return len(self._names)

    def name(self, number: int, is_tip: bool) -> str | None:
        """None for a number that is not in the list."""
        self._is_in_order &= number <= len(self._used_as_specified) + 1
        if number:
            self._used_as_specified.add(number - 1)
        if number or not is_tip:
            self._used_as_in_r.add(number - is_tip)
        position = number - (1 if is_tip else self._first_for_clades)
        return "" if position < 0 else self._names[position] if position < len(self) else None

    def is_settled(self) -> bool:
        """Whether the nodes so far show how the file counts."""
        is_from_r = len(self._used_as_in_r) == len(self) and not self._is_in_order
        return is_from_r or len(self._used_as_specified) == len(self)

    def choose_counting(self) -> None:
        in_r = self._used_as_in_r
        if len(self._used_as_specified) < len(in_r) == max(in_r) + 1 <= len(self):
            self._first_for_clades = 0
