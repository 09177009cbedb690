"""Converting many trees at once, and joining their names to one set of DendroPy's taxa."""

import dendropy
import ete3
import pytest
from dendropy.calculate.treecompare import symmetric_difference

import nwka_bridge as nb
from tests.support import HOSTS, tip_names

pytestmark = pytest.mark.usefixtures("registered")

SAMPLE = ["((A_a,B_b),(C_c,D_d),E_e);", "((A_a,C_c),(B_b,D_d),E_e);", "((A_a,B_b),(C_c,D_d),E_e);"]
TRANSLATED = (
    "#NEXUS\nbegin trees; translate 1 A_a, 2 B_b, 3 C_c, 4 D_d, 5 E_e;\n"
    "tree t = ((1,2),(3,4),5); end;"
)
SAMPLES = {
    "list": lambda path: [nb.loads(text) for text in SAMPLE],
    "iterator": nb.parse,
    "document": nb.read_document,
    "ETE3's own": lambda path: [ete3.Tree(text) for text in SAMPLE],
}


@pytest.mark.parametrize("sample", SAMPLES)
def test_for_dendropy_they_are_a_tree_list_with_one_namespace(sample, tmp_path):
    (path := tmp_path / "sample.nwk").write_text("\n".join(SAMPLE))
    there = nb.convert(SAMPLES[sample](path), "dendropy")
    assert isinstance(there, dendropy.TreeList) and len(there.taxon_namespace) == 5
    assert [symmetric_difference(there[0], tree) for tree in there] == [0, 4, 0]
    assert [nb.dumps(tree).strip() for tree in there] == SAMPLE


@pytest.mark.parametrize("host", ["nwka", *HOSTS[1:]])
def test_for_the_others_they_are_a_list(host):
    there = dendropy.TreeList.get(data="".join(SAMPLE), schema="newick", preserve_underscores=True)
    trees = nb.convert(there, host)
    assert type(trees) is list
    assert [nb.convert(tree) for tree in trees] == [nb.loads(text) for text in SAMPLE]


def test_a_sample_may_be_empty():
    assert nb.convert([], "ete3") == []
    assert len(nb.convert([], "dendropy")) == 0


def by_own_reader(text, taxa):
    schema = "nexus" if text.startswith("#") else "newick"
    return dendropy.Tree.get(data=text, schema=schema, taxon_namespace=taxa)


def by_override(text, taxa):
    with nb.register(override=True):
        return by_own_reader(text, taxa)


OUR_ROUTES = {
    "to_dendropy": lambda text, taxa: nb.to_dendropy(nb.loads(text), taxon_namespace=taxa),
    "convert": lambda text, taxa: nb.convert(nb.loads(text), "dendropy", taxon_namespace=taxa),
    "drop-in": lambda text, taxa: dendropy.Tree.get(data=text, schema="nwka", taxon_namespace=taxa),
}
ROUTES = OUR_ROUTES | {"own reader": by_own_reader, "override": by_override}


@pytest.mark.parametrize("first", ROUTES)
@pytest.mark.parametrize("second", OUR_ROUTES)
@pytest.mark.parametrize("texts", [(a, b) for a in (0, 1) for b in (0, 1)], ids=str)
def test_whichever_route_comes_second_joins_the_taxa_and_keeps_its_spelling(first, second, texts):
    taxa, (one, other) = dendropy.TaxonNamespace(), ((SAMPLE[0], TRANSLATED)[i] for i in texts)
    trees = ROUTES[first](one, taxa), ROUTES[second](other, taxa)
    assert (len(taxa), symmetric_difference(*trees)) == (5, 0)
    assert nb.dumps(nb.convert(trees[1]).root).strip() == SAMPLE[0]


def test_names_that_differ_within_one_tree_stay_apart():
    there = nb.convert([nb.loads("('Aus bus',Aus_bus,c,C);")] * 2, "dendropy")
    assert len(there.taxon_namespace) == 4
    assert tip_names(nb.convert(there[1])) == ["Aus bus", "Aus_bus", "c", "C"]


def test_our_schema_writes_a_name_with_a_space_as_the_file_had_it():
    tree = nb.loads("('Aus bus':1,c:1);")
    assert nb.loads(nb.to_dendropy(tree).as_string("nwka")) == tree


def test_a_namespace_is_only_for_dendropy():
    with pytest.raises(ValueError, match="taxon_namespace"):
        nb.convert(nb.loads("(a,b);"), "ete3", taxon_namespace=dendropy.TaxonNamespace())
    with pytest.raises(TypeError, match="must be a TaxonNamespace"):
        nb.to_dendropy(nb.loads("(a,b);"), taxon_namespace=["a", "b"])
