"""Results as Markdown."""

from collections.abc import Iterable


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n### {title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)
