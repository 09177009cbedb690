"""Large files, each read in a process of its own."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

from .contenders import CONTENDERS
from .tables import table
from .workloads import WORKLOADS, workload_text

# The libraries that can read each file.
READERS = {
    "taxonomy.nhx": ("DendroPy", "ETE3", "ETE4", "Bio.Phylo"),
    "mcc.nex": ("DendroPy", "Bio.Phylo"),
    "posterior.trees": ("DendroPy", "Bio.Phylo"),
    "plain.nwk": ("DendroPy", "ETE3", "ETE4", "Bio.Phylo", "scikit-bio", "TreeSwift"),
}


class Bench:
    def __init__(self, folder: Path, scale: float, repeats: int) -> None:
        self.folder, self.scale, self.repeats = folder, scale, repeats

    def file(self, name: str, scale: float) -> Path:
        path = self.folder / f"{scale:g}-{name}"
        if not path.exists():
            path.write_text(workload_text(name, scale))
        return path

    def child(self, *arguments: object) -> str:
        # Bytecode is cached, as in any installation.
        environment = os.environ | {
            "PYTHONPYCACHEPREFIX": str(self.folder),
            "PYTHONDONTWRITEBYTECODE": "",
        }
        command = [sys.executable, *map(str, arguments)]
        return subprocess.run(
            command, env=environment, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    def measure(self, *jobs: tuple[str, str, float]) -> list[dict]:
        """For each contender, file and size, the best of its runs, each in a fresh process.

        The jobs take turns, so that a machine whose speed drifts treats them alike.
        """
        runs: dict[tuple[str, str, float], list[dict]] = {job: [] for job in jobs}
        for _ in range(self.repeats):
            for (contender, name, times), done in runs.items():
                files = self.file(name, self.scale * times), self.file(name, 0)
                printed = self.child("-m", "benchmarks.measure", contender, *files)
                done.append(json.loads(printed))
        return [{key: min(run[key] for run in done) for key in done[0]} for done in runs.values()]

    def compare(self, peers: list[str]) -> None:
        """All readers of a file share their rounds, so that any two can be compared."""
        rows = []
        for name, able in READERS.items():
            libraries = [peer for peer in able if peer in peers]
            drop_ins = [f"into {peer}" for peer in libraries if f"into {peer}" in CONTENDERS]
            readers = ["nwka", *libraries, *drop_ins]
            found = dict(zip(readers, self.measure(*((r, name, 1) for r in readers)), strict=True))
            for peer in libraries:
                alone = found[peer]
                ours = (cell(alone, found.get(reader)) for reader in (f"into {peer}", "nwka"))
                rows.append([name, peer, f"{alone['read']:.2f} s, {alone['memory']:.0f} MB", *ours])
        title = "Reading a large file and using a value of every node: how many times as fast"
        table(title, ["file", "library", "alone", "our drop-in reader", "our `Tree`"], rows)

    def growth(self) -> None:
        rows = []
        for name in WORKLOADS:
            streams = name == "posterior.trees"
            reader, memory = ("nwka converting", "peak") if streams else ("nwka", "memory")
            large, small = self.measure((reader, name, 2), (reader, name, 0.2))
            ratios = (f"{large[key] / max(small[key], 1e-9):.1f}" for key in ("read", memory))
            rows.append([f"{name}, {'converted' if streams else 'read'}", *ratios])
        table("At ten times the size", ["file", "time", "memory"], rows)


def cell(theirs: dict, ours: dict | None) -> str:
    if ours is None:
        return "-"
    (*same, lengths), (*our_same, our_lengths) = theirs["signature"], ours["signature"]
    if same != our_same or not math.isclose(lengths, our_lengths, rel_tol=1e-6):
        sys.exit(f"two readers did not find the same: {theirs['signature']}, {ours['signature']}")
    return f"{theirs['read'] / ours['read']:.1f}, {ours['memory']:.0f} MB"
