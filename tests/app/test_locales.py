"""Every catalogue translates every message of the volunteer's pages."""

import re

import pytest
from babel.messages.frontend import CommandLineInterface
from babel.messages.pofile import read_po

from app.resources import LOCALES, TEMPLATES
from app.web import languages

PLACEHOLDERS_AND_MARKUP = re.compile(r"\{\w*\}?|%(?:\(\w+\)\w)?|[<>]")


def messages_of(path):
    with path.open("rb") as file:
        return {message.id: message for message in read_po(file) if message.id}


@pytest.fixture(scope="module")
def source_messages(tmp_path_factory):
    """By the command in docs/languages.md."""
    template = tmp_path_factory.mktemp("locales") / "messages.pot"
    folders = [TEMPLATES / "volunteer", TEMPLATES / "tasks"]
    arguments = ["-F", LOCALES / "babel.cfg", "-o", template, *folders]
    CommandLineInterface().run(["pybabel", "--quiet", "extract", *map(str, arguments)])
    return messages_of(template)


@pytest.mark.parametrize("path", sorted(LOCALES.glob("*.po")), ids=lambda path: path.stem)
def test_a_catalogue_is_complete_and_keeps_the_placeholders(path, source_messages):
    translated = messages_of(path)
    assert "Where is the noise?" in source_messages
    assert translated.keys() == source_messages.keys()
    for source, message in translated.items():
        english, texts = (
            (source[-1], message.string) if message.pluralizable else (source, [message.string])
        )
        assert not message.fuzzy, english
        for text in texts:
            assert text, english
            found, wanted = (
                sorted(PLACEHOLDERS_AND_MARKUP.findall(each)) for each in (text, english)
            )
            assert found == wanted, english


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_catalogue_reads_as_any_editor_saves_it(encoding, tmp_path, monkeypatch):
    text = (LOCALES / "pt_BR.po").read_text("utf-8")
    (tmp_path / "pt_PT.po").write_text(text, encoding, errors="replace", newline="\r\n")
    monkeypatch.setattr(languages, "LOCALES", tmp_path)
    catalogue = languages.translations.__wrapped__("pt-PT")
    assert catalogue.gettext("Where is the noise?") == "Onde está o ruído?"
