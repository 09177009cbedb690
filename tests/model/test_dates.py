"""Dates in their spellings, and ages from MrBayes's clock."""

from datetime import date

import pytest

import nwka_bridge as nb
from nwka_bridge.model.ages import date_of_root, distances_from
from nwka_bridge.model.dates import interval_in, year_in
from tests.support import run

SAMPLE = "[&R] [&clockrate=1.0e-03] ((a:0.05,b:0.04):0.05,c:0.1);"


def dated(root, tip, key="date"):
    return nb.loads(f'(a[&{key}="{tip}"],b[&{key}={tip!r}])[&{key}="{root}"];')


@pytest.mark.parametrize(
    "value",
    [
        *("2020-07-15", "2020/07/15", "2020.07.15", "2020-7-15", "2020-07-15T10:30:00Z"),
        *("20200715", 20200715, 20200715.0, date(2020, 7, 15)),
        *("15 Jul 2020", "15-JUL-2020", "15Jul2020", "July 15, 2020", "2020-Jul-15"),
        *("15/07/2020", "7/15/2020", "15.07.2020"),
    ],
)
def test_a_day_is_its_middle(value):
    assert year_in(value) == 2020 + 196.5 / 366


@pytest.mark.parametrize("value", ["2020-07", "2020/7", "2020-07-XX", "Jul-2020", "07/2020"])
def test_a_month_is_its_middle(value):
    assert year_in(value) == 2020 + 197.5 / 366


@pytest.mark.parametrize(
    ("value", "year"),
    [("2020.07", 2020.07), (2020, 2020), ("2020-XX-XX", 2020.5), ("-501-07-02", -500.5)],
)
def test_other_years(value, year):
    assert year_in(value) == year


@pytest.mark.parametrize(
    "value",
    ["03/04/2020", "15-07-20", "15-Jul-20", "2020-13", "2021-02-29", "Foo 2020", 202007, 20201345],
)
def test_what_is_ambiguous_or_no_date(value):
    assert year_in(value) is None


@pytest.mark.parametrize("key", ["date", "collection_date", "sampled"])
@pytest.mark.parametrize(
    ("root", "tip"),
    [
        ("2019-07", "2020-07"),
        ("2019/07/15", "2020/07/15"),
        ("20190715", 20200715),
        ("2019.54", 20200715),
        ("15 Jul 2019", "15 Jul 2020"),
    ],
)
def test_lengths_from_dates(root, tip, key):
    tree = dated(root, tip, key)
    tree.lengths_from(key)
    assert [tip.length for tip in tree.tips()] == pytest.approx([1, 1], abs=0.005)


@pytest.mark.parametrize(
    ("key", "root", "tip", "length"),
    [
        ("age", 20200715, 20190715, 10000),
        ("step", 0, 20200715, 20200715),
        ("date", 0, 15000, 15000),
    ],
)
def test_numbers_that_are_no_dates_stay_numbers(key, root, tip, length):
    tree = dated(root, tip, key)
    tree.lengths_from(key)
    assert tree.find("a").length == length


@pytest.mark.parametrize(
    ("root", "tip"),
    [("15/01/2019", "03/04/2020"), ("201907", "202007"), ("20190715", "15072020")],
)
def test_an_ambiguous_date_is_refused_with_its_value_and_a_form_that_works(root, tip):
    tree = dated(root, tip)
    with pytest.raises(ValueError, match=f"'({root}|{tip})' is ambiguous.* as 2020-07-15"):
        tree.lengths_from("date")
    assert tree == dated(root, tip)


def test_a_calendar_names_the_date_that_it_cannot_read():
    tree = nb.loads('(a[&date="03/04/2020"]:1,b:1);')
    with pytest.raises(ValueError, match="'03/04/2020' is ambiguous"):
        date_of_root(distances_from(tree.root))


def test_dates_by_month_agree_with_the_lengths_of_a_short_outbreak():
    text = (
        "((a[&date=2020-02]:0.01,b[&date=2020-03]:0.02)[&date=2020-02]:0.07,c[&date=2020-02]:0.01)"
    )
    distances = distances_from(nb.loads(text + "[&date=2020-01];").root)
    assert date_of_root(distances) == (pytest.approx(2020.08, abs=0.04), None)
    assert date_of_root(distances, "2020-03-02").doubt is None


def test_lsd2s_interval_of_months():
    assert interval_in("{2002-12,2017-05}") == pytest.approx((2002.96, 2017.37), abs=0.005)


def test_a_mrbayes_samples_ages_are_in_time():
    assert list(nb.loads(SAMPLE).ages().values()) == [100, 50, 0, 10, 0]
    written = run("edit", "-", "-", "--add-ages", "--youngest", "5", input=SAMPLE).stdout
    again = nb.loads(written)
    assert (again.root.attributes["age"], again.find("a").length) == (105, 0.05)
    assert again.ages()[again.find("b")] == 15


@pytest.mark.parametrize(
    "text",
    [
        "[&clockRate=0.001] (a:2,b:2);",
        "[&clockrate=0] (a:2,b:2);",
        "Iteration\tclockrate\tpsi\n10\t0.001\t(a:2,b:2);\n",
    ],
)
def test_other_programs_trees_are_in_time_already(text):
    assert list(nb.loads(text).ages().values()) == [2, 0, 0]


def test_lengths_in_time_are_not_divided_again():
    tree = nb.loads(run("edit", "-", "-", "--add-ages", input=SAMPLE).stdout)
    with pytest.warns(nb.LossWarning, match="'clockrate'"):
        tree.lengths_from("age")
    assert (tree.find("c").length, tree.ages()[tree.root]) == (100, 100)


def test_a_picture_of_a_mrbayes_sample_has_an_axis_in_time():
    axes = pytest.importorskip("matplotlib.figure").Figure().add_subplot()
    assert nb.draw(nb.loads(SAMPLE), ax=axes, ages=True).node_positions["b"][0] == pytest.approx(10)
