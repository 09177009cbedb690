"""Where the nodes and branches of a picture go."""

from __future__ import annotations

from ..model.ages import distances_from, times_from
from ..model.node import Node
from ..model.tree import Tree

Point = tuple[float, float]
# Beyond these, an axis cannot be scaled.
_NARROWEST, _WIDEST = 1e-100, 1e100
_ROOT_STUB = 0.015


class Layout:
    """`x` is the distance from the root, perhaps `in_time`, and the tips are at `y` = 0, 1, 2...

    Without lengths to go by, `to_scale` is False and the tips line up.
    """

    def __init__(self, tree: Tree, in_time: bool = False) -> None:
        self.nodes = list(tree.nodes())
        self.tips = [node for node in self.nodes if node.is_tip]
        self.clades = [node for node in self.nodes if not node.is_tip]
        self.y: dict[Node, float] = {tip: row for row, tip in enumerate(self.tips)}
        for node in reversed(self.clades):
            self.y[node] = (self.y[node.children[0]] + self.y[node.children[-1]]) / 2
        self.x = times_from(tree) if in_time else distances_from(tree.root)
        self.to_scale = _NARROWEST < max(map(abs, self.x.values())) < _WIDEST
        if not self.to_scale:
            self.x = self._levels()
        self.left, self.right = min(self.x.values()), max(self.x.values())
        self.span = self.right - self.left or 1.0

    def _levels(self) -> dict[Node, float]:
        height = dict.fromkeys(self.tips, 0.0)
        for node in reversed(self.clades):
            height[node] = 1 + max(height[child] for child in node.children)
        return {node: height[self.nodes[0]] - height[node] for node in self.nodes}

    def branches(self) -> dict[Node, list[Point]]:
        """The line that leads to each node. Siblings share out the upright, and none overlaps."""
        x, y, root = self.x, self.y, self.nodes[0]
        lines = {root: [(-_ROOT_STUB * self.span, y[root]), (0.0, y[root])]}
        for node in self.clades:
            rows = [y[child] for child in node.children]
            for index, child in enumerate(node.children):
                start = y[node]
                if y[child] < start:
                    start = min(start, rows[index + 1])
                elif y[child] > start:
                    start = max(start, rows[index - 1])
                lines[child] = [(x[node], start), (x[node], y[child]), (x[child], y[child])]
        return lines
