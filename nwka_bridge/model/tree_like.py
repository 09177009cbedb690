"""What a Tree's methods hand to the modules that do their work, which so need not import it."""

from __future__ import annotations

from typing import Protocol

from .attributes import Attributes
from .node import Node


class TreeLike(Protocol):
    root: Node
    name: str | None
    rooted: bool | None
    weight: float | None
    comments: list[str]

    @property
    def attributes(self) -> Attributes: ...
