"""How much a recipe asks for, worked out without making a sound."""

from dataclasses import dataclass

from stimuli._session import session_s
from stimuli.errors import InputError
from stimuli.recipe import Recipe

SOUND_LIMIT = 5000


@dataclass(frozen=True)
class SetSize:
    sounds: int
    trials: int
    """The test's, anchors included."""
    minutes: int
    """About how long a volunteer takes, from consent to the last trial."""
    scenes: int
    """Placements times levels times runs. Each method is heard in every one."""

    def __str__(self) -> str:
        trials = "1 trial" if self.trials == 1 else f"{self.trials:,} trials"
        return f"{trials}, about {self.minutes:,} minutes for each volunteer"


def set_size(recipe: Recipe, processed: int = 0, *, limit: int = SOUND_LIMIT) -> SetSize:
    """The size of the set, with `processed` outside methods. Over `limit` sounds are refused."""
    settings = recipe.set
    placements = len(recipe.speech.azimuths_deg) * len(recipe.noise.azimuths_deg)
    scenes = placements * len(recipe.levels_db) * settings.runs
    trials = scenes * (len(recipe.methods) + processed) + len(settings.anchor_azimuths_deg)
    sounds = trials + len(settings.learning_azimuths_deg) + len(settings.training_azimuths_deg)
    if sounds > limit:
        raise InputError(
            f"The recipe asks for {sounds:,} sounds, and the limit is {limit:,}. "
            f"It has {trials:,} trials: use fewer runs, levels, azimuths or methods."
        )
    minutes = round(session_s(trials, recipe.scene.duration_s) / 60)
    return SetSize(sounds, trials, minutes, scenes)
