"""Every public name explains itself in `help()`, with an example that runs."""

import doctest
import inspect
from importlib.util import find_spec

import pytest
from matplotlib import pyplot

import nwka_bridge as nb

OPTIONAL = ("ete4", "skbio")  # An example that names one is skipped where that is missing.


def members_of(kind):
    """The methods and properties that a class defines itself."""
    for name, member in vars(kind).items():
        if not name.startswith("_") and (inspect.isfunction(member) or type(member) is property):
            yield name, member


def public_things():
    for module, prefix in ((nb, ""), (nb.prophyle, "prophyle.")):
        for name in module.__all__:
            thing = getattr(module, name)
            yield prefix + name, thing
            if inspect.isclass(thing):
                yield from ((f"{prefix}{name}.{key}", each) for key, each in members_of(thing))


PUBLIC = {"nwka_bridge": nb, **dict(public_things())}
CALLED = [name for name in PUBLIC if type(PUBLIC[name]) is not property]


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_a_docstring(name):
    text = PUBLIC[name].__doc__
    assert text and not text.startswith(f"{name.rpartition('.')[2]}(")  # A NamedTuple makes one up.


@pytest.mark.parametrize("name", CALLED)
def test_it_has_an_example(name):
    assert ">>> " in PUBLIC[name].__doc__


@pytest.mark.filterwarnings("error::nwka_bridge.InputWarning", "error::nwka_bridge.OptionWarning")
@pytest.mark.parametrize(
    "name", [name for name in PUBLIC if ">>> " in (PUBLIC[name].__doc__ or "")]
)
def test_its_example_runs_as_shown(name, tmp_path, monkeypatch):
    """It starts with no names, so it must import what it uses."""
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, 0)
    code = "".join(step.source for step in example.examples)
    for library in OPTIONAL:
        if library in code and find_spec(library) is None:
            pytest.skip(f"{library} is not installed")
    monkeypatch.chdir(tmp_path)
    report = []
    result = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    pyplot.close("all")
    assert result.attempted and not result.failed, "".join(report)
