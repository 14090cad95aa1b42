"""The files of a folder or a zip, read alike, within limits and never from outside it."""

import lzma
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from app.sets.paths import inside_path
from stimuli.errors import InputError

MAX_SET_MB = 2_000
MAX_ENTRIES = 10_000

_READABLE = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_DEFLATE64 = 9
# Each decompressor has its own way to say that its data are damaged.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError),
    *(NotImplementedError, OSError, ValueError, OverflowError, MemoryError),
)
_CHUNK_BYTES = 1 << 20


@dataclass(frozen=True)
class Entry:
    """A file in the folder or zip called `container`."""

    container: str
    path: PurePosixPath
    size: int
    open: Callable[[], IO[bytes]]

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
def entries_of(source: Path) -> Iterator[list[Entry]]:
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


def limit_size(size: int, name: str) -> None:
    if size > MAX_SET_MB * 10**6:
        raise InputError(f"{name} unpacks to {size / 1e6:,.0f} MB; the limit is {MAX_SET_MB:,} MB.")


def _folder_entries(folder: Path) -> list[Entry]:
    paths: list[Path] = []
    for parent, folders, files in os.walk(folder, followlinks=True):
        paths += [Path(parent, name) for name in (*folders, *files)]
        _limit_count(len(paths), str(folder))
    return [
        Entry(
            folder.name,
            PurePosixPath(_legible(path.relative_to(folder).as_posix())),
            path.stat().st_size,
            partial(_open_file, path),
        )
        for path in paths
        if path.is_file()
    ]


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def _legible(name: str) -> str:
    """A name that is not UTF-8, as an old zip leaves on Linux, read as Latin-1."""
    try:
        return name.encode().decode()
    except UnicodeError:
        return os.fsencode(name).decode("latin-1")


def _zip_entries(archive: zipfile.ZipFile, name: str) -> list[Entry]:
    members = archive.infolist()
    _limit_count(len(members), name)
    # zipfile reads no further than the size a member declares, so this sum can be trusted.
    limit_size(sum(member.file_size for member in members), name)
    entries = []
    for member in members:
        path = inside_path(_member_name(member), name)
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
        if path.parts and not member.filename.endswith(("/", "\\")):
            entries.append(Entry(name, path, member.file_size, partial(archive.open, member)))
    return entries


def _member_name(member: zipfile.ZipInfo) -> str:
    """macOS and Info-ZIP write UTF-8 names without marking them, which zipfile takes as CP437."""
    try:
        return member.filename.encode("cp437").decode("utf-8")
    except UnicodeError:
        return member.filename


def _limit_count(count: int, name: str) -> None:
    if count > MAX_ENTRIES:
        raise InputError(f"{name} holds more than {MAX_ENTRIES:,} files.")
