"""Plots of forecasts and backtests, with a panel for each cell."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from matinar.data.timeline import periods
from matinar.forecast.result import Forecast
from matinar.presentation.backtest import NAMES, DescribedBacktest
from matinar.presentation.plots import style
from matinar.presentation.plots.series_plots import Cells, cell_panels, plot_counts

_MOST_RECENT = 400
_FAN_OPACITY = {0.9: 0.2, 0.5: 0.4}  # By the interval's level.
_BAND: dict[str, Any] = {"color": style.BLUE, "linewidth": 0}


def recent_periods(forecast: Forecast) -> int:
    """Enough history to read a forecast: two short seasons or a long one, and thrice its length."""
    cycle = next(iter(forecast.time.seasons), 0)
    return int(min(max(3 * len(forecast.time), 36, 1.5 * cycle), _MOST_RECENT))


def is_dwarfed(forecast: Forecast) -> bool:
    """Whether recent counts tower so over the forecast that only a log scale shows both."""
    assert forecast.history is not None
    recent = forecast.history.values[-recent_periods(forecast) :]
    tallest = np.nansum(recent, axis=(1, 2)).max()
    return bool(tallest > 8 * np.nansum(forecast.mean, axis=(1, 2)).max() + 10)


def plot_fan(forecast: Forecast, shown: Cells | None = None) -> Figure:
    """The recent counts, then the forecast mean with its intervals where there are any."""
    steps = len(forecast.time)
    series = forecast.history
    assert series is not None
    recent = series[-recent_periods(forecast) :]
    ahead = np.arange(len(recent), len(recent) + steps)
    edges = np.repeat(ahead, 2) + np.tile([-0.5, 0.5], steps)
    bands = {} if forecast.why_no_distribution else {p: forecast.interval(p) for p in _FAN_OPACITY}
    figure, cells = cell_panels(series, recent.time[:0].following(len(recent) + steps), shown)
    for axes, i, j in cells:
        plot_counts(axes, recent.values[:, i, j], style.INK)
        for level, ends in bands.items():
            lower, upper = (np.repeat(end[:, i, j], 2) for end in ends)
            label = f"{level:.0%} interval"
            axes.fill_between(edges, lower, upper, alpha=_FAN_OPACITY[level], label=label, **_BAND)
        marker = "o" if steps == 1 else ""
        axes.plot(
            ahead, forecast.mean[:, i, j], color=style.BLUE, marker=marker, label="Expected count"
        )
        if is_dwarfed(forecast):
            axes.set_yscale("symlog", linthresh=1, linscale=0.3)
            axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.set_ylim(np.fmin(0, forecast.mean[:, i, j].min()), max(axes.get_ylim()[1], 1))
    return style.with_legend(figure, 5)


def plot_backtest(tested: DescribedBacktest) -> Figure:
    seen = tested.observed
    figure, cells = cell_panels(seen, seen.time)
    for axes, i, j in cells:
        plot_counts(axes, seen.values[:, i, j], style.INK)
        marker = "o" if len(seen) == 1 else ""
        label = f"Expected by {NAMES[tested.fit.name]}, {periods(tested.horizon, seen.time)} ahead"
        axes.plot(tested.mean[:, i, j], color=style.BLUE, marker=marker, label=label)
        if tested.lower is not None and tested.upper is not None:
            ends = tested.lower[:, i, j], tested.upper[:, i, j]
            label = f"{tested.level:.0%} interval"
            axes.fill_between(range(len(seen)), *ends, alpha=0.2, label=label, **_BAND)
    return style.with_legend(figure, 5)
