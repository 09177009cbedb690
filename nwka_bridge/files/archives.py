"""The one file in a zip archive."""

from __future__ import annotations

import io
import lzma
import os
import time
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from .unreadable import Unreadable

DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError)
_OFFICE_FILES = {
    "word/document.xml": "a Word document; save it as plain text",
    "xl/workbook.xml": "an Excel workbook; save it as text",
    "content.xml": "an OpenDocument file; save it as plain text",
}


def sole_member(stream: IO[bytes]) -> IO[bytes]:
    """The archive is held in memory, since its list of files stands at its end."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(stream.read()))
        names = [name for name in archive.namelist() if not _is_clutter(name)]
        if len(names) == 1:
            return archive.open(names[0])
    except (*DAMAGE, ValueError, RuntimeError, OSError, EOFError) as error:
        raise Unreadable(f"this zip or workbook is damaged or cannot be opened ({error})") from None
    for member, what in _OFFICE_FILES.items():
        if member in names:
            raise Unreadable(f"no tree found: this is {what}")
    if any(name.endswith("/data/tree.nwk") for name in names):
        raise Unreadable("no tree found: this is a QIIME 2 artifact; unzip its data/tree.nwk")
    listed = ", ".join(map(repr, names[:3])) + ", ..." * (len(names) > 3)
    raise Unreadable(
        f"no tree found: this zip holds {len(names)} files ({listed}); unzip the one to read"
    )


def member_name(path: str) -> str:
    """What to call the file in a zip written to `path`: as in the zip that is there, if one is."""
    names = []
    if os.path.isfile(path):
        with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if not _is_clutter(name)]
    if len(names) > 1:
        raise ValueError(f"{path!r} holds {len(names)} files, which would be lost")
    return names[0] if names else os.path.splitext(os.path.basename(path))[0]


@contextmanager
def new_member(file: IO[bytes], name: str) -> Iterator[IO[bytes]]:
    """Makes `file` a zip that holds one file, and gives that to be written."""
    entry = zipfile.ZipInfo(name, time.localtime()[:6])
    entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
    with (
        zipfile.ZipFile(file, "w") as archive,
        archive.open(entry, "w", force_zip64=True) as member,
    ):
        yield member


def _is_clutter(name: str) -> bool:
    """Folders, and what macOS adds to every archive."""
    return name.endswith(("/", ".DS_Store")) or name.startswith("__MACOSX/")
