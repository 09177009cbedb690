"""What all commands do with their options."""

import io
import re

import click
import pytest

import nwka_bridge as nb
from nwka_bridge.cli.main import nwka
from tests.support import run

COMMANDS = {
    **{(name,): command for name, command in nwka.commands.items() if name != "prophyle"},
    **{("prophyle", name): c for name, c in nwka.commands["prophyle"].commands.items()},
}
SINGLE = [
    (*words, option.opts[-1])
    for words, command in COMMANDS.items()
    for option in command.params
    if isinstance(option, click.Option) and not (option.multiple or option.is_flag)
]


@pytest.mark.parametrize("words", SINGLE, ids=" ".join)
def test_a_second_value_is_refused_for_an_edit_and_otherwise_warned_of(words):
    flag, said = words[-1], run(*words, "1", f"{words[-1]}=2").stderr
    is_edit = flag in ("--rename", "--name-from", "--lengths-from", "--label-from")
    assert (f"give {flag} only once" in said) == is_edit
    assert (f"warning: {flag} is given more than once" in said) != is_edit


@pytest.mark.parametrize(
    ("options", "written"),
    [
        ("--precision 6 --precision 3", "(a:0.123,b{x});"),
        ("--no-marks --marks", "(a:0.123456,b{x});"),
        ("--index 0 --index 1", "(c,d);"),
    ],
)
def test_a_setting_that_is_given_twice_takes_the_last(options, written):
    words = "convert", "-", "-", "--to", "newick", "--strict", *options.split()
    done = run(*words, input="(a:0.123456,b{x});(c,d);")
    assert (done.exit_code, done.stdout.split()[0], done.stderr.count("\n")) == (0, written, 1)


def test_lists_add_up_and_the_same_value_may_be_repeated():
    options = ["--drop", "x", "--drop", "y", "--to", "nwka", "--to", "nwka", "--strict", "--strict"]
    done = run("convert", "-", "-", *options, input="(a[&x=1,y=2,z=3],b);")
    assert done.stdout == "(a[&z=3],b);\n"


def test_help_has_the_commands_own_options_first():
    said = run("edit", "--help").stdout
    headings = [heading.split()[0] for heading in re.findall(r"(?m)^(\S.*):$", said)]
    assert headings == ["Options", "Writing", "Details", "Reading"]
    order = ["--rename T", "--help", "Writing:", "--for P", "Details", "--quote ", "Reading:"]
    assert sorted(order, key=said.index) == order


@pytest.mark.parametrize(("burnin", "left"), [("10%", 18), ("12.5%", 18), ("0.5", 10), ("3", 17)])
def test_burnin_is_the_same_in_python(burnin, left, tmp_path):
    path, converted = tmp_path / "run.nwk", io.StringIO()
    path.write_text("(a,b);\n" * 20)
    nb.convert_file(path, converted, burnin=burnin)
    assert {
        run("convert", path, "-", "--burnin", burnin).stdout.count(";"),
        converted.getvalue().count(";"),
        len(list(nb.parse(path, burnin=burnin))),
        len(nb.read_document(path, burnin=burnin).trees),
        nb.merge_files([path], io.StringIO(), burnin=burnin),
        len(nb.split_file(path, tmp_path / "parts", burnin=burnin)),
    } == {left}


@pytest.mark.parametrize("burnin", ["100%", "-1", "1.5", "%", "ten", "nan", "²"])
def test_so_is_a_wrong_burnin(burnin):
    with pytest.raises(ValueError, match="or a percentage"):
        nb.parse("never opened", burnin=burnin)
    assert "or a percentage" in run("convert", "-", "-", "--burnin", burnin).stderr
