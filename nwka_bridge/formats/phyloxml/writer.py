"""Writing PhyloXML: its own elements where a value fits them, and properties for the rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count, groupby
from typing import Any

from ...model.node import Node
from ...model.tree import Tree
from ...model.values import is_number
from ...model.vocabulary import Meaning, meaning_on
from ...options import WriteOptions
from ..structured.declarations import Declared, take_declarations
from ..structured.typed_values import Outgoing, json_text
from ..structured.xml_values import DECLARATION, EXTRA_PREFIX, double_text, escaped, legal
from .confidences import OWN, confidences_of, usual_keys
from .equivalents import in_own_terms
from .fields import (
    CLADE_FIELDS,
    CONFIDENCE,
    ELEMENT,
    REPEATABLE,
    TREE_FIELDS,
    Field,
    further_fields,
    is_token,
    token,
)
from .properties import properties, property_text

_ROOT = (
    '<phyloxml xmlns="http://www.phyloxml.org"'
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    ' xsi:schemaLocation="http://www.phyloxml.org http://www.phyloxml.org/1.10/phyloxml.xsd">\n'
)
_DEEPEST_INDENT = 40  # Beyond it, a ladder's size would grow with the square of its depth.

# A value on its way into elements: the steps of its path that are left, and its markup.
_Placed = tuple[list[str], list[str]]
_FIELD_KEYS = {field.key for field in CLADE_FIELDS}
_FIELDS_BY_ELEMENT = [
    (element, tuple(fields))
    for element, fields in groupby(CLADE_FIELDS, lambda field: field.path.partition("/")[0])
]


def text(trees: Iterable[Tree], options: WriteOptions, losses: Counter[str]) -> Iterator[str]:
    outgoing = Outgoing(options, losses)
    yield DECLARATION + _ROOT
    for tree in trees:
        yield "".join(_phylogeny(tree, outgoing))
    yield "</phyloxml>\n"


def _phylogeny(tree: Tree, outgoing: Outgoing) -> Iterator[str]:
    values, extras = outgoing.attributes(tree), outgoing.extras(tree)
    if tree.rooted is None:  # The schema allows only true and false.
        extras["rooting"] = "unknown"
    declared = take_declarations(values, "phyloxml", ("phylogeny", "clade"))
    own = _Content("phylogeny", values, extras, declared["phylogeny"], outgoing.losses)
    settings, elements = own.elements(TREE_FIELDS)
    elements = _name(tree.name, "tree name", outgoing.losses) + elements + own.tree_confidences()
    yield f'<phylogeny rooted="{str(bool(tree.rooted)).lower()}"{settings}>{elements}\n'
    stack = [iter([tree.root])]
    while stack:
        indent = " " * min(len(stack), _DEEPEST_INDENT)
        for node in stack[-1]:
            yield f"{indent}<clade>{_clade(node, outgoing, declared['clade'])}"
            if not node.is_tip:
                yield "\n"
                stack.append(iter(node.children))
                break
            yield "</clade>\n"
        else:
            stack.pop()
            if stack:
                yield f"{indent[1:]}</clade>\n"
    yield own.rest() + "</phylogeny>\n"


def _name(name: str | None, kind: str, losses: Counter[str]) -> str:
    if name is None:
        return ""
    fit = token(name)
    losses[kind] += fit != name or not name
    return f"<name>{escaped(legal(fit, kind, losses))}</name>" if fit else ""


def _clade(node: Node, outgoing: Outgoing, declared: Declared) -> str:
    markup = _name(node.name, "name", outgoing.losses)
    if node.length is not None:
        markup += f"<branch_length>{double_text(outgoing.rounded(node.length))}</branch_length>"
    values, extras = outgoing.attributes(node), outgoing.extras(node)
    if not (values or extras) and node.support is None:
        return markup
    values, originals = in_own_terms(values)
    if originals:
        extras["originals"] = list(originals.items())
    own = _Content("clade", values, extras, declared, outgoing.losses)
    if node.support is not None:
        markup += own.confidences(node, outgoing.rounded(node.support))
    elif not node.is_tip:  # A tip's `label` is no support, even if it is a number.
        markup += own.confidences(node, None)
    return markup + own.clade_elements() + own.rest()


class _Content:
    """The markup for the values of one clade or phylogeny, asked for in the schema's order."""

    def __init__(
        self,
        owner: str,
        values: dict[str, Any],
        extras: dict[str, Any],
        declared: Declared,
        losses: Counter[str],
    ) -> None:
        self._owner, self._values, self._extras = owner, values, extras
        self._declared, self._losses = declared, losses
        self._done: list[str] = []  # The keys that are written, in the order that reading gives.

    def confidences(self, node: Node, support: float | None) -> str:
        lengths = {key for key in node._keys() if meaning_on(node, key) is Meaning.LENGTH}
        found = confidences_of(support, {k: v for k, v in self._values.items() if k not in lengths})
        keys = [confidence.key for confidence in found]
        if keys != usual_keys([confidence.kind for confidence in found]):
            self._extras["confidences"] = keys
        if support is not None and keys[0] != OWN:
            self._extras["first_is_support"] = True
        for confidence in found:
            self._done += filter(None, (confidence.key, *confidence.companions()))
        return "".join(_confidence(confidence.kind, confidence.value) for confidence in found)

    def tree_confidences(self) -> str:
        markup = ""
        for key, declaration in self._declared.items():
            kind, value = declaration.get(CONFIDENCE, ""), self._values.get(key, "")
            if is_token(kind) and is_number(value) and key not in self._done:
                self._done.append(key)
                markup += _confidence(kind, value)
        return markup

    def elements(self, fields: Iterable[Field]) -> tuple[str, str]:
        """The owner's XML attributes, and its elements, for the values that fit these fields."""
        placed = _placed(fields, self._values)
        self._done += placed
        return _markup(list(placed.values())) if placed else ("", "")

    def clade_elements(self) -> str:
        if _FIELD_KEYS.isdisjoint(self._values):
            return ""
        markup = []
        for element, fields in _FIELDS_BY_ELEMENT:
            for number in count(2):
                markup.append(self.elements(fields)[1])
                if not markup[-1] or element not in REPEATABLE:
                    break
                fields = further_fields(element, number)
        return "".join(markup)

    def rest(self) -> str:
        """Properties for the values that are left, and for our own notes."""
        done = set(self._done)
        left = {key: value for key, value in self._values.items() if key not in done}
        for key in left:
            if element := self._declared.get(key, {}).get(ELEMENT):
                self._losses[f"{element} except as a property"] += 1
        markup, keys = properties(left, self._owner, self._declared)
        if self._done + keys != list(self._values):
            self._extras["order"] = list(self._values)
        return markup + "".join(
            property_text(f"{EXTRA_PREFIX}:{key}", "xsd:string", self._owner, json_text(value))
            for key, value in self._extras.items()
        )


