"""The examples in the README and the docs run, and the references are complete."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from subprocess import PIPE, STDOUT

import click
import pytest

import nwka_bridge as nb
from nwka_bridge.cli.main import nwka
from tests.support import FIXTURES, ROOT, needs_posix

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *ROOT.glob("docs/**/*.md")]
}
# The words that show an example to need a library that may be missing.
OPTIONAL = {"ete4": "read_ete4(", "skbio": "from skbio", "toytree": "import toytree"}
MISSING = [words for library, words in OPTIONAL.items() if find_spec(library) is None]


def examples(page, language):
    blocks = re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.M | re.S)
    return "\n".join(block for block in blocks if not any(words in block for words in MISSING))


def pages_with(language):
    return [page for page in sorted(PAGES) if examples(page, language)]


@pytest.fixture
def output_of(tmp_path):
    shutil.copytree(FIXTURES, tmp_path / "compat_fixtures")
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    path["PYTHONIOENCODING"] = "utf-8"

    def run(*command):
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | path,
            stdout=PIPE,
            stderr=STDOUT,
            encoding="utf-8",
        )
        assert done.returncode == 0, f"{command[-1]}\n{done.stdout}"
        return done.stdout

    return run


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_examples(page, output_of):
    """What a `print` is said to give, in a comment after it, is what it gives."""
    code = examples(page, "python")
    printed = output_of(sys.executable, "-c", code).splitlines()
    assert set(re.findall(r"^print\(.*\)  # (.*)", code, re.M)) <= set(printed)


@needs_posix("the shell that the examples are written for")
@pytest.mark.parametrize("page", pages_with("console"))
def test_shell_examples(page, output_of):
    """Where a page shows a command's output, that is the output. `...` stands for any text."""
    for example in re.split(r"^\$ ", examples(page, "console"), flags=re.M)[1:]:
        command, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
        printed = output_of("sh", "-ec", command)
        pattern = ".*".join(map(re.escape, shown.strip().split("...")))
        assert not shown.strip() or re.fullmatch(pattern, printed.strip(), re.S), printed


@pytest.mark.parametrize("module", [nb, nb.prophyle])
def test_every_public_name_exists_and_is_in_the_reference(module):
    for name in module.__all__:
        assert getattr(module, name).__name__ == name
        assert re.search(rf"`{name}[`(]", PAGES["docs/reference/api.md"]), name


def test_every_option_is_in_the_reference():
    commands = [*nwka.commands.values(), *nwka.commands["prophyle"].commands.values()]
    options = {p.opts[-1] for c in commands for p in c.params if isinstance(p, click.Option)}
    text = "".join(PAGES.values())
    assert {option for option in options - {"--own"} if option not in text} == set()


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_somewhere(page):
    path = ROOT / page
    for file, anchor in re.findall(r"\]\(((?:[\w./-]+\.(?:md|png))?)#?([\w-]*)\)", PAGES[page]):
        target = path.parent / file if file else path
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readmes_first_tree_is_read_as_it_says():
    text = re.search(r"^    (\(.*;)$", PAGES["README.md"], re.M)[1]
    assert nb.loads(text).find("Aus").attributes == {"host": ["cat"], "hpd": [1.2, 1.9]}
