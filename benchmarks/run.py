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
NEWICK_ONLY = ("ETE3", "ETE4")
COMPILED = ("CompactTree", "phyloframe")
LAZY = ("DendroPy", "Bio.Phylo")  # The hosts whose attributes are decoded on demand.


def version(peer: str) -> str | None:
    try:
        return metadata.version(PACKAGES.get(peer, peer))
    except metadata.PackageNotFoundError:
        return None


def contenders_for(name: str) -> list[str]:
    """Every reader of a file, each peer next to our reader into it."""
    found = ["TreeSwift"] if version("TreeSwift") else []
    found += "nwka", "nwka decoded"
    for host in filter(version, HOSTS):
        if name in NEWICK or host not in NEWICK_ONLY:
            found += host, f"into {host}"
        if host in LAZY:
            found.append(f"into {host} decoded")
    return found + [peer for peer in COMPILED if name == "plain.nwk" and version(peer)]


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n### {title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)


class Bench:
    def __init__(self, folder: Path, scale: float, repeats: int) -> None:
        self.folder, self.scale, self.repeats = folder, scale, repeats
        self.results: dict[tuple[str, str], dict] = {}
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

    def measure(self, *jobs: tuple[str, str, float], task: str = "read") -> list[dict]:
        """For each contender, file and size, the best of its runs, each in a fresh process.

        The jobs take turns, so that a machine whose speed drifts treats them alike.
        """
        runs: dict[tuple[str, str, float], list[dict]] = {job: [] for job in jobs}
        for _ in range(self.repeats):
            for (contender, name, times), done in runs.items():
                files = self.file(name, self.scale * times), self.file(name, 0)
                printed = self.child("-m", "benchmarks.measure", contender, *files, task)
                done.append(json.loads(printed))
        return [{key: min(run[key] for run in done) for key in done[0]} for done in runs.values()]

    def measure_readers(self) -> None:
        """All readers of a file share their rounds, so that any two can be compared."""
        for name in FILES:
            print(f"Measuring {name}", file=sys.stderr)
            contenders = contenders_for(name)
            results = self.measure(*((c, name, 1) for c in contenders), task="write")
            self.results.update(zip(((c, name) for c in contenders), results, strict=True))

    def verdict(self, text: str, holds: bool) -> str:
        self.misses += not holds
        return text if holds else f"**{text} (missed)**"

    def ratio(self, peer: str, ours: str, name: str, task: str, target: float = 0) -> str:
        if (peer, name) not in self.results:
            return "-"
        theirs, mine = self.results[peer, name], self.results[ours, name]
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
        lazy = {host: f"into {host} decoded" for host in LAZY}
        decoded = {"TreeSwift": "nwka decoded", **into, **lazy}
        self.ratios("Reading with every attribute decoded", "read", decoded, {})
        ours = dict.fromkeys(("TreeSwift", *HOSTS), "nwka")
        self.ratios(
            "Writing each library's own tree", "write", ours, dict.fromkeys(HOSTS, (1,) * 4)
        )
        self.ratios("Writing a host's tree", "write", into, {})
        compiled = filter(version, COMPILED)
        rows = ([peer, self.ratio(peer, "nwka", "plain.nwk", "read")] for peer in compiled)
        table("The compiled ceiling: the peer's CPU seconds / ours", ["peer", "plain.nwk"], rows)

    def memory(self) -> None:
        def cell(contender: str, name: str) -> str:
            result = self.results.get((contender, name))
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
        rows = []

        def row(what: str, pair: list[dict], key: str, most: float = 0, least: float = 0) -> None:
            a, b = (result[key] for result in pair)
            ratio, unit = a / max(b, 1e-9), "s" if key == "read" else "MB"
            holds = ratio <= most if most else ratio >= least
            result = self.verdict(f"{a:.3g} / {b:.3g} {unit} = {ratio:.2f}", holds)
            rows.append([what, result, f"at most {most}" if most else f"at least {least}"])

        pair = [self.results[reader, "plain.nwk"] for reader in ("nwka", "Bio.Phylo")]
        row("plain.nwk, our memory / Bio.Phylo's", pair, "memory", most=1)
        for name in WORKLOADS:
            streams = name == "posterior.trees"
            reader, what = ("nwka converting", "converted") if streams else ("nwka", "read")
            pair = self.measure((reader, name, 10), (reader, name, 1))
            row(f"{name} {what} at ten times the size, time", pair, "read", most=12)
            if streams:
                row("the same, the whole process's peak memory", pair, "peak", most=1.1)
            else:
                row("the same, memory", pair, "memory", most=12)
        pair = self.measure(
            *((f"nwka {how}", "posterior.trees", 1) for how in ("streaming", "skipping"))
        )
        row("posterior.trees, streaming / skipping", pair, "read", least=10)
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
    parser.add_argument("--repeats", type=int, default=5, help="the best of this many counts")
    arguments = parser.parse_args()
    peers = [f"{peer} {version(peer)}" for peer in (*TARGETS, *COMPILED) if version(peer)]
    print(
        f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores;",
        ", ".join(peers),
    )
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.scale, arguments.repeats)
        bench.measure_readers()
        bench.speed()
        bench.memory()
        bench.growth()
        bench.start_up()
    print(f"\n{bench.misses} targets missed.")


if __name__ == "__main__":
    main()
