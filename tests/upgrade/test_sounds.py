import json

import numpy as np
import pytest

from tests.support.released import RELEASE
from tests.upgrade.sounds import RECIPES, samples


@pytest.mark.parametrize("name", RECIPES)
def test_a_released_recipe_gives_the_sounds_that_it_gave(name):
    released, present = json.loads((RELEASE / "sounds.json").read_bytes())[name], samples(name)
    assert list(present) == list(released)
    # Another processor may round the last of 16 bits the other way.
    np.testing.assert_allclose([*present.values()], [*released.values()], atol=1)
