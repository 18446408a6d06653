"""Plots with a panel for each cell: their layout, the counts and the residuals."""

from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.presentation.plots import style
from matinar.support.arrays import Floats, Ints

_TICKS, _FEWEST_TICKS = {1: 6, 2: 6, 3: 4}, 3  # By the number of columns.


class Cells(NamedTuple):
    """The rows and columns that a figure has room for."""

    rows: Ints
    columns: Ints


def busiest(series: CountSeries, rows: int = 5, columns: int = 5) -> Cells:
    def top(totals: Ints, most: int) -> Ints:
        return np.sort(np.argsort(-totals, kind="stable")[:most])

    return Cells(
        top(np.nansum(series.values, axis=(0, 2)), rows),
        top(np.nansum(series.values, axis=(0, 1)), columns),
    )


def cell_panels(
    series: CountSeries, time: Timeline | None, cells: Cells | None = None, counts: bool = True
) -> tuple[Figure, list[tuple[Axes, int, int]]]:
    """A panel for each of the busiest cells, with the matrix's labels along the edges.

    The panels share their horizontal axis, which shows the periods of `time` if there is one.
    """
    rows, columns = cells or busiest(series)
    width = style.WIDTH if len(columns) < 4 else 10.5
    height = max(0.8 + 1.45 * len(rows), 3.0 if len(columns) < 3 else 0)
    figure, grid = style.panels(len(rows), len(columns), height, width, sharex=True)
    for axes, j in zip(grid[0], columns, strict=True):
        axes.set_title(style.short(series.columns[j], 80 // len(columns) + 6, 2))
    for axes, i in zip(grid[:, 0], rows, strict=True):
        axes.set_ylabel(style.short(series.rows[i], 20, 3))
    if time is not None:
        style.time_axis(grid[-1, 0], time, _TICKS.get(len(series.columns), _FEWEST_TICKS))
        for axes in grid[-1]:
            axes.set_xlabel("Period" if time.unit == "index" else "")
    for axes in grid.flat:
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=counts, steps=[1, 2, 5, 10]))
    places = product(rows.tolist(), columns.tolist())
    return figure, [(axes, i, j) for axes, (i, j) in zip(grid.flat, places, strict=True)]


def plot_counts(axes: Axes, counts: Floats, colour: str) -> None:
    """A line that breaks at missing counts, which are ticked along the foot."""
    axes.plot(counts, color=colour, linewidth=0.8, label="Count")
    if (missing := np.isnan(counts)).any():
        padded = np.pad(missing, 1, constant_values=True)
        alone = np.flatnonzero(padded[:-2] & padded[2:])
        axes.plot(alone, counts[alone], ".", color=colour, markersize=2)
        gaps, foot = np.flatnonzero(missing), axes.get_xaxis_transform()
        axes.plot(gaps, 0 * gaps + 0.03, "|", color=style.ORANGE, transform=foot, label="Missing")


def plot_series(series: CountSeries) -> Figure:
    figure, cells = cell_panels(series, series.time)
    for axes, i, j in cells:
        counts = series.values[:, i, j]
        plot_counts(axes, counts, style.BLUE)
        mean = np.nansum(counts) / max(np.isfinite(counts).sum(), 1)
        axes.axhline(mean, color=style.INK, linestyle="--", linewidth=0.8, label="Mean")
        axes.set_ylim(0, max(axes.get_ylim()[1], 1))
    return style.with_legend(figure, 5)


def plot_residuals(
    series: CountSeries, residuals: Floats, standardised: bool, shown: Cells
) -> Figure:
    figure, cells = cell_panels(series, series.time[-len(residuals) :], shown, counts=False)
    for axes, i, j in cells:
        if standardised:
            axes.axhspan(-2, 2, color=style.BLUE, alpha=0.12, linewidth=0)
        axes.axhline(0, color=style.INK, linewidth=0.6)
        axes.plot(residuals[:, i, j], color=style.BLUE, linewidth=0.6)
    return figure
