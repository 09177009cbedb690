import io
from collections import Counter

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import nwka_bridge as nb
from nwka_bridge.formats import door
from nwka_bridge.formats.newick.reading.general_nodes import Reading
from nwka_bridge.formats.newick.writing.nhx import NhxStyle
from nwka_bridge.formats.newick.writing.nwka import NwkaStyle
from nwka_bridge.formats.newick.writing.plain import PlainStyle
from nwka_bridge.formats.nexus.tree_writer import NexusStyle
from nwka_bridge.options import read_options
from nwka_bridge.reading.stream import open_trees
from nwka_bridge.writing.options import write_options
from tests import strategies
from tests.support import CASES, case_bytes, dumps_and_losses, recorded

FORMATS = ["nwka", "nexus", "newick", "nhx"]
more = settings(max_examples=max(400, settings().max_examples))
options = st.sampled_from(
    [
        *[{}] * 4,
        {"dialect": "spec"},
        {"internal_labels": "name"},
        {"unpack_labels": True},
        {"support_from": ["x"]},
        {"preserve_underscores": False},
    ]
)


def nexus_style(options, losses):
    return NexusStyle(options, losses, nb.Block("trees"))


class Dribble(io.RawIOBase):
    """A pipe that hands over a few bytes at a time."""

    def __init__(self, data, size):
        self.data, self.size = io.BytesIO(data), size

    def read(self, size=-1):
        return self.data.read(self.size)


def outcome(source, options, general=False):
    """Everything a reader could notice: trees, warnings and the error, each with its place."""
    trees, error = [], None
    with recorded() as found:
        try:
            with open_trees(source, read_options(options)) as stream:
                trees += (text.build({} if general else None) for text in stream.tree_texts())
        except nb.ParseError as raised:
            error = raised.message, raised.line, raised.column
    return trees, sorted((w.message, w.line, w.column) for w in found), error


def loaded(text, **options):
    trees, _, error = outcome(io.StringIO(text), options)
    assume(error is None)
    return trees[0]


def shape(tree):
    return [len(node.children) for node in tree.nodes()]


@more
@given(strategies.trees(), st.sampled_from(["nwka", "nexus"]), st.booleans())
def test_hostile_trees_round_trip(tree, format, translate):
    text = nb.dumps([tree, tree], format, translate=translate)
    first, second = nb.parse(io.BytesIO(text.encode()))
    assert nb.diff(tree, first) == nb.diff(tree, second) == []


@more
@given(strategies.trees(comments=None))
def test_nwka_reads_the_same_by_the_specification(tree):
    assert nb.diff(tree, nb.loads(nb.dumps(tree), dialect="spec")) == []


@more
@given(strategies.trees(comments=strategies.texts), st.sampled_from(FORMATS))
def test_nothing_changes_the_structure_and_every_change_is_reported(tree, format):
    text, losses = dumps_and_losses(tree, format)
    back = nb.loads(text)
    assert shape(back) == shape(tree)
    assert bool(nb.diff(tree, back)) == bool(losses)


@more
@given(strategies.tree_texts, options, st.sampled_from(FORMATS))
def test_what_was_read_is_written_back_or_reported(text, options, format):
    tree = loaded(text, **options)
    written, losses = dumps_and_losses(tree, format)
    with recorded() as repairs:
        back = nb.loads(written)
    assert all("decimal comma" in r.message or "colon" in r.message for r in repairs)
    assert shape(back) == shape(tree)
    assert bool(nb.diff(tree, back)) == bool(losses)
    assert not losses or format in ("newick", "nhx")


@more
@given(strategies.tree_texts, options)
def test_the_fast_reader_equals_the_general_one(text, options):
    assert outcome(io.StringIO(text), options) == outcome(io.StringIO(text), options, general=True)


@more
@given(strategies.tree_texts, options)
def test_values_alone_equal_those_with_their_spelling(text, options):
    for node in loaded(text, **options).nodes():
        syntax, source = node._decoder, node._source
        spelled = Reading(source, 0, syntax)
        for typed in (True, False):
            values = {key: e.value if typed else e.text for key, e in spelled.entries.items()}
            assert repr(syntax.notes(source, typed=typed)) == repr((values, spelled.comments))


@pytest.mark.parametrize("text", ["((a,b) ',c)'d';", "(a:0.2\n#1,b);", "((a,b)\n 'n':1,c);"])
def test_both_readers_take_the_same_view_of_a_gap(text):
    assert outcome(io.StringIO(text), {}) == outcome(io.StringIO(text), {}, general=True)


def scanned(text, options, rules, general):
    """All that a host's reader is handed for each node."""
    nodes = []

    def make(text, children, depth, blank):
        fields = ["name", "length", "support", "shown_name", "shown_support", "brackets"]
        nodes.append([*(getattr(text, field) for field in fields), text.source.strip(), depth])
        return len(nodes)

    try:
        with recorded(), open_trees(io.StringIO(text), read_options(options)) as stream:
            door.tree_text(next(stream.tree_texts()), **rules).make(
                make, offsets={} if general else None
            )
    except nb.ParseError as error:
        return error.message
    return nodes


