"""What every figure shares: a colour and marker for each method, the axes, and saving.

Figures are made by Matplotlib's object interface, so no window opens and threads may draw at once.
The first colours are Okabe and Ito's, the rest Paul Tol's; both survive colour blindness.
"""

import io
import threading
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

Format = Literal["pdf", "png", "svg"]

PAGE_WIDTH_IN = 7.0
COLUMN_WIDTH_IN = 3.5
_FONT = "DejaVu Sans"


@dataclass(frozen=True)
class Style:
    """How one method is drawn."""

    color: str
    marker: str

    def line(self) -> dict[str, Any]:
        """Keywords for `Axes.plot`. Markers are hollow, so that methods that agree both show."""
        return {
            "color": self.color,
            "marker": self.marker,
            "markersize": 5,
            "markerfacecolor": "none",
            "linewidth": 1.2,
        }


# The four conditions keep the paper's hues and shapes.
_STYLES = {
    "RAW": Style("#009E73", "o"),
    "MWF": Style("#000000", "s"),
    "MWF-ITF": Style("#0072B2", "D"),
    "MWF-ITF-R": Style("#D55E00", "^"),
    "ANCHOR": Style("#777777", "x"),
}
_SPARE_COLORS = ("#E69F00", "#56B4E9", "#CC79A7", "#332288", "#999933", "#882255", "#44AA99")
_SPARE_MARKERS = ("v", "P", "<", "X", ">", "p", "d", "h")

# Text stays text that journals can embed, and one figure always gives the same bytes.
_SAVING: dict[Any, Any] = {"pdf.fonttype": 42, "svg.hashsalt": "lateralize"}
_BY_FORMAT: dict[Format, dict[str, Any]] = {
    "pdf": {"metadata": {"CreationDate": None}},
    "svg": {"metadata": {"Date": None}},
    "png": {"pil_kwargs": {"compress_level": 2}},
}
_saving_lock = threading.Lock()


def method_styles(methods: Iterable[str]) -> dict[str, Style]:
    """A different style for each method. Pass a study's whole list to match across its figures."""
    names = list(methods)
    styles = dict(_STYLES)
    taken: set[int] = set()
    for name in sorted(set(names) - set(_STYLES)):
        slot = zlib.crc32(name.encode()) % len(_SPARE_COLORS)
        slot = slot if len(taken) < len(_SPARE_COLORS) else len(taken)
        while slot in taken:
            slot = (slot + 1) % len(_SPARE_COLORS)
        taken.add(slot)
        styles[name] = Style(
            _SPARE_COLORS[slot % len(_SPARE_COLORS)], _SPARE_MARKERS[slot % len(_SPARE_MARKERS)]
        )
    return {name: styles[name] for name in names}


def literal(text: str) -> str:
    """Users' text as a label: dollar signs are shown instead of starting a formula."""
    return text.replace("$", r"\$")


def stand_ins(names: Iterable[str]) -> dict[str, str]:
    """`[1]`, `[2]` … for the names that no installed font can draw, which would show as boxes."""
    undrawable = [name for name in dict.fromkeys(names) if None in map(_family_with, name)]
    return {name: f"[{number}]" for number, name in enumerate(undrawable, start=1)}


@cache
def _family_with(character: str) -> str | None:
    """The figures' own font if it has this character, or else any installed one that does."""
    if character.isascii():
        return _FONT
    fonts = sorted(
        font_manager.fontManager.ttflist, key=lambda font: (font.name != _FONT, font.name)
    )
    for font in fonts:
        # The Last Resort font has a box for every character.
        if (
            font.style == "normal"
            and font.weight in (400, "normal")
            and "Last Resort" not in font.name
        ):
            with suppress(OSError, RuntimeError):
                if font_manager.get_font(font.fname).get_char_index(ord(character)):
                    return font.name
    return None


def fix_layout(figure: Figure) -> None:
    """Find fonts for users' own text, and work out the layout once, for every format to come."""
    with _saving_lock:
        for text in figure.findobj(Text):
            if families := set(map(_family_with, text.get_text())) - {_FONT, None}:
                text.set_fontfamily([_FONT, *sorted(filter(None, families))])
        if layout := figure.get_layout_engine():
            layout.execute(figure)
    figure.set_layout_engine(None)


def new_figure(
    rows: int = 1,
    columns: int = 1,
    *,
    size_in: tuple[float, float] = (PAGE_WIDTH_IN, 3.0),
    **subplots: Any,
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes, row by row. Other keywords go to `Figure.subplots`."""
    figure = Figure(figsize=size_in, layout="constrained")
    panels = list(figure.subplots(rows, columns, squeeze=False, **subplots).flat)
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="0.9", linewidth=0.6)
        axes.set_axisbelow(True)
        axes.tick_params(labelsize=8)
        axes.xaxis.label.set_fontsize(9)
        axes.yaxis.label.set_fontsize(9)
    return figure, panels


def figure_bytes(figure: Figure, format: Format, *, dpi: int = 300) -> bytes:
    """The figure as the contents of a file."""
    file = io.BytesIO()
    with _saving_lock, matplotlib.rc_context(_SAVING):
        figure.savefig(file, format=format, dpi=dpi, **_BY_FORMAT[format])
    return file.getvalue()


def save_figure(figure: Figure, folder: Path, name: str) -> None:
    """Write NAME.pdf and NAME.png. The layout is worked out once, and then stays as it is."""
    fix_layout(figure)
    for format in ("pdf", "png"):
        (folder / f"{name}.{format}").write_bytes(figure_bytes(figure, format))
