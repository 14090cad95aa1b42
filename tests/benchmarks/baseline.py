"""Saves a second and the first start, beside a baseline: python -m tests.benchmarks.baseline

LATERALIZE_BASELINE names the other checkout. The two take turns, since a machine's speed drifts,
and each figure is the median of the rounds' ratios.
"""

import sys
from statistics import median

from tests.benchmarks.setting import DATABASES, on_baseline, printed_in, report

ROUNDS = 7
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
        crowds = (add_volunteers(server.lab, RUSHING, finished=False) for _ in range(5))
        print(median(saves_per_second(server.settings.port, tokens) for tokens in crowds))
"""


def compare(what, unit, code, *arguments, **limit):
    def last_number(printed):
        return float(printed.split()[-1])

    rounds = [
        (last_number(printed_in(".", code, *arguments)), last_number(on_baseline(code, *arguments)))
        for _ in range(ROUNDS)
    ]
    ours, theirs = zip(*rounds, strict=True)
    ratios = sorted(one / other for one, other in rounds)
    report(what, median(ours), unit)
    report("The baseline's", median(theirs), unit)
    report(f"Their ratio, from {ratios[0]:.2f} to {ratios[-1]:.2f}", median(ratios), **limit)


def main():
    if on_baseline("") is None:
        sys.exit("Name a checkout to compare with in LATERALIZE_BASELINE.")
    compare("First start, generating both sets", "s", FIRST_START, under=1.1)
    for database in DATABASES:
        compare(f"Saves a second on {database}", "", SAVES, database, over=0.9)


if __name__ == "__main__":
    main()
