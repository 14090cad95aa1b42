"""Saving under load, on loopback: python -m tests.benchmarks.load [DATABASE] [PART]

The parts are `tail`, `capacity`, `peak` and `growth`.
The client speaks HTTP by hand. It shares the computer with the server, and httpx would cost more
than the requests it times.
"""

import asyncio
import re
import subprocess
import sys
import time
from contextlib import asynccontextmanager, contextmanager
from statistics import median

import httpx
import numpy as np
import psutil

from tests.benchmarks.setting import add_volunteers, chosen, each_database, on_baseline, report
from tests.support.dashboard import Experimenter
from tests.support.postgres import free_port
from tests.support.server import clean_environment

SESSION = "/s/lombard/api/session"
ANSWER = '{"response_deg": -60, "plays": 1, "response_time_s": 4.0}'
CROWD, TRIAL_S, PACED_TRIALS = 500, 4.0, 15
RUSHING, TRIALS, ROUNDS = 16, 117, 5
LIMIT_MS = 100
BASELINE_CROWD = """
from tests.benchmarks.load import crowd, each_database
for new_server in each_database():
    with new_server(workers={}) as server:
        crowd(server)
"""


@asynccontextmanager
async def connection(port, credentials):
    """Yields `request(method, path, body)`, which returns the seconds taken. Not 200 is fatal."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)

    async def request(method, path, body=""):
        began = time.perf_counter()
        writer.write(
            f"{method} {path} HTTP/1.1\r\nhost: 127.0.0.1\r\n{credentials}\r\n"
            f"content-type: application/json\r\ncontent-length: {len(body)}\r\n\r\n{body}".encode()
        )
        head = await reader.readuntil(b"\r\n\r\n")
        content = await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
        assert head.startswith(b"HTTP/1.1 200"), (path, head, content)
        return time.perf_counter() - began

    try:
        yield request
    finally:
        writer.close()


async def take_trials(port, token, trials, pace_s=0.0, sounds_s=None):
    """The time of each save. At a pace, each trial also fetches its sound, timed in `sounds_s`."""
    saves_s, sounds_s = [], [] if sounds_s is None else sounds_s
    async with connection(port, f"authorization: Bearer {token}") as request:
        due = time.perf_counter() + np.random.default_rng().uniform(0, pace_s)
        for trial in range(1, trials + 1):
            if pace_s:
                await asyncio.sleep(due + (trial - 1) * pace_s - time.perf_counter())
                sounds_s.append(await request("GET", f"{SESSION}/sounds/testing/1/{trial}"))
            saves_s.append(await request("PUT", f"{SESSION}/answers/{trial}", ANSWER))
    return saves_s


def together(port, tokens, trials, pace_s=0.0, watcher_cookie=None):
    async def watch():
        async with connection(port, f"cookie: lateralize_admin={watcher_cookie}") as request:
            for _ in range(int(trials * pace_s / 3) if watcher_cookie else 0):
                await request("GET", "/admin/studies/lombard")
                await asyncio.sleep(3)
        return []

    async def run():
        volunteers = [take_trials(port, token, trials, pace_s) for token in tokens]
        return np.concatenate(await asyncio.gather(watch(), *volunteers))

    return asyncio.run(run())


def saves_per_second(port, tokens):
    began = time.perf_counter()
    return len(together(port, tokens, TRIALS)) / (time.perf_counter() - began)


@contextmanager
def bare_server(settings):
    port = free_port()
    command = f"uvicorn tests.benchmarks.bare_route:create_app --factory --port {port}"
    with subprocess.Popen(
        [sys.executable, "-m", *command.split(), "--no-access-log", "--log-level", "warning"],
        env=clean_environment() | settings.as_variables(),
    ) as process:
        try:
            with httpx.Client(transport=httpx.HTTPTransport(retries=7)) as patient:
                patient.get(f"http://127.0.0.1:{port}/")
            yield port
        finally:
            process.terminate()


def crowd(new_server, workers, count):
    """The median and 99th-percentile save in ms, and the cores that the server kept busy."""
    with new_server(workers=workers) as server:
        tokens = add_volunteers(server.lab, count, finished=False)
        with httpx.Client(base_url=server.url) as client:
            Experimenter(client, server.lab)
            cookie = client.cookies["lateralize_admin"]
        before_s = processor_s(server)
        saves_ms = 1000 * together(server.settings.port, tokens, PACED_TRIALS, TRIAL_S, cookie)
        cores = (processor_s(server) - before_s) / (PACED_TRIALS * TRIAL_S)
        return *np.percentile(saves_ms, [50, 99]), cores


def processor_s(server):
    parent = psutil.Process(server.process.pid)
    return sum(sum(each.cpu_times()[:2]) for each in (parent, *parent.children()))


def tail(new_server):
    for workers in (1, 2):
        print(f" {CROWD} volunteers, a live overview, {workers} worker(s)", flush=True)
        runs = np.array([crowd(new_server, workers, CROWD) for _ in range(3)])
        middle_ms, tail_ms, cores = np.median(runs, axis=0)
        report("Median save", middle_ms, "ms")
        report(
            f"99th percentile, the median of {runs[:, 1].round()}", tail_ms, "ms", under=LIMIT_MS
        )
        report("The server's processor time", cores, "cores")
        if printed := on_baseline(BASELINE_CROWD.format(workers), new_server.database):
            report(
                "The baseline's 99th percentile", float(re.findall(r"save: ([\d.]+)", printed)[1])
            )


def capacity(new_server):
    """Larger and larger crowds, until the 99th percentile passes the limit."""
    for workers in (1, 2):
        for count in range(CROWD + 250, 4001, 250):
            _, tail_ms, cores = crowd(new_server, workers, count)
            what = f"{count:,} volunteers, {workers} worker(s) busy on {cores:.2f} cores"
            report(what, tail_ms, "ms", under=LIMIT_MS)
            if tail_ms > LIMIT_MS:
                break


def peak(new_server):
    with new_server() as server, bare_server(server.settings) as bare_port:
        ours, bare = [], []
        for _ in range(ROUNDS):
            tokens = add_volunteers(server.lab, RUSHING, finished=False)
            ours.append(saves_per_second(server.settings.port, tokens))
            bare.append(saves_per_second(bare_port, tokens))
    report("Peak saves a second", median(ours))
    report("Those of a bare route", median(bare))
    report("Their ratio", median(ours) / median(bare), over=0.5)


def growth(new_server):
    with new_server() as empty, new_server() as full:
        add_volunteers(full.lab, 10_000, finished=True)
        saves_s = {empty: [], full: []}
        for _ in range(ROUNDS):
            for server, times in saves_s.items():
                tokens = add_volunteers(server.lab, 1, finished=False)
                times.extend(together(server.settings.port, tokens, TRIALS))
    report("A save on an empty database", 1000 * median(saves_s[empty]), "ms")
    ratio = median(saves_s[full]) / median(saves_s[empty])
    report("With 10,000 stored volunteers", ratio, "times", under=1.5)


def main():
    for new_server in each_database():
        for part in chosen(tail, capacity, peak, growth):
            part(new_server)


if __name__ == "__main__":
    main()
