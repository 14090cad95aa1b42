"""From `lateralize serve` to its first reply: python -m tests.benchmarks.startup"""

import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import psutil

from app.lab.installation import Lab
from app.settings import Settings
from tests.benchmarks.setting import peak_memory_mb, report
from tests.support.server import Server


def start_once(server):
    began = time.perf_counter()
    try:
        server.start()
        took_s, parent = time.perf_counter() - began, psutil.Process(server.process.pid)
        return took_s, sum(peak_memory_mb(each.pid) for each in (parent, *parent.children()))
    finally:
        server.stop()


def main():
    with TemporaryDirectory() as scratch:
        server = Server(Lab(Settings(data=Path(scratch, "data"), database_url=None)))
        first_s, first_mb = start_once(server)
        report("First start, generating both sets", first_s, "s", under=10)
        report("The sum of its processes' peak memory", first_mb, "MB", under=500)
        later_s = median(start_once(server)[0] for _ in range(5))
        report("A later start, median of 5", later_s, "s", under=2)


if __name__ == "__main__":
    main()