@more
@given(
    strategies.tree_texts, options, st.sampled_from([[], ["as_host", "whole_labels"], ["nexus"]])
)
def test_hosts_are_handed_the_same_by_both_readers(text, options, flags):
    rules = dict.fromkeys(flags, True)
    assert scanned(text, options, rules, False) == scanned(text, options, rules, True)


def spelling(text):
    """All that a writer is told of a node."""
    entries = [*text.entries.items(), *text.keyed_fields.items()]
    in_order = sorted(entries, key=lambda item: item[1].order)
    described = {
        key: (
            e.key or key,
            repr(e.value),
            e.text,
            e.raw,
            e.form,
            e.place,
            e.group,
            e.bang,
            e.literal,
        )
        for key, e in entries
    }
    fields = ["name_text", "name_is_quoted", "length_text", "support_text", "support_form"]
    keys = [*text.entries], [key for key, _ in in_order], dict(text.field_keys)
    return described, keys, [*text.comments], [getattr(text, field) for field in fields]


@more
@given(strategies.tree_texts, options)
def test_the_quick_decoding_equals_the_general_one(text, options):
    for node in loaded(text, **options).nodes():
        syntax, source = node._decoder, node._source
        general = Reading(source, 0, syntax).node_text(source)
        assert spelling(syntax.decoded(source)) == spelling(general)


@more
@given(
    st.tuples(strategies.tree_texts, options) | strategies.trees(),
    st.sampled_from([NwkaStyle, NhxStyle, PlainStyle, nexus_style]),
    st.sampled_from([{}, {}, {"precision": 2}, {"quote": "always"}, {"marks": False}]),
    st.sampled_from([{}, {}, {"length": 7.5}, {"length": None}, {"support": 3}, {"name": "n"}]),
)
def test_a_copied_node_equals_one_that_is_spelled_out(given, make_style, writing, edit):
    tree = given if isinstance(given, nb.Tree) else loaded(given[0], **given[1])
    copying, spelling_out = (make_style(write_options(writing), Counter()) for _ in range(2))
    for node in tree.nodes():
        for field, value in edit.items():
            setattr(node, field, value)
        assert copying.node_text(node) == spelling_out.spelled_out(spelling_out.outgoing(node))
    assert +copying.losses == +spelling_out.losses


@more
@given(strategies.tree_texts, options, st.sampled_from(FORMATS))
def test_neither_keeping_nor_decoding_a_text_changes_what_is_written(text, options, format):
    tree = loaded(text, **options)
    untouched = dumps_and_losses(tree, format)
    for node in tree.nodes():
        assert node.attributes is not None
    assert dumps_and_losses(tree, format) == untouched
    converted = io.StringIO()
    with recorded():
        nb.convert_file(io.StringIO(text), converted, format, **options)
    assert converted.getvalue() == untouched[0]


def test_setting_a_field_decodes_no_bracket():
    tree = nb.loads("(a[&rate=1e-3]:1,b:2);")
    tip = tree.find("a")
    tip.name, tip.length = "c", 0.5
    assert nb.dumps(tree) == "(c[&rate=1e-3]:0.5,b:2);\n"
    assert tip._notes is None and tip._text is None


@more
@given(strategies.mutated_files(), options, st.integers(1, 7))
def test_mutated_files_never_crash_and_buffer_ends_never_matter(data, options, size):
    whole = outcome(io.BytesIO(data), options)
    assert whole[0] or whole[2]
    assert outcome(Dribble(data, size), options) == whole
    assert outcome(io.BytesIO(data), options, general=True) == whole


@given(st.binary(max_size=40))
def test_any_bytes_give_trees_or_a_parse_error(data):
    trees, _, error = outcome(io.BytesIO(data), {})
    assert trees or error


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_positions_survive_any_buffer_end(size):
    data = b"(a,b);\r\n(c,d);\r(e,f);\n\r\n  (g,h:x);\r\n(i,j));"
    _, repairs, error = outcome(Dribble(data, size), {})
    assert [place[1:] for place in (*repairs, error)] == [(5, 8), (6, 6)]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_no_case_depends_on_where_the_buffer_ends(case):
    data = case_bytes(case)
    whole = outcome(io.BytesIO(data), {})
    assert all(outcome(Dribble(data, size), {}) == whole for size in (1, 2, 3, 5))


def test_a_line_that_ends_inside_quotes_is_not_a_whole_tree():
    tree = nb.Tree(nb.Node("a"), name="two\n(lines)", attributes={"odd]": 1})
    tree.root.add_child(nb.Node("b"))
    assert nb.loads(nb.dumps(tree)) == tree
