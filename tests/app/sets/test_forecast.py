import pytest

from app.sets.forecast import study_size
from stimuli.errors import InputError
from stimuli.recipe import load_recipe

# 4 methods at 5 levels in 99 runs are 1,980 trials, and 20 sounds teach and train.
FULL = {"set.runs": 99, "set.lombard_levels_db": [0, 1, 2, 3, 4], "set.anchor_azimuths_deg": []}
ONE_SCENE = {"set.runs": 1, "set.lombard_levels_db": [0]}


def test_a_study_takes_exactly_its_limit():
    size = study_size(load_recipe(None, FULL))
    assert (size.trials, size.sounds) == (1980, 2000)


@pytest.mark.parametrize(
    ("settings", "processed", "cause"),
    [
        ({"set.runs": 75}, 0, "limit is 2,000.*2,105 trials"),
        (FULL | {"set.anchor_azimuths_deg": [0]}, 0, "2,001 sounds"),
        (FULL, 1, "2,475 trials"),
        ({"set.runs": 100, "noise.azimuth_deg": [-60, 60]}, 0, "limit is 2,000.*5,605 trials"),
        ({"set.learning_azimuths_deg": range(38)}, 0, "38 learning azimuths.*37"),
        ({"set.training_azimuths_deg": range(38)}, 0, "38 training azimuths.*37"),
        (ONE_SCENE, 97, "101 methods.*100"),
    ],
)
def test_what_no_study_would_take_is_refused_from_the_recipe(settings, processed, cause):
    with pytest.raises(InputError, match=cause):
        study_size(load_recipe(None, settings), processed)
