"""How a PhyloXML file declared its values, so that writing can declare them the same way.

A file says the same of a property on every clade, so this is kept once, as JSON text in the
tree's attribute `phyloxml`, and only where it differs from what we would write anyway:
`{"clade": {"pond:depth": {"applies_to": "node", "datatype": "xsd:decimal"}}}`.
"""

from __future__ import annotations

import json
from typing import Any

DECLARATIONS_KEY = "phyloxml"
# Beside a property's `ref`, `datatype` and `applies_to`, a declaration may have:
CONFIDENCE = "confidence"  # The type of a confidence of the whole tree.
ELEMENT = "element"  # An element that the schemas of 1.10 and 1.20 do not both allow.

Declaration = dict[str, str]
Declarations = dict[str, dict[str, Declaration]]  # By "clade" or "phylogeny", and then by key.


def declarations_in(value: Any) -> Declarations | None:
    """What our reader left in a tree's attribute, if that is what it holds."""
    try:
        found: Declarations = json.loads(value)
        texts = [text for keys in found.values() for one in keys.values() for text in one.values()]
    except (TypeError, ValueError, AttributeError, RecursionError):
        return None
    is_ours = found.keys() <= {"clade", "phylogeny"} and all(isinstance(t, str) for t in texts)
    return found if is_ours and texts else None
