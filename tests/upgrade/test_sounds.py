"""A released recipe gives the sounds that it gave."""

import numpy as np
import pytest

from stimuli.recipe import load_recipe
from tests.support.released import RELEASES, each_release
from tests.upgrade.sounds import BUNDLED, RECIPES, arithmetic, samples, sounds_of

RECORDED = {release.commit: release.read("recipes.json.gz") for release in RELEASES}
NAMES = [(commit, name) for commit, recorded in RECORDED.items() for name in recorded["recipes"]]


def assert_alike(present, released):
    assert list(present) == list(released)
    # Another processor may round the last of 16 bits the other way.
    np.testing.assert_allclose([*present.values()], [*released.values()], atol=1)


def part(sounds, key):
    return {file: sound[key] for file, sound in sounds.items()}


@pytest.mark.parametrize("name", RECIPES)
def test_a_released_recipe_gives_the_sounds_that_it_gave(name):
    present = samples(name)
    for release in RELEASES:
        assert_alike(present, release.read("sounds.json")[name])


@pytest.mark.slow
@pytest.mark.parametrize(("commit", "name"), NAMES)
def test_bundled_recipes_and_every_method_give_the_same_bytes(commit, name):
    recipe = RECORDED[commit]["recipes"][name]
    present = sounds_of(recipe["text"])
    assert_alike(part(present, "samples"), part(recipe["sounds"], "samples"))
    if arithmetic() == RECORDED[commit]["arithmetic"]:
        assert part(present, "sha256") == part(recipe["sounds"], "sha256")


@each_release
def test_bundled_recipes_are_still_there_and_say_the_same(release, tmp_path):
    for name, recipe in RECORDED[release.commit]["recipes"].items():
        if name.endswith(".toml"):
            (tmp_path / name).write_text(recipe["text"], "utf-8")
            assert load_recipe(BUNDLED / name) == load_recipe(tmp_path / name), name
