"""How much a recipe asks for, worked out without making a sound."""

from dataclasses import dataclass

from stimuli.errors import InputError
from stimuli.recipe import Recipe

SOUND_LIMIT = 5000

# An allowance for pointing and confirming, after a sound has played once.
_ANSWER_S = 4.0


@dataclass(frozen=True)
class SetSize:
    sounds: int
    trials: int
    """The test's, anchors included."""
    minutes: int
    """About how long the trials take a volunteer."""
    scenes: int
    """Placements times levels times runs. Each method is heard in every one."""

    def __str__(self) -> str:
        minutes = "a minute" if self.minutes == 1 else f"{self.minutes:,} minutes"
        return f"{self.trials:,} trials, about {minutes} for each volunteer"


def set_size(recipe: Recipe, processed: int = 0) -> SetSize:
    """The size of the set, with `processed` outside methods. Too large a one is refused."""
    settings = recipe.set
    placements = len(recipe.speech.azimuths_deg) * len(recipe.noise.azimuths_deg)
    scenes = placements * len(recipe.levels_db) * settings.runs
    trials = scenes * (len(recipe.methods) + processed) + len(settings.anchor_azimuths_deg)
    sounds = trials + len(settings.learning_azimuths_deg) + len(settings.training_azimuths_deg)
    if sounds > SOUND_LIMIT:
        raise InputError(
            f"The recipe asks for {sounds:,} sounds, and the limit is {SOUND_LIMIT:,}. "
            "Use fewer runs, levels, azimuths or methods."
        )
    minutes = max(round(trials * (recipe.scene.duration_s + _ANSWER_S) / 60), 1)
    return SetSize(sounds, trials, minutes, scenes)
