"""The regular expression for a node whose text is simple.

`(?:x|)` stands for `(?:x)?` throughout, as Python matches it faster. Repeats are bounded to keep
the matcher's stack small; a node with more than they allow takes the general path.
"""

from __future__ import annotations

import re
from functools import lru_cache

from .literals import SIMPLE_KEY, SIMPLE_VALUE
from .syntax import Syntax

_NEVER = "(?!)"
# float() settles whether it is a number.
_LENGTH = r"[-+.0-9eE]+"
_SUPPORT = r"[0-9]{1,20}(?:\.[0-9]*|)"
_BARE = r"""[^\x00-\x20(),:;=\[\]{}'"\\%s]+"""
_QUOTED = r"'[^'\\\[\r\n]*'"
_NHX_VALUE = r"""(?! )[^\x00-\x1f:\[\]{}"]*(?<! )"""


@lru_cache(maxsize=16)
def simple_node(syntax: Syntax, has_brackets: bool) -> re.Pattern[str]:
    """Matches `,` with any `(` and a tip, or `)` and its node. `scan_nodes` names the groups."""
    inner_name = _BARE % "/" if syntax.names else "(?![0-9])" + _BARE % "/"
    if not syntax.unpack:
        inner_name += "|" + _QUOTED
    inner = rf"\)(?:({_NEVER if syntax.names else _SUPPORT})|({inner_name})|)"
    tip = rf"(?!\))(?:({_BARE % ('/' if syntax.spec else '')}|{_QUOTED})|)"
    opening = r"(?:,[ \t\r\n]*(\(*)(?![ \t\r\n)])|(?=\)))"
    rest, unused_groups = rf"(?::({_LENGTH})|)", f"|{_NEVER}()()()"
    if has_brackets:
        nhx, beast = _brackets(syntax)
        rest, unused_groups = rf"(?:{rest}(?:{nhx}|)|{beast})", ""
    return re.compile(rf"{opening}((?:{inner}|{tip}){rest})[ \t\r\n]*(?=[,);]){unused_groups}")


def _brackets(syntax: Syntax) -> tuple[str, str]:
    """Brackets with no key that names a field, but for the support of ETE and of MrBayes."""
    fields = ["name", "support", "prob", "treename", "length", *syntax.support_from]
    letters = "".join(key[:1] for key in fields)
    initials = re.escape(letters.lower() + letters.upper())
    reserved = rf"(?=[{initials}])(?i:{'|'.join(map(re.escape, fields))})="
    lent = _NEVER if syntax.support_from else _SUPPORT + r"(?:[eE][-+]?0?[0-9]{1,2}|)"

    pairs = rf"(?::(?!{reserved}){SIMPLE_KEY}={_NHX_VALUE}){{0,999}}"
    nhx = rf"{_NEVER if syntax.spec else ''}\[&&NHX(?=:){pairs}(?::support=({lent}){pairs}|)\]"

    beasts_length = not syntax.spec and "length" not in map(str.lower, syntax.support_from)
    entry = rf"!?(?!{reserved}{'(?<!length=)' * beasts_length}){SIMPLE_KEY}={SIMPLE_VALUE}"
    rest = rf"(?:,{entry}){{0,999}}\]"
    beast = rf"(?:\[&{entry}{rest}(?:\[&{entry}{rest}|)|)"
    annotated = rf"(?:\[&prob=({lent}){rest}|){beast}(?::{beast}({_LENGTH}){beast}|)"
    return nhx, annotated
