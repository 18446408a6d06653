"""Plots with a panel for each cell: the counts, forecasts and residuals."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from matinar.arrays import Floats, Ints
from matinar.forecasting.forecast import Forecast
from matinar.reporting import style
from matinar.series import CountSeries

FAN_LEVELS = (0.9, 0.5)


class Cells(NamedTuple):
    """The rows and columns that a figure has room for."""

    rows: Ints
    columns: Ints

    def of(self, series: CountSeries) -> CountSeries:
        values = series.values[:, self.rows][:, :, self.columns]
        rows, columns = (
            [series.rows[i] for i in self.rows],
            [series.columns[j] for j in self.columns],
        )
        return CountSeries(values, series.time, rows, columns)


def busiest(series: CountSeries, rows: int = 5, columns: int = 5) -> Cells:
    def top(totals: Ints, most: int) -> Ints:
        return np.sort(np.argsort(-totals, kind="stable")[:most])

    return Cells(
        top(np.nansum(series.values, axis=(0, 2)), rows),
        top(np.nansum(series.values, axis=(0, 1)), columns),
    )


def _grid(
    series: CountSeries, counts: bool = True
) -> tuple[Figure, Iterator[tuple[Axes, int, int]]]:
    """A panel for each of the busiest cells, with the matrix's labels along the edges."""
    rows, columns = busiest(series)
    width = style.WIDTH if len(columns) < 4 else 10.5
    figure, grid = style.panels(len(rows), len(columns), 0.8 + 1.45 * len(rows), width, sharex=True)
    for axes, j in zip(grid[0], columns, strict=True):
        axes.set_title(style.short(series.columns[j], 80 // len(columns) + 6, 2))
    for axes, i in zip(grid[:, 0], rows, strict=True):
        axes.set_ylabel(style.short(series.rows[i], 20, 3))
    for axes in grid[-1] if series.time.unit == "index" else ():
        axes.set_xlabel("Period")
    for axes in grid.flat:
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=counts, steps=[1, 2, 5, 10]))
    cells = (
        (grid[a, b], int(i), int(j)) for a, i in enumerate(rows) for b, j in enumerate(columns)
    )
    return figure, cells


def _ticks(series: CountSeries) -> int:
    return 6 if len(series.columns) < 3 else 4 if len(series.columns) == 3 else 3


@style.styled
def plot_series(series: CountSeries) -> Figure:
    figure, cells = _grid(series)
    for axes, i, j in cells:
        axes.plot(series.values[:, i, j], color=style.BLUE, linewidth=0.8, label="Count")
        axes.axhline(
            series.values[:, i, j].mean(),
            color=style.INK,
            linestyle="--",
            linewidth=0.8,
            label="Mean",
        )
        axes.set_ylim(0, max(axes.get_ylim()[1], 1))
        style.time_axis(axes, series.time, _ticks(series))
    style.legend_below(figure, figure.axes[0])
    return figure


@style.styled
def plot_fan(series: CountSeries, forecast: Forecast) -> Figure:
    """The recent counts, then the forecast mean with its intervals where there are any."""
    steps = len(forecast.time)
    recent = series[-max(3 * steps, 36) :]
    ahead = np.arange(len(recent), len(recent) + steps)
    edges = np.repeat(ahead, 2) + np.tile([-0.5, 0.5], steps)
    bands = {} if forecast.why_no_distribution else {p: forecast.interval(p) for p in FAN_LEVELS}
    figure, cells = _grid(series)
    for axes, i, j in cells:
        axes.plot(recent.values[:, i, j], color=style.INK, linewidth=0.8, label="Count")
        for (level, ends), alpha in zip(bands.items(), (0.2, 0.4), strict=False):
            lower, upper = (np.repeat(end[:, i, j], 2) for end in ends)
            label = f"{level:.0%} interval"
            axes.fill_between(
                edges, lower, upper, color=style.BLUE, alpha=alpha, linewidth=0, label=label
            )
        marker = "o" if steps == 1 else ""
        axes.plot(
            ahead, forecast.mean[:, i, j], color=style.BLUE, marker=marker, label="Forecast mean"
        )
        axes.set_ylim(min(0, forecast.mean[:, i, j].min()), max(axes.get_ylim()[1], 1))
        style.time_axis(axes, recent.time[:0].following(len(recent) + steps), _ticks(series))
    style.legend_below(figure, figure.axes[0], 4)
    return figure


@style.styled
def plot_residuals(series: CountSeries, residuals: Floats, standardised: bool) -> Figure:
    figure, cells = _grid(series, counts=False)
    for axes, i, j in cells:
        if standardised:
            axes.axhspan(-2, 2, color=style.BLUE, alpha=0.12, linewidth=0)
        axes.axhline(0, color=style.INK, linewidth=0.6)
        axes.plot(residuals[:, i, j], color=style.BLUE, linewidth=0.6)
        style.time_axis(axes, series.time[-len(residuals) :], _ticks(series))
    return figure


@style.styled
def plot_fitted(series: CountSeries, split: int, means: Mapping[str, Floats]) -> Figure:
    """Each of `means` runs alongside the series, NaN where absent; forecasts start at `split`."""
    _, m, n = series.shape
    figure, grid = style.panels(
        m * n, 2, 0.9 + 1.45 * m * n, sharex="col", sharey="row", width_ratios=[4, 1.3]
    )
    for (left, right), (i, j) in zip(grid, np.ndindex(m, n), strict=True):
        for axes, part in ((left, slice(0, split)), (right, slice(split, None))):
            marker = "o" if axes is right else ""
            axes.plot(
                series.values[part, i, j],
                color="#999999",
                linewidth=0.7,
                marker=marker,
                label="Count",
            )
            for k, (name, mean) in enumerate(means.items()):
                axes.plot(mean[part, i, j], label=name, zorder=9 - k / 10, **style.series_style(k))
        left.set_title(series.cell_name(i, j), loc="left")
        left.set_ylim(bottom=0)
        right.spines["left"].set_linestyle(":")
        style.time_axis(left, series.time[:split], 6)
        right.set_xticks(range(len(series) - split), map(str, range(1, len(series) - split + 1)))
    grid[-1, 0].set_xlabel("Fitted one step ahead")
    grid[-1, 1].set_xlabel(f"Steps after {series.time[split - 1]}")
    style.legend_below(figure, grid[0, 1])
    return figure
