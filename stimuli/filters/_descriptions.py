"""A line on each method, for the lists from which an experimenter chooses."""

from stimuli.filters.methods import parse_method
from stimuli.filters.penalties import PENALTIES

_WITHOUT_PENALTY = {
    "RAW": "No processing: the front microphones",
    "MWF": "Wiener filter, which moves the noise to the talker",
    "MWF-CL": "Wiener filter with the cues held within limits, also in a room",
    "MWF-N": "Wiener filter with a share η of the noise left",
    "BMVDR": "Distortionless beamformer, which moves the noise to the talker",
    "BMVDR-N": "Distortionless beamformer with a share η of the noise left",
    "BLCMV": "Beamformer that keeps the talker, and one noise source at η",
}
_CUES = {
    "itf": "transfer function",
    "ild": "level difference",
    "itd": "time difference",
    "ic": "coherence",
}

LISTED_METHODS = (
    "RAW",
    "MWF",
    *(f"MWF-{cue.upper()}{weight}" for cue in (*PENALTIES, "ild+itd") for weight in ("", "-R")),
    *list(_WITHOUT_PENALTY)[2:],
)
"""The paper's four come first. A recipe may name other sums of penalties too."""


def describe_method(name: str) -> str:
    """One line, without a full stop, on any method that `parse_method` reads."""
    method = parse_method(name)
    if not method.penalties:
        return _WITHOUT_PENALTY[method.name]
    cues = " and ".join(_CUES[penalty] for penalty in method.penalties)
    weight = "robust" if method.robust else "fixed"
    return f"Wiener filter with a {weight} weight on the noise’s interaural {cues}"
