"""Stimulus sets, and labs with studies on them."""

import shutil
from functools import partial

import pytest
from fastapi.testclient import TestClient

from app.factory import create_app
from app.lab.installation import open_lab
from app.lab.studies import FIRST_STUDIES, SetSource, create_study, made_fact
from app.protocol.options import StudyOptions, StudyState
from app.settings import Settings
from app.store import studies
from app.store.models import Fact
from stimuli.manifest import read_manifest, write_manifest
from stimuli.recipe import CALIBRATED, load_recipe
from stimuli.sets import generate_set
from tests.support.dashboard import Experimenter
from tests.support.volunteer import ScriptedVolunteer

SMALL_TRIALS = 14


def write_small_set(full_set, folder):
    """All the learning and training, but only 14 trials: 4 methods at 3 levels, and 2 anchors."""
    kept = [
        row
        for row in read_manifest(full_set / "manifest.csv")
        if row.stage != "testing"
        or (row.method == "ANCHOR" and abs(row.azimuth_deg) == 90)
        or (row.method != "ANCHOR" and row.run == 1 and row.level_db in (0, 15, 30))
    ]
    for row in kept:
        (folder / row.file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(full_set / row.file, folder / row.file)
    write_manifest(folder / "manifest.csv", kept)
    return folder


def open_studies(lab, **sets):
    """Open a study on each set, and keep `serve` from generating its own two."""
    for name, folder in sets.items():
        create_study(lab, name, SetSource(folder), StudyOptions())
        configure(lab, name, state="open")
    with lab.database.write() as session:
        for name in FIRST_STUDIES:
            session.merge(Fact(name=made_fact(name), value="yes"))


def configure(lab, name, state=None, **options):
    with lab.database.write() as session:
        study = studies.find_study(session, name, lock=True)
        studies.edit_study(session, study, options)
        if state:
            studies.set_state(session, study, StudyState(state))


@pytest.fixture(scope="session")
def lombard_set(tmp_path_factory):
    """A new installation's first set, generated once. Copy it before changing it."""
    folder = tmp_path_factory.mktemp("sets") / "lombard"
    generate_set(load_recipe(CALIBRATED), folder)
    return folder


@pytest.fixture(scope="session")
def small_set(lombard_set, tmp_path_factory):
    return write_small_set(lombard_set, tmp_path_factory.mktemp("small"))


@pytest.fixture(scope="session")
def prepared_labs():
    """By database, the settings of a lab to copy: migrating and taking a set in are slow."""
    return {}


@pytest.fixture
def lab(request, database_url, small_set, tmp_path, tmp_path_factory, prepared_labs):
    """On each database in turn, a lab with the open study `small`."""
    postgres = request.getfixturevalue("postgres") if database_url else None
    if postgres not in prepared_labs:
        url = postgres and postgres.new_database()
        original = Settings(data=tmp_path_factory.mktemp("prepared"), database_url=url)
        with open_lab(original, create=True) as lab:
            open_studies(lab, small=small_set)
        prepared_labs[postgres] = original
    original = prepared_labs[postgres]
    shutil.copytree(original.data, tmp_path / "data")
    if postgres:
        postgres.copy(original.database_url, database_url)
    with open_lab(Settings(data=tmp_path / "data", database_url=database_url)) as lab:
        yield lab


@pytest.fixture
def client(lab):
    """An in-process client of an application on `lab`'s data."""
    with TestClient(create_app(lab.settings), follow_redirects=False) as client:
        yield client


@pytest.fixture
def volunteer(client, lab):
    """Makes scripted volunteers of `small`, who have not started yet."""
    return partial(ScriptedVolunteer, client, lab)


@pytest.fixture
def experimenter(client, lab):
    return Experimenter(client, lab)
