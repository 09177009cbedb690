import pytest

import nwka_bridge as nb
from nwka_bridge.model.supports import is_packed_label, support_in, support_key, support_labels
from nwka_bridge.model.vocabulary import Meaning, meaning_of, meaning_on


@pytest.mark.parametrize(
    ("meaning", "keys"),
    [
        (Meaning.SUPPORT, "posterior prob B label gCF sCF pp1 Support2 BOOTSTRAP alrt"),
        (Meaning.ABOUT_SUPPORT, "support_type support2_type prob+-sd gDFP_N sCF/sDF1/sDF2 gN QC"),
        (Meaning.ABOUT_LENGTH, "length length_95%HPD length_95%_HPD length_quant_5_95"),
        (Meaning.MUTATIONS, "mutations mutations.nuc"),
        (Meaning.OTHER_OF_BRANCH, "rate host.rate_median tag Length2 IgrBranch_rates_mean"),
        (Meaning.AGE, "height height_median age"),
        (Meaning.OTHER_OF_NODE, "host.set.prob end_state_1_pp taxid location1_80%HPD_1"),
        (None, "b s d score host host_median N"),
        (Meaning.SUPPORT, "sprta BootstrapSupport bs1 ccp qc qd bs"),
        (Meaning.ABOUT_SUPPORT, "gC1 gC27 sC1 gD11 gD227 bs2 bs3 q2"),
        (Meaning.ROOTING, "rootstrap"),
        (Meaning.EFFECTIVE_LENGTH, "IgrBrlens TK02Brlens{1,2} CppEvents CppEvents{all}"),
        (Meaning.ABOUT_LENGTH, "effectivebrlenIgrBrlens_mean effectivebrlenCppEvents{1}_95%HPD"),
        (Meaning.ABOUT_LENGTH, "nEventsCppEvents_median state.count_95%_HPD"),
        (Meaning.OTHER_OF_BRANCH, "rateIgrBrlens_mean rateCppEvents{1}_median"),
        (Meaning.COUNT, "state.count b_S b_N b_u_N nEventsCppEvents{2} c_all[1]"),
        (Meaning.COURSE, "history history_all host.history all_N start_state_1 start_state_2_pp"),
        (Meaning.SUPPORT, "prob_percent"),
        (Meaning.ABOUT_SUPPORT, "prob_stddev support2_stddev posterior_95%_HPD"),
        (Meaning.ABOUT_LENGTH, "length_95%CredInt brlen_95%_HPD CppEvents{1}_mean"),
        (Meaning.OTHER_OF_BRANCH, "branch_rates branch_rates_95%_HPD rate_0.95_HPD rate_sign"),
        (Meaning.HISTORY, "simmap character_history map_character_history"),
        (Meaning.AGE, "divtime age_mean"),
        (Meaning.ABOUT_AGE, "height_95%_HPD age_95%CredInt CI_height 95% divtime_95%_CI"),
        (Meaning.ABOUT_DATE, "CI_date date_CI num_date_confidence num_date.confidence"),
    ],
)
def test_keys(meaning, keys):
    assert {key: meaning_of(key) for key in keys.split()} == dict.fromkeys(keys.split(), meaning)


@pytest.mark.parametrize(
    ("values", "key", "meaning"),
    [
        ("S=3,N=2", "S", Meaning.MUTATIONS),
        ("S=3,N=2,S_median=3", "S_median", Meaning.ABOUT_LENGTH),
        ("S=9606", "S", Meaning.SPECIES),
        ("S=Rana,N=2", "S", Meaning.SPECIES),
        ("H=N,B=0.25", "B", Meaning.LENGTH),
        ("B=0.25", "B", Meaning.SUPPORT),
        ('id="4",rootstrap="8.6"', "id", Meaning.OTHER_OF_BRANCH),
        ('id="4"', "id", Meaning.OTHER_OF_NODE),
        ("history=travel", "history", None),
        ("decay=1,decay_is_support=true,decay_stddev=2", "decay_stddev", Meaning.ABOUT_SUPPORT),
    ],
)
def test_keys_that_their_neighbours_explain(values, key, meaning):
    assert meaning_on(nb.loads(f"(a,b)[&{values}]:0.25;").root, key) is meaning


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("((a,b)[&gCF=40,label=90],c);", "label"),
        ('((a,b)[&gCF=40,label="Aves"],c);', "gCF"),
        ("((a,b)[&q1=0.5,pp1=1],c);", "pp1"),
        ("((a,b)90[&posterior=1],c);", None),
        ("((a[&prob=1],b),c);", None),
        ("((a,b):0.3[&&NHX:S=z:D=N:H=N:B=0.3],c);", None),
        ("((a,b):0.3[&&NHX:S=z:D=N:H=N:B=95],c);", "B"),
        ("((a,b)[&ccp=0.5,posterior=1],c);", "posterior"),
    ],
)
def test_the_key_that_stands_for_the_support(text, key):
    assert support_key(nb.loads(text).nodes()) == key


@pytest.mark.parametrize(
    ("text", "options", "labels"),
    [
        ("(((a,b)'91',c)'72',(d,e)Aves);", {}, {"91", "72"}),
        ("(((a,b)'0.99/-',c)'*/87',d);", {}, {"0.99/-", "*/87"}),
        ("(((a,b)'>0.5',c)'<50/0.9',d)'<1.0';", {}, {"<50/0.9"}),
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
