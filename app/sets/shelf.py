"""The folder that holds every study's sounds. Nothing is read from it unless its hash matches."""

import errno
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

from app.protocol.catalogue import Catalogue, Sound
from app.protocol.refusals import Reason, Refusal
from app.sets.paths import name_some
from stimuli._scratch import scratch_folder
from stimuli.errors import InputError


def raise_if_exhausted(error: OSError) -> None:
    """Running out of open files or of memory says nothing about the sound that was to be read."""
    if error.errno in (errno.EMFILE, errno.ENFILE, errno.ENOMEM):
        raise error


class Shelf:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._found_intact: dict[int, tuple[int, int, int]] = {}
        self._damaged_sets: set[int] = set()

    @contextmanager
    def preparing(self, name: str) -> Iterator[Path]:
        """Where to make a set, off the shelf. It is lost with the block unless it was `put` there.

        So a set on the shelf is whole, and nothing that clears leftovers need judge one.
        """
        with scratch_folder(self.folder) as scratch:
            folder = scratch / f"{name}-{secrets.token_hex(4)}"
            try:
                yield folder
            except Exception as error:
                # A commit that lost its connection, or was interrupted, may have succeeded.
                if not getattr(error, "connection_invalidated", False):
                    self.remove(folder.name)
                raise

    def put(self, prepared: Path) -> None:
        """The last step before the commit that names the set."""
        prepared.rename(self.folder / prepared.name)

    def remove(self, folder_name: str | None) -> None:
        if folder_name:
            shutil.rmtree(self.folder / folder_name, ignore_errors=True)

    def damaged_files(self, catalogue: Catalogue) -> list[str]:
        """The sounds that are missing or altered. Files untouched since are not reread."""
        damaged = [sound.file for sound in catalogue.sounds if not self._intact(catalogue, sound)]
        if damaged:
            self._damaged_sets.add(catalogue.id)
        else:
            self._damaged_sets.discard(catalogue.id)
        return list(dict.fromkeys(damaged))

    def require_intact(self, catalogue: Catalogue) -> None:
        if damaged := self.damaged_files(catalogue):
            raise InputError(f"These sounds are missing or altered: {name_some(damaged)}.")

    def read(self, catalogue: Catalogue, sound: Sound) -> bytes:
        """A sound's file, hashed each time. One damaged file stops its whole set until mended."""
        if catalogue.id in self._damaged_sets and self.damaged_files(catalogue):
            raise Refusal(Reason.DAMAGED)
        contents = self._matching_contents(catalogue, sound)
        if contents is None:
            self._found_intact.pop(sound.id, None)
            self._damaged_sets.add(catalogue.id)
            raise Refusal(Reason.DAMAGED)
        return contents

    def _intact(self, catalogue: Catalogue, sound: Sound) -> bool:
        try:
            status = (self.folder / catalogue.folder / sound.file).stat()
        except OSError as error:
            raise_if_exhausted(error)
            return False
        signature = (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        if self._found_intact.get(sound.id) != signature:
            if self._matching_contents(catalogue, sound) is None:
                return False
            self._found_intact[sound.id] = signature
        return True

    def _matching_contents(self, catalogue: Catalogue, sound: Sound) -> bytes | None:
        try:
            contents = (self.folder / catalogue.folder / sound.file).read_bytes()
        except OSError as error:
            raise_if_exhausted(error)
            return None
        return contents if sha256(contents).hexdigest() == sound.sha256 else None
