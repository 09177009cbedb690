"""The options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

import click

from ..formats.writers import WRITERS
from ..options import ONE_OF, SOME_OF, ReadOptions, as_burnin
from ..writing.programs import PROGRAMS
from .command import SharedOption

Function = Callable[..., Any]

_reading = partial(click.option, cls=SharedOption, heading="Reading")
_writing = partial(click.option, cls=SharedOption, heading="Writing")
_detail = partial(click.option, cls=SharedOption, heading="Details of writing, which --for sets")


def option_group(
    name: str, options: dict[str, Callable[[Function], Function]]
) -> Callable[[Function], Function]:
    """Several click options, handed over as one dict of those that were given."""

    def decorate(command: Function) -> Function:
        @wraps(command)
        def gathered(**arguments: Any) -> Any:
            values = {key: arguments.pop(key) for key in options}
            given = {
                key: value for key, value in values.items() if value is not None and value != ()
            }
            return command(**arguments, **{name: given})

        result: Function = gathered
        for option in reversed(options.values()):
            result = option(result)
        return result

    return decorate


def _keys(
    context: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> tuple[str, ...]:
    return tuple(key for keys in given for key in keys.split(","))


def keys_option(
    *names: str, help: str, option: Function = click.option
) -> Callable[[Function], Function]:
    decorator: Callable[[Function], Function] = option(
        *names, multiple=True, metavar="KEY,...", callback=_keys, help=help
    )
    return decorator


def _kinds(name: str, what: str) -> Callable[[Function], Function]:
    flag, help = "--" + name.replace("_", "-"), f"{what}: {', '.join(SOME_OF[name])}."
    return _detail(flag, multiple=True, metavar="KIND,...", callback=_keys, help=help)


def _limit(name: str, what: str) -> Callable[[Function], Function]:
    default = ReadOptions._field_defaults[name]
    flag = "--" + name.replace("_", "-")
    return _reading(flag, type=click.IntRange(1), metavar="N", help=f"Most {what} [{default:,}].")


reading_options = option_group(
    "reading",
    {
        "dialect": _reading(
            "--dialect", type=click.Choice(["auto", "spec"]), help="spec: NWKA to the letter."
        ),
        "internal_labels": _reading(
            "--internal-labels",
            type=click.Choice(["auto", "name"]),
            help="name: numbers are names too.",
        ),
        "unpack_labels": _reading(
            "--unpack-labels", is_flag=True, help="Open ASTRAL's and GTDB's labels."
        ),
        "support_from": keys_option(
            "--support-from", help="Attributes that supply a missing support.", option=_reading
        ),
        "encoding": _reading(
            "--encoding", metavar="NAME", help="The input's encoding, if not found rightly."
        ),
        "max_depth": _limit("max_depth", "levels in a tree"),
        "max_nodes": _limit("max_nodes", "nodes in a tree"),
        "max_size": _limit("max_size", "characters in a tree"),
        "max_nesting": _limit("max_nesting", "nested braces or comments"),
    },
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
index_option = click.option("--index", type=int, metavar="N", help="Which tree of several, from 0.")
strict_option = click.option(
    "--strict", is_flag=True, help="Refuse to repair the input or to lose data."
)
to_option = click.option(
    "--to",
    "format",
    type=click.Choice(list(WRITERS)),
    help="The format, if OUT's name does not give it.",
)
writing_options = option_group(
    "writing",
    {
        "program": _writing(
            "--for",
            "program",
            type=click.Choice(list(PROGRAMS), case_sensitive=False),
            metavar="PROGRAM",
            help=f"Write what this program needs: {', '.join(PROGRAMS)}.",
        ),
        "precision": _writing(
            "--precision",
            type=click.IntRange(1),
            metavar="N",
            help="Round to N significant digits.",
        ),
        "keep": keys_option("--keep", help="Write only these attributes.", option=_writing),
        "drop": keys_option("--drop", help="Leave out these attributes.", option=_writing),
        "label": _detail(
            "--label",
            type=click.Choice(ONE_OF["label"]),
            help="What labels a plain Newick node that has both.",
        ),
        "marks": _detail(
            "--marks/--no-marks",
            default=None,
            help="Keep 95/100, {tags}, #1 and gamma in plain Newick.",
        ),
        "translate": _detail(
            "--translate/--no-translate",
            default=None,
            help="A NEXUS TRANSLATE table [as the input].",
        ),
        "taxa_block": _detail(
            "--taxa-block/--no-taxa-block", default=None, help="A NEXUS TAXA block [as the input]."
        ),
        "counts_line": _detail(
            "--counts-line/--no-counts-line",
            default=None,
            help="PAML's first line, with the numbers of tips and trees.",
        ),
        "mark_forms": _kinds("mark_forms", "Marks to write in their own form"),
        "quote": _detail(
            "--quote", type=click.Choice(ONE_OF["quote"]), help="Which names get quotes."
        ),
        "quote_keys": keys_option(
            "--quote-keys", help="Attribute keys to put in quotes.", option=_detail
        ),
        "brackets": _detail(
            "--brackets",
            type=click.Choice(ONE_OF["brackets"]),
            help="Attributes before the colon, or after the length.",
        ),
        "one_type": _detail(
            "--one-type/--no-one-type", default=None, help="Write a key of mixed types as text."
        ),
        "omit": _kinds("omit", "Leave out and report"),
        "require": _kinds("require", "Refuse trees that are not so"),
        "name_pattern": _detail(
            "--name-pattern", metavar="REGEX", help="Refuse tips whose names do not match."
        ),
    },
)


def _as_burnin(context: click.Context, option: click.Parameter, text: str) -> float:
    try:
        return as_burnin(text)
    except ValueError as error:
        raise click.BadParameter(str(error).removeprefix("burnin ")) from None


burnin_option = click.option(
    "--burnin",
    default="0",
    callback=_as_burnin,
    metavar="N",
    help="Skip 100, 0.1 or 10% of the trees.",
)
step_option = click.option(
    "--step", type=click.IntRange(1), default=1, metavar="N", help="Keep every Nth tree."
)
