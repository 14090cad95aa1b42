"""The axes that the figures of azimuths share."""

from matplotlib.axes import Axes

from app.analysis.report.drawing import Legend
from app.tasks.localisation.analysis import AZIMUTH

EDGE_DEG = 96


def azimuth_axis(axes: Axes, low_deg: float, high_deg: float) -> None:
    axes.set_yticks([deg for deg in range(-90, 91, 30) if low_deg <= deg <= high_deg])
    axes.set(ylim=(low_deg, high_deg), ylabel=AZIMUTH.axis)


def diagonal(axes: Axes, reach_deg: float = 90) -> Legend:
    """Make these the axes of heard against true azimuth, out to `reach_deg` on both sides."""
    step_deg = next((step for step in (5, 10, 15, 20, 30) if reach_deg <= 2 * step), 45)
    ticks, limits = [step_deg * each for each in range(-2, 3)], (-2.2 * step_deg, 2.2 * step_deg)
    (line,) = axes.plot(limits, limits, color="0.4", linestyle="--", linewidth=0.9)
    axes.set(xticks=ticks, yticks=ticks, xlim=limits, ylim=limits)
    return [(line, "Heard where it was")]
