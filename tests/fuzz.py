"""Coverage-guided fuzzing, which takes too long for the test run. Needs `pip install atheris`.

    python -m tests.fuzz -max_total_time=600 -max_len=400 SCRATCH_FOLDER

Any input must give trees or a ParseError, the same by every path, and its trees must survive.
"""

import io
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["nwka_bridge"]):
    import nwka_bridge as nb
    import nwka_bridge.formats.tbi.reader  # Or it would be imported too late to be watched.
    from tests.formats.newick.test_properties import Dribble, outcome, shape
    from tests.support import CASES, ROOT, case_bytes, dumps_and_losses, recorded

OPTIONS = [{}, {}, {"dialect": "spec"}, {"internal_labels": "name"}, {"unpack_labels": True}]


def check(data):
    options = OPTIONS[len(data) % len(OPTIONS)]
    whole = outcome(io.BytesIO(data), options)
    assert whole[0] or whole[2]
    assert outcome(Dribble(data, 3), options) == whole
    assert outcome(io.BytesIO(data), options, general=True) == whole
    for tree in whole[0][:1]:
        for format in ("nwka", "nexus", "newick", "nhx"):
            text, losses = dumps_and_losses(tree, format)
            with recorded():
                back = nb.loads(text)
            assert shape(back) == shape(tree)
            assert losses or not nb.diff(tree, back)


if __name__ == "__main__":
    for case in CASES:
        (Path(sys.argv[-1]) / case["id"]).write_bytes(case_bytes(case))
    for sample in (ROOT / "tests/data/treenode").glob("*.tbi"):
        (Path(sys.argv[-1]) / sample.name).write_bytes(sample.read_bytes())
    atheris.Setup(sys.argv, check)
    atheris.Fuzz()
