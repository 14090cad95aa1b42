"""The counterparts of the paper's Figs. 2, 3, 4, 5, 7 and 8, and the trade-off over β."""

from collections.abc import Callable, Sequence
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stimuli.acoustics.scene import Run
from stimuli.acoustics.stft import FREQUENCIES_HZ, HOP_SAMPLES, SAMPLE_RATE_HZ
from stimuli.filters.arrays import Real, squared
from stimuli.filters.methods import parse_method
from stimuli.plotting import (
    COLUMN_WIDTH_IN,
    PAGE_WIDTH_IN,
    method_styles,
    new_figure,
    save_figure,
)
from stimuli.recipe import Experiment
from stimuli.simulation.sweeps import Measures, Simulation
from stimuli.weights import tolerances

_LABELS = {
    "lombard": "Lombard gain (dB)",
    "snr": "Input SNR (dB)",
    "noise_ild_error_db": "Noise ILD error (dB)",
    "noise_itd_error_ms": "Noise ITD error (ms)",
    "noise_ic_error": "Noise IC error",
    "speech_ild_error_db": "Speech ILD error (dB)",
    "speech_itd_error_ms": "Speech ITD error (ms)",
    "snr_gain_left_db": "SNR gain, left ear (dB)",
    "snr_gain_right_db": "SNR gain, right ear (dB)",
    "eta": "η = Wiener cost / penalty",
}
_NOISE_ILD, _NOISE_ITD = "noise_ild_error_db", "noise_itd_error_ms"
_SPEECH_ILD, _SPEECH_ITD = "speech_ild_error_db", "speech_itd_error_ms"
_SPECTROGRAM_RANGE_DB = 70


def write_figures(simulation: Simulation, example: Run, folder: Path) -> None:
    """Write each figure as PDF and PNG. Panels are in the paper's order."""
    figures: dict[str, Callable[[], Figure | None]] = {
        "fig2_spectrograms": lambda: _spectrograms(example),
        "fig3_spectra": lambda: _spectra(simulation.inputs),
        "fig4_lombard_cues": lambda: _sweep(
            simulation, "lombard", [_NOISE_ILD, _NOISE_ITD, _SPEECH_ILD, _SPEECH_ITD]
        ),
        "fig5_lombard_snr_gain": lambda: _sweep(
            simulation, "lombard", ["snr_gain_left_db", "snr_gain_right_db"]
        ),
        "fig7_cost_ratio": lambda: _cost_ratio(simulation),
        "fig8_snr_cues": lambda: _sweep(
            simulation, "snr", [_NOISE_ILD, _SPEECH_ILD, _NOISE_ITD, _SPEECH_ITD]
        ),
        "tradeoff": lambda: _tradeoff(simulation),
    }
    for name, draw in figures.items():
        if figure := draw():
            save_figure(figure, folder, name)
        else:  # One left by an earlier simulation would pass for this one's.
            for suffix in (".pdf", ".png"):
                (folder / name).with_suffix(suffix).unlink(missing_ok=True)


def _spectrograms(run: Run) -> Figure:
    figure, panels = new_figure(1, 2, size_in=(PAGE_WIDTH_IN, 2.7), sharey=True)
    left = run.statistics.reference[0]
    power = squared(np.stack([run.speech[..., left], run.noise[..., left]]))
    levels_db = 10 * np.log10(np.maximum(power / power.max(), 1e-30))
    extent = (0, power.shape[-1] * HOP_SAMPLES / SAMPLE_RATE_HZ, 0, SAMPLE_RATE_HZ / 2000)
    for axes, level_db in zip(panels, levels_db, strict=True):
        image = axes.imshow(
            level_db,
            origin="lower",
            aspect="auto",
            interpolation="none",
            extent=extent,
            vmin=-_SPECTROGRAM_RANGE_DB,
            vmax=0,
        )
        axes.set_xlabel("Time (s)")
        axes.grid(visible=False)
    panels[0].set_ylabel("Frequency (kHz)")
    _letter(panels, ["Speech at the left ear", "Noise at the left ear"])
    bar = figure.colorbar(image, ax=panels, pad=0.02)
    bar.set_label("Level re the maximum (dB)", fontsize=9)
    bar.ax.tick_params(labelsize=8)
    return figure


