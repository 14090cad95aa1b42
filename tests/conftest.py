import gc
import os
from pathlib import Path

import pytest
from argon2 import PasswordHasher, profiles
from hypothesis import settings
from threadpoolctl import threadpool_limits

from app.store import account
from stimuli.sets import building
from tests.support.needs import unavailable

pytest_plugins = [
    "tests.support.commands",
    "tests.support.labs",
    "tests.support.postgres",
    "tests.support.server",
]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


OTHER_PROCESSES = {"browser", "postgres", "server", "shared_server"}
_FIGURES = []


def pytest_collection_finish():
    """No spinning BLAS threads, and no sweeps through what was imported."""
    threadpool_limits(1)
    gc.set_threshold(50_000)
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test that needs a browser, a server or PostgreSQL is slow without saying so."""
    for item in items:
        values = item.callspec.params.values() if hasattr(item, "callspec") else ()
        if (
            {"browser", "deployment"} & set(item.path.relative_to(Path(__file__).parent).parts)
            or OTHER_PROCESSES & set(item.fixturenames)
            or "postgresql" in (value for value in values if isinstance(value, str))
        ):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def _cheap_password_hashes(monkeypatch):
    """Argon2 is slow on purpose. A server process of a test still hashes at full strength."""
    monkeypatch.setattr(
        account, "PasswordHasher", lambda: PasswordHasher.from_parameters(profiles.CHEAPEST)
    )


@pytest.fixture(autouse=True)
def _one_comparison_figure(monkeypatch):
    """It takes longer than a small set's sounds. The sets of wider fixtures get their own."""
    monkeypatch.setattr(building, "_figure_png", _first_figure)


def _first_figure(recipe, rows, draw=building._figure_png):
    if not _FIGURES:
        _FIGURES.append(draw(recipe, rows))
    return _FIGURES[0]


@pytest.fixture(scope="session")
def test_data():
    """The folder of third-party files: measured heads, real speech and published tables."""
    folder = os.environ.get("LATERALIZE_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        unavailable("LATERALIZE_TEST_DATA does not name the folder of third-party test data")
    return Path(folder).resolve()
