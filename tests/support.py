"""What the tests share."""

import inspect
import io
import json
import os
import tempfile
import warnings
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

import pytest
from click.testing import CliRunner

import nwka_bridge as nb
from nwka_bridge.cli.main import nwka

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "compat_fixtures"
FIXTURE_FILES = sorted(p for p in FIXTURES.glob("*/*") if p.suffix not in (".json", ".pyc"))
CASES = [
    json.loads(line)
    for name in ("cases.jsonl", "more-cases.jsonl")
    for line in (ROOT / "tests/data" / name).read_bytes().splitlines()
]

# ETE4 needs a compiler and scikit-bio is large, so these two hosts may be missing.
needs_ete4 = pytest.mark.skipif(find_spec("ete4") is None, reason="ete4 is not installed")
needs_skbio = pytest.mark.skipif(find_spec("skbio") is None, reason="skbio is not installed")
INSTALLED = ["dendropy", "ete3", "biopython", *filter(find_spec, ["ete4", "skbio"])]
ETE4, SKBIO = pytest.param("ete4", marks=needs_ete4), pytest.param("skbio", marks=needs_skbio)
HOSTS = ["dendropy", "ete3", "biopython", ETE4, SKBIO]


def _can_link():
    """Windows lets only some users make a symbolic link, and Wine only pretends to."""
    with tempfile.TemporaryDirectory() as folder, suppress(OSError):
        os.symlink("target", os.path.join(folder, "link"))
        return os.path.islink(os.path.join(folder, "link"))
    return False


needs_links = pytest.mark.skipif(not _can_link(), reason="symbolic links cannot be made here")


def needs_posix(what):
    return pytest.mark.skipif(os.name != "posix", reason=f"Windows lacks {what}")


each_fixture = pytest.mark.parametrize(
    "path", FIXTURE_FILES, ids=lambda path: f"{path.parent.name}/{path.name}"
)


def case_bytes(case):
    return bytes.fromhex(case["hex"]) if "hex" in case else case["text"].encode()


def fields(node):
    """All that a node has, so that what is absent is checked too."""
    found = {key: getattr(node, key) for key in ("name", "length", "support")}
    found |= {"attributes": dict(node.attributes) or None, "comments": node.comments or None}
    return {key: value for key, value in found.items() if value is not None}


def tip_names(tree):
    return [tip.name for tip in tree.tips()]


def parse_text(text, **options):
    return list(nb.parse(io.StringIO(text, newline=""), **options))


@contextmanager
def recorded():
    """Collects our warnings, as exceptions, into the list that it gives."""
    found = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield found
        finally:
            ours = (nb.ParseWarning, nb.LossWarning)
            found += [item.message for item in caught if isinstance(item.message, ours)]


def saved(trees, format="nwka", **options):
    """The first tree of the text that is written, and what each of our warnings said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        text = nb.dumps(trees, format, **options)
    ours = (item for item in caught if item.category.__module__.startswith("nwka_bridge"))
    return nb.loads(text, index=0), [str(item.message) for item in ours]


def dumps_and_losses(trees, format, **options):
    with recorded() as found:
        text = nb.dumps(trees, format, **options)
    assert len(found) <= 1
    return text, found[0].counts if found else {}


def ladder(depth):
    return "(" * depth + "t0:1" + "".join(f",t{i}:1):1" for i in range(1, depth + 1)) + ";"


def star(width):
    return "(" + ",".join(f"t{i}:1" for i in range(width)) + ");"


def run(*arguments, input=None):
    """Run `nwka`. Any exception that would be a traceback is raised."""
    # Before 8.2, click puts stderr into stdout unless it is told not to.
    apart = {"mix_stderr": False} if "mix_stderr" in inspect.signature(CliRunner).parameters else {}
    words = list(map(str, arguments))
    return CliRunner(**apart).invoke(nwka, words, input=input, catch_exceptions=False)
