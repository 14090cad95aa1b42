"""The same answers give the statistics that a release gave. Later versions may add keys.

A release's corrected.json has what has since been changed on purpose, as commit 98deb3d gave it:

    quality/*/flags, doubts  The report ignored the flags on record, such as a change of device. It
                             also pooled a person's visits, and so flagged some whom the dashboard
                             did not: each visit alone has too few anchors and repeats for a flag.
    unused_columns, doubts   The exports gained volume_db, and `engine` is no part of a design.
    missing/interaction      The sentence was reworded when factors came.

No mean, interval or test is among them.
"""

from copy import deepcopy
from functools import reduce
from operator import getitem

import pytest

from tests.support.released import RELEASES, assert_kept
from tests.upgrade.outputs import statistics

ANALYSES = [
    pytest.param(release, command, id=f"{release.commit} {command}")
    for release in RELEASES
    for command in release.outputs["statistics"]
]


@pytest.mark.slow
@pytest.mark.parametrize(("release", "command"), ANALYSES)
def test_the_statistics_are_the_released_ones(release, command, tmp_path):
    released = deepcopy(release.outputs["statistics"][command])
    del released["version"]
    for place, value in release.read("corrected.json").get(command, {}).items():
        *path, key = place.split("/")
        reduce(getitem, path, released)[key] = value
    assert_kept(released, statistics(release.lay_out(tmp_path / "data", None), command))
