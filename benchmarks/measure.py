"""One measurement, in a process of its own: measure.py CONTENDER FILE WARM_UP_FILE."""

import gc
import json
import os
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nwka_bridge as nb

from .contenders import CONTENDERS, signature
from .workloads import KEYS


def peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # On Linux, ru_maxrss starts from the parent's.
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The time includes each collection that a paused collector has put off."""
    gc.collect()
    start = time.process_time()
    result = work()
    for generation in range(3):
        gc.collect(generation)
    return result, time.process_time() - start


def main(name: str, file: str, warm_up: str) -> None:
    contender, path = CONTENDERS[name], Path(file)
    if name.startswith(("into DendroPy", "into Bio", "into scikit")):
        nb.register()
    key = next((key for file, key in KEYS.items() if path.name.endswith(file)), None)

    def work(path: Path) -> tuple[list[Any], list[Any]]:
        trees = contender.read(path)
        return trees, [value for t in trees for value in contender.values(t, key)] if key else []

    work(Path(warm_up))  # Imports and compiled patterns are not the work.
    gc.collect()
    gc.freeze()  # Nor is scanning the imported modules.
    before = peak_megabytes()
    (trees, values), seconds = timed(lambda: work(path))
    result = {"read": seconds, "memory": peak_megabytes() - before, "peak": peak_megabytes()}
    print(json.dumps({**result, "signature": signature(contender, trees, values)}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
    os._exit(0)  # Freeing the trees would take as long as reading them.
