"""The files of a folder or a zip, read alike, within limits and never from outside it."""

import lzma
import os
import stat
import struct
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from io import FileIO
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import IO

from app.sets.code_pages import CODE_PAGES, decoded, is_utf8, likeliest_page
from app.sets.paths import inside_path
from stimuli._labels import fold
from stimuli.errors import InputError

MAX_SET_MB = 2_000
MAX_ENTRIES = 10_000
BAD_ZIP_DATA = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError)
"""Each decompressor has its own way to say that its data are damaged."""

_READABLE = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_DEFLATE64 = 9
_UTF8_FLAG = 0x800
_UNICODE_PATH_FIELD = 0x7075
_DAMAGE = (*BAD_ZIP_DATA, NotImplementedError, OSError, ValueError, OverflowError, MemoryError)
_CHUNK_BYTES = 1 << 20


@dataclass(frozen=True)
class FileEntry:
    """A file in the folder or zip called `container`.

    `stored_name` has the bytes of its path. Unless they are UTF-8, `path` is a guess at them.
    """

    container: str
    path: PurePosixPath
    size: int
    open: Callable[[], IO[bytes]]
    stored_name: bytes

    @property
    def is_litter(self) -> bool:
        """Hidden files, and what macOS adds to a zip."""
        return any(part.startswith(".") or part == "__MACOSX" for part in self.path.parts)

    def chunks(self) -> Iterator[bytes]:
        try:
            with self.open() as reader:
                yield from iter(partial(reader.read, _CHUNK_BYTES), b"")
        except _DAMAGE as error:
            cause = getattr(error, "strerror", None) or "it is damaged"
            raise InputError(f"{self.path} in {self.container} cannot be read: {cause}.") from None

    def copy_to(self, target: Path) -> None:
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("wb") as writer:
                writer.writelines(self.chunks())
        except OSError as error:
            raise InputError(f"{self.path} cannot be copied: {error.strerror}.") from None


@contextmanager
def entries_of(source: Path) -> Iterator[list[FileEntry]]:
    """The files at any depth. Those of a zip can be read only inside the block."""
    if source.is_dir():
        yield _folder_entries(source)
        return
    if not source.is_file():
        raise InputError(f"{source} does not exist.")
    try:
        archive = zipfile.ZipFile(source)
    except _DAMAGE as error:
        raise InputError(f"{source.name} is not a folder or a readable zip: {error}.") from None
    with archive:
        yield _zip_entries(archive, source.name)


def unpack(source: Path, destination: Path) -> None:
    """Copy all of a zip or a folder but its litter."""
    with entries_of(source) as entries:
        wanted = [entry for entry in entries if not entry.is_litter]
        limit_size(sum(entry.size for entry in wanted), source.name)
        destination.mkdir(parents=True, exist_ok=True)
        for entry in wanted:
            entry.copy_to(destination / entry.path)


def find(
    entries: list[FileEntry], base: PurePosixPath, names: Collection[str]
) -> dict[str, FileEntry]:
    """Those of `names` that are below `base`: exactly, or else as the same label.

    Paths that are not UTF-8 are read in whichever code page finds the most.
    """
    depth, folded_base = len(base.parts), fold(str(base))
    below = [e for e in entries if fold(str(PurePosixPath(*e.path.parts[:depth]))) == folded_base]
    exact = {entry.path: entry for entry in below}

    def found(page: str | None) -> dict[str, FileEntry]:
        loose = {}
        for entry in below:
            path = PureWindowsPath(decoded(entry.stored_name, page)) if page else entry.path
            loose[fold("/".join(path.parts[depth:]))] = entry
        return {
            name: match
            for name in names
            if (match := exact.get(base / name) or loose.get(fold(name)))
        }

    pages = () if all(is_utf8(entry.stored_name) for entry in below) else CODE_PAGES
    return max(map(found, (None, *pages)), key=len)


def name_doubts(source: Path) -> list[str]:
    """A sentence for the user, if the code page of the names had to be guessed."""
    with entries_of(source) as entries:
        page = likeliest_page(entry.stored_name for entry in entries)
        example = next((entry.path for entry in entries if not is_utf8(entry.stored_name)), None)
    if not page:
        return []
    return [
        f"{source.name} does not state the encoding of its names. They were read as {page}, which "
        f"gives “{example}”. If that is wrong, correct the names of the methods."
    ]


def limit_size(size: int, name: str) -> None:
    if size > MAX_SET_MB * 10**6:
        raise InputError(f"{name} unpacks to {size / 1e6:,.0f} MB; the limit is {MAX_SET_MB:,} MB.")


def _folder_entries(folder: Path) -> list[FileEntry]:
    paths: list[Path] = []
    for parent, folders, files in os.walk(folder, followlinks=True):
        paths += [Path(parent, name) for name in (*folders, *files)]
        _limit_count(len(paths), str(folder))
    stored = {
        path: os.fsencode(path.relative_to(folder).as_posix()) for path in paths if path.is_file()
    }
    page = likeliest_page(stored.values())
    return [
        FileEntry(
            folder.name,
            PurePosixPath(decoded(name, page)),
            path.stat().st_size,
            partial(FileIO, path),
            name,
        )
        for path, name in stored.items()
    ]


def _zip_entries(archive: zipfile.ZipFile, name: str) -> list[FileEntry]:
    members = archive.infolist()
    _limit_count(len(members), name)
    # zipfile reads no further than the size a member declares, so this sum can be trusted.
    limit_size(sum(member.file_size for member in members), name)
    entries = []
    stored_names = list(map(_stored_name, members))
    page = likeliest_page(stored_names)
    for member, stored_name in zip(members, stored_names, strict=True):
        member_name = decoded(stored_name, page)
        path = inside_path(member_name, name)
        if stat.S_ISLNK(member.external_attr >> 16):
            raise InputError(f"{name} holds a link, which may point outside its folder: {path}")
        if member.flag_bits & 0x41:
            raise InputError(f"{name} is protected by a password. Zip it again without one.")
        if member.compress_type not in _READABLE:
            packing = "Deflate64" if member.compress_type == _DEFLATE64 else "an unusual method"
            raise InputError(
                f"{name} is packed by {packing}, which cannot be read here. "
                "Unpack it and give the folder, or zip it again with plain Deflate."
            )
        if path.parts and not member_name.endswith(("/", "\\")):
            opener = partial(archive.open, member)
            entries.append(FileEntry(name, path, member.file_size, opener, stored_name))
    return entries


def _stored_name(member: zipfile.ZipInfo) -> bytes:
    """The name's bytes, or the copy in UTF-8 that some programs put into an extra field."""
    name = member.orig_filename.encode("utf-8" if member.flag_bits & _UTF8_FLAG else "cp437")
    extra = member.extra
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        field, extra = extra[4 : 4 + size], extra[4 + size :]
        # The checksum shows that the file has not been renamed since the copy was made.
        if kind == _UNICODE_PATH_FIELD and field[1:5] == struct.pack("<L", zlib.crc32(name)):
            return field[5:]
    return name


def _limit_count(count: int, name: str) -> None:
    if count > MAX_ENTRIES:
        raise InputError(f"{name} holds more than {MAX_ENTRIES:,} files.")
