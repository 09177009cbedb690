"""Lines and tables, fitted to the terminal's width."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterable, Sequence

import click
from rich.cells import cell_len

from ..drawing.terminal import width_of, wrapped
from ..wording import printable


def say_wrapped(text: str, indent: int = 0, hanging: int = 2) -> None:
    """Say a line that a terminal would otherwise break in the middle of a word."""
    text, width = printable(text), width_of(sys.stdout)
    fits = width is None or indent + cell_len(text) <= width
    for index, line in enumerate(
        wrapped([text], None if fits else width and width - indent - hanging)
    ):
        click.echo(" " * (indent + hanging * bool(index)) + line)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], styles: dict[str, str] | None = None
) -> None:
    """`styles` gives a colour for the cells that have a certain text.

    No cell is cut: a first cell that would make the table too wide gets a line to itself.
    """
    table = [[printable(cell) for cell in row] for row in (header, *rows)]
    columns = shutil.get_terminal_size().columns
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    room = max(columns - sum(widths[1:]) - len(widths) + 1, cell_len(table[0][0]))
    widths[0] = max(width for row in table if (width := cell_len(row[0])) <= room)
    gap = "  " if sum(widths) + 2 * (len(widths) - 1) <= columns else " "
    lines: list[str] = []
    for row in table:
        if cell_len(row[0]) > widths[0]:
            lines += wrapped([row[0]], width_of(sys.stdout))
            row[0] = ""
        cells = (
            (click.style(cell, styles[cell]) if styles and cell in styles else cell)
            + " " * (width - cell_len(cell))
            for cell, width in zip(row, widths, strict=True)
        )
        lines.append(gap.join(cells).rstrip())
    lines[0] = click.style(lines[0], bold=True)
    click.echo("\n".join(lines), color=False if os.environ.get("NO_COLOR") else None)
