"""A lab's own consent, questions, words, visits and volume, as the volunteer meets them."""

from urllib.parse import urlencode

import numpy as np
import pytest
from playwright.sync_api import expect

from app.store.models import Answer, DeviceChange, Visit
from app.store.studies import find_study
from tests.support.accessibility import assert_accessible
from tests.support.browser_volunteer import PHONE, BrowserVolunteer
from tests.support.protocols import personal_link

CONSENT = """# Purpose
We study **hearing**. See the [full sheet](https://example.org/sheet). <b>x</b>

- First point
- Second point

| Visit | Minutes |
|---|---|
| 1 | 30 |

אני מסכים להשתתף במחקר."""
BOXES = [
    {"name": "adult", "text": "I am 18 or older"},
    {"name": "share", "text": "My answers may be shared", "required": False},
    {"name": "contact", "text": "מותר ליצור איתי קשר", "required": False},
]
AID = {
    "name": "aid",
    "kind": "choice",
    "text": "Do you wear a <hearing> aid?",
    "choices": ["no", "yes", "an implant"],
    "screen_out": ["an implant"],
    "once": True,
    "translations": {"pt-BR": {"text": "Usa aparelho?", "choices": ["não", "sim", "implante"]}},
}
QUESTIONS = [
    AID,
    {"name": "years", "kind": "number", "text": "Years of music", "minimum": 0, "maximum": 90},
    {"name": "submit", "kind": "choice", "text": "באיזו יד אתה כותב?", "required": False}
    | {"choices": ["ימין", "שמאל"]},
    {"name": "effort", "kind": "scale", "text": "How hard was it?", "when": "after"}
    | {"minimum": 0, "maximum": 10, "low_label": "Easy", "high_label": "Hard"},
    {"name": "remarks", "kind": "text", "text": "Any remarks?", "when": "after"},
]


@pytest.fixture
def page(new_page):
    """At a phone's width, where targets are smallest."""
    return new_page(viewport=PHONE["viewport"])


def direction(element):
    return element.evaluate("element => getComputedStyle(element).direction")


def test_consent_in_markdown_with_boxes_to_tick(volunteer, page, site):
    site.configure(title="מחקר שמיעה", consent=CONSENT, consent_boxes=BOXES, contact="ד״ר כהן")
    volunteer.open()
    expect(page.get_by_role("heading", name="Purpose")).to_be_visible()
    expect(page.get_by_role("link", name="full sheet")).to_have_attribute("target", "_blank")
    volunteer.reads("<b>x</b>")
    assert direction(page.get_by_text("We study")) == "ltr"
    for hebrew in ("מחקר שמיעה", "אני מסכים", "מותר ליצור", "ד״ר כהן"):
        assert direction(page.locator("main").get_by_text(hebrew)) == "rtl"
    assert_accessible(page)

    page.get_by_label("My answers may be shared").check()
    volunteer.press("I agree, start")
    expect(page.get_by_label("I am 18")).to_be_focused()
    page.keyboard.press("Space")
    page.keyboard.press("Enter")
    assert page.evaluate("localStorage.length") == 0
    volunteer.consent()
    assert site.rows(Visit)[0].ticks == {"adult": True, "share": True, "contact": False}


def test_questions_before_and_after_the_test(volunteer, page, site):
    site.configure(questions=QUESTIONS)
    volunteer.open()
    volunteer.consent()
    volunteer.about()
    volunteer.sees("A few questions")
    volunteer.reads("Do you wear a <hearing> aid?")
    assert direction(page.get_by_role("group", name="באיזו יד")) == "rtl"
    page.get_by_label("yes").check()
    page.get_by_label("שמאל").check()
    page.get_by_label("Prefer not to say").check()
    page.get_by_label("Years of music").fill("91")
    volunteer.press("Continue")
    expect(page.get_by_label("Years of music")).to_be_focused()
    assert_accessible(page)
    page.get_by_label("Years of music").fill("2.5")
    volunteer.press("Continue")
    volunteer.volume()
    volunteer.sees("Which ear is the sound in?")

    volunteer.wait_for_downloads()
    volunteer.behind_the_page(lambda it: [it.reach("testing").answer(n, 0) for n in range(1, 14)])
    volunteer.resume()
    volunteer.trial(14)
    volunteer.sees("A few last questions")
    page.get_by_label("0 Easy").check()
    page.get_by_label("Any remarks?").fill("  \n")
    volunteer.press("Continue")
    expect(page.get_by_label("Any remarks?")).to_be_focused()
    assert_accessible(page)
    page.get_by_label("Any remarks?").fill("Fine,\n007")
    volunteer.press("Continue")
    volunteer.sees("Thank you")
    replies = {"aid": "yes", "years": 2.5, "submit": None, "effort": 0, "remarks": "Fine,\n007"}
    assert site.rows(Visit)[0].replies == replies


def test_a_translated_answer_screens_out_without_blaming_the_sound(volunteer, page, site):
    texts = {"title": "Estudo de audição", "consent": "Eu **concordo**."}
    site.configure(consent="I agree.", questions=[AID], translations={"pt-BR": texts})
    volunteer.open("?lang=pt-BR")
    volunteer.sees("Estudo de audição")
    expect(page.locator("main strong")).to_have_text("concordo")
    volunteer.press("Concordo, começar")
    page.get_by_label("Não", exact=True).check()
    volunteer.press("Continuar")
    page.get_by_label("implante").check()
    volunteer.press("Continuar")
    volunteer.sees("Agradecemos o seu interesse")
    assert_accessible(page)
    assert site.rows(Visit)[0].replies == {"aid": "an implant"}


