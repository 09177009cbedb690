"""Reading a ProPhyle tree from a file, an index directory or an index archive."""

from __future__ import annotations

import errno
import os
import posixpath
import tarfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, Any

from ..adapters.trees import as_tree
from ..errors import ParseError
from ..files.sources import Source, content_start, opened, source_name
from ..model.node import Node
from ..model.tree import Tree
from ..options import ReadKeywords, read_options
from ..reading.read import read_one

if TYPE_CHECKING:
    from typing_extensions import Unpack

_COUNT_KEYS = ("kmers_full", "kmers_reduced")
# ProPhyle renames the first to the second, which it overwrites.
_PATH_KEYS = ("fastapath", "path")
_TREE_FILES = ("tree.nw", "tree.preliminary.nw")
_TAR_MAGIC_END = 262


def read_tree(
    source: Source, *, preliminary: bool = False, **options: Unpack[ReadKeywords]
) -> Tree:
    """Read a tree as ProPhyle means it: labels are names, and `dist` and `support` are nothing.

    `source` is a tree's file, an index directory or its `.tar.gz`. An index gives its `tree.nw`, or
    its `tree.preliminary.nw` if `preliminary` is set or that is all it has. One with neither is a
    `FileNotFoundError`. The options, the warnings and other errors are those of `nwka_bridge.read`.

    >>> import io
    >>> from nwka_bridge import prophyle
    >>> prophyle.read_tree(io.StringIO("((562,564)561,620)543;")).root.name
    '543'
    """
    checked = read_options({**options, "internal_labels": "name"})
    with tree_file(source, preliminary) as (handle, name):
        tree = read_one(handle, None, checked, name)
    tidy(tree)
    return tree


def tidy(tree: Tree) -> None:
    for node in tree.nodes():
        node.support = None
        for placeholder in ("dist", "support"):
            if has_key(node, placeholder):
                del node.attributes[placeholder]
        for key, count in kmer_counts(node).items():
            if isinstance(count, str) and count.isascii() and count.isdigit() and len(count) < 99:
                node.attributes[key] = int(count)


def has_key(node: Node, key: str) -> bool:
    """In just this case: to ProPhyle, `Path` is not `path`."""
    return key in iter(node.attributes)


def kmer_counts(node: Node) -> dict[str, Any]:
    return {key: count for key, count in node.attributes.items() if key in _COUNT_KEYS}


def path_key(node: Node) -> str | None:
    return next((key for key in _PATH_KEYS if has_key(node, key)), None)


def sequence_files(node: Any) -> list[str]:
    """List the files in a node's `fastapath` or `path`, relative to the genomes' folder.

    The node may be any library's. One with neither key has no files.

    >>> import nwka_bridge as nb
    >>> nb.prophyle.sequence_files(nb.loads("(a[&&NHX:path=a1.fa@a2.fa],b);").find("a"))
    ['a1.fa', 'a2.fa']
    """
    node = node if isinstance(node, Node) else as_tree(node).root
    key = path_key(node)
    return [path for path in node.attributes.text(key).split("@") if path] if key else []


@contextmanager
def tree_file(source: Source, preliminary: bool = False) -> Iterator[tuple[IO[Any], str]]:
    """The open tree file of a file, a directory or an archive, and its name."""
    wanted = _TREE_FILES[preliminary:]
    if isinstance(source, (str, os.PathLike)) and os.path.isdir(source):
        paths = (os.path.join(source, name) for name in wanted)
        found = next(filter(os.path.isfile, paths), None)
        if found is None:
            raise _no_tree(wanted, os.fspath(source))
        source = found
    name = source_name(source)
    with opened(source) as handle:
        if content_start(handle, _TAR_MAGIC_END)[-5:] != b"ustar":
            yield handle, name
            return
        try:
            with tarfile.open(fileobj=handle) as archive:
                member = _member(archive, wanted, name)
                content = archive.extractfile(member)
                assert content is not None
                yield content, f"{name} ({member.name})"
        except (tarfile.TarError, EOFError, zlib.error) as error:
            raise ParseError(f"the archive is damaged or cut short ({error})", name) from None


def _member(archive: tarfile.TarFile, wanted: tuple[str, ...], name: str) -> tarfile.TarInfo:
    second_choice = None
    for member in archive:
        file_name = posixpath.basename(member.name)
        if member.isfile() and file_name == wanted[0]:
            return member
        if member.isfile() and file_name in wanted:
            second_choice = second_choice or member
    if second_choice is None:
        raise _no_tree(wanted, name)
    return second_choice


def _no_tree(wanted: tuple[str, ...], index: str) -> FileNotFoundError:
    return FileNotFoundError(errno.ENOENT, f"this index has no {' and no '.join(wanted)}", index)
