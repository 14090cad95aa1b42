"""What a volunteer types is read as they meant it, and is not lost."""

import pytest
from playwright.sync_api import expect

from app.store.models import Visit
from tests.support.accessibility import assert_accessible
from tests.support.protocols import BOXES

SLEEP = {"name": "sleep", "kind": "number", "text": "Sono", "minimum": 3, "maximum": 12.5}
NOTE = {"name": "note", "kind": "text", "text": "Nota"}
BLOCK_STORAGE = """Object.defineProperty(window, "localStorage", {
    get() { throw new DOMException("Blocked", "SecurityError") }
})"""
READ_NUMBERS = """async ([texts, language]) => {
    const address = new URL("number.js", document.querySelector("[src$='/boot.js']").src);
    const { readNumber } = await import(address);
    return texts.map((text) => readNumber(text, language)).map((n) => Number.isNaN(n) ? null : n);
}"""


def test_a_comma_or_a_point_is_the_decimal_mark_unless_it_could_be_thousands(volunteer, page):
    either = {"7,5": 7.5, "7.5": 7.5, " -0,250 ": -0.25, "−3": -3, ",5": 0.5, "+8.": 8, "７": 7}
    either |= dict.fromkeys(["1.234,5", "1,234.5", "1 000", "7,5 h", "0x10", "1e3", "-", "7-8"])
    volunteer.open()
    for language, own in [
        ("en", {"1.500": 1.5, "1,500": None}),
        ("pt-BR", {"1.500": None, "1,500": 1.5}),
    ]:
        numbers = either | own
        assert page.evaluate(READ_NUMBERS, [list(numbers), language]) == list(numbers.values())


def test_the_portuguese_page_in_an_english_browser(volunteer, page, site):
    def is_prompted(*prompts):
        expect(page.locator("main").get_by_role("alert")).to_have_text(list(prompts))

    site.configure(consent_boxes=BOXES, questions=[SLEEP, NOTE])
    volunteer.open("?lang=pt-BR")
    volunteer.press("Concordo, começar")
    is_prompted("Marque esta caixa se quiser participar.")
    page.get_by_label("I am 18").check()
    volunteer.press("Concordo, começar")

    page.get_by_label("Idade").press_sequentially("3,4")
    volunteer.press("Continuar")
    is_prompted("Digite um número inteiro.", "Escolha uma resposta.")
    assert_accessible(page)
    page.get_by_label("Idade").fill("34")
    page.get_by_label("Não", exact=True).check()
    is_prompted()
    volunteer.press("Continuar")

    for typed, prompt in [
        ("2,5", "Digite 3 ou mais."),
        ("13", "Digite 12,5 ou menos."),
        ("sete", "Digite um número como 1234,5, sem separador de milhares."),
    ]:
        page.get_by_label("Sono").fill(typed)
        page.keyboard.press("Enter")
        is_prompted(prompt, "Preencha este campo.")
    page.get_by_label("Sono").fill("7,5")
    page.get_by_label("Nota").fill("Nada")
    volunteer.press("Continuar")
    volunteer.reads("Desative o áudio espacial")
    (row,) = site.rows(Visit)
    assert (row.age, row.replies) == (34, {"sleep": 7.5, "note": "Nada"})


@pytest.mark.parametrize("storage", ["works", "is blocked"])
def test_a_change_of_language_or_a_reload_loses_nothing(volunteer, page, site, storage):
    if storage == "is blocked":
        page.add_init_script(BLOCK_STORAGE)
    site.configure(consent_boxes=BOXES, questions=[SLEEP, NOTE])
    volunteer.open()
    page.get_by_label("I am 18").check()
    page.get_by_role("link", name="Português").click()
    volunteer.press("Concordo, começar")

    page.get_by_label("Idade").fill("34")
    page.get_by_label("Sim", exact=True).check()
    page.locator("textarea").fill("Zumbido")
    page.get_by_role("link", name="English").click()
    volunteer.sees("Welcome back")
    volunteer.press("Continue")
    expect(page.get_by_label("Tell us more")).to_be_visible()
    volunteer.press("Continue")

    page.get_by_label("Sono").fill("7,5")
    page.get_by_label("Nota").fill("Half a sente")
    volunteer.resume()
    volunteer.sees("A few questions")
    volunteer.press("Continue")
    volunteer.sees("Set a comfortable volume")
    (row,) = site.rows(Visit)
    assert row.ticks == {"adult": True, "recontact": False}
    assert (row.age, row.hearing_loss, row.hearing_note) == (34, "yes", "Zumbido")
    assert row.replies == {"sleep": 7.5, "note": "Half a sente"}
    assert "sente" not in str([page.context.storage_state(), page.evaluate("history.state")])


def test_a_typed_withdrawal_code_outlives_a_change_of_language(page, site):
    page.goto(f"{site.url}/withdraw")
    page.get_by_label("Your withdrawal code").fill("ABCD-EF")
    page.get_by_role("link", name="Português").click()
    expect(page.get_by_label("Seu código")).to_have_value("ABCD-EF")
