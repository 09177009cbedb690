"""`nwka info`"""

from __future__ import annotations

from typing import Any

import click

from ..options import read_options
from ..reading.stream import open_trees
from ..reading.summary import summarise
from .columns import print_table, say_wrapped
from .display import print_json, say
from .files import opened_input
from .options import json_option, reading_options


@click.command()
@click.argument("file")
@json_option
@reading_options
def info(file: str, as_json: bool, reading: dict[str, Any]) -> None:
    """Show what a file holds: trees, tips and attributes.

    For each attribute it gives the type, and how many nodes have it.

    \b
    Examples:
      nwka info summary.tree
      nwka info run.trees.gz --json
    """
    with opened_input(file) as source, open_trees(source, read_options(reading)) as stream:
        summary = summarise(stream)
    if as_json:
        print_json({"file": file, **summary})
        return
    fewest, most = summary["tips_range"]
    say(f"format:  {summary['format']}")
    say(f"trees:   {summary['trees']}")
    say(f"tips:    {fewest}" + (f" to {most}" if most > fewest else ""))
    say(f"rooting: {', '.join(summary['rooting'])}")
    if summary["blocks"]:
        say_wrapped(f"blocks:  {', '.join(summary['blocks'])}", hanging=9)
    sections = {"fields": "field", "attributes": "attribute", "tree_attributes": "tree attribute"}
    for section, title in sections.items():
        if summary[section]:
            say()
            rows = (
                [key, e["type"], e["count"], f"{e['coverage']:.1%}"]
                for key, e in summary[section].items()
            )
            print_table([title, "type", "trees" if "tree" in title else "nodes", "coverage"], rows)
