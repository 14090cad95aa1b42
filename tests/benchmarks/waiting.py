"""What an experimenter waits for: python -m tests.benchmarks.waiting

Each is the best of five, turn by turn with the checkout that LATERALIZE_BASELINE names.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tests.benchmarks.setting import on_baseline, report
from tests.support.analyses import write_rows
from tests.support.answers import lombard_answers

HEADER = "volunteer,method,level_db,run,azimuth_deg,response_deg,response_time_s"
ANALYZE = """
import subprocess, sys, time
began = time.perf_counter()
subprocess.check_call([sys.executable, "-m", "app", "analyze", *sys.argv[1:]])
print(time.perf_counter() - began)
"""
FIRST_RESULTS = """
import sys, httpx
from tests.benchmarks.dashboard import Experimenter, add_volunteers, each_database, fetch_s
count = int(sys.argv.pop())
for new_server in each_database():
    with new_server() as server, httpx.Client(base_url=server.url, timeout=300) as client:
        Experimenter(client, server.lab)
        add_volunteers(server.lab, count, finished=True)
        print(fetch_s(client, "/results"))
"""


def compare(what, code, *arguments):
    turns = []
    for _ in range(5):
        ours = subprocess.check_output([sys.executable, "-c", code, *arguments], text=True)
        printed = filter(None, [ours, on_baseline(code, *arguments)])
        turns.append([float(each.split()[-1]) for each in printed])
    ours_s, *baseline_s = np.min(turns, axis=0)
    report(what, ours_s, "s")
    for theirs_s in baseline_s:
        report(f"Over the baseline's {theirs_s:.2f} s", ours_s / theirs_s, under=0.5)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        answers = write_rows(Path(scratch, "answers.csv"), HEADER, lombard_answers(6))
        compare("analyze, 702 rows", ANALYZE, str(answers), "--out", scratch)
    for volunteers in (6, 1000):
        what = f"The first results page after a start, {volunteers:,} volunteers"
        compare(what, FIRST_RESULTS, "sqlite", str(volunteers))
