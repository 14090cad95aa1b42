"""The dashboard with many finished volunteers: python -m tests.benchmarks.dashboard [DATABASE]"""

import time
from statistics import median

import httpx

from tests.benchmarks.setting import (
    add_volunteers,
    each_database,
    hungriest_child,
    peak_memory_mb,
    report,
)
from tests.support.dashboard import Experimenter

TARGETS_S = {
    "Overview": ("", 0.3),
    "Results page": ("/results", 2),
    "With three factors": ("/results?within=level_db&within=run&between=sex", 2),
    "CSV export": ("/export/responses.csv", 3),
}


def fetch_s(client, path):
    began = time.perf_counter()
    with client.stream("GET", f"/admin/studies/lombard{path}") as reply:
        for _ in reply.raise_for_status().iter_raw():
            pass
    return time.perf_counter() - began


def main():
    for new_server in each_database():
        with (
            new_server() as server,
            httpx.Client(base_url=server.url, timeout=300) as client,
            hungriest_child(server.process.pid) as peaks_mb,
        ):
            Experimenter(client, server.lab)
            add_volunteers(server.lab, 1_000, finished=True)
            small_s = {}
            for what, (path, target_s) in TARGETS_S.items():
                small_s[what] = median(fetch_s(client, path) for _ in range(5))
                report(f"{what}, 1,000 volunteers", small_s[what], "s", under=target_s)
            add_volunteers(server.lab, 9_000, finished=True)
            for what, (path, _) in TARGETS_S.items():
                large_s = median(fetch_s(client, path) for _ in range(3))
                report(f"{what}, 10,000 volunteers", large_s / small_s[what], "times", under=12)
            report("The server's peak memory", peak_memory_mb(server.process.pid), "MB", under=500)
            report("That of a work process", max(peaks_mb), "MB", under=1000)


if __name__ == "__main__":
    main()
