"""Forecasts: the means, and where the model allows it the whole distribution."""

import warnings
from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matinar.data.series import CountSeries, totals_layout
from matinar.data.tidy import long_frame
from matinar.data.timeline import Timeline
from matinar.errors import InputError, ModelWarning, option
from matinar.forecasting.law import tails
from matinar.support.arrays import Floats, Ints, finite_array, whole_number
from matinar.support.deferred import Shown
from matinar.support.text import counted, rounded

if TYPE_CHECKING:
    import pandas as pd

MAX_STEPS = 10_000
_MAX_PATH_VALUES = 100_000_000
_USUAL_PATH_VALUES = 6_000_000


class Forecast(Shown):
    """Forecasts for the periods in `time`; every summary has the shape `(steps, m, n)`.

    `mean` is exact. The others come from sample paths, which are drawn on first use. Where the
    model has no distribution they raise `InputError`, and `why_no_distribution` holds the reason.
    A cell that has ended, or has no known count, has NaN for its summaries and zeros in the paths.
    """

    def __init__(
        self,
        mean: Floats,
        time: Timeline,
        rows: tuple[str, ...],
        columns: tuple[str, ...],
        draw: Callable[[], Ints] | str,
        history: CountSeries | None = None,
    ) -> None:
        self.mean, self.time, self.rows, self.columns = mean, time, rows, columns
        self.why_no_distribution = draw if isinstance(draw, str) else None
        self._draw, self.history = draw, history

    def __repr__(self) -> str:
        shape = f"{len(self.rows)} x {len(self.columns)}"
        return f"<Forecast: {shape}, {self.time[0]} to {self.time[-1]}>"

    @cached_property
    def paths(self) -> Ints:
        """Sample paths of shape `(paths, steps, m, n)`."""
        if isinstance(self._draw, str):
            raise InputError(self._draw)
        paths = self._draw()
        paths[:, np.isnan(self.mean)] = 0
        return paths

    @property
    def median(self) -> Ints:
        return self.quantile(0.5)

    def quantile(self, probability: ArrayLike) -> Ints:
        """The smallest count that is not exceeded with at least this probability."""
        wanted = finite_array(probability, "probability")
        if ((wanted < 0) | (wanted > 1)).any():
            raise InputError(f"probability must lie between 0 and 1, not {probability!r}.")
        found = np.quantile(self.paths, wanted, axis=0, method="inverted_cdf")
        return self._if_forecast(np.asarray(found, np.int64))

    def interval(self, level: float = 0.9) -> tuple[Ints, Ints]:
        """The ends of a central interval, both of which belong to it."""
        lower, upper = self.quantile(tails(level))
        return lower, upper

    def probability_above(self, threshold: ArrayLike) -> Floats:
        """The probability of a count strictly above `threshold`, one number or one per cell."""
        limit = finite_array(threshold, "threshold")
        try:
            limit = np.broadcast_to(limit, self.mean.shape)
        except ValueError:
            raise InputError(
                f"threshold has the shape {limit.shape}, which does not fit the forecast's "
                f"{self.mean.shape}. Give one number, or an array of shape {self.mean.shape[1:]} "
                "with one for each cell."
            ) from None
        return self._if_forecast((self.paths > limit).mean(axis=0))

    def totals(self, by: Literal["row", "column", "all"] = "all") -> "Forecast":
        """The forecast of each row's total, each column's, or the grand total."""
        axes, rows, columns = totals_layout(by, self.rows, self.columns)
        unknown = np.isnan(self.mean).all(axes, keepdims=True)
        return Forecast(
            np.where(unknown, np.nan, np.nansum(self.mean, axes, keepdims=True)),
            self.time,
            rows,
            columns,
            self.why_no_distribution or partial(self._summed_paths, axes),
            None if self.history is None else self._forecast_cells(self.history).totals(by),
        )

    def after(self, history: CountSeries) -> "Forecast":
        """The same numbers, for the periods that follow `history`."""
        time = history.time.following(len(self.time))
        return Forecast(self.mean, time, self.rows, self.columns, self._draw, history)

    def to_frame(
        self, level: float = 0.9, *, quantiles: ArrayLike | None = None, samples: bool = False
    ) -> "pd.DataFrame":
        """The columns time, row and column, and then mean, median, lower and upper.

        With `quantiles`, there is a line for each, with the columns quantile and value. With
        `samples`, there is one for each sample path, with the columns sample and value.
        """
        return long_frame(
            self.time, self.rows, self.columns, self.fields(level, quantiles, samples)
        )

    def fields(
        self, level: float, quantiles: ArrayLike | None = None, samples: bool = False
    ) -> dict[str, NDArray[Any] | None]:
        """What a table of this forecast holds, each of shape `(steps, m, n, ...)`."""
        if quantiles is not None and samples:
            raise InputError("Ask for quantiles or for samples, not for both.")
        if quantiles is not None or samples:
            keys = (
                np.arange(1, len(self.paths) + 1)
                if quantiles is None
                else np.ravel(np.asarray(quantiles))
            )
            found = self._if_forecast(self.paths) if samples else self.quantile(keys)
            value = np.moveaxis(found, 0, -1)
            key = "sample" if samples else "quantile"
            return {key: np.broadcast_to(keys, value.shape), "value": value}
        wanted, names = (0.5, *tails(level)), ("median", "lower", "upper")
        summaries = [None] * 3 if self.why_no_distribution else list(self.quantile(wanted))
        return {"mean": self.mean, **dict(zip(names, summaries, strict=True))}

    def _forecast_cells(self, past: CountSeries) -> CountSeries:
        """Without the cells that have no forecast, so that past and future totals compare."""
        blank = np.isnan(self.mean[0])
        if not blank.any():
            return past
        bounds = None if past.bounds is None else np.where(blank, np.nan, past.bounds)
        values = np.where(blank, np.nan, past.values)
        return CountSeries(values, past.time, past.rows, past.columns, bounds=bounds)

    def _summed_paths(self, axes: tuple[int, ...]) -> Ints:
        return np.asarray(self.paths.sum(axes, keepdims=True))

    def _if_forecast(self, values: NDArray[Any]) -> NDArray[Any]:
        unknown = np.isnan(self.mean)
        return np.where(unknown, np.nan, values) if unknown.any() else values


