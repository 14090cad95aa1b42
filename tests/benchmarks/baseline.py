"""Saves a second and the first start, beside a baseline: python -m tests.benchmarks.baseline

LATERALIZE_BASELINE names the other checkout. The two take turns, since a machine's speed drifts,
and each figure is the median of the rounds' ratios.
"""

import os
import sys
from statistics import median

from tests.benchmarks.setting import DATABASES, printed_in, report

ROUNDS = 8
FIRST_START = """
from pathlib import Path
from tempfile import TemporaryDirectory
from tests.benchmarks.startup import Lab, Server, Settings, start_once
with TemporaryDirectory() as scratch:
    print(start_once(Server(Lab(Settings(data=Path(scratch, "data"), database_url=None))))[0])
"""
SAVES = """
from statistics import median
from tests.benchmarks.load import RUSHING, add_volunteers, each_database, saves_per_second
for new_server in each_database():
    with new_server() as server:
        crowds = (add_volunteers(server.lab, RUSHING, finished=False) for _ in range(3))
        print(median(saves_per_second(server.settings.port, tokens) for tokens in crowds))
"""


def compare(what, unit, code, *arguments, **limit):
    figures = {".": [], os.environ["LATERALIZE_BASELINE"]: []}
    for turn in range(ROUNDS):
        for checkout in list(figures)[:: -1 if turn % 2 else 1]:
            figures[checkout].append(float(printed_in(checkout, code, *arguments).split()[-1]))
    ours, theirs = figures.values()
    ratios = sorted(one / other for one, other in zip(ours, theirs, strict=True))
    report(what, median(ours), unit)
    report("The baseline's", median(theirs), unit)
    report(f"Their ratio, from {ratios[0]:.2f} to {ratios[-1]:.2f}", median(ratios), **limit)


def main():
    if not os.environ.get("LATERALIZE_BASELINE"):
        sys.exit("Name a checkout to compare with in LATERALIZE_BASELINE.")
    compare("First start, generating both sets", "s", FIRST_START, under=1.1)
    for database in DATABASES:
        compare(f"Saves a second on {database}", "", SAVES, database, over=0.9)


if __name__ == "__main__":
    main()
