"""Saves a second and the first start, beside a baseline: python -m tests.benchmarks.baseline

LATERALIZE_BASELINE names the other checkout. The two take short turns, since a machine's speed
drifts, and each figure is the median of the rounds' ratios.
"""

import os
import subprocess
import sys
from contextlib import ExitStack
from statistics import median, quantiles

from tests.benchmarks.setting import DATABASES, chosen, report

# Each runs in its own checkout, and prints a figure for every line that it is sent.
FIRST_START = """
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from tests.benchmarks.startup import Lab, Server, Settings, start_once
for _ in sys.stdin:
    with TemporaryDirectory() as scratch:
        server = Server(Lab(Settings(data=Path(scratch, "data"), database_url=None)))
        print("=", start_once(server)[0], flush=True)
"""
SAVES = """
import sys
from tests.benchmarks.load import RUSHING, add_volunteers, each_database, saves_per_second
for new_server in each_database():
    with new_server() as server:
        for _ in sys.stdin:
            tokens = add_volunteers(server.lab, RUSHING, finished=False)
            print("=", saves_per_second(server.settings.port, tokens), flush=True)
"""


def compare(what, unit, rounds, code, *arguments, **limit):
    def figure_of(process):
        print(file=process.stdin, flush=True)
        return float(next(line for line in process.stdout if line.startswith("="))[1:])

    with ExitStack() as stack:
        command, pipe = [sys.executable, "-c", code, *arguments], subprocess.PIPE
        figures = {
            stack.enter_context(
                subprocess.Popen(command, cwd=checkout, stdin=pipe, stdout=pipe, text=True)
            ): []
            for checkout in (".", os.environ["LATERALIZE_BASELINE"])
        }
        for turn in range(1 + rounds):
            for process in list(figures)[:: -1 if turn % 2 else 1]:
                figures[process].append(figure_of(process))
    ours, theirs = (each[1:] for each in figures.values())  # The first round only warms up.
    low, middle, high = quantiles(one / other for one, other in zip(ours, theirs, strict=True))
    report(what, median(ours), unit)
    report("The baseline's", median(theirs), unit)
    report(f"Their ratio, with quartiles {low:.2f} and {high:.2f}", middle, **limit)


def start():
    compare("First start, generating both sets", "s", 12, FIRST_START, under=1.1)


def saves():
    for database in DATABASES:
        compare(f"Saves a second on {database}", "", 20, SAVES, database, over=0.9)


if __name__ == "__main__":
    if not os.environ.get("LATERALIZE_BASELINE"):
        sys.exit("Name a checkout to compare with in LATERALIZE_BASELINE.")
    for part in chosen(start, saves):
        part()
