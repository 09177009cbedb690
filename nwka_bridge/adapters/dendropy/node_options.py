"""The options of DendroPy's reader that put a node's label, length or brackets somewhere else."""

from __future__ import annotations

from functools import partial
from typing import Any

from dendropy.dataio.nexusprocessing import process_comments_for_item

from ...formats import door
from ..outward import Wrap


def wrap_for(options: Any, named: list[Any]) -> Wrap | None:
    """A step for `Builder.from_text`, or None if these options are all as usual.

    `options` is DendroPy's own Newick reader, which holds them. `named` are the nodes that are to
    get a taxon.
    """
    is_usual = (
        options.suppress_internal_node_taxa
        and options.edge_length_type is float
        and not options.suppress_leaf_node_taxa
        and not options.suppress_edge_lengths
        and not options.is_assign_internal_labels_to_edges
        and not callable(options.extract_comment_metadata)
    )
    return None if is_usual else partial(_with_options, options, named)


def _with_options(options: Any, named: list[Any], usual: door.Maker) -> door.Maker:
    def make(text: door.NodeText, *place: Any) -> Any:
        native = usual(text, *place)
        _place_label(options, native, named)
        if text.length_text is not None:
            native._edge.length = _length_under(options, text.length_text)
        if text.brackets is not None and callable(options.extract_comment_metadata):
            # The caller's function says what the attributes are, so our record would be wrong.
            native.__dict__.pop("_annotations", None)
            native.comments = []
            del native._nwka
            process_comments_for_item(native, text.brackets, options.extract_comment_metadata)
        return native

    return make


def _place_label(options: Any, native: Any, named: list[Any]) -> None:
    is_clade = bool(native._child_nodes)
    label = native._label if is_clade else native.taxon
    if label is None:
        return
    if not is_clade:
        named.pop()
    native._label = native.taxon = None
    if not (options.suppress_internal_node_taxa if is_clade else options.suppress_leaf_node_taxa):
        native.taxon = label
        named.append(native)
    elif options.is_assign_internal_labels_to_edges:
        native._edge._label = label
    else:
        native._label = label


def _length_under(options: Any, text: str) -> Any:
    if options.suppress_edge_lengths:
        return None
    try:
        return options.edge_length_type(text)
    except ValueError:
        malformed = type(options).NewickReaderMalformedStatementError
        raise malformed(message=f"Invalid edge length: '{text}'") from None
