"""What the server's benchmarks share: a server, a crowd in its database, and a line of output."""

import os
import secrets
import subprocess
import sys
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread

import numpy as np
import psutil
from sqlalchemy import insert

from app.protocol.stages import Stage
from app.settings import Settings
from app.store.columns import digest, now
from app.store.models import Answer, Attempt, Kind, Visit, VisitToken
from app.store.studies import find_study
from stimuli.recipe import Recipe
from stimuli.sets import generate_set
from tests.support.postgres import find_programs, running_postgres
from tests.support.server import running_server

DATABASES = ("sqlite", "postgresql")


def report(what, value, unit="", *, under=None, over=None):
    limit = over if under is None else under
    verdict = ""
    if limit is not None:
        holds = value >= limit if under is None else value <= limit
        verdict = f" ({'at least' if under is None else 'at most'} {limit:g}: "
        verdict += "holds)" if holds else "MISSED)"
    decimals = 0 if isinstance(value, int) or value >= 100 else 2
    print(f"  {what}: {value:,.{decimals}f} {unit}".rstrip() + verdict, flush=True)


def chosen(*parts):
    """The functions that the command line names, or else all."""
    return [part for part in parts if part.__name__ in sys.argv] or parts


def on_baseline(code, *arguments):
    """What Python code prints in the checkout that LATERALIZE_BASELINE names; None without one."""
    if not (checkout := os.environ.get("LATERALIZE_BASELINE")):
        return None
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, cwd=checkout, check=True, capture_output=True, text=True).stdout


def peak_memory_mb(pid):
    """A process's highest resident memory so far. Linux only."""
    status = dict(
        line.split(":", 1) for line in Path(f"/proc/{pid}/status").read_text().splitlines()
    )
    return int(status["VmHWM"].split()[0]) * 1024 / 1e6


@contextmanager
def hungriest_child(pid):
    """Yields a list that gathers the peak memory of each process that this one starts."""
    peaks_mb, over = [0], Event()

    def watch():
        while not over.wait(0.2):
            for child in psutil.Process(pid).children():
                with suppress(OSError, KeyError):
                    peaks_mb.append(peak_memory_mb(child.pid))

    watcher = Thread(target=watch)
    watcher.start()
    try:
        yield peaks_mb
    finally:
        over.set()
        watcher.join()


def each_database():
    """For each database named on the command line (default: both), a maker of fresh servers."""
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(TemporaryDirectory()))
        generate_set(Recipe(), scratch / "lombard")
        for database in [name for name in DATABASES if name in sys.argv] or DATABASES:
            print(database, flush=True)
            cluster = database != "sqlite" and stack.enter_context(
                running_postgres(find_programs())
            )

            @contextmanager
            def new_server(cluster=cluster, workers=1):
                url = cluster.new_database() if cluster else None
                data = scratch / secrets.token_hex(4)
                settings = Settings(data=data, database_url=url, workers=workers)
                with running_server(settings, lombard=scratch / "lombard") as server:
                    yield server

            new_server.database = database
            yield new_server


def add_volunteers(lab, count, *, finished):
    """Made-up rows, as after the test or just before it. Returns their session tokens."""
    rng, tokens = np.random.default_rng(0), []
    with lab.database.write() as session:
        study = find_study(session, "lombard")
        catalogue, connection = lab.catalogue(session, study), session.connection()
        for _ in range(count):
            study.real_started += 1
            seed, trials = int(rng.integers(2**62)), len(catalogue.testing) if finished else 0
            volunteer = {
                "study_id": study.id,
                "label": f"v{study.real_started:03}",
                "kind": Kind.REAL,
                "seed": seed,
                "withdrawal_code": secrets.token_hex(8),
                "language": "en",
                "sex": ("female", "male")[seed % 2],
                "consent_version": "sample-1",
                "stage": Stage.DONE if finished else Stage.TESTING,
                "answered": trials,
            }
            key = {"visit_id": connection.scalar(insert(Visit).returning(Visit.id), volunteer)}
            tokens.append(secrets.token_urlsafe(32))
            connection.execute(insert(VisitToken), key | {"digest": digest(tokens[-1])})
            if finished:
                connection.execute(insert(Attempt), [key | row for row in _attempts()])
                connection.execute(
                    insert(Answer), [key | row for row in _answers(catalogue, seed, rng)]
                )
    if not lab.database.file:
        with lab.database.write_connection() as connection:
            connection.exec_driver_sql("ANALYZE")  # As autovacuum would have by now.
    os.sync()  # Or the disk would still be writing all this while the clock runs.
    return tokens


def _attempts():
    for stage, sounds in {"sides": 4, "huggins": 6, "learning": 13, "training": 7}.items():
        key = [0] * sounds
        yield {"stage": stage, "number": 1, "answers": key, "expected": key, "correct": sounds}


def _answers(catalogue, seed, rng):
    for trial, error_deg in enumerate(rng.normal(0, 10, len(catalogue.testing)), start=1):
        sound = catalogue.trial(seed, trial).sounds[0]
        heard_deg = sound.measured["predicted_azimuth_deg"] + error_deg
        yield {
            "trial": trial,
            "stimulus_id": sound.id,
            "response": {"response_deg": round(min(90, max(-90, heard_deg)))},
            "plays": 1,
            "response_time_s": round(4 + abs(float(error_deg)) / 5, 3),
            "answered_at": now(),
        }
