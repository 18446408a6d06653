"""A fitted MAT-INAR model, as users and the rest of the package meet it."""

from functools import cached_property, partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from matinar.api import inar_records
from matinar.api.bootstrap import Bootstrap, bootstrap
from matinar.api.history import checked_history
from matinar.api.result import Record, StoredModel
from matinar.data.covariates import Covariates
from matinar.data.requirements import require_complete
from matinar.data.series import CountSeries
from matinar.forecast.result import Forecast
from matinar.inar.additive import AdditiveLikelihood
from matinar.inar.model import Boundary, ThinningModel
from matinar.inar.process import AdditiveProcess
from matinar.presentation import explanations
from matinar.presentation.explanations import Decomposition, ImpulseResponse
from matinar.presentation.inar import description, sentences
from matinar.presentation.inar.warnings import find_problems, why_only_means
from matinar.presentation.summary import Explanation, Summary
from matinar.presentation.warnings import warn_if_far, warn_of_cells
from matinar.support.arrays import Seed, generator

_FITTED_BY = {"qmle": "quasi-likelihood", "icls": "least squares", "proj": "projection"}


class Fit(ThinningModel, StoredModel):
    """A fitted MAT-INAR model, from `fit` or `load_fit`. Printing it shows its summary.

    Below, the table has `m` rows, `n` columns and `T` periods, and `p` is the order.

    Attributes
    ----------
    A : array of shape (p, m, m)
        `A[l, i, k]` passes events from row `k` to row `i`, `l + 1` periods later. Each `A[l]` is
        scaled so that its squared entries add up to 1 and its sum is positive.
    B : array of shape (p, n, n)
        `B[l, j, c]` passes events from column `c` to column `j`. The effect of cell `(k, c)` on
        cell `(i, j)` is `A[l, i, k] * B[l, j, c]`.
    Lambda : array of shape (m, n)
        The mean number of new events in each cell. With drift, it is their mean over the fitted
        periods, and `decompose().drift` gives the course that they take.
    terms : tuple of str
        The names of the trend, the season's waves and the covariates, where the model has them.
    effects : array of shape (m, n, len(terms))
        The effect of each term on the logarithm of the mean number of new events.
    se : StandardErrors
        The result of `standard_errors()`.
    at_boundary : named tuple of arrays
        Its `A`, `B` and `Lambda` are True where an estimate lies on a limit of what the model
        allows, which is usually 0.
    overdispersion : named tuple
        How much more the counts vary than the model implies. A cell's extra variance is its entry
        of `scale` times its mean raised to `power`.
    series, fitted, residuals : CountSeries, and arrays of shape (T - p, m, n)
        The counts, their expected values and the differences, as for any `FittedModel`.
    pearson_residuals : array of shape (T - p, m, n)
        The residuals, each divided by the standard deviation that the model gives it.
    method : str
        "qmle", "icls" or "proj".
    order : int
        The number of lags, that is, how many periods the model looks back.
    chosen : tuple of str
        The names of the settings that were chosen from the data.
    n_parameters : int
        The number of coefficients, counted as the paper counts them.
    n_lag_parameters : int
        The number of entries of `A` and `B` that are free to vary.
    converged : bool
        Whether the estimates settled before the limit on iterations.
    iterations : int
        How many iterations they took.
    is_valid : bool
        Whether nothing is negative and no effect exceeds 1. Only a valid model gives forecast
        intervals and can be simulated.
    spectral_radius : float
        The factor by which the effect of an event shrinks each period, in the long run. Below 1,
        effects die out and the model is called stationary.
    """

    name = "matinar"
    summarise = description.summarise
    estimates = inar_records.printed
    to_record = inar_records.saved

    def __repr__(self) -> str:
        _, m, n = self.series.shape
        return f"<{type(self).__name__}: {m} x {n}, order {self.order}, {self.method}>"

    @property
    def settings(self) -> dict[str, Any]:
        spec = self.spec
        from_dates = set(spec.seasons) <= set(self.series.time.seasons)
        fixed = {
            "order": spec.order,
            "shrinkage": spec.shrinkage,
            "drift": spec.drift,
            "trend": spec.trend,
            "season": bool(spec.seasons) if from_dates else spec.seasons[0],
        }
        return {
            "method": self.method,
            "covariates": self.covariates,
            "decay": None if "order" in self.chosen else spec.decay,
            **{name: value for name, value in fixed.items() if name not in self.chosen},
            **inar_records.search_limits(self),
        }

    @cached_property
    def problems(self) -> list[str]:
        return find_problems(self)

    @property
    def why_no_distribution(self) -> str | None:
        return None if self.is_valid else why_only_means(self)

    def forecast(
        self,
        steps: int,
        *,
        history: CountSeries | ArrayLike | None = None,
        covariates: Covariates | ArrayLike | None = None,
        paths: int | None = None,
        seed: Seed = 0,
    ) -> Forecast:
        start = checked_history(self, history)
        past = start.series
        if self.method != "qmle":
            require_complete(past, f"The method {self.method!r}")
        model = self if covariates is None else self.with_covariates(covariates, past)
        mean, future = model.linear_mean(past).ahead(steps, past)
        draw = partial(model.draw, past, steps, paths, generator(seed))
        reason = self.why_no_distribution
        forecast = warn_if_far(
            Forecast(mean, future, past.rows, past.columns, reason or draw, past)
        )
        if len(past) > self.order:
            means = self.fitted if history is None else model.one_step_means(past)
            warn_of_cells(self.series, past, means)
        return start.labelled(forecast)

    def decompose(self) -> Decomposition:
        """Say where the events come from: how many are new, and how many follow from earlier ones.

        Returns
        -------
        Decomposition
            Each expected count in `fitted`, split into five parts that add up to it.

        Examples
        --------
        >>> y = matinar.read_counts("flights.csv", value="late")
        >>> fit = matinar.fit(y, order=1, trend=False, season=False)
        >>> print(fit.decompose())
        Where the events come from, according to the model
          new      66%   new events, which do not follow from earlier ones
          own      27%   follow from earlier events in the same cell
          row       2%   follow from other cells in the same row
          column    4%   follow from other cells in the same column
          other     0%   follow from cells in another row and another column
        to_frame() gives each cell and period.
        """
        return explanations.decomposition(self)

    def impulse_response(
        self, steps: int = 12, source: tuple[str, str] | None = None
    ) -> ImpulseResponse:
        """Say how many further events to expect in every cell after one extra event.

        Parameters
        ----------
        steps : int
            The number of periods for which to follow the event.
        source : pair of str, optional
            The labels of the row and the column in which the extra event happens. By default each
            cell takes its turn.

        Returns
        -------
        ImpulseResponse
            The further events in each period, and their running total.

        Examples
        --------
        >>> y = matinar.read_counts("flights.csv", value="late")
        >>> fit = matinar.fit(y, order=1, trend=False, season=False)
        >>> print(fit.impulse_response(7, source=("JetBlue", "JFK")))
        Further events to expect within 7 days
          After one extra event in   In that cell   In all other cells
          JetBlue / JFK              0.580          0.068
        to_frame() gives each cell and step.
        """
        return explanations.impulse_response(self, steps, source)

    def bootstrap(
        self, draws: int = 500, seed: Seed = 0, *, workers: int | None = None
    ) -> Bootstrap:
        """Find intervals by simulating series from this fit, and fitting each of them.

        If the data chose the order, the series come from a model that keeps the weak lags and
        effects that the choice dropped. If the fit has drift, they follow that drift. It takes
        about as long as `draws` fits of a given order.

        Parameters
        ----------
        draws : int
            The number of series to simulate. Use 500 or more for intervals that you rely on.
        seed : int or numpy.random.Generator
            The same seed gives the same intervals, whatever the number of workers.
        workers : int, optional
            The number of processes to use. By default, a long run uses every core.

        Returns
        -------
        Bootstrap
            Intervals for the estimates, the decomposition and the impulse response.

        Raises
        ------
        InputError
            If the fit is not stationary, or over a tenth of the series cannot be fitted.

        Examples
        --------
        >>> y = matinar.read_counts("flights.csv", value="late")
        >>> fit = matinar.fit(y, order=1, trend=False, season=False)
        >>> draws = fit.bootstrap(10, seed=1)  # Few draws, to keep the example quick.
        >>> list(draws.to_frame(level=0.9))
        ['parameter', 'lag', 'row', 'column', 'estimate', 'se', 'p_value', 'at_boundary',
         'lower', 'upper']
        """
        return bootstrap(self, draws, seed, workers)

    def describe(self) -> str:
        return f"MAT-INAR by {_FITTED_BY[self.method]}, with {sentences.describe(self.spec)}"

    def explain(self, summary: Summary) -> Explanation:
        return description.explain(self)

    @classmethod
    def from_record(
        cls, record: Record, series: CountSeries, covariates: Covariates | None
    ) -> Self:
        return inar_records.restored(cls, record, series, covariates)


