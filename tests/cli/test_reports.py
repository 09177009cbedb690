"""What the reporting commands print, on a terminal of 80 columns and in a pipe."""

import json
import os
import re
import struct
import subprocess
import sys
from contextlib import suppress

import pytest

from nwka_bridge.cli.main import nwka
from nwka_bridge.interop.roundtrip import FEATURES
from tests.support import FIXTURES, ROOT, run, star

SUMMARY = FIXTURES / "beast/summary.tree"


def on_terminal(*arguments):
    """The words that a command prints on a real terminal, none of whose lines may overflow."""
    fcntl, termios = (
        pytest.importorskip(name, reason="Windows lacks pseudo-terminals")
        for name in ("fcntl", "termios")
    )
    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    environment = {key: value for key, value in os.environ.items() if key != "COLUMNS"}
    command = [sys.executable, "-m", "nwka_bridge", *arguments]
    output = b""
    with subprocess.Popen(command, cwd=ROOT, stdout=terminal, env=environment):
        os.close(terminal)
        with suppress(OSError):  # Linux ends a closed terminal with an error.
            while chunk := os.read(screen, 4096):
                output += chunk
    os.close(screen)
    text = re.sub(r"\x1b\[[0-9]*m", "", output.decode())
    assert max(map(len, text.splitlines())) <= 80
    return text.split()


@pytest.mark.parametrize("name", ["show", "info", "diff", "roundtrip", "validate"])
def test_help_is_whole(name):
    assert not nwka.commands[name].get_short_help_str(60).endswith("...")
    assert not [word for word in on_terminal(name, "--help") if re.search(r"\w-$", word)]


def test_roundtrip_fits():
    words = on_terminal("roundtrip", SUMMARY, "--host", "biopython", "--host", "ete3")
    assert {*FEATURES, "biopython", "changed"} < set(words)


def test_show_fits_and_loses_nothing():
    def labels(words):
        return [word for word in words if "=" in word or "_" in word]

    piped = run("show", SUMMARY, "-a", "*").stdout
    assert labels(on_terminal("show", SUMMARY, "-a", "*")) == labels(piped.split())
    assert "0.12820912675344748" in run("show", SUMMARY, "-a", "height", "--exact").stdout


def test_info_keeps_a_long_key_whole(tmp_path):
    (tmp_path / "t").write_text(f"(a[&{'k' * 75}=1,short=2],b);")
    assert {"k" * 75, "short", "coverage"} < set(on_terminal("info", tmp_path / "t"))


def test_one_long_key_does_not_pad_twenty_thousand_others():
    keys = ",".join(f"k{i}=1" for i in range(20_000))
    report = run("info", "-", input=f"(a[&{keys},{'x' * 10_000}=1],b);").stdout
    assert "k19999 " in report and len(report) < 20_000 * 50


def test_diff_counts_by_kind_and_lists_the_first_of_each(tmp_path):
    a, b = tmp_path / "a", tmp_path / "b"
    a.write_text(star(30))
    b.write_text(star(30).replace(":1", ":2").replace("t29", "x") + "(c,d);")
    brief, whole = run("diff", a, b), run("diff", a, b, "--all")
    assert brief.exit_code == whole.exit_code == 1
    assert brief.stdout.splitlines()[4:] == [
        "tree 0: node 5 't4': length: 1.0 != 2.0",
        "... and 25 more of this kind; --all lists them",
        "tree 0: node 30 't29': name: 't29' != 'x'",
        "number of trees: 1 != 2",
        "",
        "kind    count",
        "length  30",
        "name    1",
        "trees   1",
        "",
        "32 differences",
    ]
    assert whole.stdout.count(" != ") == 32
    assert len(json.loads(run("diff", a, b, "--json").stdout)["differences"]) == 32


def test_a_failed_image_leaves_the_old_one(tmp_path):
    image = tmp_path / "t.pdf"
    assert run("show", SUMMARY, "--image", image, "--no-tip-labels").exit_code == 0
    assert run("show", SUMMARY, "--image", image, "--color-by", "z").exit_code == 2
    assert image.read_bytes().startswith(b"%PDF")
    assert "--image" in run("show", SUMMARY, "--tip-labels").stderr
