"""How an XML file declared its values, so that writing that format can declare them the same way.

A file says the same of a key on every node, so this is kept once, and only where it differs from
what we would write anyway. It is JSON text in the tree's attribute `phyloxml` or `nexml`:
`{"clade": {"pond:depth": {"applies_to": "node", "datatype": "xsd:decimal"}}}`.
"""

from __future__ import annotations

import json
from collections.abc import Collection
from typing import Any

from ...model.tree import Tree
from .typed_values import json_text

Declaration = dict[str, str]
Declared = dict[str, Declaration]  # By key.


def keep_declarations(tree: Tree, format: str, by_owner: dict[str, Declared]) -> None:
    unusual = {
        owner: kept
        for owner, declared in by_owner.items()
        if (kept := {key: declaration for key, declaration in declared.items() if declaration})
    }
    if unusual and format not in tree.attributes:
        tree.attributes[format] = json_text(unusual)


def take_declarations(
    values: dict[str, Any], format: str, owners: Collection[str]
) -> dict[str, Declared]:
    """Take them out of a tree's values, unless the attribute of that name holds something else."""
    nothing: dict[str, Declared] = {owner: {} for owner in owners}
    try:
        found: dict[str, Declared] = json.loads(values[format])
        texts = [text for keys in found.values() for one in keys.values() for text in one.values()]
    except (KeyError, TypeError, ValueError, AttributeError, RecursionError):
        return nothing
    if not (texts and found.keys() <= nothing.keys() and all(isinstance(t, str) for t in texts)):
        return nothing
    del values[format]
    return nothing | found
