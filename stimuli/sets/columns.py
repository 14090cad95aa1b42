"""The names of a set's files and columns, and how its conditions are spelt in them."""

from stimuli.recipe import Placement, Recipe

COMPARISON_TABLE = "comparison.csv"
COMPARISON_FIGURE = "comparison.png"

TALKER_COLUMN, NOISE_COLUMN = "talker_azimuth_deg", "noise_azimuth_deg"

HEADINGS = {
    "method": "Method",
    "level_db": "Level (dB)",
    TALKER_COLUMN: "Talker at (°)",
    NOISE_COLUMN: "Noise at (°)",
    "snr_gain_db": "SNR gain (dB)",
    "snr_gain_left_db": "SNR gain, left (dB)",
    "snr_gain_right_db": "SNR gain, right (dB)",
    "estoi": "ESTOI, better ear",
    "input_estoi": "ESTOI, unprocessed",
    "predicted_noise_deg": "Noise heard at (°)",
    "predicted_noise_spread_deg": "Noise spread (°)",
    "predicted_speech_deg": "Talker heard at (°)",
    "predicted_speech_spread_deg": "Talker spread (°)",
    "noise_ild_error_db": "Noise ILD error (dB)",
    "noise_itd_error_ms": "Noise ITD error (ms)",
    "noise_ic_error": "Noise IC error",
    "speech_ild_error_db": "Talker ILD error (dB)",
    "speech_itd_error_ms": "Talker ITD error (ms)",
    "speech_ic_error": "Talker IC error",
}
"""The comparison's columns, in order, with a heading for each."""


def spelt(number: float) -> str:
    """Every digit, so that two conditions never share a name, but no ".0"."""
    return str(number).removesuffix(".0")


def varied_azimuths(recipe: Recipe, placement: Placement) -> dict[str, str]:
    """The manifest's columns for those azimuths of which the recipe lists several."""
    sources = {TALKER_COLUMN: recipe.speech, NOISE_COLUMN: recipe.noise}
    return {
        column: spelt(azimuth_deg)
        for (column, source), azimuth_deg in zip(sources.items(), placement, strict=True)
        if len(source.azimuths_deg) > 1
    }


def in_words(azimuths: dict[str, str]) -> str:
    """`varied_azimuths` as "the talker at 0° and the noise at -60°"."""
    return " and ".join(f"the {name.split('_')[0]} at {deg}°" for name, deg in azimuths.items())


def condition_name(recipe: Recipe, placement: Placement, level_db: float, run: int) -> str:
    """As in "noise-60deg_5dB_run1". Azimuths are named where they vary."""
    azimuths = varied_azimuths(recipe, placement)
    places = [f"{name.split('_')[0]}{deg}deg" for name, deg in azimuths.items()]
    return "_".join([*places, f"{spelt(level_db)}dB", f"run{run}"])
