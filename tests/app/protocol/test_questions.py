import pytest
from pydantic import ValidationError

from app.protocol.options import StudyOptions
from app.protocol.questions import Question
from app.protocol.refusals import Refusal
from tests.support.protocols import BOXES, QUESTIONS

AID, SLEEP, EFFORT, REMARKS = QUESTIONS


@pytest.mark.parametrize(
    ("question", "taken", "refused"),
    [
        (AID, {"no": "no"}, ["No", "não", 0, "", None]),
        (SLEEP, {0: 0, 7.5: 7.5, 24.0: 24}, [-0.1, 24.1, "7", None]),
        (EFFORT, {1: 1, 5.0: 5}, [0, 6, 2.5, "3"]),
        (REMARKS, {" fine ": "fine", " ": None, None: None}, [3]),
    ],
)
def test_each_kind_takes_its_own_answers(question, taken, refused):
    question = Question(**question)
    assert [repr(question.checked(reply)) for reply in taken] == list(map(repr, taken.values()))
    for reply in refused:
        with pytest.raises(Refusal, match=question.name):
            question.checked(reply)


def test_the_limits_of_a_screening_are_admitted():
    question = Question(**SLEEP, screen_out_below="4,5", screen_out_above=12)
    assert [question.screens_out(hours) for hours in (0, 4.4, 4.5, 12, 13)] == [1, 1, 0, 0, 1]


@pytest.mark.parametrize(
    ("question", "message"),
    [
        (AID | {"name": "1st"}, "a letter first"),
        (AID | {"text": " "}, "needs its text"),
        (AID | {"choices": ["no", "no", "implant"]}, "same choice twice"),
        (AID | {"choices": ["no", "implant"]}, "2 choices in pt-BR"),
        (AID | {"screen_out": ["Implant"]}, "not one of its choices"),
        (AID | {"screen_out": AID["choices"]}, "every answer"),
        (AID | {"required": False}, "only a required question"),
        (AID | {"when": "after"}, "before the test"),
        (SLEEP | {"screen_out_below": 25}, "every answer"),
        (SLEEP | {"minimum": 25}, "above its maximum"),
        (SLEEP | {"maximum": "nan"}, "finite"),
        (EFFORT | {"maximum": 100}, "2 to 11"),
        (REMARKS | {"screen_out_below": 0}, "has no screen_out_below"),
    ],
)
def test_a_question_that_cannot_work_is_refused(question, message):
    with pytest.raises(ValidationError, match=message):
        Question(**question)


def test_a_translation_falls_back_to_the_main_text():
    options = StudyOptions(title="Ears", consent="Ours", translations={"pt-BR": {"title": "Oi"}})
    assert (options.texts("pt-BR").title, options.texts("pt-BR").consent) == ("Oi", "Ours")
    assert options.texts("en").title == "Ears"


def test_the_consents_version_covers_its_boxes_and_translations():
    def version(**options):
        return StudyOptions(**options).consent_version

    assert version(consent="abc") == "ba7816bf8f01"  # SHA-256's own test vector.
    assert version(consent="abc", translations={"en": {"title": "x"}}) == "ba7816bf8f01"
    versions = [
        version(),
        version(consent_boxes=BOXES),
        version(consent="abc", consent_boxes=BOXES),
        version(consent="abc", consent_boxes=[BOXES[0], BOXES[1] | {"required": True}]),
        version(consent="abc", translations={"pt-BR": {"consent": "x"}}),
    ]
    assert len({*versions, "ba7816bf8f01"}) == 6
