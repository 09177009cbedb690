"""Writing PhyloXML: its own elements where a value fits them, and properties for the rest."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from ...model.node import Node
from ...model.tree import Tree
from ...model.values import is_number
from ...options import WriteOptions
from ..structured.typed_values import Outgoing, json_text
from ..structured.xml_values import (
    DECLARATION,
    EXTRA_PREFIX,
    KEY_PREFIX,
    double_text,
    escaped,
    legal,
    name_of_key,
    typed_text,
)
from .fields import (
    CLADE_FIELDS,
    JSON_PREFIX,
    SUPPORT_TYPE,
    TREE_FIELDS,
    UNKNOWN_TYPE,
    Field,
    colour_parts,
    token,
)

_ROOT = (
    '<phyloxml xmlns="http://www.phyloxml.org"'
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    ' xsi:schemaLocation="http://www.phyloxml.org http://www.phyloxml.org/1.10/phyloxml.xsd">\n'
)
_OTHERS_REF = re.compile(rf"(?!{KEY_PREFIX})[a-zA-Z0-9_]+:[a-zA-Z0-9_.-]+")
_CONFIDENCE = re.compile("Support[2-9]|bootstrap|probability")
_DEEPEST_INDENT = 40  # Beyond it, a ladder's size would grow with the square of its depth.

# A value on its way into elements: the steps of its path that are left, and its markup.
_Placed = tuple[list[str], list[str]]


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
    placed = _placed(TREE_FIELDS, values)
    settings, elements = _markup(list(placed.values()))
    name = _name(tree.name, "tree name", outgoing.losses)
    yield f'<phylogeny rooted="{str(bool(tree.rooted)).lower()}"{settings}>{name}{elements}\n'
    stack = [iter([tree.root])]
    while stack:
        indent = " " * min(len(stack), _DEEPEST_INDENT)
        for node in stack[-1]:
            yield f"{indent}<clade>{_clade(node, outgoing)}"
            if not node.is_tip:
                yield "\n"
                stack.append(iter(node.children))
                break
            yield "</clade>\n"
        else:
            stack.pop()
            if stack:
                yield f"{indent[1:]}</clade>\n"
    yield _properties(values, list(placed), extras, "phylogeny") + "</phylogeny>\n"


def _name(name: str | None, kind: str, losses: Counter[str]) -> str:
    if name is None:
        return ""
    fit = token(name)
    losses[kind] += fit != name or not name
    return f"<name>{escaped(legal(fit, kind, losses))}</name>" if fit else ""


def _clade(node: Node, outgoing: Outgoing) -> str:
    values, done = outgoing.attributes(node), list[str]()
    markup = _name(node.name, "name", outgoing.losses)
    if node.length is not None:
        markup += f"<branch_length>{double_text(outgoing.rounded(node.length))}</branch_length>"
    if node.support is not None:
        markup += _confidences(outgoing.rounded(node.support), values, done)
    placed = _placed(CLADE_FIELDS, values) if values else {}
    markup += _markup(list(placed.values()))[1]
    return markup + _properties(values, [*done, *placed], outgoing.extras(node), "clade")


def _confidences(support: float, values: dict[str, Any], done: list[str]) -> str:
    """The support comes first. `done` is given the keys that are written with it."""
    kind = _fitting_text(Field(SUPPORT_TYPE, ""), values.get(SUPPORT_TYPE, UNKNOWN_TYPE))
    if kind and kind != UNKNOWN_TYPE:
        done.append(SUPPORT_TYPE)
    found = [(kind or UNKNOWN_TYPE, double_text(support))]
    for key, value in values.items():
        if _CONFIDENCE.fullmatch(key) and is_number(value):
            done.append(key)
            found.append((key, double_text(value) if isinstance(value, float) else str(value)))
    return "".join(f'<confidence type="{kind}">{number}</confidence>' for kind, number in found)


def _placed(fields: Iterable[Field], values: dict[str, Any]) -> dict[str, _Placed]:
    """The values that fit an element of PhyloXML's own, and would be read from it unchanged."""
    fitting = {}
    for field in fields:
        if field.key in values and isinstance(value := values[field.key], list) == field.many:
            texts = [_fitting_text(field, item) for item in (value if field.many else [value])]
            if texts and all(texts):
                fitting[field.key] = field, texts
    return {
        key: (field.path.split("/"), texts)
        for key, (field, texts) in fitting.items()
        if field.needs is None or field.needs in fitting
    }


def _fitting_text(field: Field, value: Any) -> str:
    """The value as the field's content, or "" if it does not fit."""
    if field.datatype == "colour":
        parts = colour_parts(value)
        return "<red>{}</red><green>{}</green><blue>{}</blue>".format(*parts) if parts else ""
    datatype, text = typed_text(value) or ("", "")
    fits = datatype == f"xsd:{field.datatype}" and field.fits and re.fullmatch(field.fits, text)
    return escaped(text) if fits else ""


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


def _properties(values: dict[str, Any], done: list[str], extras: dict[str, Any], owner: str) -> str:
    # Elements give back `#ff0000` for `#FF0000`, and the keys in the schema's order.
    if "color" in done and values["color"] != values["color"].lower():
        extras["color"] = values["color"]
    rest = [key for key in values if key not in done]
    if done + rest != list(values):
        extras["order"] = list(values)
    rows = []
    for key in rest:
        if typed := typed_text(values[key]):
            ref = key if _OTHERS_REF.fullmatch(key) else f"{KEY_PREFIX}:{name_of_key(key)}"
            rows.append((ref, *typed))
        else:
            rows.append((f"{JSON_PREFIX}:{name_of_key(key)}", "xsd:string", json_text(values[key])))
    rows += ((f"{EXTRA_PREFIX}:{key}", "xsd:string", json_text(v)) for key, v in extras.items())
    return "".join(
        f'<property ref="{ref}" datatype="{kind}" applies_to="{owner}">{escaped(text)}</property>'
        for ref, kind, text in rows
    )
