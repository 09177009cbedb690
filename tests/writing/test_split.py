"""`split_file`. What it writes is tested through the command, in tests/cli."""

import gzip
import io
import warnings

import pytest

import nwka_bridge as nb
from tests.support import FIXTURES

POSTERIOR = FIXTURES / "beast/posterior.trees"


class Pipe(io.StringIO):
    def seekable(self):
        return False


def test_the_paths_come_in_the_order_of_the_trees(tmp_path):
    paths = nb.split_file(POSTERIOR, tmp_path / "new/parts", burnin=0.25, step=10)
    assert [path.name for path in paths] == [
        "posterior_05_STATE_5000.nex",
        "posterior_15_STATE_15000.nex",
    ]
    assert list(map(nb.read, paths)) == list(nb.parse(POSTERIOR, 5, 10))


@pytest.mark.parametrize("handle", [io.StringIO, Pipe, lambda text: io.BytesIO(text.encode())])
def test_a_handle_is_read_from_where_it_stands(handle, tmp_path):
    source = handle("(x,y);\n(a_b:0.123,c);(d,e);")
    source.readline()
    options = {"compression": "gzip", "precision": 2, "preserve_underscores": False}
    paths = nb.split_file(source, str(tmp_path), "newick", **options)
    assert paths == [tmp_path / "tree_0.nwk.gz", tmp_path / "tree_1.nwk.gz"]
    assert gzip.decompress(paths[0].read_bytes()) == b"('a b':0.12,c);\n"
    assert not source.closed


@pytest.mark.parametrize("action", ["always", "once", "error"])
def test_one_warning_counts_the_losses_of_all_files(action, tmp_path):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter(action)
        try:
            nb.split_file(io.StringIO("(a[&x=1],b);" * 3), tmp_path, "newick")
            found = [item.message for item in caught]
        except nb.LossWarning as loss:
            found = [loss]
    assert [loss.counts for loss in found] == [{"attribute": 3}]
    assert len(list(tmp_path.iterdir())) == (0 if action == "error" else 3)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"compression": "gz"}, ValueError),
        ({"burnin": 1.5}, ValueError),
        ({"program": "nobody"}, ValueError),
        ({"precison": 3}, TypeError),
    ],
)
def test_a_wrong_option_makes_no_folder(options, error, tmp_path):
    with pytest.raises(error, match=next(iter(options))):
        nb.split_file(POSTERIOR, tmp_path / "parts", **options)
    assert list(tmp_path.iterdir()) == []
