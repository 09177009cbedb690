import bz2
import gc
import gzip
import io
import lzma
import os
import tracemalloc

import pytest

import nwka_bridge as nb
from nwka_bridge.files.sources import zstd_module
from tests.support import ladder, needs_posix, parse_text, recorded, star, tip_names

TEXT = "(niño:1,中:2);\n"
COMPRESSORS = {"gz": gzip, "bz2": bz2, "xz": lzma, "zst": zstd_module()}
TEN = "".join(f"(t{i},x);" for i in range(10))


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_encodings(encoding, mark):
    assert tip_names(nb.loads((mark + TEXT).encode(encoding))) == ["niño", "中"]


def test_another_encoding_is_guessed_with_a_warning_or_given():
    data = "(a,\nщи);".encode("cp1251")
    assert tip_names(nb.loads(data, encoding="cp1251")) == ["a", "щи"]
    with pytest.warns(nb.ParseWarning, match="line 2, column 1: .* cp1252"):
        assert tip_names(nb.loads(data)) == ["a", "ùè"]
    with pytest.raises(nb.ParseError, match="cannot be decoded"):
        nb.loads(data, encoding="utf-8")


@pytest.mark.parametrize("suffix", COMPRESSORS)
def test_compression_is_found_by_content_and_damage_is_an_error(suffix, tmp_path):
    path = tmp_path / f"tree.nwk.{suffix}"
    nb.write(nb.loads(TEXT), path)
    assert COMPRESSORS[suffix].decompress(path.read_bytes()).decode() == TEXT
    assert nb.loads(path.read_bytes()) == nb.loads(TEXT)
    with pytest.raises(nb.ParseError, match="damaged or cut short"):
        nb.loads(path.read_bytes()[:-3])


@pytest.mark.parametrize("mode", ["rt", "rb"])
def test_a_handle_is_left_open(mode, tmp_path):
    (tmp_path / "t").write_bytes(gzip.compress(b"(a,b);"))
    with gzip.open(tmp_path / "t", mode) as handle:
        assert tip_names(nb.read(handle)) == ["a", "b"]
        gc.collect()
        assert not handle.closed


@pytest.mark.parametrize("text", ["(a,b);", star(500), "#NEXUS\nbegin trees;"], ids=len)
def test_text_given_to_read_points_to_loads(text):
    with pytest.raises(FileNotFoundError, match="loads"):
        nb.read(text)


@pytest.mark.parametrize("mode", ["r", "rb"])
def test_a_fractional_burnin_works_on_a_pipe(mode):
    reading, writing = os.pipe()
    os.write(writing, TEN.encode())
    os.close(writing)
    with open(reading, mode) as pipe:
        assert [tip_names(t)[0] for t in nb.parse(pipe, burnin=0.7, step=2)] == ["t7", "t9"]


@needs_posix("pipes that do not block")
def test_a_tree_comes_out_of_a_pipe_that_is_still_open():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)  # Reading too far then fails rather than hangs.
    os.write(writing, b"(first,second);")
    with open(reading, "rb") as pipe:
        assert tip_names(next(nb.parse(pipe))) == ["first", "second"]
    os.close(writing)


def test_skipped_trees_are_not_built():
    trees = parse_text("(a b c(;\n(x,'y;')[a;b];\n(c,d);", burnin=2)
    assert [tip_names(tree) for tree in trees] == [["c", "d"]]


def peak_memory(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_file_with_no_line_breaks_streams():
    source = io.BytesIO(("(a,b)[&x=" + "y" * 5000 + "];").encode() * 8000)
    assert peak_memory(lambda: sum(1 for _ in nb.parse(source))) < 5_000_000  # Of 40 MB.


@pytest.mark.parametrize(
    ("text", "limit", "enough"),
    [
        (ladder(5), "max_depth", 5),
        (star(7), "max_nodes", 8),
        ("(a,'((,,'[&x={1,2,3}]:{0,1:1,2});", "max_nodes", 3),
        ("(a,b);", "max_size", 6),
        ("(a[[[x]]],b);", "max_nesting", 3),
        ("(a,b[&x={{{1}}}]);", "max_nesting", 3),
        ("(a,b[&&NHX:x={{{1}}}]);", "max_nesting", 3),
    ],
)
def test_limits_are_exact_and_named(text, limit, enough):
    assert nb.loads(text, **{limit: enough}) == nb.loads(text)
    with pytest.raises(nb.ParseError, match=limit):
        nb.loads(text, **{limit: enough - 1})


@pytest.mark.parametrize(
    ("start", "filler", "options", "limit"),
    [
        (b"", b"(", {}, "max_depth"),
        (b"(a", b"[", {}, "max_nesting"),
        (b"(a[&x=", b"{", {}, "max_nesting"),
        (b"(a", b",", {"max_nodes": 10**6}, "max_nodes"),
        (b"(a", b"a", {"max_size": 10**6}, "max_size"),
        (b"", b" ", {"max_size": 10**6}, "max_size"),
    ],
)
def test_a_file_that_expands_hugely_is_refused_early(start, filler, options, limit):
    bomb = gzip.compress(start + filler) + gzip.compress(filler * 10**6) * 300

    def read():
        with pytest.raises(nb.ParseError, match=limit):
            nb.loads(bomb, **options)

    assert peak_memory(read) < 20_000_000


@pytest.mark.parametrize("enabled", [True, False])
def test_the_collector_is_left_as_it_was_found(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        states, thresholds = [], gc.get_threshold()
        with recorded(), pytest.raises(nb.ParseError):
            for tree in nb.parse(io.StringIO("(a,b);(c,d);(e));")):
                nb.dumps(nb.to_dendropy(tree))
                states.append((gc.isenabled(), gc.get_threshold()))
        assert [*states, (gc.isenabled(), gc.get_threshold())] == [(enabled, thresholds)] * 3
    finally:
        gc.enable()
