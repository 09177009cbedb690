"""From a path or a handle to chunks of text: compression and encodings."""

from __future__ import annotations

import codecs
import errno
import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from ..errors import require
from .unreadable import Unreadable as Unreadable

Source = str | os.PathLike[str] | IO[str] | IO[bytes]
CHUNK_SIZE = 1 << 16

COMPRESSION_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))|(?P<xz>\xfd7zXZ\0)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)|(?P<zip>PK\x03\x04)"
)
_TREEVIEWER = re.compile(rb"#TRE[\0-\3]")
_XML_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""")
_MAX_COMPRESSION_LAYERS = 3
_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")


class Guessed(str):
    """Stands among the chunks, as a message, where the encoding had to be guessed."""


class Binary(str):
    """Stands as the only chunk of a source that is not text."""

    content: Bytes  # Decompressed.
    # The handle and the start of the content in it, if that can be read where it lies.
    in_place: tuple[IO[bytes], int] | None = None

    @contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """A file that stands at the start of the content: the source itself, or else a copy."""
        if self.in_place:
            handle, start = self.in_place
            handle.seek(start)
            yield handle
            return
        from shutil import copyfileobj
        from tempfile import SpooledTemporaryFile

        with SpooledTemporaryFile(16 * CHUNK_SIZE) as copy:
            copyfileobj(self.content, copy)
            copy.seek(0)
            yield copy


class OwnFile(io.BufferedReader):
    """An input that we opened ourselves, and so may close early, as a caller's we may not."""


def source_name(source: object) -> str:
    name = source if isinstance(source, (str, os.PathLike)) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, (str, os.PathLike)) else "<stream>"


@contextmanager
def opened(source: Source) -> Iterator[IO[Any]]:
    """Open a path; pass a caller's handle through, and leave that open."""
    if isinstance(source, (str, os.PathLike)):
        with _open_path(source) as handle:
            yield handle
    elif hasattr(source, "read"):
        yield source
    else:
        hint = "; loads() reads a tree from text or bytes" if isinstance(source, bytes) else ""
        raise TypeError(f"expected a path or an open file, not {type(source).__name__}{hint}")


def _open_path(path: str | os.PathLike[str]) -> IO[bytes]:
    try:
        return OwnFile(open(path, "rb", buffering=0))
    except (OSError, ValueError):
        if isinstance(path, str) and looks_like_tree_text(path):
            message = "this is tree text, not a file name: read it with loads()"
            raise _TextAsPath(errno.ENOENT, message, path[:60]) from None
        raise


class _TextAsPath(FileNotFoundError, ValueError):
    """Both a missing file and a wrong argument, so that either handler catches it."""


def looks_like_tree_text(text: str) -> bool:
    text = text.strip()
    starts_as_tree = text.startswith(("(", "[&")) and text.endswith(")")
    starts_as_tree |= text[:1] + text[-1:] in ("<>", "{}")  # XML or JSON
    return starts_as_tree or text.endswith(";") or "\n" in text or text.upper().startswith("#NEXUS")


def text_chunks(handle: IO[Any], encoding: str | None = None) -> Iterator[str]:
    """The handle's text, with line ends untouched and no byte-order mark."""
    at_start = True
    for chunk in _raw_text(handle, encoding):
        if at_start and chunk and not isinstance(chunk, (Guessed, Binary)):
            at_start = False
            chunk = chunk.removeprefix("\ufeff")
        if chunk:
            yield chunk


def _raw_text(handle: IO[Any], encoding: str | None) -> Iterator[str]:
    # read1 hands over what a pipe has now, so that a tree is not held up by the next.
    read = getattr(handle, "read1", handle.read)
    try:
        chunk = read(CHUNK_SIZE)
        if isinstance(chunk, str):
            while chunk:
                yield chunk
                chunk = read(CHUNK_SIZE)
        elif _TREEVIEWER.match((content := decompressed(read, chunk)).peek(5)):
            yield _binary(handle, chunk, content)
        else:
            yield from _decoded(content, encoding)
    except UnicodeError as error:
        tried = getattr(error, "encoding", "its encoding")
        raise Unreadable(
            f"the text cannot be decoded as {tried}; give a path or a binary handle, "
            "and encoding= unless it is UTF-8, UTF-16, UTF-32 or cp1252"
        ) from None


def _binary(handle: IO[Any], first_chunk: bytes, content: Bytes) -> Binary:
    binary = Binary("#TRE")
    binary.content = content
    # A decompressing handle calls itself seekable too, even on top of a pipe.
    is_plain = isinstance(handle, (io.BufferedReader, io.BytesIO)) and handle.seekable()
    if is_plain and _TREEVIEWER.match(first_chunk):
        binary.in_place = handle, handle.tell() - len(first_chunk)
    return binary


