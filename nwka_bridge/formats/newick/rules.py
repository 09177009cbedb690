"""The settings that decide what a node's text means."""

from __future__ import annotations

from typing import NamedTuple


class Rules(NamedTuple):
    """Pickles hold these, so fields may only be added, at the end and with a default."""

    spec: bool = False
    names: bool = False
    unpack: bool = False
    support_from: tuple[str, ...] = ()
    spaces: bool = False
    jplace: bool = False
    max_nesting: int = 100
    nexus: bool = False  # A comment does not end a word.
    # The next two stand in for a host's own reader, which knows less of NWKA than we do.
    as_host: bool = False  # `()A` is a clade over one tip, and no bracket gives a name or a length.
    whole_labels: bool = False  # A label holds no mark and no key.
    node_numbers: bool = False  # In this tree, a whole number on a clade is its name.
    only_pairs: bool = False  # This node's `NodeText.has_only_pairs`, to spare a second look.
