"""MAT-INAR's estimates, and what follows from them: errors, laws and forecasts."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple, get_args

import numpy as np

from matinar.data.covariates import Covariates
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.forecast.distribution import CountDistribution
from matinar.forecast.model import CountModel, Outlook
from matinar.forecast.result import path_count
from matinar.inar import covariance, predictive
from matinar.inar.carryover import Carryover
from matinar.inar.covariance import Kind, StandardErrors
from matinar.inar.drift import Drift
from matinar.inar.innovations import NegativeBinomial
from matinar.inar.linear_mean import LinearMean
from matinar.inar.process import Process
from matinar.inar.qmle.likelihood import LAMBDA_FLOOR, Point, QuasiLikelihood
from matinar.inar.qmle.penalty import variance_ratio
from matinar.inar.qmle.search import build_likelihood
from matinar.inar.qmle.standard_errors import qmle_errors
from matinar.inar.requirements import lag_parameters
from matinar.inar.specification import Comparison, Specification
from matinar.inar.standard_errors import icls_errors, projection_errors
from matinar.inar.terms import Terms, multiplier
from matinar.support.arrays import Bools, Floats, Ints, require_one_of

Method = Literal["qmle", "icls", "proj"]


class Boundary(NamedTuple):
    """Which estimates lie on a limit of the valid models, in the shapes of the estimates."""

    A: Bools
    B: Bools
    Lambda: Bools


@dataclass(eq=False, repr=False)
class ThinningModel(CountModel):
    """The numbers of a fit. `Fit` adds their description and their record."""

    likelihood: ClassVar[type[QuasiLikelihood]] = QuasiLikelihood
    process_type: ClassVar[type[Process]] = Process

    series: CountSeries
    method: Method
    A: Floats
    B: Floats
    Lambda: Floats
    effects: Floats
    converged: bool
    iterations: int
    spec: Specification
    covariates: Covariates | None = None
    chosen: tuple[str, ...] = ()
    compared: tuple[Comparison, ...] = ()
    drift: Drift | None = None
    starts: int | None = None
    max_iterations: int | None = None

    def __post_init__(self) -> None:
        self.order = len(self.A)
        # One memory layout gives one rounding, whether the fit was computed or loaded.
        for name in ("A", "B", "Lambda", "effects"):
            setattr(self, name, np.ascontiguousarray(getattr(self, name)))

    @cached_property
    def carryover(self) -> Carryover:
        return self.likelihood.form(self.A, self.B)

    @property
    def terms(self) -> tuple[str, ...]:
        """The names that go with the last axis of `effects`."""
        return tuple(term.name for term in self.term_set.columns)

    @property
    def warm_up(self) -> int:
        return self.order

    @property
    def n_parameters(self) -> int:
        """The number of coefficients, counted as the paper's K is."""
        return self.n_lag_parameters + self.spec.blocks + self.Lambda.size + self.effects.size

    @property
    def n_lag_parameters(self) -> int:
        return lag_parameters(self.spec.blocks, *self.series.shape[1:])

    @property
    def reads_only_recent_counts(self) -> bool:
        return not self.terms and self.drift is None

    @cached_property
    def spectral_radius(self) -> float:
        """Below 1, the fitted model is stationary."""
        return self.carryover.spectral_radius()

    @cached_property
    def is_valid(self) -> bool:
        """Whether the estimates define a thinning model. Those of "qmle" always do."""
        return self.carryover.why_invalid(self.Lambda) is None

    @property
    def at_boundary(self) -> Boundary:
        """The "qmle" estimates that a constraint holds in place. No test applies to them."""
        top_a, top_b = (M.max(axis=(1, 2), keepdims=True) for M in (self.A, self.B))
        constrained = self.method == "qmle"
        return Boundary(
            constrained & ((self.A == 0) | (self.A * top_b > 1 - 1e-9) | (top_b == 0)),
            constrained & ((self.B == 0) | (self.B * top_a > 1 - 1e-9)),
            constrained & (self.Lambda <= 2 * LAMBDA_FLOOR),
        )

    @cached_property
    def se(self) -> StandardErrors:
        """Sandwich standard errors: `se.A`, `se.B`, `se.Lambda`, `se.effects` and `se.Phi`."""
        return self.standard_errors()

    def standard_errors(self, kind: Kind = "sandwich") -> StandardErrors:
        """Estimate the typical error of each estimate.

        This includes the standard errors that the summary withholds because they may be far too
        small. For those estimates, use `bootstrap`.

        Parameters
        ----------
        kind : "sandwich" or "theorem"
            "sandwich" allows the variance of the counts to change from period to period, as it does
            in this model. "theorem" follows the paper's theorems, which take it as constant. It
            needs the method "icls" or "proj".

        Returns
        -------
        StandardErrors
            Arrays in the shapes of the estimates.

        Raises
        ------
        InputError
            If the fit has more than 2,000 parameters.
        """
        require_one_of(kind, "kind", get_args(Kind))
        covariance.require_affordable(self.n_parameters)
        if self.method == "qmle" and kind == "theorem":
            raise InputError(
                "The paper's theorems give standard errors only for the methods 'proj' and "
                "'icls', and this fit used 'qmle'. Use kind='sandwich'."
            )
        return self._qmle_errors() if self.method == "qmle" else self._least_squares_errors(kind)

    @cached_property
    def _least_squares_errors(self) -> Callable[[Kind], StandardErrors]:
        y = self.series.values.astype(float)
        if self.method == "proj":
            return projection_errors(self.A, self.B, y)
        return icls_errors(self.A, self.B, self.Lambda, y)

    @cached_property
    def overdispersion(self) -> predictive.Overdispersion:
        """A cell's variance is the model's plus `scale * mean**power`; `scale` is `(m, n)`."""
        return self.estimate_overdispersion()

    def estimate_overdispersion(self, power: float | None = None) -> predictive.Overdispersion:
        blocks = self.spec.blocks
        used = np.count_nonzero(self.A[:blocks]) + np.count_nonzero(self.B[:blocks])
        per_cell = 1 + self.spec.trend + (used + len(self.terms)) / self.Lambda.size
        per_cell += self.drift.freedom if self.drift else 0
        # Without the bounded counts, which are the small ones, the rest would look too spread.
        observed = np.where(self.series.informed, self.completed(self.series), np.nan)[self.order :]
        laws = self._poisson_laws(self.series)
        return predictive.estimate_overdispersion(observed, laws, per_cell, power)

    def process(self) -> Process:
        """Turn the estimates into a process that can be simulated.

        Its new events have the constant mean `Lambda`, without any drift, trend, season or
        covariates. To simulate with those, use `forecast(steps).paths`.

        Returns
        -------
        Process or AdditiveProcess
            Its new events are negative binomial, so that the counts vary as much as yours did.

        Raises
        ------
        InputError
            If the fit is not a valid count model, or is not stationary.
        """
        excess = self.residuals**2 - self._poisson_laws(self.series).variance
        extra = np.maximum(np.nansum(excess, axis=0), 0) / np.maximum(np.isfinite(excess).sum(0), 1)
        ratio = 1 + extra / np.where(self.Lambda > 2 * LAMBDA_FLOOR, self.Lambda, np.inf)
        return self.process_type(self.A, self.B, self.Lambda, innovations=NegativeBinomial(ratio))

    def draw(
        self, past: CountSeries, steps: int, paths: int | None, rng: np.random.Generator
    ) -> Ints:
        walk = self.walk(past, steps, path_count(paths, steps * self.Lambda.size), rng)
        return np.concatenate([counts for _, counts in walk]).swapaxes(0, 1)

    @property
    def term_set(self) -> Terms:
        return self.spec.terms(self.series.time, self.covariates)

    def linear_mean(self, series: CountSeries) -> LinearMean:
        """The mean, in which a drifting level follows any counts of `series` after the fit's."""
        mean = LinearMean(self.series, self.order, self.carryover.carry, self.levels)
        if self.drift is None:
            return mean
        first = max(self.drift.first_unseen(series.time), self.order)
        if first >= len(series):
            return mean
        counts, later = mean.completed(series), series.time[first:]
        carried = self.carryover.carry(counts[first - self.order : -1])
        seen = np.where(series.informed, counts, np.nan)[first:]
        corrections = self.drift.corrections(seen, carried, self.levels(later))

        def levels(periods: Timeline) -> Floats:
            known = np.searchsorted(later.ordinals, periods.ordinals)
            return np.asarray(self.levels(periods) * corrections[known])

        return replace(mean, levels=levels)

    def one_step_means(self, series: CountSeries) -> Floats:
        return self.linear_mean(series).one_step(series)

    def completed(self, series: CountSeries) -> Floats:
        return self.linear_mean(series).completed(series)

    def levels(self, periods: Timeline) -> Floats:
        """The mean number of new events in these periods."""
        return innovation_means(self.Lambda, self.effects, self.term_set, self.drift, periods)

    def one_step_laws(self, series: CountSeries) -> CountDistribution:
        return self.overdispersion.widen(self._poisson_laws(series))

    def _poisson_laws(self, series: CountSeries) -> CountDistribution:
        """The one-step laws, before any overdispersion."""
        model, mean = self._poisson_predictive, self.linear_mean(series)
        law = model.law(mean.completed(series)[:-1], mean.levels(series.time[self.order :]))
        return replace(law, mean=mean.where_counted(law.mean))

    @property
    def _poisson_predictive(self) -> predictive.Predictive:
        if not self.is_valid:
            raise InputError(self.why_no_distribution)
        return predictive.Predictive(self.carryover, least_mean=0.1 / len(self.series))

    @cached_property
    def _loadings(self) -> Floats:
        return predictive.correlation_loadings(np.nan_to_num(self.pearson_residuals))

    def look_ahead(
        self,
        series: CountSeries,
        origins: Sequence[int],
        horizon: int,
        paths: int,
        streams: Sequence[np.random.Generator],
    ) -> Iterator[Outlook]:
        for origin, rng in zip(origins, streams, strict=True):
            past = series[:origin]
            mean = self.linear_mean(past).path(past, past.time.following(horizon))[-1]
            if not self.is_valid:
                yield Outlook(mean, None, None)
                continue
            law, draws = deque(self.walk(past, horizon, paths, rng), maxlen=1).pop()
            yield Outlook(mean, law.part(0), draws[0])

    def walk(
        self, past: CountSeries, steps: int, paths: int, rng: np.random.Generator
    ) -> Iterator[tuple[CountDistribution, Ints]]:
        mean = self.linear_mean(past)
        levels = mean.levels(past.time.following(steps))
        future = self.drift.wander(levels, paths, rng) if self.drift else levels
        return self.walk_from(mean.completed(past), future, paths, rng)

    def walk_from(
        self, counts: Floats, levels: Iterable[Floats], paths: int, rng: np.random.Generator
    ) -> Iterator[tuple[CountDistribution, Ints]]:
        model = replace(self._poisson_predictive, overdispersion=self.overdispersion)
        return model.walk(counts, levels, self._loadings, paths, rng)

    def _qmle_errors(self) -> StandardErrors:
        fitted = np.nan_to_num(self.fitted, nan=1.0)
        unknown = np.isnan(self.residuals)
        y, mean = np.where(unknown, 0, [self.series.values[self.order :], fitted])
        scale = variance_ratio(y.transpose(1, 2, 0), mean.transpose(1, 2, 0))
        completed = self.completed(self.series)
        problem = build_likelihood(
            self.likelihood, self.series, self.covariates, self.spec, scale, self.order, completed
        )
        estimates = Point(self.A, self.B, self.Lambda, self.effects)
        return qmle_errors(problem, self.spec, estimates, fitted, self.drift)


def innovation_means(
    Lambda: Floats, effects: Floats, terms: Terms, drift: Drift | None, periods: Timeline
) -> Floats:
    """The mean number of new events, of shape `(periods, m, n)`."""
    levels = Lambda * multiplier(effects, terms.design(periods)).transpose(2, 0, 1)
    return levels * drift.factor(periods) if drift else levels
