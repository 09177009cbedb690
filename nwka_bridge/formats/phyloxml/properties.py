"""Writing the values that have no element of their own as `<property>` elements."""

from __future__ import annotations

import re
from typing import Any

from ...model.values import same_value
from ..structured.declarations import Declaration, Declared
from ..structured.typed_values import json_text
from ..structured.xml_values import KEY_PREFIX, escaped, name_of_key, typed_text, typed_value

JSON_PREFIX = "nwka_json"
GRAPHLAN_REF = "A:1"  # All of GraPhlAn's properties have it, and their keys are in `id_ref`.
_ID = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")
_REF = re.compile(r"[a-zA-Z0-9_]+:[a-zA-Z0-9_.-]+")
_APPLIES_TO = ("phylogeny", "clade", "node", "annotation", "parent_branch", "other")
_DATATYPE = re.compile(
    """xsd:(?: string | normalizedString | token | anyURI | boolean | decimal | float | double
        | duration | dateTime | time | date | g(?:YearMonth|Year|MonthDay|Day|Month)
        | (?:hex|base64)Binary | integer | (?:positive|negative|nonPositive|nonNegative)Integer
        | long | int | short | byte | unsigned(?:Long|Int|Short|Byte) )""",
    re.VERBOSE,
)


def is_style(ref: str) -> bool:
    """Archaeopteryx keeps a node's look under these, and refuses them unless they are a node's."""
    return ref.startswith("style:")


def property_text(
    ref: str, datatype: str, applies_to: str, text: str, unit: str = "", id_ref: str = ""
) -> str:
    settings = f'ref="{ref}" datatype="{datatype}" applies_to="{applies_to}"'
    settings += f' unit="{unit}"' if unit else ""
    settings += f' id_ref="{id_ref}"' if id_ref else ""
    return f"<property {settings}>{escaped(text)}</property>"


def properties(values: dict[str, Any], owner: str, declared: Declared) -> tuple[str, list[str]]:
    """The markup, and the keys in the order that reading gives. `x_unit` is the unit of `x`."""
    markup = []
    written: dict[str, None] = {}
    for key, value in values.items():
        if key in written:
            continue
        declaration = declared.get(key, {})
        if declaration.get("ref") not in written:  # `a:b2` was a repeat of `a:b`, which is gone.
            declaration = {**declaration, "ref": key}
        written[key] = None
        unit = values.get(f"{key}_unit")
        if isinstance(unit, str) and _REF.fullmatch(unit) and f"{key}_unit" not in written:
            written[f"{key}_unit"] = None
        else:
            unit = ""
        markup.append(_property(value, unit, owner, declaration))
    return "".join(markup), list(written)


def _property(value: Any, unit: str, owner: str, declaration: Declaration) -> str:
    ref, typed = declaration["ref"], typed_text(value)
    id_ref = ""
    if typed and "id_ref" in declaration and _ID.fullmatch(ref):
        ref, id_ref = GRAPHLAN_REF, ref
    elif typed is None:
        ref, typed = f"{JSON_PREFIX}:{name_of_key(ref)}", ("xsd:string", json_text(value))
    elif ref.startswith(KEY_PREFIX) or not _REF.fullmatch(ref):
        ref = f"{KEY_PREFIX}:{name_of_key(ref)}"
    datatype, text = typed
    was = declaration.get("datatype", "")
    if _DATATYPE.fullmatch(was) and same_value(typed_value(was, text), value):
        datatype = was
    applies_to = "node" if is_style(ref) else declaration.get("applies_to", owner)
    return property_text(
        ref, datatype, applies_to if applies_to in _APPLIES_TO else owner, text, unit, id_ref
    )
