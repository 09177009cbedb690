"""The flags of `nwka edit` that ask for an edit. Each is a field of `Edits`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from ..model.edits.stripping import STRIPPABLE
from ..model.thresholds import Threshold
from ..writing.edit import UNFIT
from .command import OnceOption
from .options import Function, keys_option
from .patterns import PATH

_once = partial(click.option, cls=OnceOption)

_USING_BRANCH_KEYS = (
    "outgroup",
    "midpoint",
    "unroot",
    "keep_tips",
    "drop_tips",
    "collapse_unary",
    "lengths_from",
)


def _kinds(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Any:
    choice = click.Choice(STRIPPABLE)
    return tuple(
        choice(kind.strip(), option, context) for text in given for kind in text.split(",")
    )


def _thresholds(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Any:
    parts = (text.rpartition("=") for text in given)
    try:
        return tuple(Threshold.of(number, key or None) for key, _, number in parts)
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


def _names_option(flag: str, help: str) -> Callable[[Function], Function]:
    return click.option(flag, multiple=True, metavar="NAME,...|@FILE", help=help)


_FLAGS = (
    _once("--rename", type=PATH, metavar="TABLE", help="Two columns: the old name and the new."),
    _once("--name-from", metavar="KEY", help="Name the tips after this attribute."),
    click.option("--clean-names", is_flag=True, help="Put _ for all but A-Z, a-z, 0-9 and _.-"),
    _once("--lengths-from", metavar="KEY", help="Lengths from dates, ages or divergences."),
    click.option("--collapse-unary", is_flag=True, help="Remove the nodes that have one child."),
    _names_option("--outgroup", "Root on these tips."),
    _names_option("--clade", "Keep the subtree under their common ancestor."),
    _names_option("--keep-tips", "Remove all other tips."),
    _names_option("--drop-tips", "Remove these tips."),
    click.option("--midpoint", is_flag=True, help="Root halfway between the furthest tips."),
    click.option("--unroot", is_flag=True, help="Take away a root with two children."),
    click.option(
        "--collapse-below",
        metavar="[KEY=]SUPPORT",
        multiple=True,
        callback=_thresholds,
        help="Collapse the branches with a lower support; 70% also means 0.7.",
    ),
    click.option(
        "--collapse-shorter",
        metavar="LENGTH",
        multiple=True,
        type=float,
        help="Collapse the internal branches that are shorter.",
    ),
    click.option("--resolve-polytomies", is_flag=True, help="Add branches of length 0."),
    click.option("--ladderize", is_flag=True, help="Put smaller clades first."),
    click.option("--add-ages", is_flag=True, help="Give each node the attribute age."),
    click.option(
        "--youngest", type=float, metavar="AGE", help="For --add-ages: the youngest tip's age."
    ),
    _once("--label-from", metavar="KEY", help="Make this attribute the internal label."),
    click.option(
        "--strip",
        multiple=True,
        metavar="WHAT,...",
        callback=_kinds,
        help=f"Remove any of: {', '.join(STRIPPABLE)}.",
    ),
    keys_option("--branch-keys", help="More attributes that belong to branches; * is any text."),
    click.option(
        "--unfit",
        type=click.Choice(UNFIT),
        default="stop",
        help="What to do with a tree on which an edit cannot be made [stop].",
    ),
)


def edit_flags(command: Function) -> Function:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


def check_together(asked: dict[str, Any]) -> None:
    if sum(bool(asked[option]) for option in ("outgroup", "midpoint", "unroot")) > 1:
        raise click.UsageError("give only one of --outgroup, --midpoint and --unroot")
    if asked["add_ages"] and asked["unroot"]:
        raise click.UsageError("--add-ages needs a root, so it cannot go with --unroot")
    if asked["youngest"] is not None and not asked["add_ages"]:
        raise click.UsageError("--youngest needs --add-ages")
    if asked["branch_keys"] and not any(asked[option] for option in _USING_BRANCH_KEYS):
        flags = [f"--{option.replace('_', '-')}" for option in _USING_BRANCH_KEYS]
        raise click.UsageError(f"--branch-keys needs {', '.join(flags[:-1])} or {flags[-1]}")
