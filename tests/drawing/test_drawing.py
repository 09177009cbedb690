"""Pictures, outlines and notebooks."""

import io
import itertools
import subprocess
import sys
import warnings
from base64 import b64decode
from xml.etree import ElementTree

import matplotlib
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from rich.cells import cell_len

import nwka_bridge as nb
from nwka_bridge.drawing.notebook import mimebundle
from nwka_bridge.drawing.outline import show
from tests.support import FIXTURES, HOSTS, ROOT, each_fixture, ladder, run, star

SUMMARY = FIXTURES / "beast/summary.tree"
TWO_SUPPORTS = FIXTURES / "iqtree/two_supports.treefile"
RARE = "\U00017000"  # Tangut, which few fonts have.


def axes(width=6, height=4):
    return FigureCanvasAgg(Figure((width, height))).figure.subplots()


def drawn(tree, **options):
    ax = nb.draw(nb.loads(tree) if isinstance(tree, str) else tree, axes(), **options)
    ax.figure.canvas.draw()
    return ax


def texts(artist):
    return [text.get_text() for text in artist.texts]


def svg_texts(svg):
    return [e.text for e in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def shown(tree, *keys, **options):
    file = io.StringIO()
    show(tree, keys, file=file, **options)
    return file.getvalue().splitlines()


@pytest.mark.parametrize("host", HOSTS)
def test_any_hosts_tree_is_drawn_with_its_supports(host):
    ax = axes()
    assert nb.draw(nb.convert(nb.read(TWO_SUPPORTS), host), ax=ax) is ax
    assert {"Aus_bus", "98.7/100", "65.8/58"} < set(texts(ax))


def test_without_axes_a_pyplot_figure_is_made():
    ax = nb.draw(nb.read(SUMMARY))
    assert ax.figure is pyplot.gcf()
    pyplot.close(ax.figure)


def test_branches_are_where_the_lengths_say():
    tree = nb.loads("((a:1,b:2):3,c:1):9;")
    ends = [tuple(line[-1]) for line in drawn(tree).collections[0].get_segments()]
    assert sorted(ends) == [(0, 1.25), (1, 2), (3, 0.5), (4, 0), (5, 1)]
    assert [(t.get_text(), t.xy) for t in drawn(tree.root.children[0]).texts] == [
        ("a", (1, 0)),
        ("b", (2, 1)),
    ]


@pytest.mark.parametrize(
    ("text", "support", "source"),
    [
        ("((a,b)[&posterior=0.5625],c)[&posterior=1];", "0.56", "posterior"),
        ("((a,b)[&posterior=0.9961],c);", "0.996", "posterior"),
        ("((a,b)0.8[&posterior=0.5],c);", "0.8", "support"),
        ("((a,b)[&&NHX:B=97],c);", "97", "B"),
        ('((a,b)[&label="98/100"],c);', "98/100", "label"),
        ("((a[&prob=1],b[&prob=1])[&prob=0.7],c)[&prob=1];", "0.7", "support"),
    ],
)
def test_supports_are_found_and_named(text, support, source):
    ax = drawn(text)
    assert texts(ax) == ["a", "b", "c", support]
    assert f"numbers at nodes: {source}" in ax.get_xlabel()
    assert texts(drawn(text, supports=False)) == ["a", "b", "c"]


@each_fixture
def test_labels_stay_inside_the_axes(path):
    ax = drawn(nb.read(path, index=0))
    frame = ax.get_window_extent().padded(1)
    boxes = [text.get_window_extent() for text in ax.texts]
    assert boxes and all(frame.contains(*b.p0) and frame.contains(*b.p1) for b in boxes)


def test_crowded_supports_are_counted_not_piled_up():
    ax = drawn("(" * 20 + "a:1,b:1" + ")99.9/100:1e-9" * 19 + ",c:2);")
    boxes = [t.get_window_extent().padded(-2) for t in ax.texts if t.get_text() == "99.9/100"]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert f"no room for {19 - len(boxes)} " in ax.get_xlabel()


def test_the_legend_is_sorted_and_tips_have_its_colours():
    ax = drawn("(a[&h=H10],b[&h=H10],c[&h=h2],d[&h=_x],e);", color_by="h")
    legend = ax.get_legend()
    assert texts(legend) == ["_x", "h2", "H10", "(none)"]
    key = [to_hex(handle.get_color()) for handle in legend.legend_handles]
    markers = [to_hex(colour) for colour in ax.collections[1].get_facecolors()]
    assert markers == [key[2], key[2], key[1], key[0]]
    assert ax.texts[3].get_color() == key[0] != ax.texts[4].get_color()


def test_too_many_categories_are_counted():
    text = "(" + ",".join(f"t{i}[&k=v{i}]" for i in range(25)) + ");"
    assert texts(drawn(text, color_by="k").get_legend())[-2:] == ["v17", "(7 more)"]


def test_labels_give_way_when_there_is_no_room():
    tree = nb.loads(star(150))
    assert (texts(ax := drawn(tree)), ax.get_xlabel()[-22:]) == ([], "150 tips, not labelled")
    assert len(drawn(tree, tip_labels=True).texts) == 150
    assert len(nb.draw(tree, axes(6, 20)).texts) == 150


@pytest.mark.parametrize(
    "text",
    [
        "a[&k=1];",
        "((a[&k=1]:0,b[&k=1]:0):0,c:0);",
        "((a[&k=1e308]:1e308,b[&k=-1e308]:1e308):1e308,c[&k=2]:1);",
        "((a[&k={1,2}]:-1,b[&k=true]:nan):inf,c:1e-320);",
        "(a[&k=1" + "0" * 400 + "]:1,b[&k=0]:1,c[&k=1]);",
        ladder(3000).replace("t0", "t0[&k=x]"),
    ],
    ids=lambda text: text[:30],
)
def test_odd_trees_are_drawn_quietly(text):
    tree = nb.loads(text)
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        warnings.simplefilter("error", RuntimeWarning)
        ax = drawn(tree, color_by="k", attributes="*")
    assert len(ax.collections[0].get_segments()) == len(list(tree.nodes()))


def test_text_stays_text_when_the_caller_saves_the_figure():
    odd = "$\\x^$ <b>&"
    tips = [nb.Node(odd + "\x00", attributes={odd: odd + "!"}), nb.Node("b")]
    ax = nb.draw(nb.Tree(nb.Node(children=tips), name=odd + "?"), axes(), color_by=odd)
    file = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(file, format="svg")
    assert {odd, odd + "!", odd + "?", odd + "\\x00"} < set(svg_texts(file.getvalue()))


def test_mistakes_are_explained():
    tree = nb.read(SUMMARY)
    with pytest.raises(ValueError, match=r"no node has 'rat'; the attributes are: .*rate"):
        drawn(tree, color_by="rat")
    with pytest.warns(UserWarning, match="no node has 'rat'"):
        drawn(tree, attributes="rat")
    with pytest.raises(TypeError, match="one matplotlib Axes"):
        nb.draw(tree, Figure().subplots(2))
    with pytest.raises(TypeError, match="loads"):
        nb.draw("(a,b);")


def test_a_missing_character_is_reported_once_unless_another_font_has_it(tmp_path, monkeypatch):
    own = [font for font in fontManager.ttflist if matplotlib.get_data_path() in font.fname]
    monkeypatch.setattr(fontManager, "ttflist", own)
    arguments = "show", "-", "--image", tmp_path / "t.png"
    result = run(*arguments, input=f"(é{RARE},b{RARE});")
    assert result.stderr == f"nwka: warning: the font lacks {RARE}, which may show as boxes\n"

    font = FontBuilder(1000)
    glyphs = {name: TTGlyphPen(None).glyph() for name in (".notdef", "rare")}
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(RARE): "rare"})
    font.setupGlyf(glyphs)
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (500, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Rare", "styleName": "Regular"})
    font.setupOS2()
    font.setupPost()
    font.save(tmp_path / "rare.ttf")
    fontManager.addfont(tmp_path / "rare.ttf")
    assert run(*arguments, input=f"(é{RARE},b);").stderr == ""


def test_the_outline_rounds_unless_asked():
    tree = nb.loads("((a:0.123456789[&r={0.333333333333,2013.123456},id=123456789012],b)9/10,c);")
    assert shown(tree, "r", "id")[1:3] == [
        "├─┐ (9/10)",
        "│ ├── a :0.123457 r={0.333333,2013.12} id=123456789012",
    ]
    assert shown(tree, "r", exact=True)[2] == "│ ├── a :0.123456789 r={0.333333333333,2013.123456}"


def test_long_labels_go_on_below_clear_of_the_tree():
    tree = nb.loads(
        "((a[&first=1234567,second=1234567,third=3],b)[&long_key=a_value,more=12345678],c);"
    )
    assert shown(tree, "*", width=32) == [
        "╷",
        "├─┐ long_key=a_value",
        "│ │ more=12345678",
        "│ ├── a first=1234567",
        "│ │   second=1234567 third=3",
        "│ └── b",
        "└── c",
    ]


@pytest.mark.parametrize("name", ["t", "n" * 70, "漢" * 30])
def test_a_deep_outline_fits_and_keeps_names_whole(name):
    tree = nb.loads(ladder(300).replace("t", name))
    lines = shown(tree, width=80)
    assert max(map(cell_len, lines)) <= 80
    assert {tip.name for tip in tree.tips()} < set(" ".join(lines).split())
    assert any("(depth 300)" in line for line in lines)


def test_the_outline_suits_the_streams_encoding():
    file = io.TextIOWrapper(io.BytesIO(), "ascii")
    show(nb.loads("(é,b);"), file=file)
    file.seek(0)
    assert file.read() == ".\n+-- \\xe9\n`-- b\n"


def test_a_notebook_gets_a_picture_that_shrinks_as_the_tree_grows():
    figures = pyplot.get_fignums()
    small = mimebundle(nb.loads("('<script>$a^$',b);"))
    assert "<script>$a^$" in svg_texts(small["image/svg+xml"])
    assert b64decode(mimebundle(nb.loads(star(500)))["image/png"]).startswith(b"\x89PNG")
    for text in (star(25_000), ladder(12_000)):
        huge = mimebundle(nb.loads(text))
        assert list(huge) == ["text/plain"] and len(huge["text/plain"]) < 10_000
    assert list(mimebundle(nb.loads("(a,b);"), include=["text/plain"])) == ["text/plain"]
    assert pyplot.get_fignums() == figures


def test_without_matplotlib_a_notebook_gets_text_and_draw_names_the_extra():
    script = """
import sys; sys.modules["matplotlib"] = None
import nwka_bridge as nb
from nwka_bridge.drawing.notebook import mimebundle
print(ascii(mimebundle(nb.loads("(a,b);"))))
nb.draw(nb.loads("(a,b);"))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.startswith("{'text/plain': 'Tree(2 tips") and "[image]" in done.stdout
    assert 'pip install ".[image]"' in done.stderr.splitlines()[-1]
