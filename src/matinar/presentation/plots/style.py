"""The look that all figures share, and how they are saved."""

import base64
import io
import os
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from matinar.data.timeline import Timeline
from matinar.support.atomic import replacing
from matinar.support.text import printable

WIDTH = 7.5
# seaborn's palette for colour-blind readers, without the second that importing seaborn takes.
COLOURS = [
    *("#0173b2", "#de8f05", "#029e73", "#d55e00", "#cc78bc"),
    *("#949494", "#56b4e9", "#ca9161", "#ece133", "#fbafe4"),
]
BLUE, ORANGE, GREEN, RED = COLOURS[:4]
INK = "#333333"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (1, 2)))

_SETTINGS: Any = {
    **dict.fromkeys(
        ("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), ".15"
    ),
    "axes.axisbelow": True,
    "lines.solid_capstyle": "round",
    "patch.edgecolor": "w",
    "patch.force_edgecolor": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.titlesize": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],
    "font.size": 8.5,
    "figure.labelsize": 8.5,
    "figure.titlesize": 10,
    "legend.frameon": False,
    "lines.linewidth": 1.1,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "matinar",
    # A label with dollar signs is text, not a formula.
    "text.parse_math": False,
    "text.usetex": False,
}


@contextmanager
def styled() -> Iterator[None]:
    """Make figures inside this. It surrounds each `plot()`, a report, and a rule that draws."""
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        # In a page the browser draws the text, with fonts that matplotlib lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


class StyledFigure(Figure):
    """Keeps its style whoever draws it, and shows in a notebook without pyplot."""

    def draw(self, renderer: Any) -> None:
        with styled():
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png", dpi=110)
        return buffer.getvalue()


def panels(
    rows: int, columns: int, height: float, width: float = WIDTH, **shared: Any
) -> tuple[Figure, Any]:
    figure = StyledFigure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def with_legend(figure: Figure, columns: int, **spacing: float) -> Figure:
    """One legend below all panels, in place of any of their own. The fullest sets its order."""
    entries: dict[str, Any] = {}
    for axes in sorted(figure.axes, key=lambda axes: -len(axes.get_legend_handles_labels()[1])):
        handles, labels = axes.get_legend_handles_labels()
        entries |= zip(labels, handles, strict=True)
        if legend := axes.get_legend():
            legend.remove()
    if entries:
        labels, handles = list(entries), list(entries.values())
        figure.legend(handles, labels, loc="outside lower center", ncols=columns, **spacing)
    return figure


def short(label: str, width: int = 30, lines: int = 1) -> str:
    parts = textwrap.wrap(printable(label), width) or [""]
    if len(parts) > lines:
        parts[lines - 1 :] = [" ".join(parts[lines - 1 :])[: width - 1].rstrip() + "…"]
    return "\n".join(parts)


def time_axis(axes: Axes, time: Timeline, ticks: int) -> None:
    """Label an axis whose positions count the periods from 0, by years where there are enough."""
    per_year = {"month": 12, "quarter": 4}.get(time.unit, 1) if time.step == 1 else 1
    per_year = per_year if len(time) >= 3 * per_year else 1
    first, last = time.ordinals[0] / per_year, time.ordinals[-1] / per_year
    if per_year > 1 or (time.unit in ("year", "index") and time.step == 1):
        values = MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]).tick_values(first, last)
        shown = [int(value) for value in values if first <= value <= last]
        axes.set_xticks([value * per_year - time.start for value in shown], map(str, shown))
    else:
        # Each tick stands in the middle of an equal part of the axis.
        middles = np.linspace(0, len(time) - 1, max(ticks // 2, 2) * 2 + 1)[1::2]
        places = np.unique(middles.astype(int))
        axes.set_xticks(places, [time[int(place)] for place in places])


def save(figure: Figure, *paths: str | os.PathLike[str]) -> None:
    """Write PNG or PDF, with no date inside, so that the same figure gives the same file."""
    for path in paths:
        metadata = {"CreationDate": None} if Path(path).suffix == ".pdf" else {"Software": None}
        with styled(), replacing(path) as scratch:
            figure.savefig(scratch, dpi=200, metadata=metadata)
        figure.set_layout_engine(None)  # Laying out is slow, and once is enough.


def data_uri(figure: Figure) -> str:
    """The figure as an SVG that a page can embed."""
    buffer = io.BytesIO()
    with styled():
        _lay_out_for_good(figure)
        figure.savefig(buffer, format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(buffer.getvalue()).decode()}"


def _lay_out_for_good(figure: Figure) -> None:
    """Spare matplotlib a trial drawing, and measuring every tick to place labels that are empty."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if not axis.get_label_text():
                axis.set_label_coords(0.5, 0.5)
        if axes.xaxis.get_label_position() == "bottom":
            axes.set_title(axes.get_title(), y=1)
    FigureCanvasSVG(figure)
    figure.set_dpi(72)  # That of an SVG.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
