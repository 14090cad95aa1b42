"""A pilot during which the server is killed again and again."""

import asyncio
import random
import time
from concurrent.futures import ThreadPoolExecutor
from threading import Condition

from sqlalchemy import select

from app.pilot import run_pilot
from app.store.models import Answer, Visit


def pilot_through_kills(server, study, volunteers, kills, last_outage_s=0):
    """Returns the pilot's outcome, the kills that fell inside it, and the stored answers.

    The kills are spread over the answers, not over time, so that each hits saves in flight.
    """
    moved, share_done = Condition(), 0.0

    def progress(done, total):
        nonlocal share_done
        with moved:
            share_done = done / total
            moved.notify()

    def pilot():
        try:
            return asyncio.run(run_pilot(f"{server.url}/s/{study}", volunteers, progress=progress))
        finally:
            progress(1, 1)

    rng, killed = random.Random(0), 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(pilot)
        for kill in range(kills):
            due = 0.9 * (kill + rng.random()) / kills
            with moved:
                moved.wait_for(lambda due=due: share_done >= due)
            killed += share_done < 1
            server.kill()
            time.sleep(last_outage_s if kill == kills - 1 else 0)
            server.start()
        outcome = running.result()
    with server.lab.database.read() as session:
        query = select(
            Visit.label, Answer.trial, Answer.response["response_deg"].as_integer()
        ).join(Answer)
        return outcome, killed, sorted(map(tuple, session.execute(query)))


def confirmed_answers(outcome):
    return sorted(
        (label, trial, body["response_deg"])
        for label, answers in outcome.confirmed.items()
        for trial, body in answers.items()
    )
