"""Where text goes: compression, and files that are replaced whole or not at all."""

from __future__ import annotations

import io
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from ...errors import check_choice
from .sources import Source, zstd_module

COMPRESSION_OF_SUFFIX = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz", ".zst": "zstd"}


def split_name(name: str) -> tuple[str, str, str | None]:
    """A file name's stem, its suffix in lower case, and the compression that it names."""
    stem, suffix = os.path.splitext(name)
    compression = COMPRESSION_OF_SUFFIX.get(suffix.lower())
    if compression:
        stem, suffix = os.path.splitext(stem)
    return stem, suffix.lower(), compression


def write_text(pieces: Iterable[str], target: Source, compression: str | None = None) -> None:
    """Write UTF-8 with the line ends as given. A caller's handle is left open."""
    check_choice("compression", compression, (None, *COMPRESSION_OF_SUFFIX.values()))
    if isinstance(target, (str, os.PathLike)):
        with replacing(target) as file:
            _write_bytes(pieces, file, compression or split_name(os.fspath(target))[2])
    elif not hasattr(target, "write"):
        raise TypeError(f"expected a path or an open file, not {type(target).__name__}")
    elif _is_binary(target):
        _write_bytes(pieces, target, compression)
    elif compression:
        raise ValueError("compressed output needs a path or a binary handle")
    else:
        handle: IO[Any] = target
        for piece in pieces:
            handle.write(piece)


def _is_binary(handle: Any) -> bool:
    if isinstance(handle, (io.TextIOBase, io.RawIOBase, io.BufferedIOBase)):
        return not isinstance(handle, io.TextIOBase)
    try:
        handle.write("")
    except TypeError:
        return True
    return False


def _write_bytes(pieces: Iterable[str], file: IO[Any], compression: str | None) -> None:
    if compression:
        with _compressor(compression, file) as compressed:
            _write_bytes(pieces, compressed, None)
    else:
        for piece in pieces:
            file.write(piece.encode())


def _compressor(compression: str, file: IO[bytes]) -> Any:
    if compression == "gzip":
        import gzip

        # With no name and no time, the same trees give the same bytes.
        return gzip.GzipFile("", "wb", 6, file, mtime=0)
    if compression == "bzip2":
        import bz2

        return bz2.BZ2File(file, "wb")
    if compression == "xz":
        import lzma

        return lzma.LZMAFile(file, "wb")
    return zstd_module().ZstdFile(file, "wb")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A new file that takes the place of `path`, and its permissions, once it is complete."""
    try:
        mode: int | None = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):  # A pipe or a device cannot be replaced.
        with open(path, "wb") as file:
            yield file
        return
    if mode is not None and not os.access(path, os.W_OK):
        raise PermissionError(13, "Permission denied", os.fspath(path))
    final = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(final), f".nwka-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if mode is not None:
                os.chmod(draft, stat.S_IMODE(mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, final)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(draft)
        if isinstance(error, OSError) and error.filename == draft:
            raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
        raise
