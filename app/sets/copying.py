"""Copying a lab's own set from a folder or a zip. Only what its manifest lists is taken."""

from collections import Counter
from pathlib import Path, PurePosixPath

from app.protocol.catalogue import LEARNING, TESTING, TRAINING
from app.sets.archive import FileEntry, entries_of, find, limit_size
from app.sets.paths import name_some
from stimuli.errors import InputError
from stimuli.manifest import (
    ANCHOR,
    MANIFEST,
    MANIFEST_LIMIT_MB,
    METHOD_LIMIT,
    PROVENANCE,
    Manifest,
    Stimulus,
    load_manifest,
)

MAX_SOUNDS = 2_000
MAX_SOUNDS_ON_A_SCREEN = 37
"""Learning or training sounds: one every 5°."""
MAX_EXTRA_COLUMNS = 100
COMPARISON_TABLE, COMPARISON_FIGURE = "comparison.csv", "comparison.png"
"""What a generated set has beside its sounds and its provenance."""
_AUDIO = frozenset({".wav", ".wave", ".flac", ".aif", ".aiff", ".ogg", ".mp3"})


def has_manifest(source: Path) -> bool:
    with entries_of(source) as entries:
        return bool(_manifests(entries))


def sound_files(source: Path) -> list[PurePosixPath]:
    """The sounds as a manifest would list them: below the folder that a zip wraps them in."""
    with entries_of(source) as entries:
        paths = _sound_paths(entries)
    if not paths:
        raise InputError(f"{source.name} has no {MANIFEST}, and no WAV or FLAC files.")
    wrapper = PurePosixPath() if source.is_dir() else _wrapper(paths)
    return [path.relative_to(wrapper) for path in paths]


def copy_set(
    source: Path, destination: Path, manifest: Manifest | None = None, encoding: str | None = None
) -> Manifest:
    """Copy the sounds of `manifest`, or else of the source's own. A missing one is left missing."""
    with entries_of(source) as entries:
        if manifest:
            bases = [PurePosixPath(), _wrapper(_sound_paths(entries))]
        else:
            manifest, base = _own_manifest(entries, source.name, encoding)
            bases = [base]
        require_within_limits(manifest.stimuli)
        wanted = {
            PROVENANCE,
            COMPARISON_TABLE,
            COMPARISON_FIGURE,
            *(row.file for row in manifest.stimuli),
        }
        found = max((find(entries, base, wanted) for base in bases), key=len)
        limit_size(sum(entry.size for entry in found.values()), source.name)
        destination.mkdir(parents=True, exist_ok=True)
        for name, entry in found.items():
            entry.copy_to(destination / name)
    return manifest


def require_within_limits(rows: list[Stimulus]) -> None:
    """Refuse a manifest that cannot make a study, or whose study could not be analysed."""
    stages = Counter(row.stage for row in rows)
    if not stages[TESTING]:
        raise InputError(f"{MANIFEST} lists no sound for the testing stage.")
    methods = {row.method for row in rows if row.stage == TESTING} - {ANCHOR}
    columns = {name for row in rows for name in row.extra}
    for count, what, limit in (
        (sum(row.repeats for row in rows), "sounds, with their repeats", MAX_SOUNDS),
        (stages[LEARNING], "learning sounds", MAX_SOUNDS_ON_A_SCREEN),
        (stages[TRAINING], "training sounds", MAX_SOUNDS_ON_A_SCREEN),
        (len(methods), "methods", METHOD_LIMIT),
        (len(columns), "further columns", MAX_EXTRA_COLUMNS),
    ):
        if count > limit:
            raise InputError(f"{MANIFEST} lists {count:,} {what}; the limit is {limit:,}.")


def _manifests(entries: list[FileEntry]) -> list[FileEntry]:
    """The shallowest, so that a zip of the folder works like a zip of its contents."""
    found = [entry for entry in entries if entry.path.name.lower() == MANIFEST]
    depth = min((len(entry.path.parts) for entry in found), default=0)
    return [entry for entry in found if len(entry.path.parts) == depth]


def _own_manifest(
    entries: list[FileEntry], name: str, encoding: str | None
) -> tuple[Manifest, PurePosixPath]:
    match _manifests(entries):
        case []:
            raise InputError(f"{name} has no {MANIFEST}.")
        case [entry] if entry.size > MANIFEST_LIMIT_MB * 10**6:
            raise InputError(f"{MANIFEST} is larger than the limit of {MANIFEST_LIMIT_MB} MB.")
        case [entry]:
            return load_manifest(b"".join(entry.chunks()), encoding, MANIFEST), entry.path.parent
        case several:
            paths = name_some(sorted(str(entry.path) for entry in several))
            raise InputError(f"{name} holds several sets; give one of them: {paths}.")


def _sound_paths(entries: list[FileEntry]) -> list[PurePosixPath]:
    return [e.path for e in entries if e.path.suffix.lower() in _AUDIO and not e.is_litter]


def _wrapper(paths: list[PurePosixPath]) -> PurePosixPath:
    """The one folder at the top that holds them all, if there is one."""
    tops = {path.parent.parts[:1] for path in paths}
    return PurePosixPath(*tops.pop()) if len(tops) == 1 else PurePosixPath()