def _spectra(inputs: Measures) -> Figure:
    figure, (axes,) = new_figure(size_in=(COLUMN_WIDTH_IN, 2.7))
    # Neither colour is one of the paper's methods'.
    for source, color, dashes in (("speech", "#332288", "-"), ("noise", "#E69F00", "--")):
        density_db = 10 * np.log10(inputs[f"{source}_power"] / FREQUENCIES_HZ[1])
        axes.plot(FREQUENCIES_HZ / 1000, density_db, dashes, color=color, label=source.title())
    axes.set_xlabel("Frequency (kHz)")
    axes.set_ylabel("PSD (dB/Hz re total noise)")
    axes.legend(frameon=False, fontsize=8)
    return figure


def _sweep(simulation: Simulation, experiment: Experiment, names: Sequence[str]) -> Figure:
    rows = len(names) // 2
    figure, panels = new_figure(rows, 2, size_in=(PAGE_WIDTH_IN, 0.5 + 2.2 * rows))
    for axes, name in zip(panels, names, strict=True):
        _draw_methods(axes, simulation, experiment, name)
    _letter(panels, [""] * len(panels))
    _legend_above(figure, columns=4)
    return figure


def _cost_ratio(simulation: Simulation) -> Figure | None:
    if not any(np.isfinite(m.get("eta", np.nan)).any() for m in simulation.sweeps.values()):
        return None
    figure, (axes,) = new_figure(size_in=(COLUMN_WIDTH_IN, 3.2))
    _draw_methods(axes, simulation, "snr", "eta")
    axes.set_yscale("log")
    _legend_above(figure, columns=2)
    return figure


def _draw_methods(axes: Axes, simulation: Simulation, experiment: Experiment, name: str) -> None:
    for method, style in method_styles(simulation.recipe.methods).items():
        values = simulation.sweeps[experiment, method].get(name)
        if values is not None:
            axes.plot(simulation.levels_db[experiment], values, label=method, **style.line())
    axes.set_xlabel(_LABELS[experiment])
    axes.set_ylabel(_LABELS[name])


def _tradeoff(simulation: Simulation) -> Figure | None:
    """SNR gain against each cue error that has a tolerance, as β runs over its grid."""
    recipe = simulation.recipe
    limits = {
        f"noise_{cue}": limit
        for penalty in simulation.designs
        for cue, limit in tolerances(penalty, recipe.weight).items()
    }
    if not limits:
        return None
    figure, panels = new_figure(1, len(limits), size_in=(PAGE_WIDTH_IN, 3.3), sharey=True)
    styles = method_styles(recipe.methods)
    # The two weights agree at the design point, so a penalty has one curve: its robust method's.
    methods = sorted(map(parse_method, recipe.methods), key=lambda method: method.robust)
    names = {method.penalty: method.name for method in methods}
    exponents = np.log10(simulation.betas)
    decades = np.flatnonzero(np.isclose(exponents, exponents.round())).tolist()
    star: dict[str, Any] = {"marker": "*", "markersize": 12, "linestyle": ""}
    chooser = "Algorithm 1's β" if recipe.weight.beta == "auto" else "The recipe's β"
    for axes, (cue, limit) in zip(panels, limits.items(), strict=True):
        for penalty, curve in simulation.tradeoffs.items():
            style, chosen = styles[names[penalty]], simulation.chosen[penalty]
            beta = simulation.designs[penalty].beta
            label = f"{names[penalty]} (β {'by bin' if beta.ndim else f'= {beta:.2g}'})"
            axes.plot(curve[cue], _snr_gain(curve), label=label, markevery=decades, **style.line())
            axes.plot(chosen[cue], _snr_gain(chosen), color=style.color, **star)
        axes.plot([], color="0.4", label=chooser, **star)
        axes.axvline(limit, color="0.4", linestyle=":", linewidth=1, label="Tolerance")
        axes.set_xlabel(_LABELS[cue])
    panels[0].set_ylabel("SNR gain, mean of the ears (dB)")
    _letter(panels, [""] * len(panels))
    _legend_above(figure, columns=3, title="A marker at each power of ten of β")
    return figure


def _snr_gain(measures: Measures) -> Real:
    return (measures["snr_gain_left_db"] + measures["snr_gain_right_db"]) / 2


def _letter(panels: Sequence[Axes], titles: Sequence[str]) -> None:
    for letter, axes, title in zip(ascii_lowercase, panels, titles, strict=False):
        axes.set_title(f"({letter}) {title}", loc="left", fontsize=9)


def _legend_above(figure: Figure, columns: int, title: str | None = None) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(
        handles,
        labels,
        loc="outside upper center",
        ncols=columns,
        frameon=False,
        fontsize=8,
        title=title,
        title_fontsize=8,
    )
