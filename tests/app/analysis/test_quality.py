from dataclasses import replace
from statistics import stdev

import pytest

from app.analysis.quality import Assessment, Quality
from app.analysis.responses import VISIT, Factor
from tests.support.answers import responses_of

ANCHORS_DEG = (-90, -30, 0, 30, 90)


def measured(anchor_error_deg, repeat_spread_deg, fast_share, flags):
    measures = {"anchor_error_deg": anchor_error_deg, "repeat_spread_deg": repeat_spread_deg}
    return Quality(measures | {"fast_share": fast_share}, flags)


def assess(responses):
    return Assessment.of(responses).volunteers


def answers(volunteer, anchors_deg=(), raw_deg=(), time_s=4.0, source_deg=-60):
    for azimuth_deg, response_deg in zip(ANCHORS_DEG, anchors_deg, strict=False):
        yield volunteer, "ANCHOR", None, None, azimuth_deg, response_deg, time_s
    for response_deg in raw_deg:
        yield volunteer, "RAW", 0, 1, source_deg, response_deg, time_s


def test_each_fault_raises_its_own_flag():
    steady_deg, scattered_deg = [-60, -70, -65, -55, -75, -62], [-90, 0, -60, 40, -10, -80]
    quality = assess(
        responses_of(
            [
                *answers("sound", (-80, -35, 0, 35, 80), steady_deg),
                *answers("swapped", (90, 30, 0, -30, -90), steady_deg),
                *answers("scattered", ANCHORS_DEG, scattered_deg),
                *answers("hasty", ANCHORS_DEG, steady_deg, time_s=0.1),
            ]
        )
    )
    assert quality["sound"] == measured(6.0, pytest.approx(stdev(steady_deg)), 0.0, ())
    assert quality["swapped"].measures["anchor_error_deg"] == 96
    assert quality["swapped"].flags == ("far off on the anchors",)
    assert quality["scattered"].flags == ("inconsistent on repeats",)
    assert quality["hasty"].flags == ("very fast answers",)


def test_the_first_few_answers_raise_no_flag():
    quality = assess(responses_of(answers("new", [90], [-90, 90], time_s=0.1)))
    assert quality["new"] == measured(180.0, pytest.approx(stdev([-90, 90])), 1.0, ())


def test_sources_in_different_places_are_not_spread():
    both = [*answers("a", raw_deg=[-62, -58]), *answers("a", raw_deg=[58, 62], source_deg=60)]
    assert assess(responses_of(both))["a"].measures["repeat_spread_deg"] == pytest.approx(8**0.5)


@pytest.mark.filterwarnings("error")
def test_what_cannot_be_measured_is_none():
    assert assess(responses_of([])) == {}
    bare = responses_of([("a", "RAW", None, None, None, 5, None)])
    assert assess(bare) == {"a": measured(None, None, None, ())}


def test_each_visit_is_judged_by_itself_whatever_it_is_called():
    both = [*answers("a", raw_deg=[-80] * 6), *answers("a", raw_deg=[-20] * 6)]
    visits = {VISIT: Factor.of([None] * 6 + ["retest"] * 6)}
    found = Assessment.of(replace(responses_of(both), columns=visits))
    assert found.visits == {"a": dict.fromkeys(["1", "retest"], measured(None, 0, 0, ()))}
    assert found.volunteers["a"] == measured(None, pytest.approx(stdev([-80, -20] * 6)), 0, ())


def test_any_flag_on_record_stands_once():
    """Such as one that the answers to another task raised."""
    recorded = {("a", "1"): ["very fast answers", "far off on the anchors"]}
    swapped = responses_of(answers("a", ANCHORS_DEG[::-1]))
    assert assess(replace(swapped, flags=recorded))["a"].flags == tuple(recorded["a", "1"])
