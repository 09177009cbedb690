"""What a library must supply to be a host, and the table of those that are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from enum import Enum, auto
from functools import cache, lru_cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from ..errors import require
from ..formats import door
from ..model.node import Node
from ..model.tree import Tree
from .record import RECORD, Packed, Route

if TYPE_CHECKING:
    from .places import Places

HostName = Literal["dendropy", "ete3", "ete4", "biopython", "skbio"]


class Plug(Enum):
    """When `register` gives a library the format "nwka"."""

    NOWHERE = auto()  # It has no table of formats.
    AT_ONCE = auto()
    ON_IMPORT = auto()  # Its import is slow, so we wait for the program to do that.


class Library(NamedTuple):
    module: str
    plug: Plug
    can_be_overridden: bool


# Each host, by the name of its folder and of its extra.
HOSTS = {
    "dendropy": Library("dendropy", Plug.AT_ONCE, can_be_overridden=True),
    "ete3": Library("ete3", Plug.NOWHERE, can_be_overridden=True),
    "ete4": Library("ete4", Plug.NOWHERE, can_be_overridden=False),
    "biopython": Library("Bio.Phylo", Plug.AT_ONCE, can_be_overridden=True),
    "skbio": Library("skbio", Plug.ON_IMPORT, can_be_overridden=False),
}


class Shown(NamedTuple):
    """What a user sees of one of the host's nodes. None is "nothing there".

    Hosts give these five as a plain tuple, which is several times as quick to make.
    """

    name: str | None  # The whole label where the host does not split it, as in `95/100`.
    length: Any
    support: Any  # A number, or its text where the host has it as a label.
    keys: Mapping[str, Any] | None  # None: not decoded yet, so they are those of the node's text.
    comments: tuple[str, ...]


Showing = tuple[str | None, Any, Any, Mapping[str, Any] | None, tuple[str, ...]]
# Makes a node's record. It is given the node, and the arguments of the maker that is making it.
Recorder = Callable[[Any, door.NodeText, Showing | None, Any, int], Packed]


class Host(Protocol):
    """One library's side of the bridge. An instance serves one tree, on its way there or back.

    A `native` is one of the library's nodes. What has a body here suits most libraries.
    """

    decodes_keys_on_demand: bool = False
    hides_records: bool = True  # False if its own writer can print them, so they must be short.
    has_tree_object: bool = (
        False  # Its trees have a name, a rooting and so on, apart from their nodes.
    )
    has_one_label: bool = False  # A clade's name and its support compete for it.
    splits_labels: bool = False  # Its reader parts names from supports, so `H3N2/2009` is a name.
    comment_is_bracket: bool = False  # Its comment is a whole bracket of the file, keys and all.
    moves_supports: bool = False  # Its own rerooting keeps a support on its branch.
    needs_children_remembered: bool = True  # Its rerooting may delete a clade whose branch stays.
    reuses_root: bool = False  # Its own rerooting makes the old root's object the new root.

    @staticmethod
    def owns(thing: object) -> bool:
        """Whether this is one of the library's trees or nodes."""

    # Its nodes.

    def children_of(self, native: Any) -> Sequence[Any]: ...

    def record_of(self, native: Any) -> Packed | None:
        return getattr(native, RECORD, None)

    def put_record(self, native: Any, record: Packed) -> None:
        setattr(native, RECORD, record)

    # What a node is given. Its record keeps that, for the way back to compare with.

    def given_by_text(self, text: door.NodeText, route: Route) -> Showing:
        """What the drop-in reader shows for a node's text, as the library's own reader would."""

    def given_by_node(self, node: Node, route: Route, is_clade: bool) -> Showing:
        """What the converter shows for one of our nodes."""

    def keys_given(self, node: Node, route: Route) -> Mapping[str, Any]:
        """The keys that were given for one of our nodes, where its record has them as None."""
        return door.notes_of(node, route.typed)[0]

    # The way there.

    def tree_from(self, tree: Tree, typed: bool) -> Any:
        """The library's tree for ours, made with `outward.Builder`."""

    def maker(self, route: Route, record_for: Recorder | None) -> Callable[..., Any]:
        """A `door.Maker` for one tree: it makes a node over its children, and gives it its record.

        The converter adds what the node is to be `given`. Without that, it is `given_by_text`, or
        None for a node that `is_plain`: then the text's name, length and support are all there is.
        """

    def decode_keys(self, native: Any) -> None:
        """Have a node decode its keys, as it does when a user first looks at them."""
        return None

    def show_support(
        self, native: Any, support: float | None, lender: str | None
    ) -> tuple[str | None, Any]:
        """Show this support on a clade if it can be, or none. Returns its name and support now."""

    # The way back.

    def open(self, thing: Any, losses: Counter[str]) -> tuple[Any, bool]:
        """The top node of a tree or a clade, and whether it is a whole tree's root.

        From now on, what our trees have no place for is counted in `losses`.
        """

    def shown(self, native: Any, given: Showing | None) -> Showing:
        """What a node shows now. `given` is what it showed at first, if it has a record."""

    def finish_node(self, node: Node, native: Any, record: Packed | None, now: Showing) -> None:
        """Add to our node whatever else the library shows, such as a colour."""
        return None

    def finish_nodes(self, root: Node, places: Places) -> None:
        """Correct what can be judged only from the whole tree."""
        return None

    def tree_around(self, root: Node, is_rerooted: bool) -> Tree:
        """Our tree over that root, with its name, rooting, weight, attributes and comments."""


def preorder(host: Host, root: Any) -> Iterator[Any]:
    """The host's nodes, in the order of our `Node.nodes`."""
    waiting = [root]
    while waiting:
        yield (native := waiting.pop())
        waiting += host.children_of(native)[::-1]


@cache
def adapter(host: str, part: str) -> ModuleType:
    """A module of a host's folder. The error for a missing library names its extra."""
    # The library comes first: under `nwka run`, importing it imports its adapter.
    require(HOSTS[host].module, host)
    return import_module(f"{__package__}.{host}.{part}")


@cache
def host_class(host: str) -> type[Host]:
    """The class that each folder's `host.py` names as its `HOST`."""
    kind: type[Host] = adapter(host, "host").HOST
    return kind


def installed_hosts() -> list[str]:
    from importlib.util import find_spec

    return [host for host in HOSTS if find_spec(_package(HOSTS[host].module)) is not None]


def host_of(thing: object) -> str | None:
    """The host that `thing` is a tree or a node of. No other host is imported to find out."""
    kind: Any = type(thing)
    return next((h for h in _hosts_of_class(kind) if host_class(h).owns(thing)), None)


@lru_cache(maxsize=64)
def _hosts_of_class(kind: type) -> list[str]:
    packages = {_package(base.__module__) for base in kind.__mro__}
    return [host for host in HOSTS if _package(HOSTS[host].module) in packages]


def _package(module: str) -> str:
    return module.partition(".")[0]
