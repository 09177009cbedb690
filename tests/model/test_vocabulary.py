import pytest

import nwka_bridge as nb
from nwka_bridge.model.supports import is_packed_label, support_in, support_key, support_labels
from nwka_bridge.model.vocabulary import Meaning, meaning_of


@pytest.mark.parametrize(
    ("meaning", "keys"),
    [
        (Meaning.SUPPORT, "posterior prob B label gCF sCF pp1 Support2 BOOTSTRAP alrt"),
        (Meaning.ABOUT_SUPPORT, "support_type support2_type prob+-sd gDFP_N sCF/sDF1/sDF2 gN QC"),
        (Meaning.ABOUT_LENGTH, "length length_95%HPD length_95%_HPD length_quant_5_95"),
        (Meaning.MUTATIONS, "mutations mutations.nuc"),
        (Meaning.OTHER_OF_BRANCH, "rate host.rate_median tag Length2 IgrBranch_rates_mean"),
        (Meaning.AGE, "height height_median age"),
        (Meaning.OTHER_OF_NODE, "height_95%_HPD CI_date 95% host.set.prob end_state_1_pp taxid"),
        (None, "b s d score host"),
    ],
)
def test_keys(meaning, keys):
    assert {key: meaning_of(key) for key in keys.split()} == dict.fromkeys(keys.split(), meaning)


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("((a,b)[&gCF=40,label=90],c);", "label"),
        ('((a,b)[&gCF=40,label="Aves"],c);', "gCF"),
        ("((a,b)[&q1=0.5,pp1=1],c);", "pp1"),
        ("((a,b)90[&posterior=1],c);", None),
        ("((a[&prob=1],b),c);", None),
    ],
)
def test_the_key_that_stands_for_the_support(text, key):
    assert support_key(nb.loads(text).nodes()) == key


@pytest.mark.parametrize(
    ("text", "options", "labels"),
    [
        ("(((a,b)'91',c)'72',(d,e)Aves);", {}, {"91", "72"}),
        ("(((a,b)'0.99/-',c)'*/87',d);", {}, {"0.99/-", "*/87"}),
        ("(((a,b)'5',c)'6',d)'7';", {}, set()),
        ("(((a,b)'9604',c)'2',d);", {}, set()),
        ("((a,b)'40'[&posterior=1],c);", {}, set()),
        ("(((a,b)91,c)72,d);", {"internal_labels": "name"}, set()),
    ],
)
def test_names_that_are_supports(text, options, labels):
    assert support_labels(nb.loads(text, **options).nodes()) == labels


@pytest.mark.parametrize(
    ("label", "support", "is_packed"),
    [
        ("[q1=0.5;pp1=0.9;pp2=0.1]", 0.9, True),
        ("[q1=0.5;q2=0.3]", None, True),
        ("98.0:p__Aus; c__Bus", 98, True),
        ("95/100", 95, False),
        ("2b", None, False),
    ],
)
def test_the_support_in_a_label(label, support, is_packed):
    assert (support_in(label), is_packed_label(label)) == (support, is_packed)
