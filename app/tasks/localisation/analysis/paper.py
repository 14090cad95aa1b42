"""What the paper did and found, and how far a study is the same."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from app.analysis.model.grouping import distinct
from app.analysis.responses import Responses
from app.analysis.study import StudyInfo
from app.analysis.wording import listed, short
from stimuli.manifest import ANCHOR, PAPER_METHODS

SPEECH_DEG, NOISE_DEG = 0, -60
_CALIBRATED_ITD_TOLERANCE_MS = 0.04
# Each setting of the paper's scene, with the values that leave it so. None: not in the record.
_SCENE: Mapping[str, tuple[object, ...]] = {
    "speech.azimuth_deg": (SPEECH_DEG, [SPEECH_DEG]),
    "noise.azimuth_deg": (NOISE_DEG, [NOISE_DEG]),
    "noise.diffuse": (None, False),
    "noise.diffuse_db": (None, "off"),
    "scene.snr_db": (None, -5),
    "set.listen_to": (None, "noise"),
}
_HEADS = {
    "sphere": "a rigid-sphere model of the head",
    "kayser": "the impulse responses of Kayser et al. (2009)",
    "sofa": "impulse responses from a SOFA file",
    "wav": "impulse responses from a folder of WAV files",
}
CITATION = (
    "D. M. Carmo, R. Borsoi and M. H. Costa, “Robust parameter design for Wiener-based binaural "
    "noise reduction methods in hearing aids”"
)


@dataclass(frozen=True)
class Published:
    """One of the paper's two listening experiments."""

    figure: int
    levels_db: tuple[int, ...]
    mean_median_deg: Mapping[str, tuple[int, int]]


PUBLISHED = {
    "lombard": Published(
        figure=6,
        levels_db=tuple(range(0, 31, 5)),
        mean_median_deg={
            "RAW": (-71, -75),
            "MWF": (3, 0),
            "MWF-ITF": (-25, -19),
            "MWF-ITF-R": (-54, -56),
        },
    ),
    "snr": Published(
        figure=9,
        levels_db=tuple(range(-5, 26, 5)),
        mean_median_deg={
            "RAW": (-68, -68),
            "MWF": (0, 2),
            "MWF-ITF": (-46, -45),
            "MWF-ITF-R": (-58, -58),
        },
    ),
}


def recognise(study: str, responses: Responses) -> str | None:
    """The experiment that answers without a record look like, by name or else by their design."""
    tested = ~responses.of_method(ANCHOR)
    sources_deg, methods = distinct(responses.source[tested]), {*responses.methods} - {ANCHOR}
    if study in PUBLISHED and sources_deg in ([], [NOISE_DEG]) and methods & {*PAPER_METHODS}:
        return study
    if sources_deg != [NOISE_DEG] or not methods <= {*PAPER_METHODS}:
        return None
    levels_db = tuple(distinct(responses.level_db[tested]))
    return next((name for name, paper in PUBLISHED.items() if paper.levels_db == levels_db), None)


def published(
    info: StudyInfo, sources_deg: Sequence[float], methods: Sequence[str]
) -> Published | None:
    """The paper's values, unless the answers or the record show another scene than its own."""
    if list(sources_deg) not in ([], [NOISE_DEG]) or not {*methods} & {*PAPER_METHODS}:
        return None
    if has_scene(info) and (
        room(info)
        or any(info.recorded(f"recipe.{key}") not in values for key, values in _SCENE.items())
    ):
        return None
    return PUBLISHED.get(info.experiment or "")


def has_scene(info: StudyInfo) -> bool:
    """Whether the provenance says what was rendered."""
    return bool(info.recorded_numbers("recipe.noise.azimuth_deg"))


def room(info: StudyInfo) -> str | None:
    """In words; None for a free field. A measured room need not be named: its files choose it."""
    if reverberation_s := info.recorded_number("recipe.room.reverberation_s"):
        return f"a simulated room with a reverberation time of {short(reverberation_s)} s"
    name = info.recorded("inputs.head.room.name") or info.recorded("recipe.room.name")
    return None if name in (None, "anechoic") else f"the room “{name}”"


def head(info: StudyInfo) -> str | None:
    """In words, if the provenance says."""
    return _HEADS.get(str(info.recorded("inputs.head.kind")))


def calibrated(info: StudyInfo) -> bool:
    """Whether β was designed at the tolerance of the recipe `calibrated`."""
    tolerance_ms = info.recorded_number("recipe.weight.itd_tolerance_ms")
    return tolerance_ms == _CALIBRATED_ITD_TOLERANCE_MS


def departures(
    paper: Published, info: StudyInfo, methods: Sequence[str], levels_db: Sequence[float]
) -> Iterator[str]:
    """Where a study of the paper's scene differs from it, as far as its record says."""
    if (used := head(info)) not in (None, _HEADS["kayser"]):
        yield f"{used} in place of the measured head of Kayser et al. (2009)"
    if not info.recorded("recipe.speech.path"):
        yield "synthetic in place of recorded speech"
    if not info.recorded("recipe.noise.path"):
        yield "speech-shaped Gaussian noise in place of ICRA noise"
    if (sensor_db := info.recorded_number("recipe.scene.sensor_noise_db")) is not None:
        yield f"sensor noise at {short(sensor_db)} dB, where the paper has none"
    if info.recorded("recipe.weight.beta") == "auto":
        yield "β designed by the paper's Algorithm 1, in place of β = 1"
        tolerance_ms = info.recorded_number("recipe.weight.itd_tolerance_ms")
        if tolerance_ms not in (None, 2):
            why = ", calibrated with the paper's result in view" if calibrated(info) else ""
            yield f"an ITD tolerance of {tolerance_ms:g} ms in that design, in place of 2 ms{why}"
    elif (beta := info.recorded_number("recipe.weight.beta")) not in (None, 1):
        yield f"β = {beta:g} in place of β = 1"
    if info.recorded("recipe.weight.follows") == "speech":
        yield "a robust weight that follows the speech, not the noise"
    for source, paper_m in (("speech", 0.8), ("noise", 3.0)):
        distance_m = info.recorded_number(f"recipe.{source}.distance_m")
        if distance_m not in (None, paper_m):
            yield f"the {source} at {distance_m:g} m in place of {paper_m:g} m"
    if tuple(levels_db) != paper.levels_db:
        yield f"other levels than the paper's {listed(map(short, paper.levels_db))} dB"
    if added := [name for name in methods if name not in PAPER_METHODS]:
        yield f"{listed(added)} beside the paper's methods"
    if lacking := [name for name in PAPER_METHODS if name not in methods]:
        yield f"no {' or '.join(lacking)}"
