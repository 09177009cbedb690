"""Nothing is destroyed by a slip."""

import io
import json
import os
import signal
import subprocess
import sys
import time
import warnings

import pytest

import nwka_bridge as nb
from nwka_bridge.errors import OptionWarning
from tests.support import FIXTURES, ROOT, needs_links, needs_posix, run

ABC = "(a:0.1,b:0.2,c:0.3);\n"
BEAST = "#NEXUS\nbegin trees; tree T = [&R] ((a[&h=1],b)[&posterior=0.9,rate=2],c); end;\n"
NWKA = [sys.executable, "-m", "nwka_bridge"]
posix_only = needs_posix("/dev/fd and signals")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)


def file(name, text):
    with open(name, "w", encoding="utf-8") as handle:
        handle.write(text)
    return name


def text_of(name):
    with open(name, encoding="utf-8") as handle:
        return handle.read()


@posix_only
@pytest.mark.parametrize("mode", ["a", "w"])
@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1", "link"])
def test_a_descriptor_is_written_to_and_not_replaced(path, mode):
    os.symlink("/dev/stdout", "link")
    with open("log.txt", mode) as log:
        print("first", file=log, flush=True)
        subprocess.run([*NWKA, "convert", file("t.nwk", ABC), path], stdout=log, check=True)
        print("last", file=log)
    assert text_of("log.txt") == f"first\n{ABC}last\n"


@posix_only
def test_a_refusal_writes_nothing_to_a_descriptor():
    with open("log.txt", "w") as log, pytest.raises(nb.LossError):
        nb.write(nb.loads("[&R](a,b,c);"), f"/dev/fd/{log.fileno()}", "newick", strict=True)
    assert text_of("log.txt") == ""


def test_output_is_not_added_to_its_own_input():
    with open(file("t.nwk", ABC), "ab") as end, pytest.raises(ValueError, match="never end"):
        nb.convert_file("t.nwk", end)
    assert text_of("t.nwk") == ABC


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.tree", "[&R] (a[&h=1]:1,b);\n"),
        ("x.nwk", "(a:1[&&NHX:S=cat],b);\n"),
        ("x.nex", "(a{FG}:1,b #1)95/100;\n"),
        ("x.trees", "3 2\n((a #1,b),c);\n(a,b,c);\n"),
        ("x.nhx", "((a,b):1[97],c);\n"),
        ("RAxML_bestTree.run1", "((a,b)'[q1=0.5;q2=0.3]':1,c{FG});\n"),
        pytest.param("x.tre", "(" + "a:1[&&NHX:S=cat]," * 9999 + "b);\n", id="long NHX"),
        pytest.param("x.tre", ABC * 9999 + "(a[&x=1],b);\n", id="a late attribute"),
    ],
)
def test_a_file_written_over_keeps_its_format(name, text):
    done = run("convert", file(name, text), f"./{name}")
    assert (done.exit_code, done.stderr, text_of(name)) == (0, "", text)


@needs_links
def test_nexus_written_over_stays_nexus_unless_told_otherwise():
    os.symlink(file("x.tree", BEAST), "link.nwk")
    run("convert", "x.tree", "link.nwk", "--drop", "rate")
    assert nb.read_document("x.tree").format == "nexus"
    assert dict(nb.read("x.tree").root.children[0].attributes) == {"posterior": 0.9}
    run("convert", "x.tree", "x.tree", "--to", "newick")
    assert text_of("x.tree") == "((a,b),c);\n"


def test_a_format_that_cannot_be_written_is_not_written_over():
    text = (FIXTURES / "made/placements.jplace").read_text()
    done = run("convert", file("p.tre", text), "p.tre")
    assert done.exit_code == 2 and "--to" in done.stderr
    assert text_of("p.tre") == text


def converting_a_pipe(**arguments):
    """The command, once it has begun its draft and waits for more input."""
    command = [*NWKA, "convert", "-", file("out.nwk", "old")]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, **arguments)
    process.stdin.write(ABC.encode() * 20)
    process.stdin.flush()
    while len(os.listdir()) < 2 and process.poll() is None:
        time.sleep(0.02)
    return process


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_leaves_no_draft(name):
    number = getattr(signal, name)
    with converting_a_pipe(preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        process.send_signal(number)
        assert (process.wait(), process.stderr.read()) == (-number, b"")
    assert (os.listdir(), text_of("out.nwk")) == (["out.nwk"], "old")


@posix_only
def test_nohup_still_works():
    with converting_a_pipe(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)) as job:
        job.send_signal(signal.SIGHUP)
    assert (job.returncode, text_of("out.nwk")) == (0, ABC * 20)


