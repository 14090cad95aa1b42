"""A setting is declared once: its storage, its field in the form and its freezing follow."""

import re
from pathlib import Path

import pytest
from sqlalchemy import JSON, type_coerce, update

from app.protocol.options import SETTINGS, StudyOptions
from app.store.models import Study
from stimuli.errors import InputError
from tests.support.labs import configure
from tests.support.snapshot import stored

MANUAL = (Path(__file__).parents[3] / "docs" / "studies.md").read_text("utf-8")


def store_options(lab, options):
    with lab.database.write() as session:
        session.execute(update(Study).values(options=type_coerce(options, JSON)))


def test_the_manual_says_of_each_setting_whether_it_freezes():
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\|( yes | )\|", MANUAL, re.MULTILINE)
    assert {name: cell == " yes " for name, cell in rows} == {
        name: setting.freezes for name, setting in SETTINGS.items()
    }
    assert StudyOptions.model_fields.keys() - SETTINGS.keys() == {"translations"}


def test_the_form_has_each_setting_and_disables_those_that_froze(experimenter, volunteer, lab):
    configure(lab, "small", text_format="plain")
    volunteer().start()
    page = experimenter.get("/studies/small/settings").text
    fields = dict(re.findall(r'<(?:input|select|textarea) +id="([\w.-]+)"([^>]*)>', page))
    for name, setting in SETTINGS.items():
        if setting.section:
            assert ("disabled" in fields[name]) == setting.freezes, name
    assert ["disabled" in fields[name] for name in ("consent.pt-BR", "title.pt-BR")] == [
        True,
        False,
    ]
    assert 'min="-60" max="0"' in fields["fixed_volume_db"]


def test_a_study_stored_without_a_setting_has_its_default(lab):
    store_options(lab, {"title": "Ears"})
    assert stored(lab, Study)[0].options == StudyOptions(title="Ears", rest_every=30)


def test_a_setting_of_a_later_version_is_not_silently_ignored(lab):
    store_options(lab, {"loudspeakers": 8})
    with pytest.raises(InputError, match="loudspeakers, of a newer Lateralize"):
        stored(lab, Study)
