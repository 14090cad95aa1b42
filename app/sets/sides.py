"""Whether a lab's sounds lie on the sides that its manifest says: all, and each method's."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from app.protocol.catalogue import TESTING, Finding, Remedy
from app.sets.paths import name_some
from stimuli._labels import fold
from stimuli.audio import read_audio
from stimuli.manifest import ANCHOR, Stimulus
from stimuli.measures.sides import sides_swapped

UNPROCESSED = frozenset(
    {"raw", "unprocessed", "unproc", "unaided", "original", "orig", "reference", "ref", "bypass"}
)
"""What labs call the sound that no algorithm has touched."""

_ENOUGH_SOUNDS = 24


@dataclass(frozen=True)
class _Group:
    name: str
    unprocessed: bool
    swapped: bool
    clearly_right: bool
    on_both_sides: bool


def check_sides(folder: Path, rows: list[Stimulus], rate_hz: int) -> Finding | None:
    """Unprocessed sounds decide for the set, since an algorithm may truly move a sound across."""
    members = defaultdict(list)
    for row in rows:
        if row.azimuth_deg:
            name = row.method if row.stage == TESTING else f"the {row.stage} sounds"
            members[name].append(row)
    groups = [_judge(name, sounds, folder, rate_hz) for name, sounds in members.items()]
    deciding = [group for group in groups if group.unprocessed] or groups
    if any(g.swapped for g in deciding) and not any(g.clearly_right for g in deciding):
        return Finding(
            "Left and right seem swapped: sounds with a positive azimuth reach the left ear first "
            "or louder. Here positive is right; in SOFA files it is left. Flip the azimuths, "
            "unless the channels are in the wrong order.",
            warning=True,
            remedy=Remedy.FLIP,
        )
    if odd := [g.name for g in groups if g.swapped and (g.unprocessed or g.on_both_sides)]:
        return Finding(
            f"Left and right seem swapped in {name_some(odd)}, but not in the other sounds. "
            "Check that the first channel is the left, and that negative azimuths are left.",
            warning=True,
        )
    return None


def _judge(name: str, rows: list[Stimulus], folder: Path, rate_hz: int) -> _Group:
    placed = sorted({(row.azimuth_deg or 0.0, row.file) for row in rows})
    sample = placed[:: -(-len(placed) // _ENOUGH_SOUNDS)]

    def contradict(sign: int) -> bool:
        examples = ((sign * deg, read_audio(folder / file)[0]) for deg, file in sample)
        return sides_swapped(examples, rate_hz)

    swapped = contradict(1)
    return _Group(
        name,
        unprocessed=rows[0].stage != TESTING or name == ANCHOR or fold(name) in UNPROCESSED,
        swapped=swapped,
        clearly_right=not swapped and contradict(-1),
        on_both_sides=placed[0][0] < 0 < placed[-1][0],
    )
