"""`merge_files`. What it writes is tested through the command, in tests/cli."""

import gzip
import io
import shutil

import pytest

import nwka_bridge as nb
from tests.support import FIXTURES, run

POSTERIOR = FIXTURES / "beast/posterior.trees"
RUN = "#NEXUS\nbegin trees; tree t = ({});end;"


def test_paths_and_handles_are_thinned_one_by_one(tmp_path):
    sources = iter([POSTERIOR, io.StringIO("(a,b);(c,d);"), io.BytesIO(b"(e,f);(g,h);")])
    assert nb.merge_files(sources, tmp_path / "all.nex", burnin=0.5, step=5) == 5
    expected = [*nb.parse(POSTERIOR, 10, 5), nb.loads("(c,d);"), nb.loads("(g,h);")]
    merged = list(nb.parse(tmp_path / "all.nex"))
    assert [[tip.name for tip in tree.tips()] for tree in merged] == [
        [tip.name for tip in tree.tips()] for tree in expected
    ]


def test_options_of_reading_and_writing_and_compression():
    target = io.BytesIO()
    sources = [io.StringIO("(a_b:0.123,c);")]
    nb.merge_files(sources, target, compression="gzip", preserve_underscores=False, precision=2)
    assert gzip.decompress(target.getvalue()) == b"('a b':0.12,c);\n"


def test_runs_on_other_taxa_get_a_warning_at_the_callers_line():
    runs = [io.StringIO(RUN.format(tips)) for tips in ("a,b", "a,c")]
    with pytest.warns(nb.InputWarning, match="differ in their tips: 'b', 'c'") as caught:
        assert nb.merge_files(runs, io.StringIO(), "nexus") == 2
    assert caught[0].filename == __file__


def test_a_source_that_is_written_over_keeps_its_format(tmp_path):
    path = shutil.copy(POSTERIOR, tmp_path / "run.tree")
    with pytest.warns(nb.InputWarning, match="one of the inputs"):
        assert nb.merge_files([POSTERIOR, path], path) == 42
    assert nb.read_document(path).format == "nexus"


def test_adding_to_a_source_is_refused(tmp_path):
    path = shutil.copy(POSTERIOR, tmp_path / "run.trees")
    with open(path, "a") as target, pytest.raises(ValueError, match="would never end"):
        nb.merge_files([POSTERIOR, path], target)
    assert path.read_bytes() == POSTERIOR.read_bytes()


@pytest.mark.parametrize(
    ("sources", "options", "error", "message"),
    [
        (str(POSTERIOR), {}, TypeError, "not a single one"),
        (io.StringIO("(a,b);"), {}, TypeError, "not a single one"),
        ([], {}, ValueError, "no files"),
        ([POSTERIOR], {"step": 0}, ValueError, "step"),
        ([POSTERIOR], {"precison": 3}, TypeError, "precison"),
        ([POSTERIOR, FIXTURES / "absent"], {}, FileNotFoundError, "absent"),
        ([FIXTURES / "made/figtree.nex"], {"strict": True}, nb.LossError, "FIGTREE block"),
    ],
)
def test_an_error_leaves_no_file(sources, options, error, message, tmp_path):
    with pytest.raises(error, match=message):
        nb.merge_files(sources, tmp_path / "all.nex", **options)
    assert list(tmp_path.iterdir()) == []


def test_the_command_takes_no_file_name_for_an_argument(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, tips in (("step=1.nex", "a,b"), ("step=2.nex", "a,c")):
        (tmp_path / name).write_text(RUN.format(tips))
    said = run("merge", "step=1.nex", "step=2.nex", "-o", "all.nex").stderr
    assert said.startswith("nwka: warning: step=2.nex and step=1.nex differ")