class AdditiveFit(Fit):
    """A fitted additive model, from `fit_additive` or `load_fit`.

    It is a `Fit`, with the same attributes and methods. Only `A` and `B` are read differently.

    Attributes
    ----------
    A : array of shape (p, m, m)
        `A[l, i, k]` is the effect of row `k` on row `i` in the same column, `l + 1` periods later.
    B : array of shape (p, n, n)
        `B[l, j, c]` is the effect of column `c` on column `j` in the same row. A cell's effect on
        itself is `A[l, i, i] + B[l, j, j]`. The counts reveal only that sum, so the smallest
        diagonal entry of each `B[l]` is set to 0.
    """

    name = "additive"
    likelihood, process_type = AdditiveLikelihood, AdditiveProcess

    @property
    def settings(self) -> dict[str, Any]:
        return {name: value for name, value in super().settings.items() if name != "method"}

    @property
    def at_boundary(self) -> Boundary:
        """The estimates that a constraint holds in place. No test applies to them."""
        full = self.carryover.own() > 1 - 1e-9
        in_A, in_B = ((M == 0) | (M > 1 - 1e-9) for M in (self.A, self.B))
        in_A |= np.expand_dims(full.any(axis=2), -1) & np.eye(self.A.shape[1], dtype=bool)
        in_B |= np.expand_dims(full.any(axis=1), -1) & np.eye(self.B.shape[1], dtype=bool)
        return Boundary(in_A, in_B, super().at_boundary.Lambda)

    def describe(self) -> str:
        return f"the additive model, with {sentences.describe(self.spec)}"
