"""After any run of edits, clearings, copies and grafts, what comes back is what the host shows.

Rerooting is the exception: a support that it has left behind is put back on its branch, with a
warning. test_random_rooting.py judges where those go.
"""

import random
import warnings

import pytest

import nwka_bridge as nb
from tests.adapters.host_edits import IN_HOST
from tests.adapters.libraries import LIBRARIES
from tests.support import HOSTS, recorded

pytestmark = pytest.mark.usefixtures("registered")

BRACKETS = [
    *("", "[&k={number}]", "[&&NHX:k={number}]", "[note {number}]", "[&&NHX:dist={length}]"),
    *("[&k={number},!color=#ff0000]", "[&&NHX:name={name}:k={number}]"),
]
# A clade's label, and any bracket that gives its support in the label's place.
LABELS = [
    *(("{support}", None), ("{support}", None), ("{support}/{number}", None)),
    *(("", "[{support}]"), ("", "[&prob={support},k={number}]")),
]
EDITS = ["rename", "length", "support", "keys", "comments", "reroot", "prune", "copy", "graft"]


def random_text(chance, prefix, header):
    """Every node has a length and every clade a support, so that none of ETE3's is a stand-in."""
    bracket, (label, support_bracket) = chance.choice(BRACKETS), chance.choice(LABELS)

    def node(label, bracket, number, name=""):
        length, support = chance.choice(["1", "1.0", "0.50", "2e-1"]), chance.choice([1, 90])
        values = {"number": number, "name": name, "length": length, "support": support}
        return f"{label}:{length}{bracket}".format(**values)

    pool = [node("{name}", bracket, i, f"{prefix}{i}") for i in range(chance.randint(5, 8))]
    inner_bracket = support_bracket or bracket.replace("name={name}:", "")
    for number in range(100, 100 + len(pool) - chance.choice([2, 3])):
        pair = [pool.pop(chance.randrange(len(pool))) for _ in range(2)]
        pool.append(f"({','.join(pair)}){node(label, inner_bracket, number)}")
    return f"{header}({','.join(pool)});"


def opened(host, text, chance):
    if chance.random() < 0.4:
        tree = nb.convert(nb.loads(text), host, typed=chance.random() < 0.5)
    else:
        tree = LIBRARIES[host].read(text)
    return IN_HOST[host](tree)


def edit(host, name, kind, chance, step):
    root, *nodes = host.nodes()
    tips = [node for node in nodes if host.is_tip(node)]
    clades = [node for node in nodes if not host.is_tip(node)]
    if kind == "rename":
        host.rename(chance.choice(tips), f"new{step}")
    elif kind == "length":
        host.set_length(chance.choice(nodes), chance.choice([1.0, 0.0, 7.25, None]))
    elif kind == "support" and clades:
        host.set_support(chance.choice(clades), chance.choice([1.0, 55.0, None]))
    elif kind in ("keys", "comments"):
        for node in chance.choice([nodes, [chance.choice(nodes)]]):
            getattr(host, f"clear_{kind}")(node)
    elif kind == "reroot":
        host.reroot(chance.choice(tips))
    elif kind == "prune" and len(tips) > 4:
        host.prune(chance.choice(tips))
    elif kind == "copy":
        host.tree = chance.choice(host.COPIES)(host.tree)
    elif kind == "bare copy":
        host.tree = chance.choice(host.BARE_COPIES)(host.tree)
    elif kind == "graft":
        other = opened(name, random_text(chance, f"g{step}x", "[&R] [&W 0.5] [&other=1] "), chance)
        host.graft(chance.choice([root, *clades]), other, chance.choice(other.nodes()))


@pytest.mark.parametrize("name", HOSTS)
@pytest.mark.parametrize("seed", range(5))
def test_what_comes_back_is_what_the_host_shows(name, seed):
    chance = random.Random(seed)
    for _ in range(80):
        text = random_text(chance, "t", chance.choice(["", "[&U] ", "[&lnL=-5] "]))
        host = opened(name, text, chance)
        kinds = chance.choices(EDITS, k=chance.randint(1, 5)) + ["bare copy"] * (
            chance.random() < 0.1
        )
        for step, kind in enumerate(kinds):
            edit(host, name, kind, chance, step)
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            back = nb.convert(host.tree)
        with recorded():
            written = nb.loads(nb.dumps(back, chance.choice(["nwka", "nexus", "nhx"])))
        check_header(back, nb.loads(text), name, kinds)
        # The two halves of a root's branch are one, and may share a support with no warning.
        has_halves = len(nb.loads(text).root.children) == 2 or {"prune", "graft"} & set(kinds)
        may_have_moved = "reroot" in kinds and (said or has_halves)
        for native, *ours in zip(host.nodes(), back.nodes(), written.nodes(), strict=True):
            for node in ours if ours[0].parent else ():
                check_name_and_length(host, native, node, name, kinds)
                if not (may_have_moved or ("reroot" in kinds and ours[0].parent is back.root)):
                    check_support(host, native, node, name, kinds)
                check_keys(host, native, node, name, kinds)


def check_header(back, original, host_name, kinds):
    assert back.weight is None and "other" not in back.attributes
    is_parted = host_name in ("ete4", "skbio") and {"graft", "reroot"} <= set(kinds)
    if back.attributes or not (is_parted or "bare copy" in kinds):
        assert back.attributes == original.attributes


def may_be_stand_in(native, node, host_name, kinds):
    """ETE3 has no None. A grafted root has stand-ins, and rerooting at a tip moves that tip's."""
    *_, root = node.ancestors()
    is_beside_tip = len({*root.tips()} - {*node.tips()}) <= 1
    is_new = not hasattr(native, "_nwka")
    return host_name == "ete3" and (is_beside_tip or is_new or "graft" in kinds)


def check_name_and_length(host, native, node, host_name, kinds):
    name, length, _ = host.shown(native)
    may_stand_in = may_be_stand_in(native, node, host_name, kinds)
    assert node.name == name
    assert node.length == length or (may_stand_in and (node.length, length) == (None, 1))
    if host_name.startswith("ete") and "dist" in node.attributes:
        assert node.attributes["dist"] == length


def check_support(host, native, node, host_name, kinds):
    support, may_stand_in = host.shown(native)[2], may_be_stand_in(native, node, host_name, kinds)
    if may_stand_in and support == 1 and "copy" in kinds:
        return  # In a copy, that is also what rooting where the root is would leave.
    # The drop-in readers of DendroPy and Bio.Phylo show a support in a bracket only there.
    # So does a copy that ETE4 has made through text.
    is_bare = host_name == "ete4" and "bare copy" in kinds
    is_in_bracket = support is None and (is_bare or not host_name.startswith("ete"))
    if is_in_bracket and node.support is not None:
        brackets = getattr(native, "comments", None) or getattr(native, "comment", None)
        assert brackets or host.value(native, "prob") or node.attributes["prob"] == node.support
    elif not host.is_tip(native):
        assert node.support == support or (may_stand_in and (node.support, support) == (None, 1))


def check_keys(host, native, node, host_name, kinds):
    for key in ("k", "color", "Support2"):
        shown, found = host.value(native, key), None
        shown = host.value(native, f"!{key}") if shown is None else shown
        if key in node.attributes:
            found = node.attributes.text(key)
        if not (key == "Support2" and ("reroot" in kinds or "support" in kinds)):
            assert found == (None if shown is None else str(shown)), key
