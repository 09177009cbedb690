"""The axis of ages, the bars, and marks that people add."""

import pytest
from matplotlib.colors import to_rgb
from matplotlib.patches import Rectangle

import nwka_bridge as nb
from nwka_bridge.drawing.labels import DrawingWarning
from tests.drawing.test_drawing import SUMMARY, axes, drawn, svg_texts, texts
from tests.support import HOSTS, run

DATED = "((a:1,b:1)n[&95%={0.5, 2}]:2,c:3)[&95%={2.5, 5}];"


def bars(ax):
    return sorted(sorted(x for x, _ in line) for line in ax.collections[1].get_segments())


def test_bars_lie_at_their_ages_on_either_axis():
    assert bars(drawn(DATED, bars="95%", ages=True)) == [[0.5, 2], [2.5, 5]]
    assert bars(drawn(DATED, bars="95%")) == [[-2, 0.5], [1, 2.5]]


def test_ages_count_back_from_the_tips_and_the_roots_bar_is_whole():
    ax = drawn(DATED, bars="95%", ages=True)
    left, right = ax.get_xlim()
    assert left > 5 and right < 0
    assert [ax.node_positions[name] for name in "anc"] == [(0, 0), (1, 0.5), (0, 2)]
    assert (min(ax.get_xticks()), max(ax.get_xticks())) == (0, 5)
    assert ax.get_xlabel().startswith("age\nbars: 95%")


def test_a_tree_of_fossils_does_not_end_at_the_present():
    fossils = "(a[&height=10]:1,b[&height=10.5]:0.5)[&height=11];"
    assert drawn(fossils, ages=True).node_positions["a"] == (10, 0)
    assert drawn("(a[&age=45]:1,b[&age=61]:1);", ages=True).node_positions["a"] == (0, 0)


def test_intervals_of_dates():
    tree = "(a[&num_date=2021]:1,b:2)[&num_date=2020,num_date_confidence={2019,2020.5}];"
    assert bars(drawn(tree, bars="num_date_confidence")) == [[-1, 0.5]]


def test_a_tips_name_begins_after_its_bar():
    ax = drawn("(a[&h={0.5,3}]:2,b:4);", bars="h")
    assert ax.texts[0].get_window_extent().x0 > ax.transData.transform((3.5, 0))[0]


@pytest.mark.parametrize(
    ("tree", "options", "message"),
    [
        (DATED, {"bars": "hpd"}, "no node has 'hpd'"),
        ("(a:1,b:1)[&h=1];", {"bars": "h"}, "needs intervals"),
        ("(a:1,b:1)[&date_ci={1,2}];", {"bars": "date_ci"}, "no node has a decimal date"),
        ("(a,b);", {"ages": True}, "need branch lengths"),
    ],
)
def test_what_cannot_be_dated_is_refused(tree, options, message):
    with pytest.raises(ValueError, match=message):
        drawn(tree, **options)


def test_an_interval_that_is_no_age_is_warned_of():
    with pytest.warns(DrawingWarning, match="outside their bars"):
        drawn(nb.read(SUMMARY), bars="rate_95%_HPD")


@pytest.mark.parametrize("ages", [False, True])
@pytest.mark.parametrize("kind", ["line", "patch"])
def test_added_marks_are_not_clipped(kind, ages):
    ax = nb.draw(nb.loads(DATED), axes(), ages=ages)
    if kind == "line":
        ax.plot([-7, 9], [1, 8])
    else:
        ax.add_patch(Rectangle((-7, 1), 16, 7))
    ax.figure.canvas.draw()
    assert min(ax.get_xlim()) < -7 and max(ax.get_xlim()) > 9
    assert ax.get_ylim()[0] > 8 and ax.xaxis_inverted() == ages


@pytest.mark.parametrize("host", ["nwka", *HOSTS])
def test_a_node_is_found_by_its_name(host):
    ax = nb.draw(nb.convert(nb.loads(DATED), host), axes())
    assert ax.node_positions["n"] == (2, 0.5)
    with pytest.raises(KeyError):
        ax.node_positions["zz"]


def test_the_best_supported_branches_are_the_darkest():
    tree = nb.loads("((a,b)100,(c,d)40,e);")
    ax = drawn(tree, color_by="support")
    lines = zip(ax.collections[0].get_segments(), ax.collections[0].get_colors(), strict=True)
    lightness = {tuple(line[-1]): sum(to_rgb(colour)) for line, colour in lines}
    strong, weak = (lightness[ax.node_positions[node]] for node in tree.root.children[:2])
    assert strong < weak


def test_internal_names_can_be_left_out(tmp_path):
    tree, image = tmp_path / "t.nwk", tmp_path / "t.svg"
    tree.write_text(DATED)
    assert texts(drawn(DATED, internal_names=False)) == ["a", "b", "c"]
    assert " n " not in run("show", tree, "--no-internal-names").stdout
    run("show", tree, "--image", image, "--no-internal-names", "--ages", "--bars", "95%")
    assert {"a", "age", "bars: 95%"} <= set(found := svg_texts(image.read_bytes()))
    assert "n" not in found
    assert "--ages needs --image" in run("show", tree, "--ages").stderr
