import re
from pathlib import Path

import pytest

from app.store.models import Invitation, Study, Visit
from tests.support.snapshot import snapshot, stored

MANUAL = Path(__file__).parents[3] / "docs/protocol.md"


@pytest.fixture
def study(lateralize, lab):
    return lambda *arguments: lateralize("study", *arguments, settings=lab.settings)


def test_the_manuals_protocol_is_taken_and_can_be_given_back(study, volunteer, lab, tmp_path):
    file = tmp_path / "protocol.toml"
    file.write_text(
        "\n".join(re.findall(r"```toml\n(.*?)```", MANUAL.read_text("utf-8"), re.S)), "utf-16"
    )
    ran = study("edit", "small", f"questions=@{file}", f"consent-boxes=@{file}", "title.pt_br=Oi")
    assert "title.pt-BR = Oi" in ran.out
    before = snapshot(lab)
    again = study("edit", "small", *(line.replace(" = ", "=", 1) for line in ran.out.splitlines()))
    assert (again.status, snapshot(lab)) == (0, before)

    volunteer().reach("done")
    shown = study("volunteer", "small", "v001").out
    assert ("q_device = none" in shown, "consent_recontact = False" in shown) == (True, True)


def test_mistakes_in_a_protocol_are_named(study):
    for change, message in {
        "consent.de=Text": "no language 'de', only en, pt-BR",
        "visits.en=2": "Only these have translations",
        "visits=2": "need personal links",
        "fixed_volume_db=6": "between -60 and 0",
        "questions=What?": "neither TOML nor a JSON list",
        "questions=" + "a." * 20_000 + "a=1": "more than 300 dots",
        "questions=[[question]]": "headed [[questions]]",
        'questions=[{"name": "hand", "kind": "choice", "text": "?"}]': "hand: needs at least two",
        'questions=[{"kind": "text", "text": "?"}]': "number 1: name: Field required",
    }.items():
        ran = study("edit", "small", change)
        assert (ran.status, message in ran.err) == (1, True), ran.err


def test_opening_warns_and_opens_and_discarding_thaws(study, volunteer, lab):
    study("state", "small", "draft")
    ran = study("state", "small", "open")
    assert (ran.status, "sample text" in ran.err, "no contact" in ran.err) == (0, True, True)
    volunteer().start().raise_for_status()
    assert "discarded: 1." in study("discard-empty", "small").out
    assert (stored(lab, Visit), stored(lab, Study)[0].frozen_at) == ([], None)


def test_links_come_from_a_list_and_no_output_replaces_the_database(
    study, volunteer, lab, tmp_path
):
    (tmp_path / "people.csv").write_text("participant,group\nP01,NH\nP02,HI\n")
    ran = study(
        "links", "small", "--participants", tmp_path / "people.csv", "--out", tmp_path / "l"
    )
    _, link, *rest = ran.out.splitlines()[-1].split()
    assert (rest, link in (tmp_path / "l").read_text("utf-8")) == (["unused", "P02", "HI"], True)
    study("links", "small", "--remove", link)
    assert [row.participant for row in stored(lab, Invitation)] == ["P01"]

    volunteer().start()
    before, database = snapshot(lab), lab.settings.data / "lateralize.sqlite3"
    for arguments in [
        ("links", "small", "--add", "1", "--qr"),
        ("links", "small", "--out"),
        ("calibration", "small", "--out"),
        ("volunteer", "small", "v001", "--figure"),
    ]:
        assert "own database" in study(*arguments, database).err
    assert snapshot(lab) == before
