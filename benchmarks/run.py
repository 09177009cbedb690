"""Measure nwka_bridge against its peers, and print the results as Markdown."""

import argparse
import os
import platform
import tempfile
import warnings
from importlib import metadata
from pathlib import Path

from . import large, ordinary

HOSTS = ("DendroPy", "ETE3", "ETE4", "Bio.Phylo")
PACKAGES = {"Bio.Phylo": "biopython"}


def version(peer: str) -> str | None:
    try:
        return metadata.version(PACKAGES.get(peer, peer))
    except metadata.PackageNotFoundError:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["ordinary", "large"], help="one half of it")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the large files' sizes")
    parser.add_argument("--repeats", type=int, help="turns for each figure [7, and 2 if large]")
    arguments = parser.parse_args()
    peers = list(filter(version, ("TreeSwift", *HOSTS)))
    machine = f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores;"
    print(machine, ", ".join(f"{peer} {version(peer)}" for peer in peers))
    warnings.simplefilter("ignore")
    if arguments.only != "large":
        ordinary.measure([peer for peer in peers if peer in HOSTS], arguments.repeats or 7)
    if arguments.only != "ordinary":
        with tempfile.TemporaryDirectory() as folder:
            bench = large.Bench(Path(folder), arguments.scale, arguments.repeats or 2)
            bench.compare(peers)
            bench.growth()
            bench.small_costs()


if __name__ == "__main__":
    main()
