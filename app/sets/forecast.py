"""Whether a recipe's set could become a study, known before any sound is made."""

from app.sets.copying import MAX_SOUNDS, MAX_SOUNDS_ON_A_SCREEN
from stimuli.errors import InputError
from stimuli.manifest import METHOD_LIMIT
from stimuli.recipe import Recipe
from stimuli.sets.size import SetSize, set_size


def study_size(recipe: Recipe, processed: int = 0) -> SetSize:
    """The size of the set, with `processed` outside methods. One that no study takes is refused."""
    settings = recipe.set
    for count, what, limit in (
        (len(settings.learning_azimuths_deg), "learning azimuths", MAX_SOUNDS_ON_A_SCREEN),
        (len(settings.training_azimuths_deg), "training azimuths", MAX_SOUNDS_ON_A_SCREEN),
        (len(recipe.methods) + processed, "methods", METHOD_LIMIT),
    ):
        if count > limit:
            raise InputError(f"There are {count:,} {what}; a study's limit is {limit:,}.")
    return set_size(recipe, processed, limit=MAX_SOUNDS)
