"""The names of methods, which `_registry` declares.

The paper's are RAW, MWF, and MWF-<penalties joined by +>, with -R for a robust weight. The others
have no penalty, and go by a name of their own.
"""

import re
from contextlib import suppress
from dataclasses import dataclass

from stimuli.errors import InputError
from stimuli.filters._registry import NAMED, WITH_ETA
from stimuli.filters.penalties import parse_penalties

NAMED_METHODS = tuple(NAMED)
DEFAULT_ETA = 0.2


@dataclass(frozen=True)
class Method:
    """A way to filter. A robust weight follows the noise power (eq. 19); a fixed one does not."""

    filtered: bool
    penalties: tuple[str, ...] = ()
    robust: bool = False
    named: str = ""
    """One of `NAMED_METHODS`, or empty for the paper's methods."""

    @property
    def has_eta(self) -> bool:
        """Whether it leaves a share η of the noise, for the sake of its cues."""
        return self.named in WITH_ETA

    @property
    def penalty(self) -> str:
        """The penalties as `solve` takes them, such as "ild+itd"."""
        return "+".join(self.penalties)

    @property
    def name(self) -> str:
        """The one spelling used in files and figures."""
        if not self.filtered:
            return "RAW"
        parts = ["MWF", self.penalty.upper(), "R" if self.robust else ""]
        return self.named or "-".join(filter(None, parts))


def parse_method(name: str) -> Method:
    """Read a name such as "MWF-ITF-R" or "mwf-ild+itd", in any letter case."""
    spelling = name.strip().upper()
    if spelling in ("RAW", "MWF"):
        return Method(filtered=spelling == "MWF")
    if spelling in NAMED_METHODS:
        return Method(filtered=True, named=spelling)
    if parts := re.fullmatch(r"MWF-([^-]+)(-R)?", spelling):
        with suppress(InputError):
            return Method(True, parse_penalties(parts[1]), robust=bool(parts[2]))
    raise InputError(
        f"unknown method {name!r}: use RAW, MWF, {', '.join(NAMED_METHODS)}, or MWF- and a "
        "penalty (ITF, ILD, ITD, IC, or a sum such as ILD+ITD), then -R for the robust weight, as "
        "in MWF-ITF-R"
    )
