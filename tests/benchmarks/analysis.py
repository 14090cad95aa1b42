"""The analysis and the CSV writer alone, without the database, for 1,000 and 10,000 volunteers.

    python -m tests.benchmarks.analysis

Times are CPU times, with the libraries already imported. Memory is the most that the analysis
holds beyond the answers themselves.
"""

import time
import tracemalloc
from datetime import UTC, datetime, timedelta
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from threadpoolctl import threadpool_limits

from app.analysis.reading.rows import read_responses
from app.analysis.report.pages import render_results
from app.analysis.results import analyze
from app.exports.delimited import stream_csv
from app.exports.table import ExportTable
from app.protocol.columns import Column
from app.tasks.localisation.analysis import ANALYSIS
from tests.support.answers import lombard_answers

HEADER = (
    "volunteer method level_db run azimuth_deg response_deg response_time_s "
    "study trial plays answered_at kind excluded duration_s file"
)
START = datetime(2026, 1, 1, tzinfo=UTC)


def rows(volunteers):
    """Fifteen columns, with a different time on every row."""
    for index, (*answer, _) in enumerate(lombard_answers(volunteers)):
        trial, moment = index % 117 + 1, START + timedelta(seconds=index)
        yield (
            *answer,
            3 + index % 5000 / 1000,
            "lombard",
            trial,
            1,
            moment,
            "real",
            False,
            2.5,
            f"{trial}.wav",
        )


def cpu_s(work):
    start_s = time.process_time()
    result = work()
    return result, time.process_time() - start_s


def write_csv(volunteers, path):
    """The CPU time of the writer, without that of making up its rows."""
    source, making_s = rows(volunteers), []

    def batch():
        made, time_s = cpu_s(lambda: list(islice(source, 1000)))
        making_s.append(time_s)
        return made

    columns = [Column(name, "") for name in HEADER.split()]
    table = ExportTable("responses", columns, lambda: chain.from_iterable(iter(batch, [])))
    with path.open("wb") as file:
        _, total_s = cpu_s(lambda: file.writelines(stream_csv(table)))
    return total_s - sum(making_s)


def measure(volunteers, path):
    writing_s = write_csv(volunteers, path)
    (responses, info), reading_s = cpu_s(lambda: read_responses(path, ANALYSIS))
    _, results_s = cpu_s(lambda: render_results(analyze(responses), info))
    tracemalloc.start()
    analyze(responses)
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    scale = 1 if volunteers <= 1000 else 12
    print(f"{volunteers:,} volunteers")
    print(f"  results as HTML: {results_s:.2f} s (target: under {scale} s), {peak_mb:.0f} MB")
    print(f"  writing CSV:     {writing_s:.2f} s (target: under {1.5 * scale:g} s)")
    print(f"  reading CSV:     {reading_s:.2f} s")


def main():
    with TemporaryDirectory() as scratch, threadpool_limits(1):
        for volunteers in (1_000, 10_000):
            measure(volunteers, Path(scratch, "responses.csv"))


if __name__ == "__main__":
    main()
