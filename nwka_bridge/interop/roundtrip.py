"""What survives each host: by its own reader and writer, and through the bridge."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from ..adapters.converters import diff
from ..adapters.host import HOSTS, HostName, host_class, installed_hosts
from ..adapters.registration import suspended
from ..adapters.trees import as_tree, trees_in
from ..errors import check_choice
from ..files.sources import Guessed, opened, source_name, text_chunks
from ..model.diff import Difference
from ..model.tree import Tree
from ..model.values import value_text
from ..options import ReadKeywords, as_keys, read_options
from ..output import dumps
from ..reading.read import parse
from ..reading.stream import open_trees
from .host_trips import OWN_FORMATS, OWN_TRIPS
from .unshown import unshown_features

if TYPE_CHECKING:
    from typing_extensions import Unpack

FEATURES = ("topology", "names", "lengths", "supports", "attributes", "rooting", "other")
_FEATURE_OF_KIND = {
    "trees": "topology",
    "children": "topology",
    "name": "names",
    "length": "lengths",
    "support": "supports",
    "attribute": "attributes",
    "attribute order": "attributes",
    "rooted": "rooting",
}
_SHOWN_DIFFERENCES = 10


class RoundTrip(NamedTuple):
    """One host by one `route`: "own" (its reader and writer) or "bridge".

    `features` maps topology, names, lengths, supports, attributes, rooting and other (comments,
    a tree's name and weight) to one of:

    "kept"     The library showed it, and it came back.
    "carried"  It came back, though the library has no place to show some of it.
    "changed"  It came back different, and `differences` says how.
    "absent"   It was not in the input, and was not invented.
    "failed"   The library raised an error, which is in `error`.

    >>> import nwka_bridge as nb
    >>> (trip,) = nb.roundtrip(nb.loads("[&R] (a:1,b:2);"), "ete3", own=False)
    >>> trip.ok, trip.features["lengths"], trip.features["rooting"], trip.features["supports"]
    (True, 'kept', 'carried', 'absent')
    """

    host: str
    route: str
    features: dict[str, str]
    differences: list[Difference]
    error: str | None = None

    @property
    def ok(self) -> bool:
        """Whether the trees came back with no error and no difference."""
        return self.error is None and not self.differences


def roundtrip(
    source: Any,
    hosts: HostName | Iterable[HostName] | None = None,
    *,
    own: bool = True,
    **options: Unpack[ReadKeywords],
) -> list[RoundTrip]:
    """Send trees through each library and back, and report what survives.

    `source` is a path, an open file, or any library's trees. `hosts` defaults to the libraries that
    are installed. With `own`, each one's own reader and writer are tried too. The `options` are
    those of `read`.

    Returns a `RoundTrip` for each library and route. Raises `ImportError` for a missing library.

    >>> import nwka_bridge as nb
    >>> own, bridge = nb.roundtrip(nb.loads("((a[&hpd={1,2}]:1,b:1):1,c:2);"), "ete3")
    >>> own.ok, bridge.ok, bridge.features["attributes"]
    (False, True, 'kept')
    """
    chosen = _chosen(hosts)
    trees, text, schema = _load(source, options)
    present = _features_in(trees)
    results = []
    for host in chosen:
        bridged, unshown = _through(host, trees)
        if own:
            results.append(_own_trip(host, trees, text or dumps(trees), schema, present))
        trip = _judged(host, "bridge", _differences(trees, bridged), present)
        trip.features.update({name: "carried" for name in unshown if trip.features[name] == "kept"})
        results.append(trip)
    return results


def assert_roundtrip(
    source: Any,
    hosts: HostName | Iterable[HostName] | None = None,
    *,
    through: Callable[[Tree], Any] | None = None,
    tolerance: float = 0.0,
    ignore_order: bool = False,
    ignore: str | Iterable[str] = (),
    **options: Unpack[ReadKeywords],
) -> None:
    """For test suites: fail unless every library, or a function of yours, gives the trees back.

    `source`, `hosts` and the `options` are as in `roundtrip`. `through` is tested in the libraries'
    place: it takes a `Tree`, and returns any library's tree. `tolerance`, `ignore_order` and
    `ignore` are as in `diff`, for a tool that rounds, reorders or drops attributes.

    Raises an `AssertionError` that lists the differences.

    >>> import nwka_bridge as nb
    >>> def tool(tree):
    ...     return nb.loads(nb.dumps(tree, precision=3))
    >>> nb.assert_roundtrip(nb.loads("(a:0.12345,b:1);"), through=tool, tolerance=1e-3)
    """
    __tracebackhide__ = True
    allowed = {"tolerance": tolerance, "ignore_order": ignore_order, "ignore": as_keys(ignore)}
    chosen = _chosen(hosts) if through is None else []
    trees = _load(source, options)[0]
    returned = {host: _through(host, trees)[0] for host in chosen}
    if through is not None:
        name = getattr(through, "__name__", "through")
        returned[name] = [as_tree(through(tree.copy())) for tree in trees]
    lines = []
    for name, after in returned.items():
        if changes := _differences(trees, after, **allowed):
            lines.append(f"{name}: {len(changes)} differences")
            lines += (f"  {change}" for change in changes[:_SHOWN_DIFFERENCES])
    if lines:
        raise AssertionError("\n".join(["the round trip changed the trees", *lines]))


def _chosen(hosts: str | Iterable[str] | None) -> list[str]:
    chosen = installed_hosts() if hosts is None else list(as_keys(hosts))
    for host in chosen:
        check_choice("a host", host, tuple(HOSTS))
    if hosts is None and not chosen:
        raise ImportError('no host is installed: in a clone of nwka_bridge, pip install ".[all]"')
    return chosen


def _through(host: str, trees: list[Tree]) -> tuple[list[Tree], set[str]]:
    """The trees back from a host, and the features that it did not show in full."""
    returned, unshown = [], set()
    for tree in trees:
        native = host_class(host)().tree_from(tree, True)
        unshown |= unshown_features(host_class(host)(), native, tree)
        returned.append(as_tree(native))
    return returned, unshown


def _load(source: Any, options: Mapping[str, Any]) -> tuple[list[Tree], str, str]:
    """The trees; and for a file, its text and its format."""
    if not (isinstance(source, (str, os.PathLike)) or hasattr(source, "seekable")):
        return list(trees_in(source)), "", "newick"
    checked = read_options(options)
    with opened(source) as handle:
        data = handle.read()
    copy: Any = io.StringIO(data) if isinstance(data, str) else io.BytesIO(data)
    with open_trees(copy, checked, name=source_name(source)) as stream:
        trees = [text.build() for text in stream.tree_texts()]
    copy.seek(0)
    text = "".join(c for c in text_chunks(copy, checked.encoding) if not isinstance(c, Guessed))
    return trees, text.replace("\r\n", "\n"), stream.format


def _own_trip(host: str, trees: list[Tree], text: str, schema: str, present: set[str]) -> RoundTrip:
    failed = dict.fromkeys(FEATURES, "failed")
    if schema not in OWN_FORMATS[host]:
        return RoundTrip(host, "own", failed, [], f"it has no reader for {schema}")
    try:
        with suspended(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            written = OWN_TRIPS[host](text, schema, max(map(_depth, trees)))
            returned = list(parse(io.StringIO(written)))
    except Exception as error:  # Whatever the host raises is the finding.
        reason = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
        return RoundTrip(host, "own", failed, [], reason)
    found = [change for change in _differences(trees, returned) if not _is_respelling(change)]
    return _judged(host, "own", found, present)


def _is_respelling(change: Difference) -> bool:
    """A host that has only text cannot keep `"90"` apart from `90`, or be blamed for key order."""
    if change.kind == "attribute" and None not in (change.a, change.b):
        return value_text(change.a) == value_text(change.b)
    return change.kind == "attribute order"


def _depth(tree: Tree) -> int:
    depth, level = 0, tree.root._children
    while level:
        depth, level = depth + 1, [child for node in level for child in node._children]
    return depth


def _differences(before: list[Tree], after: list[Tree], **allowed: Any) -> list[Difference]:
    found = [
        change for a, b in zip(before, after, strict=False) for change in diff(a, b, **allowed)
    ]
    if len(before) != len(after):
        found.append(Difference("trees", None, None, None, len(before), len(after)))
    return found


def _judged(host: str, route: str, found: list[Difference], present: set[str]) -> RoundTrip:
    changed = {
        "other"
        if (change.kind, change.node) == ("name", None)
        else _FEATURE_OF_KIND.get(change.kind, "other")
        for change in found
    }
    features = {
        feature: "changed" if feature in changed else "kept" if feature in present else "absent"
        for feature in FEATURES
    }
    return RoundTrip(host, route, features, found)


def _features_in(trees: list[Tree]) -> set[str]:
    present = {"topology"}
    for tree in trees:
        nodes = list(tree.copy().nodes())  # A copy, so that the trees stay as they were read.
        has = {
            "names": any(node.name is not None for node in nodes),
            "lengths": any(node.length is not None for node in nodes),
            "supports": any(node.support is not None for node in nodes),
            "attributes": bool(tree.attributes) or any(node.attributes for node in nodes),
            "rooting": tree.rooted is not None,
            "other": (tree.name, tree.weight, tree.comments) != (None, None, [])
            or any(node.comments for node in nodes),
        }
        present.update(feature for feature, found in has.items() if found)
    return present
