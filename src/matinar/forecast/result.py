"""Forecasts: the means, and where the model allows it the whole distribution."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matinar.data.series import CountSeries, totals_layout
from matinar.data.tidy import long_frame
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.forecast.distribution import tails
from matinar.support.arrays import Floats, Ints, finite_array, whole_number
from matinar.support.options import option
from matinar.support.shown import Shown

if TYPE_CHECKING:
    import pandas as pd

MAX_STEPS = 10_000
_MAX_PATH_VALUES = 100_000_000
_USUAL_PATH_VALUES = 6_000_000


class Forecast(Shown):
    """The forecast of each cell in each coming period, as a fit's `forecast` returns it.

    The means are computed directly. Everything else is read from *sample paths*: possible futures
    that the model simulates when you first ask for them. Some models, such as most least squares
    fits, give only means. Their `median`, `paths`, quantiles, intervals and probabilities raise
    `InputError`.

    A cell whose counts have ended, or that never had one, gets no forecast. Its values are NaN,
    it is 0 in the paths, and totals leave it out.

    Attributes
    ----------
    mean : array of shape (steps, m, n)
        The expected counts.
    median : array of shape (steps, m, n)
        The middle of the possible counts, which is a whole number.
    paths : array of shape (paths, steps, m, n)
        The simulated futures. Use them for any other question, such as the interval of a sum
        over several periods.
    time : Timeline
        The labels of the forecast periods.
    rows, columns : tuple of str
        The labels of the rows and of the columns.
    why_no_distribution : str or None
        If the model gives only means, the reason. Otherwise None.

    Examples
    --------
    >>> y = matinar.read_counts("flights.csv", value="scheduled")
    >>> forecast = matinar.fit_pooled(y).forecast(2)
    >>> forecast.totals("row").to_frame().round({"mean": 0})
            time         row column   mean  median  lower  upper
    0 2014-01-01  ExpressJet  Total   69.0      69     57     82
    1 2014-01-01     JetBlue  Total  163.0     162    153    174
    2 2014-01-01      United  Total  127.0     127    114    141
    3 2014-01-02  ExpressJet  Total  161.0     161    142    180
    4 2014-01-02     JetBlue  Total  164.0     164    154    174
    5 2014-01-02      United  Total  171.0     171    155    188

    The chance of more than 350 flights in all, on each of the two days:

    >>> forecast.totals().probability_above(350).ravel().round(1).tolist()
    [0.7, 1.0]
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
        """The count that each cell will stay at or below, with a given probability.

        Parameters
        ----------
        probability : float or sequence of float
            From 0 to 1. With 0.99, there is at most a 1% chance of a higher count.

        Returns
        -------
        array of shape (steps, m, n)
            The smallest such counts. Several probabilities add a first axis.
        """
        wanted = finite_array(probability, "probability")
        if ((wanted < 0) | (wanted > 1)).any():
            raise InputError(f"probability must lie between 0 and 1, not {probability!r}.")
        counts = np.quantile(self.paths, wanted, axis=0, method="inverted_cdf")
        return self._blank_if_unforecast(np.asarray(counts, np.int64))

    def interval(self, level: float = 0.9) -> tuple[Ints, Ints]:
        """The range in which each count is likely to fall.

        Parameters
        ----------
        level : float, default 0.9
            The probability of the range. With 0.9, there is at most a 5% chance of a lower count,
            and the same of a higher one.

        Returns
        -------
        lower, upper : array of shape (steps, m, n)
            The ends of the range. Both belong to it.
        """
        lower, upper = self.quantile(tails(level))
        return lower, upper

    def probability_above(self, threshold: ArrayLike) -> Floats:
        """The chance that each count exceeds a threshold.

        Parameters
        ----------
        threshold : number or array of shape (m, n)
            One threshold for all cells, or one for each. A count equal to it does not exceed it.

        Returns
        -------
        array of shape (steps, m, n)
            Probabilities from 0 to 1.
        """
        limit = finite_array(threshold, "threshold")
        try:
            limit = np.broadcast_to(limit, self.mean.shape)
        except ValueError:
            raise InputError(
                f"threshold has the shape {limit.shape}, which does not fit the forecast's "
                f"{self.mean.shape}. Give one number, or an array of shape {self.mean.shape[1:]} "
                "with one for each cell."
            ) from None
        return self._blank_if_unforecast((self.paths > limit).mean(axis=0))

    def totals(self, by: Literal["row", "column", "all"] = "all") -> "Forecast":
        """The forecast of each row's total, each column's, or the grand total.

        Use this for the interval of a total. Adding up the ends of the cells' intervals would
        give too wide a range, since the cells are seldom all high or all low at once.

        Parameters
        ----------
        by : {"all", "row", "column"}, default "all"
            Which totals to give.

        Returns
        -------
        Forecast
            The rows or columns that were added up become a single one, labelled "Total".
        """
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
        """The forecast as a data frame, with a line for each period and cell.

        Parameters
        ----------
        level : float, default 0.9
            The probability of the interval from `lower` to `upper`.
        quantiles : sequence of float, optional
            Give a line for each of these quantiles instead.
        samples : bool, default False
            Give a line for each sample path instead.

        Returns
        -------
        pandas.DataFrame
            The first columns are `time` (the moment at which the period starts), `row` and
            `column`. Then come `mean`, `median`, `lower` and `upper`, of which the last three are
            NaN if the model gives only means. With `quantiles`, the columns `quantile` and `value`
            take their place. With `samples`, `sample` and `value` do.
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
        if samples:
            key, labels = "sample", np.arange(1, len(self.paths) + 1)
            counts = self._blank_if_unforecast(self.paths)
        elif quantiles is not None:
            key, labels = "quantile", np.ravel(np.asarray(quantiles))
            counts = self.quantile(labels)
        else:
            wanted = (0.5, *tails(level))
            median, lower, upper = [None] * 3 if self.why_no_distribution else self.quantile(wanted)
            return {"mean": self.mean, "median": median, "lower": lower, "upper": upper}
        value = np.moveaxis(counts, 0, -1)
        return {key: np.broadcast_to(labels, value.shape), "value": value}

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

    def _blank_if_unforecast(self, values: NDArray[Any]) -> NDArray[Any]:
        unknown = np.isnan(self.mean)
        return np.where(unknown, np.nan, values) if unknown.any() else values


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
