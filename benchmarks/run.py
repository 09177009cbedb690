"""Measure nwka_bridge against its peers, and print the results as Markdown."""

import argparse
import os
import platform
import tempfile
import warnings
from importlib import metadata
from pathlib import Path

from . import commands, large, ordinary, scripts

HOSTS = ("DendroPy", "ETE3", "ETE4", "Bio.Phylo", "scikit-bio")
PARTS = ("scripts", "ordinary", "large", "commands")
PACKAGES = {"Bio.Phylo": "biopython"}


def version(peer: str) -> str | None:
    try:
        return metadata.version(PACKAGES.get(peer, peer))
    except metadata.PackageNotFoundError:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="run only this part")
    parser.add_argument("--scale", type=float, default=1, help="multiplies sizes, but for commands")
    parser.add_argument("--repeats", type=int, help="turns for each figure [7 or 2, by the part]")
    arguments = parser.parse_args()
    parts = [arguments.part] if arguments.part else PARTS
    peers = list(filter(version, ("TreeSwift", *HOSTS)))
    machine = f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores;"
    print(machine, ", ".join(f"{peer} {version(peer)}" for peer in peers))
    warnings.simplefilter("ignore")
    hosts = [peer for peer in peers if peer in HOSTS]
    if "scripts" in parts:
        scripts.measure(hosts, arguments.repeats or 7, arguments.scale)
    if "ordinary" in parts:
        ordinary.measure(hosts, arguments.repeats or 7, arguments.scale)
    if "large" in parts:
        with tempfile.TemporaryDirectory() as folder:
            bench = large.Bench(Path(folder), arguments.scale, arguments.repeats or 2)
            bench.compare(peers)
            bench.growth()
    if "commands" in parts:
        with tempfile.TemporaryDirectory() as folder:
            commands.measure(peers, Path(folder), arguments.repeats or 2)


if __name__ == "__main__":
    main()
