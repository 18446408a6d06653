"""Plots of where a fit's counts come from, and of what follows one extra event."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from matinar.data.timeline import period_noun
from matinar.presentation.explanations import Decomposition, ImpulseResponse
from matinar.presentation.plots import style
from matinar.presentation.plots.series_plots import Cells, busiest, cell_panels
from matinar.support.arrays import Ints
from matinar.support.text import capital

_PARTS = {
    "new": ("New events", "#c9c9c9"),
    "own": ("From the cell itself", style.BLUE),
    "row": ("From the rest of its row", style.ORANGE),
    "column": ("From the rest of its column", style.GREEN),
    "other": ("From other cells", style.COLOURS[4]),
}


def plot_decomposition(parts: Decomposition, shown: Cells | None = None) -> Figure:
    """Stacked areas. A negative part, which least squares can give, is stacked below zero."""
    observed = parts.observed
    figure, cells = cell_panels(observed, observed.time, shown)
    periods = np.arange(len(observed))
    used = [k for k in range(len(parts.parts)) if np.nan_to_num(parts.mean[..., k]).any()]
    labels, colours = zip(*(_PARTS[parts.parts[k]] for k in used), strict=True)
    for axes, i, j in cells:
        means = np.nan_to_num(parts.mean[:, i, j, used].T)
        axes.stackplot(periods, means.clip(min=0), labels=labels, colors=colours, linewidth=0)
        if (means < 0).any():
            axes.stackplot(periods, means.clip(max=0), colors=colours, linewidth=0)
        axes.plot(observed.values[:, i, j], ".", color=style.INK, markersize=1.5, label="Count")
        if parts.drift is not None:
            course = parts.drift[:, i, j]
            axes.plot(course, color=style.INK, linewidth=1.2, label="Drift in the new events")
    return style.with_legend(figure, 3)


@style.styled()
def plot_response(response: ImpulseResponse, place: int, shown: Cells | None = None) -> Figure:
    """After one extra event in the source at `place`, which is always among the panels."""
    series, source = response.series, response.cells[place]
    shown = Cells(*map(_including, shown or busiest(series), source))
    figure, cells = cell_panels(series, None, shown, counts=False)
    steps = np.arange(1, response.mean.shape[1] + 1)
    for axes, i, j in cells:
        axes.axhline(0, color=style.INK, linewidth=0.6)
        axes.plot(
            steps, response.mean[place, :, i, j], marker="o", color=style.BLUE, label="Expected"
        )
        if response.lower is not None and response.upper is not None:
            ends = response.lower[place, :, i, j], response.upper[place, :, i, j]
            axes.fill_between(steps, *ends, color=style.BLUE, alpha=0.2, lw=0, label="Interval")
        total = f"{response.total[place, -1, i, j]:z.2f} in all"
        axes.text(0.97, 0.93, total, transform=axes.transAxes, ha="right", va="top")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        if axes is not figure.axes[0]:
            axes.sharey(figure.axes[0])
    figure.axes[0].autoscale(axis="y")
    name = style.short(series.cell_name(*source), 70)
    figure.suptitle(f"Further events after one extra event in {name}")
    figure.supxlabel(f"{capital(period_noun(series.time))}s later")
    return figure


def _including(places: Ints, wanted: int) -> Ints:
    return places if wanted in places else np.sort(np.append(places[:-1], wanted))