def warn_if_far(forecast: Forecast) -> Forecast:
    """Warn of a mean that is over twice a cell's largest count, or under half its smallest."""
    past = forecast.history
    assert past is not None
    high, low = np.fmax.reduce(past.values, axis=0), np.fmin.reduce(past.values, axis=0)
    beyond = np.maximum(forecast.mean / (2 * high + 5), (low / 2 - 2) - forecast.mean + 1)
    if (far := beyond > 1).any():
        step, i, j = (
            int(k) for k in np.unravel_index(np.where(far, beyond, 0).argmax(), far.shape)
        )
        text = (
            f"A forecast lies far outside the range of the past counts: {past.cell_name(i, j)} is "
            f"expected to have about {rounded(forecast.mean[step, i, j])} in "
            f"{forecast.time[step]}. Its counts so far run from {low[i, j]:,.0f} to "
            f"{high[i, j]:,.0f}."
        )
        if others := int(far.any(axis=0).sum()) - 1:
            text += f" The same happens in {counted(others, 'more cell')}."
        warnings.warn(
            f"{text} The model may be carrying a rise or fall too far. Before you use the "
            "forecast, plot it, and run a backtest to see how the model did on past periods.",
            ModelWarning,
            stacklevel=3,
        )
    return forecast


def checked_steps(steps: int, cells: int) -> int:
    limit = min(MAX_STEPS, _MAX_PATH_VALUES // (10 * cells))
    if whole_number(steps, "steps") > limit:
        raise InputError(
            f"A forecast of {steps:,} periods is too long: the limit for a table of this size is "
            f"{limit:,}. Lower {option('steps')}."
        )
    return int(steps)


def path_count(paths: int | None, values_per_path: int) -> int:
    """5,000 paths by default, down to 500 for a large forecast, and to 100 for a vast one."""
    if paths is None:
        paths = int(np.clip(_USUAL_PATH_VALUES // values_per_path, 500, 5_000))
        paths = max(min(paths, _MAX_PATH_VALUES // values_per_path), 100)
    if whole_number(paths, "paths") * values_per_path > _MAX_PATH_VALUES:
        raise InputError(
            f"Simulating {paths:,} possible futures (paths) would take too much memory: they hold "
            f"{paths * values_per_path:,} counts, and the limit is {_MAX_PATH_VALUES:,}. Lower "
            f"{option('steps')} or {option('paths')}."
        )
    return paths


def mean_path(
    carry: Callable[[Floats], Floats], order: int, history: Floats, levels: Floats
) -> Floats:
    """Run a conditional mean forward; `carry` maps `order` periods to the next one's share."""
    path = np.concatenate([history[len(history) - order :], levels])
    with np.errstate(over="ignore", invalid="ignore"):
        for step in range(len(levels)):
            path[order + step] += carry(path[step : order + step])[0]
    if not np.isfinite(path).all():
        raise InputError(
            "The forecast overflows: this model's counts grow without limit (it is not "
            f"stationary), until they are too large to compute. Lower {option('steps')}."
        )
    return path[order:]
