"""The recipe: every setting of a scene, its weights, a stimulus set and a simulation.

Everything has a default, so a TOML file names only what differs. docs/stimuli.md is the reference.
Azimuths are degrees, 0 ahead and negative left.
"""

import difflib
import re
import tomllib
from collections.abc import Iterator, Mapping
from itertools import islice, product
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
    model_validator,
)

from stimuli.errors import InputError
from stimuli.filters.methods import DEFAULT_ETA, parse_method
from stimuli.manifest import PAPER_METHODS
from stimuli.text import decode_text

RECIPE_LIMIT_MB = 1
_DURATION_LIMIT_S = 10
CALIBRATED = Path(__file__).parent / "recipes" / "calibrated.toml"
"""The recipe of a new installation's two studies, and of the demonstration."""

Experiment = Literal["lombard", "snr"]
Source = Literal["noise", "speech"]
_Item = TypeVar("_Item")

# Reading a dotted key takes memory as the square of its parts. A setting has two.
_ENDLESS_KEY = re.compile(
    r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){16}"""
)
_PROBLEMS_NAMED = 20


class Placement(NamedTuple):
    """Where the talker and the noise are in one scene."""

    talker_deg: float
    noise_deg: float


def _not_boolean(value: object) -> object:
    """`sensor_noise_db = false` must not be read as 0 dB."""
    if isinstance(value, bool):
        raise ValueError("should be a number")
    return value


def _folded(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _distinct(items: tuple[_Item, ...]) -> tuple[_Item, ...]:
    if len(set(items)) < len(items):
        raise ValueError("lists an entry twice")
    return items


def _one_or_several(value: object) -> str:
    return "several" if isinstance(value, list | tuple) else "one"


def _unwrapped(azimuths: float | tuple[float, ...]) -> float | tuple[float, ...]:
    """A list of one is that number."""
    return azimuths[0] if isinstance(azimuths, tuple) and len(azimuths) == 1 else azimuths


def _two_ears(receivers: tuple[int, ...]) -> tuple[int, ...]:
    if len(receivers) not in range(2, 33, 2):
        raise ValueError("should list 1 to 16 for the left ear, and then as many for the right")
    return receivers


def _named(value: object) -> object:
    if value == "":
        raise ValueError("should name a file or folder, or be left out")
    return value


def _steps(first: int, last: int, step: int) -> tuple[float, ...]:
    return tuple(map(float, range(first, last + 1, step)))


_Number = Annotated[float, BeforeValidator(_not_boolean)]
_Whole = Annotated[int, BeforeValidator(_not_boolean)]
_Word = Annotated[_Item, BeforeValidator(_folded)]
_List = Annotated[tuple[_Item, ...], Field(max_length=200), AfterValidator(_distinct)]
_Path = Annotated[Path, BeforeValidator(_named)]
_Method = Annotated[str, AfterValidator(lambda name: parse_method(name).name)]
_Azimuth = Annotated[_Number, Field(ge=-180, le=180)]
_Azimuths = Annotated[
    Annotated[_Azimuth, Tag("one")]
    | Annotated[_List[_Azimuth], Field(min_length=1), Tag("several")],
    Discriminator(_one_or_several),
    AfterValidator(_unwrapped),
]
_FrontalAzimuth = Annotated[_Number, Field(ge=-90, le=90)]
_Distance = Annotated[_Number, Field(ge=0.2, le=100)]
_Side = Annotated[_Number, Field(ge=2, le=50)]
_Receiver = Annotated[_Whole, Field(ge=1, le=64)]
_Level = Annotated[_Number, Field(ge=-100, le=100)]
_Levels = Annotated[_List[_Level], Field(min_length=1)]
_Positive = Annotated[_Number, Field(gt=0, le=1e12)]


class _Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class SceneSettings(_Settings):
    duration_s: Annotated[_Number, Field(ge=0.5, le=_DURATION_LIMIT_S)] = 2.5
    snr_db: _Level = -5.0
    sensor_noise_db: Annotated[_Number, Field(ge=-120, le=0)] | _Word[Literal["off"]] = -40.0
    snr_sweep_varies: _Word[Source] = "noise"
    lead_in_s: Annotated[_Number, Field(ge=0, le=60)] = 4.0


class HeadSettings(_Settings):
    hrir: _Path | None = None
    radius_m: Annotated[_Number, Field(ge=0.01, le=0.15)] = 0.0875
    microphones_deg: Annotated[
        _List[Annotated[_Number, Field(gt=0, lt=180)]], Field(min_length=1, max_length=16)
    ] = (95.0, 100.0, 105.0)
    mirror: bool = False
    receivers: Annotated[_List[_Receiver], AfterValidator(_two_ears)] | None = None


class RoomSettings(_Settings):
    reverberation_s: Annotated[_Number, Field(ge=0.1, le=3)] | None = None
    size_m: tuple[_Side, _Side, _Side] = (9.0, 7.5, 3.2)
    name: _Word[Literal["anechoic", "office_i", "office_ii", "cafeteria", "courtyard"]] | None = (
        None
    )
    orientation: Annotated[_Whole, Field(ge=1, le=2)] = 1


class _SourceSettings(_Settings):
    path: _Path | None = None
    azimuth_deg: _Azimuths

    @property
    def azimuths_deg(self) -> tuple[float, ...]:
        """`azimuth_deg` as a list, even if it is one number."""
        return self.azimuth_deg if isinstance(self.azimuth_deg, tuple) else (self.azimuth_deg,)


class SpeechSettings(_SourceSettings):
    azimuth_deg: _Azimuths = 0.0
    distance_m: _Distance = 0.8


class NoiseSettings(_SourceSettings):
    azimuth_deg: _Azimuths = -60.0
    distance_m: _Distance = 3.0
    diffuse: bool = False
    diffuse_db: Annotated[_Number, Field(ge=-60, le=30)] | _Word[Literal["off"]] = "off"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.diffuse and (self.diffuse_db != "off" or len(self.azimuths_deg) > 1):
            raise ValueError(
                "diffuse = true leaves no point source. For one in diffuse noise, "
                "set diffuse_db instead"
            )
        return self


class WeightSettings(_Settings):
    beta: _Positive | _Word[Literal["auto"]] = "auto"
    fixed_alpha: _Positive | _Word[Literal["auto"]] = "auto"
    follows: _Word[Source] = "noise"
    eta: Annotated[_Number, Field(ge=0, le=1)] = DEFAULT_ETA
    per_bin: bool = False
    ild_tolerance_db: _Positive = 2.0
    itd_tolerance_ms: _Positive = 0.1
    ic_tolerance: _Positive = 0.1
    beta_min: Annotated[_Positive, Field(ge=1e-12)] = 1e-6
    beta_max: _Positive = 100.0
    beta_step_db: Annotated[_Number, Field(ge=0.25, le=20)] = 1.0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.beta_min > self.beta_max:
            raise ValueError("beta_min is above beta_max")
        if self.per_bin and self.beta != "auto":
            raise ValueError('per_bin needs beta = "auto"')
        return self


class SetSettings(_Settings):
    listen_to: _Word[Literal["noise", "speech", "mixture"]] = "noise"
    ask_about: _Word[Literal["auto", "noise", "speech"]] = "auto"
    runs: Annotated[_Whole, Field(ge=1, le=100)] = 4
    lombard_levels_db: _Levels = _steps(0, 30, 5)
    snr_levels_db: _Levels = _steps(-5, 25, 5)
    learning_azimuths_deg: _List[_FrontalAzimuth] = _steps(-90, 90, 15)
    training_azimuths_deg: _List[_FrontalAzimuth] = _steps(-90, 90, 30)
    anchor_azimuths_deg: _List[_FrontalAzimuth] = (-90.0, -30.0, 0.0, 30.0, 90.0)
    level_dbfs: Annotated[_Number, Field(ge=-50, le=-12)] = -26.0
    ramp_ms: Annotated[_Number, Field(ge=5, le=200)] = 20.0

    @property
    def asked_about(self) -> Source:
        """The source that volunteers point at: the one played, or in a mixture the talker."""
        if self.ask_about != "auto":
            return self.ask_about
        return "noise" if self.listen_to == "noise" else "speech"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.listen_to not in ("mixture", self.asked_about):
            raise ValueError(f"ask_about names the {self.ask_about}, which listen_to leaves out")
        return self


class SimulationSettings(_Settings):
    runs: Annotated[_Whole, Field(ge=1, le=10_000)] = 32
    lombard_levels_db: _Levels = _steps(0, 60, 5)
    snr_levels_db: _Levels = _steps(-50, 60, 5)


class Recipe(_Settings):
    experiment: _Word[Experiment] = "lombard"
    seed: Annotated[_Whole, Field(ge=0)] = 0
    methods: Annotated[_List[_Method], Field(min_length=1)] = PAPER_METHODS
    scene: SceneSettings = SceneSettings()
    head: HeadSettings = HeadSettings()
    room: RoomSettings = RoomSettings()
    speech: SpeechSettings = SpeechSettings()
    noise: NoiseSettings = NoiseSettings()
    weight: WeightSettings = WeightSettings()
    set: SetSettings = SetSettings()
    simulation: SimulationSettings = SimulationSettings()

    @property
    def levels_db(self) -> tuple[float, ...]:
        """The levels of this experiment's stimulus set."""
        lombard = self.experiment == "lombard"
        return self.set.lombard_levels_db if lombard else self.set.snr_levels_db

    @property
    def placements(self) -> list[Placement]:
        """Every talker azimuth with every noise azimuth."""
        pairs = product(self.speech.azimuths_deg, self.noise.azimuths_deg)
        return [Placement(*pair) for pair in pairs]

    @property
    def placement(self) -> Placement:
        """The only one, for work that is done on a single scene."""
        for name, source in (("speech", self.speech), ("noise", self.noise)):
            if (count := len(source.azimuths_deg)) > 1:
                raise InputError(
                    f"{name}.azimuth_deg lists {count} azimuths, which only a stimulus set can "
                    "cross. Give one."
                )
        return self.placements[0]

    def at(self, placement: Placement) -> Self:
        """This recipe with one azimuth for each source."""
        speech = self.speech.model_copy(update={"azimuth_deg": placement.talker_deg})
        noise = self.noise.model_copy(update={"azimuth_deg": placement.noise_deg})
        return self.model_copy(update={"speech": speech, "noise": noise})


