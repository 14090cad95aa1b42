"""Every method, declared once. A new filter is its function and one entry in `NAMED`.

Functions are given by their addresses, so that a command's help can list the methods without
loading NumPy.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations


@dataclass(frozen=True)
class Entry:
    """`description` is one line without a full stop, for the study form."""

    description: str
    function: str = ""
    """As "module:name" within `stimuli.filters`. It makes filters from `Whitened` statistics."""
    takes: tuple[str, ...] = ()
    """The function's further arguments: "eta", "frequencies_hz" or both. A penalty takes "beta"."""
    caption: str = ""
    """A few words for the demonstration, which offers only the methods that have them."""
    on_form: bool = True


NAMED = {
    "MWF-CL": Entry(
        "Wiener filter with the cues held within limits, also in a room",
        "cue_limited:cue_limited",
        takes=("frequencies_hz",),
        caption="Cues held within limits",
    ),
    "BMVDR": Entry(
        "Distortionless beamformer, which moves the noise to the talker",
        "beamformers:bmvdr",
        caption="Distortionless beamformer",
    ),
    "BMVDR-N": Entry(
        "Distortionless beamformer with a share η of the noise left",
        "beamformers:_bmvdr_n",
        takes=("eta",),
        caption="BMVDR with some noise left",
    ),
    "MWF-N": Entry(
        "Wiener filter with a share η of the noise left",
        "beamformers:_mwf_n",
        takes=("eta",),
        caption="MWF with some noise left",
    ),
    "BLCMV": Entry(
        "Beamformer that keeps the talker, and one noise source at η",
        "beamformers:blcmv",
        takes=("eta",),
        caption="Beamformer that keeps one noise",
    ),
}
"""The methods that are not the paper's."""

_CUES = {
    "ITF": "transfer function",
    "ILD": "level difference",
    "ITD": "time difference",
    "IC": "coherence",
}


def _penalized() -> Iterator[tuple[str, Entry]]:
    """Each penalty and each sum of them, with either weight. `solver` makes their filters."""
    for count in range(1, len(_CUES) + 1):
        for terms in combinations(_CUES, count):
            penalty, cues = "+".join(terms), " and ".join(_CUES[term] for term in terms)
            for suffix, weight in (("", "fixed"), ("-R", "robust")):
                entry = Entry(
                    f"Wiener filter with a {weight} weight on the noise’s interaural {cues}",
                    takes=("beta",),
                    caption=f"Cue penalty, {weight} weight" if penalty == "ITF" else "",
                    on_form=count == 1 or penalty == "ILD+ITD",
                )
                yield f"MWF-{penalty}{suffix}", entry


METHODS = {
    "RAW": Entry("No processing: the front microphones", caption="No processing"),
    "MWF": Entry(
        "Wiener filter, which moves the noise to the talker",
        "beamformers:mwf",
        caption="Wiener filter",
    ),
    **dict(_penalized()),
    **NAMED,
}
"""By the name that `parse_method` gives."""

OFFERED = sorted(
    (name for name, entry in METHODS.items() if entry.on_form),
    key=lambda name: not name.startswith(("RAW", "MWF")),
)
"""In the order of the dashboard's lists, which keep the Wiener filters together."""

WITH_ETA = [name for name, entry in METHODS.items() if "eta" in entry.takes]
WITH_ETA_IN_WORDS = f"{', '.join(WITH_ETA[:-1])} and {WITH_ETA[-1]}"
