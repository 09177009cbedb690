"""TreeViewer's lists of names, which have one on each line and escape nothing: `'Cook's frog'`."""

from __future__ import annotations

import re

from ...files.buffer import Buffer

# A line that ends with a backslash is not one of these: its name goes on in the next.
_QUOTED_LINES = re.compile(r"(?:[ \t]*[\r\n]\s*(?:[0-9]+ )?'[^\r\n]*(?<!\\))*\s*[0-9]* ?")
_NAME = re.compile(r"'([^\r\n]*)'(?=,?[ \t]*[\r\n])")
# As NEXUS has it, a quote opens at the start of a word and closes at its end.
_WORD = re.compile(r"(?<![^\s,\]])'(?:[^'\\]|''|\\.)*'(?![^\s,;\[])|\[[^\]]*\]")


def list_with_bare_apostrophes(buffer: Buffer) -> str | None:
    """If the command at the buffer's position is such a list, pass it and give its text, mended."""
    lines = buffer.look(_QUOTED_LINES)
    is_whole = buffer.text.startswith(";", lines.end()) and lines[0].rstrip()[-1:] != ";"
    names = [f"'{name}'" for name in _NAME.findall(lines[0]) if "'" in name] if is_whole else []
    if not any("'" in _WORD.sub("", name) for name in names):
        return None
    buffer.repair_once("an apostrophe inside quotes is taken as part of the name", lines.start())
    buffer.position = lines.end() + 1
    return _NAME.sub(lambda name: "'" + name[1].replace("'", "''") + "'", lines[0])
