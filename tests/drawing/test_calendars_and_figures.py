"""An axis of dates, and what a figure for a paper needs."""

import datetime

import pytest

import nwka_bridge as nb
from nwka_bridge.drawing.labels import DrawingWarning
from tests.drawing.test_dated_trees import bars
from tests.drawing.test_drawing import axes, drawn, svg_texts, texts
from tests.support import run

pytestmark = pytest.mark.filterwarnings(
    "error::nwka_bridge.InputWarning", "error::nwka_bridge.drawing.labels.DrawingWarning"
)

DATED = '(a[&date="2020"]:2,b[&date="2019"]:1)r[&date="2018",{}];'


def root_x(text, **options):
    return round(drawn(text, **options).node_positions["r"][0], 2)


@pytest.fixture
def show(tmp_path):
    """The command's result, and the SVG."""

    def shown(text, *options):
        image = tmp_path / "t.svg"
        done = run("show", "-", "--image", image, *options, input=text)
        return done, image.read_bytes() if image.exists() else None

    return shown


def test_x_is_the_decimal_year():
    assert root_x(DATED.format("x=1"), dates=True) == 2018
    assert root_x("(a[&date=2020-07-02]:2,b:1)r;", dates=True) == 2018.5
    for youngest in (2020.5, "2020.5", "2020-07-02", datetime.date(2020, 7, 2)):
        assert root_x("(a:2,b:1)r;", dates=True, youngest=youngest) == 2018.5
    assert root_x("(a:2,b:1)r;", ages=True, youngest=66) == 68


def test_dates_of_two_decimals_fit_a_short_outbreak():
    text = "(a[&date=2020.01]:0.006,b[&date=2020.01]:0.014)r[&date=2020.00];"
    assert root_x(text, dates=True) == 2020


def test_the_given_date_wins_with_a_warning():
    with pytest.warns(nb.InputWarning, match="'date' puts the youngest tip at 2020, but 2021"):
        assert root_x(DATED.format("x=1"), dates=True, youngest=2021) == 2019


@pytest.mark.parametrize(
    ("years", "label"),
    [(40, "2000"), (1.5, "2019-07"), (0.4, "2020-05"), (0.02, "2020-06-29"), (5000, "-1000")],
)
def test_a_short_calendar_has_months_or_days(years, label):
    ax = drawn(f"(a:{years},b:0);", dates=True, youngest=2020.5)
    labels = [text.get_text() for text in ax.get_xticklabels()]
    assert label in labels and 2 < len(labels) < 10


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("(a:2,b:1);", "--dates", "with --dates and --youngest"),
        (DATED.format("x=1").replace(":2", ":0.002"), "--dates", "--lengths-from date"),
        ("(a:2,b:1);", "--dates --youngest July", "--youngest takes a date"),
        ("(a:2,b:1);", "--dates --youngest 03/04/2020", "--youngest takes a date"),
        ("(a:2,b:1);", "--ages --youngest 2020-07-02", "--youngest takes a number"),
        ("(a:2,b:1);", "--youngest 2020", "--youngest needs --ages or --dates"),
        ("(a:2,b:1);", "--ages --dates", "only one of --ages and --dates"),
        ("(a,b);", "--dates --youngest 2020", "need branch lengths"),
        ("(a,b);", "--size 4", "--size takes a width and a height"),
        ("(a,b);", "--size 0x3", "--size takes a width and a height"),
        ("(a,b);", "--size big", "in inches"),
        ("(a,b);", "--min-support high", "must be a number"),
    ],
)
def test_what_cannot_be_drawn_is_refused(text, options, message, show):
    done, image = show(text, *options.split())
    assert (done.exit_code, image) == (2, None) and message in done.stderr


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("CI_date", '"{2017,2019}"'),
        ("CI_date", '"2018(2017,2019)"'),
        ("num_date_confidence", '"[2017.0, 2019.0]"'),
        ("date_CI", "2017.0|2019.0"),
        ("CI_height", "{1,3}"),
    ],
)
def test_bars_of_ages_and_of_dates_work_on_either_axis(key, value):
    text = DATED.format(f"{key}={value}")
    assert bars(drawn(text, bars=key, ages=True)) == [[1, 3]]
    assert bars(drawn(text, bars=key, dates=True)) == [[2017, 2019]]


@pytest.mark.parametrize("interval", ["{1,3}", "{67,69}"])
def test_bars_count_from_the_youngest_tip_or_from_the_present(interval):
    assert bars(drawn(f"(a:2,b:1)[&k={interval}];", bars="k", ages=True, youngest=66)) == [[67, 69]]


def test_tips_with_empty_intervals_have_no_bar_and_no_vote():
    text = (
        "((a[&k={0,0}]:30,b[&k={0,1e-14}]:30)[&k={0.01,0.02}]:48,c[&k={0,0}]:78)[&k={0.03,0.04}];"
    )
    with pytest.warns(DrawingWarning, match="outside"):
        assert len(bars(drawn(text, ages=True, bars="k"))) == 2


def test_an_endless_bar_does_not_shrink_the_tree():
    ax = drawn("(a:2,b:1)[&k={1,1e6}];", ages=True, bars="k")
    assert bars(ax) == [[1, 3]] and "1 bar cut short" in ax.get_xlabel()


def test_a_figure_for_a_paper(show):
    text = "[&R] ((a:1,b:1)0.55:1,(c:1,d:1)0.97:1)[&TreeName=TREE1];"
    options = "--size", "4x3", "--min-support", "0.7", "--axis-label", "$Ma$", "--ages"
    done, image = show(text, "--title", "", *options)
    assert b'width="288pt" height="216pt"' in image and not done.stderr
    assert {"TREE1", "0.55", "0.97", "$Ma$", "age"} & set(svg_texts(image)) == {"0.97", "$Ma$"}
    assert "$x$ & y" in svg_texts(show(text, "--title", "$x$ & y")[1])
    assert "--title needs --image" in run("show", "-", "--title", "", input=text).stderr


def test_the_same_in_python():
    tree = nb.loads("((a:1,b:1)55:1,(c:1,d:1)97:1);")
    ax = nb.draw(tree, size=(4, 3), title="Fig. 1", axis_label="", min_support="70%")
    assert list(ax.figure.get_size_inches()) == [4, 3]
    assert (ax.get_title(), ax.get_xlabel(), texts(ax)[4:]) == ("Fig. 1", "", ["97"])
    with pytest.warns(DrawingWarning, match="is 70 meant"):
        drawn(tree, min_support=0.7)
    with pytest.raises(ValueError, match="new figure"):
        nb.draw(tree, axes(), size=(4, 3))


def test_under_a_label_of_ones_own_what_is_left_out_is_a_warning():
    tips = ",".join(f"t{i}:1" for i in range(200))
    with pytest.warns(DrawingWarning, match="200 tips, not labelled"):
        drawn(f"({tips});", axis_label="Ma")


def test_packed_labels_are_drawn_as_their_support():
    text = "((a:1,b:1)'[q1=0.5;pp1=0.913]':1,(c:1,d:1)'[q1=0.4;pp1=0.5]':1);"
    assert texts(drawn(text))[4:] == ["0.91", "0.5"]
    assert texts(drawn(text, min_support=0.7))[4:] == ["0.91"]
    assert texts(drawn(text, supports=False))[4:] == []
    assert texts(drawn("((a:1,b:1)'98.0:g__Aus':1,c:2);"))[3:] == ["98", "g__Aus"]
