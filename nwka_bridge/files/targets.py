"""Where text goes: compression, and files that are replaced whole or not at all."""

from __future__ import annotations

import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from ..errors import check_choice
from .sources import COMPRESSION_MAGIC, Source, zstd_module
from .whole_writes import with_whole_writes

COMPRESSION_OF_SUFFIX = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz", ".zst": "zstd"}
_MOST_LINKS = 40


def split_name(name: str) -> tuple[str, str, str | None]:
    """A file name's stem, its suffix in lower case, and the compression that it names."""
    stem, suffix = os.path.splitext(name)
    compression = COMPRESSION_OF_SUFFIX.get(suffix.lower())
    if compression:
        stem, suffix = os.path.splitext(stem)
    return stem, suffix.lower(), compression


def compression_in(path: str) -> str | None:
    """How a file is compressed, by its content. That may be "zip"."""
    with open(path, "rb") as file:
        magic = COMPRESSION_MAGIC.match(file.read(10))
    return magic and magic.lastgroup


def write_text(pieces: Iterable[str], target: Source, compression: str | None = None) -> None:
    """Write UTF-8 with the line ends as given. A caller's handle is left open."""
    path = os.fspath(target) if isinstance(target, (str, os.PathLike)) else ""
    if path and (compression == "zip" or (not compression and path.lower().endswith(".zip"))):
        _write_zip(pieces, path)
        return
    check_choice("compression", compression, (None, *COMPRESSION_OF_SUFFIX.values()))
    if isinstance(target, (str, os.PathLike)):
        with replacing(target) as file:
            _write_bytes(pieces, file, compression or split_name(path)[2])
    elif not hasattr(target, "write"):
        raise TypeError(f"expected a path or an open file, not {type(target).__name__}")
    elif _is_binary(target):
        _write_bytes(pieces, with_whole_writes(target), compression)
    elif compression:
        raise ValueError("compressed output needs a path or a binary handle")
    else:
        handle = with_whole_writes(target)
        for piece in pieces:
            handle.write(piece)


def _write_zip(pieces: Iterable[str], path: str) -> None:
    from .archives import member_name, new_member

    name = member_name(path)
    with replacing(path) as file, new_member(file, name) as member:
        _write_bytes(pieces, member, split_name(name)[2])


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
    zstd = zstd_module()  # Unlike the others, it leaves out the checksum unless asked.
    return zstd.ZstdFile(file, "wb", options={zstd.CompressionParameter.checksum_flag: 1})


def is_same_file(one: Source, other: Source) -> bool:
    """Whether two paths or handles lead to one regular file."""
    try:
        first, second = (
            os.stat(each if isinstance(each, (str, os.PathLike)) else each.fileno())
            for each in (one, other)
        )
    except (OSError, ValueError, AttributeError):
        return False
    return stat.S_ISREG(first.st_mode) and os.path.samestat(first, second)


def is_replaced_whole(target: Source) -> bool:
    """False for a handle, a pipe, a device and `/dev/stdout`, which are written as they are."""
    if not isinstance(target, (str, os.PathLike)) or _descriptor_named(target) is not None:
        return False
    return os.path.isfile(target) or not os.path.exists(target)


def _descriptor_named(path: str | os.PathLike[str]) -> int | None:
    """N, for `/dev/fd/N` or a link to it, such as `/dev/stdout`."""
    own = re.compile(rf"(?:/dev|/proc/{os.getpid()}(?:/task/[0-9]+)?)/fd/([0-9]{{1,9}})")
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        path = os.path.join(os.path.realpath(folder), name)
        if descriptor := own.fullmatch(path):
            return int(descriptor[1])
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


def _opened_as_it_is(path: str | os.PathLike[str]) -> IO[bytes]:
    descriptor = _descriptor_named(path)
    if descriptor is None:
        return open(path, "wb")
    os.stat(path)  # If it is not open, the error should name the path.
    if sys.stdout is not None and not sys.stdout.closed:
        sys.stdout.flush()  # What was printed earlier comes first.
    # Opened anew, a file that the shell has opened for `>>` would be emptied.
    return open(descriptor, "wb", closefd=False)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A new file that takes the place of `path`, and its permissions, once it is complete."""
    if not is_replaced_whole(path):
        with _opened_as_it_is(path) as file:
            yield file
        return
    try:
        mode: int | None = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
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
            may_be_open = os.name == "nt" and isinstance(error, PermissionError) and error.filename2
            hint = " (Windows cannot replace a file that is open)" if may_be_open else ""
            raise type(error)(error.errno, f"{error.strerror}{hint}", os.fspath(path)) from None
        raise
