"""A whole script that reads, ladderizes and saves: each host alone, and through us."""

from functools import partial
from typing import Any

import nwka_bridge as nb

from .ordinary import ratio, read, warm_up, write
from .tables import table
from .workloads import shape_texts

FORMATS = {"plain": "newick", "NHX": "nhx"}
SIZES = {50: 40, 5_000: 1}  # How many trees of each number of tips.


def ladderize(host: str, tree: Any) -> None:
    if host != "scikit-bio":
        tree.ladderize()
        return
    tips: dict[int, int] = {}  # It has no such method.
    for node in list(tree.postorder()):
        tips[id(node)] = sum(tips[id(child)] for child in node.children) or 1
        node.children.sort(key=lambda child: tips[id(child)])


def script(host: str, shape: str, texts: list[str], ours: bool) -> str:
    trees = read(host, texts, ours, labels_are_names=shape == "NHX")
    for tree in trees:
        ladderize(host, tree)
    if ours:
        return "".join(nb.dumps(tree, FORMATS[shape]) for tree in trees)
    return write(host, trees, labels_are_names=shape == "NHX")


def compare(host: str, shape: str, texts: list[str], repeats: int) -> str:
    theirs, ours = (partial(script, host, shape, texts, through_us) for through_us in (False, True))
    if tips_in(theirs()) != tips_in(ours()):
        raise SystemExit(f"{host} and we did not save the same {shape} trees")
    return ratio(theirs, ours, repeats)


def tips_in(text: str) -> list[list[str | None]]:
    return [[tip.name for tip in nb.loads(f"{tree};").tips()] for tree in text.split(";")[:-1]]


def measure(hosts: list[str], repeats: int, scale: float) -> None:
    warm_up(hosts)
    rows = []
    for shape in FORMATS:
        for size, count in SIZES.items():
            tips = max(4, int(size * scale))
            texts = shape_texts(shape, tips, count)
            ratios = (compare(host, shape, texts, repeats) for host in hosts)
            rows.append([f"{shape}, {count} of {tips:,} tips", *ratios])
    title = "Reading, ladderizing and saving: the host's time over ours"
    table(title, ["trees", *hosts], rows)
