"""Saving beside a busy dashboard: python -m tests.benchmarks.busy [DATABASE]

The volunteers are those of `load`. Throughout, a pilot of 50 runs, a set is generated, the overview
is open, and Results is reloaded five times a second, for 1,000 more volunteers and three factors.
"""

import asyncio
from collections import Counter
from itertools import count

import httpx
import numpy as np

from tests.benchmarks.load import CROWD, LIMIT_MS, PACED_TRIALS, TRIAL_S, take_trials
from tests.benchmarks.setting import add_volunteers, each_database, hungriest_child, report
from tests.support.dashboard import Experimenter

STUDY = "/admin/studies/lombard"
RESULTS = f"{STUDY}/results?within=level_db&within=run&between=sex"
RUNS = 3


async def keep_busy(client, csrf, done):
    async def jobs(kind, address, forms):
        for form in forms:
            started = await client.post(address, data={"csrf": csrf} | form)
            while "data-live" in (page := await client.get(started.headers["location"])).text:
                await asyncio.sleep(0.5)
            assert page.status_code == 303, page.text
            done[kind] += 1

    async def overview():
        while True:
            (await client.get(STUDY)).raise_for_status()
            await asyncio.sleep(3)

    async def reload_results():
        while True:
            asked = asyncio.create_task(client.get(RESULTS))
            try:
                await asyncio.sleep(0.2)
            finally:
                asked.cancel()  # As a browser does, it closes the connection.
            done["reloads"] += 1

    await asyncio.gather(
        jobs("pilots", f"{STUDY}/pilot", ({"listeners": 50} for _ in count())),
        jobs("sets", "/admin/new", ({"name": f"set-{number}"} for number in count())),
        overview(),
        reload_results(),
    )


async def crowd(server, tokens, cookies, csrf):
    """The times of the saves and of the sounds, in ms."""
    done, sounds_s, port = Counter(), [], server.settings.port
    async with httpx.AsyncClient(base_url=server.url, cookies=cookies, timeout=300) as client:
        dashboard = asyncio.create_task(keep_busy(client, csrf, done))
        saves_s = await asyncio.gather(
            *(take_trials(port, token, PACED_TRIALS, TRIAL_S, sounds_s) for token in tokens)
        )
        if dashboard.done():
            dashboard.result()
        dashboard.cancel()
        await asyncio.wait([dashboard])
    print(f"  Finished meanwhile: {dict(done)}", flush=True)
    return 1000 * np.concatenate(saves_s), 1000 * np.array(sounds_s)


def one_run(new_server):
    with new_server() as server, httpx.Client(base_url=server.url) as client:
        add_volunteers(server.lab, 1000, finished=True)
        tokens = add_volunteers(server.lab, CROWD, finished=False)
        csrf = Experimenter(client, server.lab).csrf
        with hungriest_child(server.process.pid) as peaks_mb:
            saves_ms, sounds_ms = asyncio.run(crowd(server, tokens, client.cookies, csrf))
        assert "Traceback" not in server.output, server.output
    return *np.percentile(saves_ms, [50, 99]), np.percentile(sounds_ms, 99), max(peaks_mb)


if __name__ == "__main__":
    for new_server in each_database():
        runs = np.array([one_run(new_server) for _ in range(RUNS)])
        middle_ms, tail_ms, sound_ms, _ = np.median(runs, axis=0)
        report("Median save", middle_ms, "ms")
        what = f"99th percentile, the median of {runs[:, 1].round()}"
        report(what, tail_ms, "ms", under=LIMIT_MS)
        report("That of a sound", sound_ms, "ms")
        report("The largest work process", runs[:, 3].max(), "MB", under=1000)
