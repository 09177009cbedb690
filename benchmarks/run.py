"""Measure nwka_bridge against its peers, and print the results as Markdown."""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from .workloads import WORKLOADS, workload_text

NEWICK = ("plain.nwk", "taxonomy.nhx")
FILES = (*NEWICK, "mcc.nex", "posterior.trees")
HOSTS = ("DendroPy", "ETE3", "ETE4", "Bio.Phylo")
PACKAGES = {"Bio.Phylo": "biopython"}
# The least that the peer's time over ours should be, for each of FILES.
TARGETS = {
    "TreeSwift": (1.5, 2, 2, 2),
    "DendroPy": (3, 3, 3, 3),
    "ETE3": (2, 1.3),
    "ETE4": (1, 1),
    "Bio.Phylo": (1.5, 1.5, 5, 5),
}
# A first run longer than this is not repeated: its noise is small beside it.
LONG_SECONDS = 10


def version(peer: str) -> str | None:
    try:
        return metadata.version(PACKAGES.get(peer, peer))
    except metadata.PackageNotFoundError:
        return None


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n### {title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)


class Bench:
    def __init__(self, folder: Path, scale: float, repeats: int) -> None:
        self.folder, self.scale, self.repeats = folder, scale, repeats
        self.results: dict[tuple[str, str, float], dict] = {}
        self.misses = 0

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

    def of(self, contender: str, name: str, times: float = 1) -> dict:
        """The best of the repeats, each in a fresh process."""
        key = contender, name, times
        if key not in self.results:
            files = self.file(name, self.scale * times), self.file(name, 0)
            runs: list[dict] = []
            while len(runs) < self.repeats and not (runs and runs[0]["read"] > LONG_SECONDS):
                task = "write" if times == 1 else "read"
                runs.append(
                    json.loads(self.child("-m", "benchmarks.measure", contender, *files, task))
                )
            self.results[key] = {k: min(run[k] for run in runs) for k in runs[0]}
        return self.results[key]

    def verdict(self, text: str, holds: bool) -> str:
        self.misses += not holds
        return text if holds else f"**{text} (missed)**"

    def ratio(self, peer: str, ours: str, name: str, task: str, target: float = 0) -> str:
        if not version(peer) or (
            peer not in ("TreeSwift", "DendroPy", "Bio.Phylo") and name not in NEWICK
        ):
            return "-"
        theirs, mine = self.of(peer, name), self.of(ours, name)
        *same, lengths = theirs["signature"]
        if same != mine["signature"][:2] or not math.isclose(
            lengths, mine["signature"][2], rel_tol=1e-6
        ):
            sys.exit(f"{peer} and {ours} did not read the same trees from {name}")
        ratio = theirs[task] / mine[task]
        return self.verdict(
            f"{theirs[task]:.2f} / {mine[task]:.2f} = {ratio:.1f}x", ratio >= target
        )

    def ratios(self, title: str, task: str, pairs: dict[str, str], targets: dict) -> None:
        rows = (
            [
                name,
                *(
                    self.ratio(p, o, name, task, (*targets.get(p, ()), 0, 0, 0, 0)[i])
                    for p, o in pairs.items()
                ),
            ]
            for i, name in enumerate(FILES)
        )
        table(f"{title}: the peer's CPU seconds / ours", ["workload", *pairs], rows)

    def speed(self) -> None:
        into = {host: f"into {host}" for host in HOSTS}
        self.ratios("Reading", "read", {"TreeSwift": "nwka", **into}, TARGETS)
        decoded = {"TreeSwift": "nwka decoded", **into, "Bio.Phylo": "into Bio.Phylo decoded"}
        self.ratios("Reading with every attribute decoded", "read", decoded, {})
        ours = dict.fromkeys(("TreeSwift", *HOSTS), "nwka")
        self.ratios(
            "Writing each library's own tree", "write", ours, dict.fromkeys(HOSTS, (1,) * 4)
        )
        self.ratios("Writing a host's tree", "write", into, {})
        compiled = [peer for peer in ("CompactTree", "phyloframe") if version(peer)]
        rows = ([peer, self.ratio(peer, "nwka", "plain.nwk", "read")] for peer in compiled)
        table("The compiled ceiling: the peer's CPU seconds / ours", ["peer", "plain.nwk"], rows)

    def memory(self) -> None:
        def cell(contender: str, name: str) -> str:
            result = self.results.get((contender, name, 1))
            return f"{result['memory']:.0f}" if result else "-"

        contenders = [
            "nwka",
            "nwka decoded",
            "TreeSwift",
            *(c for h in HOSTS for c in (h, f"into {h}")),
        ]
        rows = ([contender, *(cell(contender, name) for name in FILES)] for contender in contenders)
        table("Peak memory of reading, MB", ["reader", *FILES], rows)

    def growth(self) -> None:
        def compared(what: str, a: float, b: float, unit: str, bound: str) -> list[str]:
            ratio = a / max(b, 1e-9)
            holds = (
                ratio <= float(bound[8:])
                if bound.startswith("at most")
                else ratio >= float(bound[9:])
            )
            return [what, self.verdict(f"{a:.3g} / {b:.3g} {unit} = {ratio:.2f}", holds), bound]

        ours, theirs = self.of("nwka", "plain.nwk"), self.of("Bio.Phylo", "plain.nwk")
        rows = [
            compared(
                "memory, ours / Bio.Phylo's, plain.nwk",
                ours["memory"],
                theirs["memory"],
                "MB",
                "at most 1",
            )
        ]
        for name in WORKLOADS.keys() - {"posterior.trees"}:
            large, small = self.of("nwka", name, 10), self.of("nwka", name)
            for key, what, unit in (("read", "time", "s"), ("memory", "memory", "MB")):
                rows.append(
                    compared(
                        f"{name} ten times as large, {what}",
                        large[key],
                        small[key],
                        unit,
                        "at most 12",
                    )
                )
        rows[1:] = sorted(rows[1:])
        large, small = (self.of("nwka converting", "posterior.trees", times) for times in (10, 1))
        rows.append(
            compared(
                "converting ten times the posterior, time",
                large["read"],
                small["read"],
                "s",
                "at most 12",
            )
        )
        rows.append(
            compared(
                "the same, the process's peak memory",
                large["peak"],
                small["peak"],
                "MB",
                "at most 1.1",
            )
        )
        read, skip = (
            self.of(f"nwka {how}", "posterior.trees")["read"] for how in ("streaming", "skipping")
        )
        rows.append(
            compared("streaming the posterior / skipping it", read, skip, "s", "at least 10")
        )
        table("Memory and growth", ["measure", "result", "bound"], rows)

    def start_up(self) -> None:
        def milliseconds(code: str) -> float:
            timer = f"from time import perf_counter as now; t = now(); {code}; print(now() - t)"
            return 1000 * min(float(self.child("-c", timer)) for _ in range(7))

        alone = milliseconds("import nwka_bridge")
        first = milliseconds("import nwka_bridge; nwka_bridge.loads('(a,b);')")
        rows = [
            ["`import nwka_bridge`", self.verdict(f"{alone:.0f}", alone < 50)],
            ["that and a first `loads`", f"{first:.0f}"],
        ]
        table("Start-up", ["measure", "ms"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the inputs' sizes")
    parser.add_argument("--repeats", type=int, default=3, help="the best of this many counts")
    arguments = parser.parse_args()
    peers = [
        f"{peer} {version(peer)}"
        for peer in (*TARGETS, "CompactTree", "phyloframe")
        if version(peer)
    ]
    print(
        f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores;",
        ", ".join(peers),
    )
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.scale, arguments.repeats)
        bench.speed()
        bench.memory()
        bench.growth()
        bench.start_up()
    print(f"\n{bench.misses} targets missed.")


if __name__ == "__main__":
    main()
