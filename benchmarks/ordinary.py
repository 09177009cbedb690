"""Trees of ordinary size in the shapes that programs write: each host alone, and through us."""

import gc
import io
import time
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from statistics import median
from typing import Any

import nwka_bridge as nb

from .tables import table
from .workloads import SHAPES, SIZES, shape_texts

Work = Callable[[], Any]


def read(host: str, texts: list[str], ours: bool, labels_are_names: bool = True) -> list[Any]:
    """ETE must be told if labels are names: it refuses `95.2/100` and `NODE_1` as supports."""
    schema = "nwka" if ours else "newick"
    if host == "DendroPy":
        return import_module("dendropy").TreeList.get(data="\n".join(texts), schema=schema)
    if host == "Bio.Phylo":
        return list(import_module("Bio.Phylo").parse(io.StringIO("\n".join(texts)), schema))
    if host == "scikit-bio":
        return [import_module("skbio").TreeNode.read(io.StringIO(text), schema) for text in texts]
    reader = getattr(nb, f"read_{host.lower()}") if ours else import_module(host.lower()).Tree
    option = {"format" if host == "ETE3" else "parser": int(labels_are_names)}
    return [reader(text, **option) for text in texts]


def write(host: str, trees: Any, labels_are_names: bool = True) -> str:
    """The host's own writer, told to keep what it can."""
    if host == "DendroPy":
        return trees.as_string("newick", suppress_annotations=False)
    if host == "Bio.Phylo":
        out = io.StringIO()
        import_module("Bio.Phylo").write(trees, out, "newick")
        return out.getvalue()
    if host == "scikit-bio":
        return "".join(tree.write(io.StringIO(), "newick").getvalue() for tree in trees)
    format = int(labels_are_names)
    if host == "ETE3":
        keys = sorted(trees[0].children[0].features - {"name", "dist", "support"})
        return "".join(tree.write(format=format, features=keys or None) for tree in trees)
    return "".join(tree.write(parser=format, props=None) for tree in trees)


def seconds(work: Work) -> float:
    """The young garbage is collected inside the measurement, since we put that off."""
    gc.collect()
    start = time.process_time()
    result = work()
    gc.collect(0)
    took = time.process_time() - start
    del result
    return took


def ratio(theirs: Work, ours: Work, repeats: int) -> str:
    """Each turn gives a ratio, so that a machine whose speed drifts treats both sides alike."""
    return f"{median(seconds(theirs) / seconds(ours) for _ in range(repeats)):.1f}"


def tips_of(trees: list[Any]) -> list[tuple[str | None, float | None]]:
    return [(tip.name, tip.length) for tip in nb.convert(trees[-1]).tips()]


def compare(task: str, host: str, shape: str, texts: list[str], repeats: int) -> str:
    theirs, ours = (partial(read, host, texts, through_us) for through_us in (False, True))
    try:
        own_trees = theirs()
    except Exception:
        return "-"
    our_trees = ours()
    if tips_of(own_trees) != tips_of(our_trees):
        raise SystemExit(f"{host} and we did not read the same {shape} trees")
    if task == "read":
        del own_trees, our_trees
        return ratio(theirs, ours, repeats)
    format = "nhx" if shape == "NHX" else "newick"
    return ratio(partial(write, host, own_trees), partial(nb.dumps, our_trees, format), repeats)


def warm_up(hosts: list[str]) -> None:
    nb.register()
    for host in hosts:
        read(host, ["(a,b);"], True)
    gc.collect()
    gc.freeze()  # Scanning the imported modules is nobody's work.


def measure(hosts: list[str], repeats: int, scale: float) -> None:
    warm_up(hosts)

    def cell(task: str, host: str, shape: str, sizes: list[int]) -> str:
        samples = (shape_texts(shape, max(4, int(tips * scale)), SIZES[tips]) for tips in sizes)
        return " / ".join(compare(task, host, shape, texts, repeats) for texts in samples)

    def rows(task: str, sizes: list[int], shapes: Iterable[str]) -> list[list[str]]:
        return [[shape, *(cell(task, host, shape, sizes) for host in hosts)] for shape in shapes]

    sizes = list(SIZES)
    tips = [f"{max(4, int(size * scale)):,}" for size in sizes]
    title = f"Reading trees of {' / '.join(tips)} tips: the host's time over ours"
    table(title, ["shape", *hosts], rows("read", sizes, SHAPES))
    title = f"Writing a host's trees of {' / '.join(tips[:2])} tips: the host's time over ours"
    table(title, ["shape", *hosts], rows("write", sizes[:2], ["plain", "NHX"]))