@pytest.mark.parametrize("hours", [0, 48])
def test_one_link_opens_each_visit_when_it_is_due(volunteer, page, site, hours):
    site.configure(recruiting="personal", visits=2, hours_between_visits=hours, questions=QUESTIONS)
    volunteer.open("?" + urlencode(personal_link(site.server.lab, study=site.name)))
    volunteer.reads("Visit 1 of 2")
    volunteer.consent()
    volunteer.behind_the_page(lambda it: it.reach("questions_after"))
    volunteer.resume()
    page.get_by_label("10 Hard").check()
    page.get_by_label("Any remarks?").fill("None")
    volunteer.press("Continue")
    volunteer.reads("That was visit 1 of 2")
    expect(page.get_by_text("You can start it from")).to_be_visible(visible=hours > 0)

    page.reload()
    if hours:
        volunteer.reads("You can start it from")
        assert_accessible(page)
        return
    volunteer.reads("Visit 2 of 2")
    volunteer.press("I agree, start")
    volunteer.sees("A few questions")
    expect(page.get_by_text("hearing> aid")).to_have_count(0)
    page.get_by_label("Years of music").fill("3")
    volunteer.press("Continue")
    volunteer.sees("Set a comfortable volume")
    first, second = site.rows(Visit)
    assert (second.label, second.number, second.replies["years"]) == (first.label, 2, 3)


def test_the_second_question_starts_unset_and_must_be_answered(volunteer, page, site):
    site.configure(ask_image=True)
    volunteer.skip_to_trials()
    volunteer.play()
    volunteer.point(-20)
    volunteer.reads("Choose how it sounded.")
    expect(volunteer.button("Confirm")).to_be_disabled()
    page.keyboard.press("3")
    page.keyboard.press("ArrowLeft")
    assert_accessible(page)
    page.keyboard.press("Enter")

    volunteer.sees_trial(2)
    expect(page.get_by_role("radio", checked=True)).to_have_count(0)
    volunteer.play()
    volunteer.point(30)
    page.get_by_label("Spread out").check()
    # With an option in focus, the arrows are its own, and leave the pointer alone.
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    volunteer.sees_trial(3)
    expect(volunteer.sign).to_have_text("Saved")
    answers = [
        (answer.response["response_deg"], answer.response.get("image"))
        for answer in site.rows(Answer)
    ]
    assert answers == [(-21, "two"), (30, "one")]


def test_a_page_opened_before_the_second_question_was_added_takes_no_answer_without_it(
    volunteer, site, expected_errors
):
    expected_errors.extend(["This page is out of date", "status of 409"])
    volunteer.open()
    site.configure(ask_image=True)
    volunteer.consent()
    volunteer.behind_the_page(lambda it: it.reach("testing"))
    volunteer.about()
    volunteer.recheck()
    volunteer.press("Begin")
    volunteer.press("Reload")
    volunteer.press("Continue")
    volunteer.press("Begin")
    volunteer.reads("How did it sound?")


def test_a_fixed_volume_and_its_calibration_tone(page, site):
    site.configure(fixed_volume_db=-12)
    page.add_init_script("globalThis.deviceRateHz = 44100")
    volunteer = BrowserVolunteer(page, site)
    volunteer.open()
    volunteer.reads("The volume is set for you")
    volunteer.consent()
    volunteer.about()
    volunteer.sees("Check the sound")
    expect(page.get_by_role("slider")).to_have_count(0)
    page.get_by_text("For the experimenter").click()
    assert_accessible(page)
    volunteer.set_speed(1)
    volunteer.play("Play the calibration tone", until="started")
    page.evaluate("ears.sounded(1)")
    volunteer.press("Stop")
    volunteer.wait_for_silence()
    with site.server.lab.database.read() as session:
        level_dbfs = site.server.lab.catalogue(session, find_study(session, site.name)).level_dbfs
    for ear in volunteer.last_heard:
        tone = ear[:4410]
        assert 20 * np.log10(tone.std()) == pytest.approx(level_dbfs - 12, abs=0.05)
        assert 10 * np.argmax(np.abs(np.fft.rfft(tone))) == 1000
    expect(volunteer.button("Continue")).to_be_disabled()

    def check_the_sound():
        volunteer.sees("Check the sound")
        volunteer.play(until="started")
        volunteer.press("Continue")
        volunteer.sees("Which ear is the sound in?")

    check_the_sound()
    with page.expect_response("**/session/devices/*"):
        volunteer.press("Sound check")
        check_the_sound()
    for row in (*site.rows(Visit), site.rows(DeviceChange)[0]):
        assert (row.engine, row.volume_db) == ("blink", -12)


@pytest.mark.parametrize(
    ("options", "question"),
    [
        ({"sound_word": "talker"}, "Where is the talker?"),
        ({"sound_word": "sound"}, "Where is the sound?"),
        ({"sound_word": "<b>bell"}, "Where is the <b>bell?"),
        ({"sound_word": "talker", "trial_question": "Who is {number}?"}, "Who is {number}?"),
    ],
)
def test_the_studys_word_is_on_every_screen(volunteer, page, site, options, question):
    site.configure(**options)
    volunteer.open()
    volunteer.sees(question)
    texts = page.locator("template").evaluate_all(
        "all => Object.fromEntries(all.map(({id, content}) => [id, content.textContent]))"
    )
    assert question in texts["screen-localisation.trial"]
    # The Huggins check is made of noise, whatever the study is about.
    assert {name for name, text in texts.items() if "noise" in text} == {
        "screen-huggins-introduction",
        "screen-huggins",
    }
