"""Naming files and trees after the file that they came from."""

from __future__ import annotations

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from zlib import crc32

from ..files.targets import COMPRESSION_OF_SUFFIX
from ..formats.writers import WRITERS

_WRAPPINGS = (*COMPRESSION_OF_SUFFIX, ".zip")
_FORMAT_SUFFIXES = (*(s for _, own in WRITERS.values() for s in own), ".txt", ".jplace", ".tbi")
_UNSAFE_ASCII = re.compile(r"[^A-Za-z0-9.\x80-\U0010ffff-]+")
_MOST_BYTES = 80


def stem_of(path: str) -> str:
    """A file's name less what only tells its format. The `gene1` of `RAxML_best.gene1` stays.

    A pipe or a handle with no name gives "tree".
    """
    name = "tree" if path in ("-", "<stdin>", "<stream>") else os.path.basename(path)
    for suffixes in (_WRAPPINGS, _FORMAT_SUFFIXES):
        stem, suffix = os.path.splitext(name)
        name = stem if suffix.lower() in suffixes else name
    return name


def distinct_stems(paths: Sequence[str]) -> list[str]:
    """Where two stems are the same, the whole file name; or else the folder's too; or a number."""
    stems = list(map(stem_of, paths))
    choices = (
        list(map(os.path.basename, paths)),
        [f"{_folder_name(path)}_{stem}" for path, stem in zip(paths, stems, strict=True)],
        [f"{stem}_{number}" for number, stem in enumerate(stems)],
    )
    for longer in choices:
        counts, longer_counts = Counter(stems), Counter(longer)
        stems = [
            new if counts[old] > 1 and longer_counts[new] == 1 else old
            for old, new in zip(stems, longer, strict=True)
        ]
    return stems


def _folder_name(path: str) -> str:
    return os.path.basename(os.path.dirname(os.path.abspath(path)))


def safe_in_file_name(text: str) -> str:
    """What any file system and any shell takes as part of one name, in any script."""
    shown = "".join(c if c.isprintable() else "_" for c in unicodedata.normalize("NFC", text))
    safe = _UNSAFE_ASCII.sub("_", shown).strip("._-").encode()
    if len(safe) > _MOST_BYTES:  # Long names often differ only at their ends.
        safe = safe[: _MOST_BYTES - 9] + b"-%08x" % crc32(safe)
    return safe.decode(errors="ignore")
