"""Many trees as one `TreeList`."""

from __future__ import annotations

from typing import Any

import dendropy

from ...model.tree import Tree
from .host import Dendropy
from .taxa import Taxa


def tree_list(trees: list[Tree], typed: bool, namespace: Any) -> Any:
    """DendroPy's trees for ours, with their taxa in `namespace`, or in one new namespace."""
    if namespace is not None and not isinstance(namespace, dendropy.TaxonNamespace):
        raise TypeError(f"taxon_namespace must be a TaxonNamespace, not {type(namespace).__name__}")
    taxa = Taxa.new_for(trees) if namespace is None else Taxa(namespace, fold_case=False)
    made = dendropy.TreeList(taxon_namespace=taxa.namespace)
    for tree in trees:
        made.append(Dendropy(taxa).tree_from(tree, typed))
    return made