def _confidence(kind: str, value: float) -> str:
    number = double_text(value) if isinstance(value, float) else value
    return f'<confidence type="{escaped(kind)}">{number}</confidence>'


def _placed(fields: Iterable[Field], values: dict[str, Any]) -> dict[str, _Placed]:
    """The values that fit an element of PhyloXML's own, and would be read from it unchanged."""
    fitting = {}
    for field in fields:
        if field.key in values and isinstance(value := values[field.key], list) == field.many:
            texts = [field.markup(item) for item in (value if field.many else [value])]
            if texts and all(texts):
                fitting[field.key] = field, texts
    return {
        key: (field.path.split("/"), texts)
        for key, (field, texts) in fitting.items()
        if all(needed in fitting for needed in field.needs)
    }


def _markup(placed: list[_Placed]) -> tuple[str, str]:
    """The XML attributes and the content of the element that all these paths start from."""
    settings = content = ""
    for step, group in groupby(placed, lambda item: item[0][0]):
        members = list(group)
        own = [text for path, texts in members if len(path) == 1 for text in texts]
        if step.startswith("@"):
            settings += f' {step[1:]}="{own[0]}"'
        else:
            inner = _markup([(path[1:], texts) for path, texts in members if len(path) > 1])
            content += "".join(f"<{step}{inner[0]}>{t}{inner[1]}</{step}>" for t in own or [""])
    return settings, content
