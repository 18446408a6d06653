"""What fitted models offer.

Every fitted model is a `FittedModel`. One that also has a law for its counts is a `CountModel`,
which is all that a backtest needs. An order, `A` and `B` belong to neither.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.covariates import Covariates, as_covariates
from matinar.data.series import CountSeries
from matinar.errors import InputError
from matinar.forecast.distribution import CountDistribution
from matinar.forecast.result import Forecast
from matinar.support.arrays import Floats, Ints, Seed


class Outlook(NamedTuple):
    """A period's mean `(m, n)`, and each path's law and draw `(paths, m, n)` if there are any."""

    mean: Floats
    law: CountDistribution | None
    draws: Ints | None


class FittedModel(ABC):
    """What every fitted model has in common, whichever function fitted it.

    Attributes
    ----------
    series : CountSeries
        The counts that the model was fitted to.
    fitted : array of shape (periods, m, n)
        The mean that the model expects in each period, given the periods before it. The first
        periods only start the model off, and are left out: one for the pooled model, and for the
        others as many as the model looks back (its order).
    residuals : array of shape (periods, m, n)
        The counts of those periods minus `fitted`.
    """

    series: CountSeries

    @property
    @abstractmethod
    def warm_up(self) -> int:
        """How many first periods only start the model off, and have no fitted value."""

    @property
    @abstractmethod
    def n_lag_parameters(self) -> int:
        """The number of free coefficients on lagged counts."""

    @abstractmethod
    def one_step_means(self, series: CountSeries) -> Floats:
        """The mean of each period from `warm_up` on, given those before it."""

    @abstractmethod
    def forecast(self, steps: int, *, history: CountSeries | ArrayLike | None = None) -> Forecast:
        """Forecast the periods that follow the counts.

        Parameters
        ----------
        steps, history : int, and optional counts
            How many periods to forecast, and newer counts to start from. See `PooledFit.forecast`.

        Returns
        -------
        Forecast
            It always has means. Most models give intervals and probabilities too.
        """

    @cached_property
    def fitted(self) -> Floats:
        """The one-step means from period `warm_up` on, of shape `(T - warm_up, m, n)`."""
        return self.one_step_means(self.series)

    @cached_property
    def residuals(self) -> Floats:
        """The counts less `fitted`."""
        return np.asarray(self.series.values[self.warm_up :] - self.fitted)

    @property
    def reads_only_recent_counts(self) -> bool:
        """Whether a forecast needs the last `warm_up` periods alone, and not their dates."""
        return True


class CountModel(FittedModel):
    """A model of the whole distribution, as backtests use it."""

    name: ClassVar[str]
    covariates: Covariates | None

    @property
    @abstractmethod
    def settings(self) -> dict[str, Any]:
        """The arguments that repeat this fit on other periods, leaving open what was open."""

    @property
    def why_no_distribution(self) -> str | None:
        """Why the estimates give means alone, if they do."""
        return None

    @abstractmethod
    def one_step_laws(self, series: CountSeries) -> CountDistribution:
        """The law of each period from `warm_up` on, given those before it."""

    @abstractmethod
    def look_ahead(
        self,
        series: CountSeries,
        origins: Sequence[int],
        horizon: int,
        paths: int,
        streams: Sequence[np.random.Generator],
    ) -> Iterator[Outlook]:
        """For each origin, in rising order, the period `horizon` steps after `series[:origin]`."""

    @abstractmethod
    def forecast(
        self,
        steps: int,
        *,
        history: CountSeries | ArrayLike | None = None,
        covariates: Covariates | ArrayLike | None = None,
        paths: int | None = None,
        seed: Seed = 0,
    ) -> Forecast:
        """Forecast the periods that follow the counts.

        Parameters
        ----------
        steps : int
            How many periods to forecast.
        history : CountSeries, data frame or array, optional
            Newer counts of the same cells to forecast from, without fitting again. The periods
            since the fit are enough. The notes below say how they are joined to the fitted counts.
        covariates : Covariates, data frame or array of shape (periods, variables), optional
            The covariates' values in the forecast periods, if the fit does not hold them already.
            An array starts in the first period to be forecast.
        paths : int, optional
            How many possible futures to simulate. Intervals and probabilities are read from
            these sample paths. The default is 5,000, and fewer for a large forecast.
        seed : int, numpy.random.Generator or None, default 0
            Fixes the random draws, so that the same call gives the same intervals. None draws
            afresh each time.

        Returns
        -------
        Forecast
            The means, intervals and probabilities of each cell in each period.

        Warns
        -----
        ModelWarning
            If a simple rule has lately done much better than the model in some cell, or a mean
            lies far outside the range of its cell's counts, or the total far above all past ones.
        DataWarning
            If `history` has odd counts, or its place in time is in doubt.

        Notes
        -----
        A `history` that is a series or a data frame is placed by its dates:

        - If it starts within the fitted periods, or right after them, it continues the fitted
          counts. From its first period on, it replaces them.
        - If it starts earlier, or leaves a gap after the fit, it is used alone. A warning names
          such a gap if it matters to the model.

        An array has no dates, so it is placed by its counts:

        - If it begins by repeating some of the fitted counts, those date it, and it continues the
          fitted counts.
        - Any other array is taken to follow the fit, or to start with the fit if it is at least
          as long. The forecast's periods are then numbered and not dated. A warning says which
          was assumed, if it matters to the model.

        Examples
        --------
        Fit all but the last week of the year, and forecast that week:

        >>> y = matinar.read_counts("flights.csv", value="scheduled")
        >>> model = matinar.fit_pooled(y[:-7])
        >>> model.forecast(7)
        <Forecast: 3 x 3, 2013-12-25 to 2013-12-31>

        Once that week's counts are known, forecast the next without fitting again:

        >>> model.forecast(7, history=y[-7:])
        <Forecast: 3 x 3, 2014-01-01 to 2014-01-07>
        """

    @cached_property
    def pearson_residuals(self) -> Floats:
        """The residuals over their predictive standard deviations."""
        variance = self.one_step_laws(self.series).variance
        return np.asarray(self.residuals / np.sqrt(np.maximum(variance, 1e-4)))

    def with_covariates(self, given: Covariates | ArrayLike, past: CountSeries) -> Self:
        """The same model, knowing the covariates of the periods after `past`."""
        if self.covariates is None:
            raise InputError(
                "This model was fitted without covariates, so it cannot use any. Leave them out, "
                "or fit again with them."
            )
        future = as_covariates(given, past.time.following(1), self.covariates.names)
        model = copy.copy(self)
        model.covariates = self.covariates.followed_by(future, keep=self.series.time)
        return model
