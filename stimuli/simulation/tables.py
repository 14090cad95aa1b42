"""A simulation's numbers as CSV. A cell is empty where a measure has no value."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np

from stimuli.folders import _write_csv
from stimuli.simulation.sweeps import Measures, Simulation

MEASURES = (
    "noise_ild_error_db",
    "noise_itd_error_ms",
    "speech_ild_error_db",
    "speech_itd_error_ms",
    "snr_gain_left_db",
    "snr_gain_right_db",
    "noise_ic_error",
    "speech_ic_error",
)
PAPER_TABLE_2 = {
    "pesq_left": 1.05,
    "pesq_right": 1.07,
    "snr_left_db": -6.71,
    "snr_right_db": -2.60,
    "snr_in_db": -5.0,
}

_Cells = Sequence[str | float]
Row = _Cells  # Its released name.


def write_tables(simulation: Simulation, folder: Path) -> None:
    with_eta = (*MEASURES, "eta")
    metrics = (
        (experiment, method, *row)
        for (experiment, method), measures in simulation.sweeps.items()
        for row in _rows(simulation.levels_db[experiment], measures, with_eta)
    )
    tradeoffs = (
        (penalty, *row)
        for penalty, measures in simulation.tradeoffs.items()
        for row in _rows(simulation.betas.tolist(), measures, MEASURES)
    )
    inputs = ((name, value, PAPER_TABLE_2[name]) for name, value in table_2(simulation).items())
    _write(folder / "metrics.csv", ("sweep", "method", "level_db", *with_eta), metrics)
    _write(folder / "tradeoff.csv", ("penalty", "beta", *MEASURES), tradeoffs)
    _write(folder / "table2_input.csv", ("measure", "value", "paper"), inputs)


def table_2(simulation: Simulation) -> dict[str, float]:
    """The quality of the input, as in the paper's Table II; PESQ only if it is installed."""
    inputs = simulation.inputs
    table = dict(zip(("pesq_left", "pesq_right"), inputs.get("pesq", ()), strict=False))
    table["snr_left_db"], table["snr_right_db"] = inputs["snr_db"]
    table["snr_in_db"] = 10 * np.log10(inputs["speech_power"].sum() / inputs["noise_power"].sum())
    return table


def _rows(along: Sequence[float], measures: Measures, names: Sequence[str]) -> Iterator[_Cells]:
    absent = np.full(len(along), np.nan)
    return zip(along, *(measures.get(name, absent) for name in names), strict=True)


def _write(path: Path, header: Sequence[str], rows: Iterable[_Cells]) -> None:
    _write_csv(path, header, (map(_cell, row) for row in rows))


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return value
    # Rounding error is written as the zero that it stands for.
    return f"{round(value, 12) + 0.0:.6g}" if np.isfinite(value) else ""