_PATHS = (("head", "hrir"), ("speech", "path"), ("noise", "path"))


def load_recipe(path: Path | None = None, overrides: Mapping[str, object] | None = None) -> Recipe:
    """Read a TOML recipe, or take the defaults, then apply overrides.

    Overrides go by dotted key, such as "noise.azimuth_deg"; those that are None are passed over.
    Paths in the file are relative to the file. Where there is no such file, a bare name such as
    "calibrated" is that of a recipe in stimuli/recipes.
    """
    settings = _read(_found(path)) if path else {}
    given = {key: value for key, value in (overrides or {}).items() if value is not None}
    for key, value in given.items():
        section, _, name = key.rpartition(".")
        table = settings.setdefault(section, {}) if section else settings
        if isinstance(table, dict):
            table[name] = value
    try:
        return Recipe.model_validate(settings)
    except ValidationError as error:
        problems = (
            f"{path}: {problem}" if path and key not in given else problem
            for key, problem in islice(_problems(error), _PROBLEMS_NAMED)
        )
        raise InputError("\n".join(problems)) from None


def setting_keys() -> list[str]:
    """The dotted key of every setting."""
    keys = []
    for name, value in Recipe().model_dump().items():
        keys += [f"{name}.{key}" for key in value] if isinstance(value, dict) else [name]
    return keys


