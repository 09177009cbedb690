"""What a notebook shows for a tree: always something, and never much."""

from __future__ import annotations

import sys
import warnings
from base64 import b64encode
from collections.abc import Collection
from itertools import islice

from ..model.tree import Tree
from ..wording import printable
from .labels import DrawingWarning
from .picture import image

_MOST_LABELLED_TIPS = 100
_MOST_NODES_DRAWN = 20_000
_LONGEST_LINE = 200
_SVG, _PNG = "image/svg+xml", "image/png"


def mimebundle(
    tree: Tree, include: Collection[str] | None = None, exclude: Collection[str] | None = None
) -> dict[str, str]:
    """The tree as it prints, and a picture if one is wanted and can be made."""
    bundle = {"text/plain": f"{repr(tree)[:_LONGEST_LINE]}\n{tree}"}
    nodes = list(islice(tree.nodes(), _MOST_NODES_DRAWN + 1))
    labelled = sum(node.is_tip for node in nodes) <= _MOST_LABELLED_TIPS
    # A PNG's size does not grow with the tree's.
    kind = _SVG if labelled and len(nodes) <= 3 * _MOST_LABELLED_TIPS else _PNG
    wanted = kind in (include or _shown_kinds()) and kind not in (exclude or ())
    if wanted and len(nodes) <= _MOST_NODES_DRAWN:
        try:
            bundle[kind] = _picture(tree, kind)
        except ImportError:
            bundle["text/plain"] += '\nFor a picture: pip install ".[image]" in the clone'
        except Exception as error:  # However matplotlib fails, looking at a tree must not.
            bundle["text/plain"] += f"\nNo picture: {printable(error)[:_LONGEST_LINE]}"
    return bundle


def _shown_kinds() -> Collection[str]:
    """IPython in a terminal asks for everything, and then shows the text alone."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell.display_formatter.active_types if shell else (_SVG, _PNG)


def _picture(tree: Tree, kind: str) -> str:
    if kind == _PNG:
        return b64encode(image(tree, "png", dpi=80, tip_labels=False)).decode()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DrawingWarning)  # The browser brings its own fonts.
        return image(tree, "svg").decode()