@pytest.mark.parametrize("flag", ["--keep", "--drop", "--support-from"])
def test_a_misspelt_key_is_named_with_the_nearest(flag):
    done = run("convert", file("t.nex", BEAST), "o.nex", flag, "RATE,posteriour")
    assert done.stderr == (
        f"nwka: warning: {flag} names 'posteriour', an attribute that no node has; "
        "the nearest is 'posterior'\n"
    )


def test_a_key_of_a_later_tree_or_of_a_tree_itself_is_known():
    done = run("convert", "-", "-", "--keep", "x,lnP", input="(a,b);[&lnP=1](a[&x=1],b);")
    assert (done.exit_code, done.stderr) == (0, "")


def test_the_warning_comes_before_the_file_is_replaced():
    with warnings.catch_warnings(), pytest.raises(OptionWarning, match="keep= names 'rat'"):
        warnings.simplefilter("error")
        nb.convert_file(file("t.nex", BEAST), "t.nex", keep="rat")
    assert text_of("t.nex") == BEAST


def test_one_str_may_list_keys():
    tree = nb.loads('(a[&rate=1,height=2,x=3,"p,q"=4],b);')
    assert nb.dumps(tree, keep="rate, height") == "(a[&rate=1,height=2],b);\n"
    assert nb.dumps(tree, keep=["p,q"]) == '(a[&"p,q"=4],b);\n'


@pytest.mark.parametrize(("index", "tree"), [(0, "(a,b)"), (1, "(c,d)"), (-1, "[z] (e,f)")])
def test_one_tree_of_many(index, tree):
    done = run("convert", "-", "-", "--index", index, input="(a,b);(c,d);(e,f);[z]")
    assert done.stdout == tree + ";\n"


@pytest.mark.parametrize("index", [1, -2])
def test_one_tree_keeps_the_other_blocks(index):
    source = io.StringIO(
        "#NEXUS begin taxa; taxlabels a b; end; begin trees; tree s = (a,b); end; "
        "begin trees; tree t = (2,1); tree u = (a,b); end; begin figtree; set x=1; end;"
    )
    nb.convert_file(source, "one.nex", index=index)
    found = nb.read_document("one.nex")
    assert [block.name for block in found.blocks] == ["TAXA", "TREES", "FIGTREE"]
    assert [tree.name for tree in found.trees] == ["t"]


@pytest.mark.parametrize("index", [2, -3])
def test_an_index_beyond_the_trees_writes_nothing(index):
    done = run("convert", file("t.nwk", ABC * 2), "out.nwk", "--index", index)
    assert done.exit_code == 2 and f"no tree at index {index}: the source has 2" in done.stderr
    assert os.listdir() == ["t.nwk"]


def test_messages_name_flags_and_leave_the_users_text():
    name = file("max_depth index=.nwk", "((max_depth,b),c);")
    said = run("convert", name, "-", "--max-depth", 1).stderr
    assert said.startswith(f"nwka: error: {name}, ") and "limit --max-depth to" in said
    assert "'((max_depth,b),c);'" in said
    said = run("prophyle", "prepare", file("two.nwk", ABC * 2), "out.nw").stderr
    assert "pick one with --index, near" in said
    with open("old.nwk", "wb") as handle:
        handle.write(b"('\xe9 encoding=','\xe9 encoding=');")
    messages = [
        problem["message"]
        for problem in json.loads(run("validate", "old.nwk", "--json").stdout)[0]["problems"]
    ]
    assert "duplicate tip 'é encoding='" in messages
    assert any("; --encoding sets another" in message for message in messages)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on memory")
def test_running_out_of_memory_is_one_line():
    import resource

    done = subprocess.run(
        [*NWKA, "convert", file("t.nwk", "(" + "a:1," * 3_000_000 + "b);"), "out.nwk"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (150 << 20, 150 << 20)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (2, "nwka: error: out of memory\n")
    assert os.listdir() == ["t.nwk"]
