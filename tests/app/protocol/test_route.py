import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocol.catalogue import Catalogue, Sound
from app.protocol.options import StudyOptions
from app.protocol.route import STAGES, Route
from app.protocol.stages import FINAL_STAGES, HeadphoneCheck, Stage, Step


def route_of(check, stop_on_failed_check, practice=("learning", "training")):
    sounds = [
        Sound(1, 1, "a.wav", stage, "RAW", 0, 1, 0, "", {}) for stage in (*practice, "testing")
    ]
    options = StudyOptions(headphone_check=check, stop_on_failed_check=stop_on_failed_check)
    return Route(options, Catalogue(1, "set", 16_000, 1, 16, -26, {}, tuple(sounds)))


def walk(route, failing=()):
    """The (stage, attempt) pairs met by someone who always fails at `failing`."""
    position, met = Step(Stage.ABOUT), []
    while position.stage not in FINAL_STAGES:
        met.append(f"{position.stage}{position.attempt}")
        position = route.after(position, "failed" if position.stage in failing else None)
    return " ".join([*met, position.stage])


@pytest.mark.parametrize(
    ("check", "checks"),
    [
        ("none", ""),
        ("huggins", "huggins1 "),
        ("antiphase", "antiphase1 "),
        ("both", "huggins1 antiphase1 "),
    ],
)
def test_a_study_picks_its_checks(check, checks):
    route = route_of(HeadphoneCheck(check), stop_on_failed_check=True)
    assert walk(route) == f"about1 volume1 sides1 {checks}learning1 training1 testing1 done"


def test_a_miss_returns_to_learning_and_the_third_goes_on():
    assert walk(route_of(HeadphoneCheck.NONE, True), {"training"}).endswith(
        "sides1 learning1 training1 learning2 training2 learning3 training3 testing1 done"
    )


@pytest.mark.parametrize(
    ("stop", "ending"), [(True, "screened_out"), (False, "learning1 training1 testing1 done")]
)
def test_a_check_failed_twice_stops_or_flags(stop, ending):
    way = walk(route_of(HeadphoneCheck.HUGGINS, stop), {Stage.HUGGINS})
    assert way.endswith(f"sides1 huggins1 huggins2 {ending}")


def test_nobody_is_tested_with_the_sides_wrong():
    assert walk(route_of(HeadphoneCheck.NONE, False), {Stage.SIDES}).endswith(
        "sides10 screened_out"
    )


@given(
    st.builds(
        route_of,
        st.from_type(HeadphoneCheck),
        st.booleans(),
        st.sets(st.sampled_from(["learning", "training"])),
    ),
    st.sets(st.sampled_from(["sides", "huggins", "antiphase", "training"])),
)
def test_every_way_ends_and_repeats_no_attempt(route, failing):
    way = walk(route, failing).split()
    assert len(way) == len(set(way))
    if way[-1] == "done":
        assert {step.rstrip("0123456789") for step in way} == set(filter(route.has, STAGES)) - {
            "screened_out"
        }