class Bytes(io.RawIOBase):
    """A stream whose first bytes can be looked at without a seek."""

    def __init__(self, read: Callable[[int], bytes], head: bytes = b"") -> None:
        self._read = read
        self._head = head

    def peek(self, size: int) -> bytes:
        while len(self._head) < size and (more := self._read(CHUNK_SIZE)):
            self._head += more
        return self._head[:size]

    def readable(self) -> bool:
        return True

    def read(self, size: int = CHUNK_SIZE) -> bytes:
        if not self._head:
            return self._read(size)
        data, self._head = self._head[:size], self._head[size:]
        return data

    def readinto(self, buffer: Any) -> int:
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def decompressed(read: Callable[[int], bytes], head: bytes = b"", unzip: bool = True) -> Bytes:
    """Without `unzip`, a zip is left as it is: it may be a workbook."""
    stream = Bytes(read, head)
    for _ in range(_MAX_COMPRESSION_LAYERS):
        magic = COMPRESSION_MAGIC.match(stream.peek(10 if stream.peek(3) == b"BZh" else 6))
        if magic is None or (magic["zip"] and not unzip):
            break
        stream = Bytes(_decompressor(str(magic.lastgroup), io.BufferedReader(stream)))
    return stream


def content_start(handle: IO[Any], size: int) -> bytes:
    """The first bytes, decompressed, with the handle left in place. Empty for text or a pipe."""
    if isinstance(handle.read(0), str) or not handle.seekable():
        return b""
    start = handle.tell()
    try:
        return decompressed(handle.read).peek(size)
    except Unreadable:
        return b""
    finally:
        handle.seek(start)


def _decompressor(kind: str, stream: Any) -> Callable[[int], bytes]:
    read: Callable[[int], bytes]
    damage: Any
    if kind == "gzip":
        import gzip
        import zlib

        read, damage = gzip.GzipFile(fileobj=stream, mode="rb").read1, zlib.error
    elif kind == "bzip2":
        import bz2

        read, damage = bz2.BZ2File(stream).read1, ValueError
    elif kind == "zip":
        from .archives import DAMAGE, sole_member

        read, damage = sole_member(stream).read, DAMAGE
    elif kind == "xz":
        import lzma

        read, damage = lzma.LZMAFile(stream).read1, lzma.LZMAError
    else:
        try:
            zstd = zstd_module()
        except ImportError as error:
            raise Unreadable(str(error)) from None
        read, damage = zstd.ZstdFile(stream).read1, zstd.ZstdError

    expected = (OSError, EOFError, *(damage if isinstance(damage, tuple) else [damage]))

    def read_checked(size: int) -> bytes:
        try:
            return read(size)
        except expected as error:
            raise Unreadable(f"the {kind} data is damaged or cut short ({error})") from None

    return read_checked


def zstd_module() -> Any:
    try:
        return require("compression.zstd", "zstd")
    except ImportError:  # In the standard library from Python 3.14 on.
        return require("backports.zstd", "zstd")


def _decoded(stream: Bytes, encoding: str | None) -> Iterator[str]:
    encoding = encoding or _wide_encoding(stream.peek(4)) or _declared_encoding(stream)
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
    guessing = False
    while True:
        data = stream.read()
        state = decoder.getstate()
        try:
            text = decoder.decode(data, not data)
        except UnicodeDecodeError as error:
            yield error.object[: error.start].decode(encoding or "utf-8", "replace")
            if encoding:
                raise
            yield Guessed("this is not UTF-8 and is read as cp1252; encoding= sets another")
            guessing, decoder.errors = True, "surrogateescape"
            decoder.reset()
            text = decoder.decode((state[0] + data)[error.start :], not data)
        yield _UNDECODED_BYTE.sub(_as_cp1252, text) if guessing else text
        if not data:
            return


def _declared_encoding(stream: Bytes) -> str | None:
    """What XML's first line says, if that is a code page. UTF-8 is tried in any case."""
    declared = _XML_ENCODING.match(stream.peek(100)) if stream.peek(4) == b"<?xm" else None
    try:
        name = codecs.lookup(declared[1].decode()).name if declared else "utf"
        return None if name.startswith("utf") or "<".encode(name) != b"<" else name
    except (LookupError, UnicodeError):
        return None


def _as_cp1252(escaped: re.Match[str]) -> str:
    byte = ord(escaped[0]) - 0xDC00
    return bytes([byte]).decode("cp1252", "ignore") or chr(byte)


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or by the zeros round an ASCII first character."""
    if len(head) < 4:
        return None
    if head == codecs.BOM_UTF32_LE or head[1:] == b"\0\0\0":
        return "utf-32-le"
    if head.startswith(b"\0\0"):
        return "utf-32-be"
    if head.startswith(codecs.BOM_UTF16_LE) or (head[1] == 0 and head[0] != ord("'")):
        return "utf-16-le"
    if head.startswith((codecs.BOM_UTF16_BE, b"\0")):
        return "utf-16-be"
    return "utf-16-le" if head[1] == head[3] == 0 else None