def _found(path: Path) -> Path:
    if path.is_file():
        return path
    built_in = {file.stem: file for file in sorted(CALIBRATED.parent.glob("*.toml"))}
    if (name := str(path).lower()) not in built_in:
        raise InputError(
            f"{path} is not a file. A recipe is a TOML file, or one of these names: "
            f"{', '.join(built_in)}."
        )
    return built_in[name]


def _read(path: Path) -> dict[str, Any]:
    if path.stat().st_size > RECIPE_LIMIT_MB * 1_000_000:
        raise InputError(f"{path} is larger than {RECIPE_LIMIT_MB} MB, so it is not a recipe.")
    text = decode_text(path.read_bytes(), str(path))
    if _ENDLESS_KEY.search(text):
        raise InputError(f"{path} is not a recipe: it has a key of more than 16 dotted parts.")
    try:
        settings = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = " Put a Windows path in single quotes." if "\\" in text else ""
        raise InputError(f"{path} is not a TOML recipe: {error}.{hint}") from None
    for section, name in _PATHS:
        table = settings.get(section)
        if isinstance(table, dict) and isinstance(value := table.get(name), str) and value:
            named = Path(value)
            table[name] = path.parent / (named.expanduser() if named.parts[:1] == ("~",) else named)
    return settings


def _problems(error: ValidationError) -> Iterator[tuple[str, str]]:
    """(dotted key, sentence) for each wrong setting."""
    known = [*setting_keys(), *Recipe.model_fields]
    reasons: dict[str, list[str]] = {}
    values = {}
    for problem in error.errors():
        place = [str(part) for part in problem["loc"]]
        key = ".".join(place[:2])
        if problem["type"] == "extra_forbidden":
            yield key, f"there is no setting {key!r}.{_suggestion(key, known)}"
            continue
        key = key if key in known else place[0]
        reason = (
            problem["msg"]
            .removeprefix("Value error, ")
            .removeprefix("Input ")
            .removeprefix("Value ")
        )
        if problem["type"] == "model_type":
            reason = f"should be a table, headed [{key}]"
        reasons.setdefault(key, []).append(reason.replace("Tuple ", "").replace("tuple", "list"))
        values[key] = problem["input"]
    for key, found in reasons.items():
        value = "" if isinstance(values[key], dict) else f" ({values[key]!r:.60})"
        yield key, f"{key}{value}: {', or '.join(dict.fromkeys(found))}."


def _suggestion(key: str, known: list[str]) -> str:
    """The same name in another table is the likeliest slip, and a near spelling the next."""
    key = key[:100]
    name = key.lower().rpartition(".")[2]
    moved = [other for other in known if other.rpartition(".")[2] == name]
    close = difflib.get_close_matches(key.lower(), moved or known, n=1, cutoff=0 if moved else 0.6)
    return f" Did you mean {close[0]!r}?" if close else ""
