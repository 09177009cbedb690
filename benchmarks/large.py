"""Large files, each read in a process of its own."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

from .tables import table
from .workloads import WORKLOADS, workload_text

NEWICK = ("plain.nwk", "taxonomy.nhx")
FILES = (*NEWICK, "mcc.nex", "posterior.trees")
NEWICK_ONLY = ("ETE3", "ETE4")


class Bench:
    def __init__(self, folder: Path, scale: float, repeats: int) -> None:
        self.folder, self.scale, self.repeats = folder, scale, repeats
        self.results: dict[tuple[str, str], dict] = {}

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
        ours = {peer: "nwka" if peer == "TreeSwift" else f"into {peer}" for peer in peers}
        decoded = {peer: f"{ours[peer]} decoded" for peer in peers if peer not in NEWICK_ONLY}
        for name in FILES:
            able = [peer for peer in peers if name in NEWICK or peer not in NEWICK_ONLY]
            readers = [reader for peer in able for reader in (peer, ours[peer])]
            readers += decoded.values() if name != "plain.nwk" else ()
            results = self.measure(*((reader, name, 1) for reader in readers))
            self.results.update(zip(((r, name) for r in readers), results, strict=True))
        for title, key, readers, files in (
            ("Reading large files: the peer's seconds / ours", "read", ours, FILES),
            ("The same with every attribute decoded", "read", decoded, FILES[1:]),
            ("Peak memory of reading: the peer's MB / ours", "memory", ours, FILES),
        ):
            rows = ([n, *(self.cell(key, *pair, n) for pair in readers.items())] for n in files)
            table(title, ["file", *readers], rows)

    def cell(self, key: str, peer: str, ours: str, name: str) -> str:
        if (peer, name) not in self.results:
            return "-"
        theirs, mine = self.results[peer, name], self.results[ours, name]
        (*same, lengths), (*our_same, our_lengths) = theirs["signature"], mine["signature"]
        if same != our_same or not math.isclose(lengths, our_lengths, rel_tol=1e-6):
            sys.exit(f"{peer} and {ours} did not read the same trees from {name}")
        a, b = theirs[key], mine[key]
        return f"{a:.0f} / {b:.0f}" if key == "memory" else f"{a:.2f} / {b:.2f} = {a / b:.1f}"

    def growth(self) -> None:
        rows = []
        for name in WORKLOADS:
            streams = name == "posterior.trees"
            reader, memory = ("nwka converting", "peak") if streams else ("nwka", "memory")
            large, small = self.measure((reader, name, 2), (reader, name, 0.2))
            ratios = (f"{large[key] / max(small[key], 1e-9):.1f}" for key in ("read", memory))
            rows.append([f"{name}, {'converted' if streams else 'read'}", *ratios])
        table("At ten times the size", ["file", "time", "memory"], rows)

    def small_costs(self) -> None:
        def milliseconds(code: str) -> str:
            timer = f"from time import perf_counter as now; t = now(); {code}; print(now() - t)"
            return f"{1000 * min(float(self.child('-c', timer)) for _ in range(7)):.0f} ms"

        jobs = ((f"nwka {how}", "posterior.trees", 1) for how in ("streaming", "skipping"))
        read, skipped = (f"{result['read']:.2f} s" for result in self.measure(*jobs))
        rows = [
            ["posterior.trees, read one tree at a time", read],
            ["the same, skipped as burn-in", skipped],
            ["`import nwka_bridge`", milliseconds("import nwka_bridge")],
            [
                "that and a first `loads`",
                milliseconds("import nwka_bridge as n; n.loads('(a,b);')"),
            ],
        ]
        table("Skipping and starting", ["measure", "time"], rows)
