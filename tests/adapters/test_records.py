"""A node's record says what the library was given. Whatever differs from that is an edit."""

import pickle
from collections import Counter

import pytest

import nwka_bridge as nb
from nwka_bridge.adapters.host import Shown, host_class, preorder
from nwka_bridge.adapters.record import KEPT, LENGTH, NAME, ROUTE, SUPPORT, given_in, route_of
from nwka_bridge.formats import door
from tests.adapters.host_edits import IN_HOST
from tests.adapters.libraries import opened
from tests.support import FIXTURE_FILES, HOSTS, INSTALLED, ROOT, recorded

pytestmark = pytest.mark.usefixtures("registered")

WAYS = [
    *((host, route) for host in INSTALLED for route in ("converter", "untyped converter")),
    *((host, "drop-in") for host in INSTALLED),
    *((host, "override") for host in ("dendropy", "ete3", "biopython")),
]


def first_tree_of(path):
    """The file's own text if it has one tree, since most of the libraries' readers want that."""
    with recorded():
        trees = list(nb.parse(path))
        return path.read_text() if len(trees) == 1 else nb.dumps(trees[0], "nexus")


def given_to(host, record):
    given, route = Shown(*given_in(record)), route_of(record[ROUTE])
    if given.keys is None:
        fields = record[NAME], record[LENGTH], record[SUPPORT]
        node = door.node_in(record[KEPT], *fields, route.syntax)
        given = given._replace(keys=host.keys_given(node, route))
    return given


@pytest.mark.parametrize(("name", "route"), WAYS)
def test_a_fresh_node_shows_what_its_record_says_that_it_was_given(name, route):
    checked = 0
    for path in FIXTURE_FILES:
        host = host_class(name)()
        try:
            with recorded():
                tree = opened(name, first_tree_of(path), route).tree
        except Exception:
            if (name, route) != ("ete3", "override"):  # It refuses labels that are no supports.
                raise
            continue
        for native in preorder(host, host.open(tree, Counter())[0]):
            if record := host.record_of(native):
                host.decode_keys(native)
                shown = Shown(*host.shown(native, given_in(record)))
                assert shown == given_to(host, record), path.name
                checked += 1
    assert checked > 40


@pytest.mark.parametrize("host", HOSTS)
def test_roundtrip_says_kept_only_for_what_the_library_shows(host, monkeypatch):
    kind, tree = host_class(host), nb.loads("((a[&x=1]:1,b:1):1,c:1);")
    assert nb.roundtrip(tree, host, own=False)[0].features["attributes"] == "kept"
    tree_from = kind.tree_from

    def emptied(self, tree, typed):
        library = IN_HOST[host](tree_from(self, tree, typed))
        for node in library.nodes():
            library.clear_keys(node)
        return library.tree

    monkeypatch.setattr(kind, "tree_from", emptied)
    assert nb.roundtrip(tree, host, own=False)[0].features["attributes"] == "changed"


def test_roundtrip_says_carried_for_what_only_came_back():
    (trip,) = nb.roundtrip(nb.loads("(a[&children=2][a remark],b);"), "ete3", own=False)
    assert trip.ok and trip.features["attributes"] == trip.features["other"] == "carried"


PICKLES = sorted((ROOT / "tests/data").glob("hosts-0.[34]/*.pickle"))


@pytest.mark.filterwarnings("ignore:the library's rerooting")
@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_tree_that_an_earlier_release_pickled_comes_back_as_it_did(path):
    host = path.stem.partition("-")[0]
    if host not in INSTALLED:
        pytest.skip(f"{host} is not installed")
    tree = pickle.loads(path.read_bytes())
    for _ in range(2):  # The first time gives it today's records.
        assert nb.diff(tree, nb.read(path.with_suffix(".nwka"))) == []
