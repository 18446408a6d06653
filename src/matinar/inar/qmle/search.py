"""Fitting by quasi-likelihood: choose what the user left open, then try several starts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress, islice
from operator import attrgetter

import numpy as np

from matinar.data.covariates import Covariates
from matinar.data.gaps import roughly_filled
from matinar.data.series import CountSeries
from matinar.inar.drift import Drift, cosine_count, cosines
from matinar.inar.qmle.descent import Descent, minimise
from matinar.inar.qmle.likelihood import Evaluation, Point, QuasiLikelihood
from matinar.inar.qmle.penalty import build_penalty, variance_ratio
from matinar.inar.qmle.smoothness import Evidence, first_guess, weigh, with_cosines, without_charge
from matinar.inar.specification import SEPARATE_SPREAD, SHARED_SPREAD, Specification
from matinar.support.arrays import Floats
from matinar.support.progress import track

SHRINKAGE = 2.0
DECAY = 0.85
LONG_ORDER = 12

_SCREENING_TOLERANCE = 2e-5
_FINAL_TOLERANCE = 1e-11
_LARGE = 10_000
_SMOOTHING_ROUNDS = 6
_DRIFT_VARIANCES = 2
_parameters_of = attrgetter("order", "decay", "trend", "seasons", "drift")


@dataclass(frozen=True)
class SearchSpace:
    """What the search may vary. `max_order` is 0 where the lags are fixed."""

    max_order: int = 0
    shrinkage: bool = False
    trend: bool = False
    seasons: tuple[float, ...] = ()
    drop_seasons: bool = False
    drift: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        """The settings that are left open, as `fit` calls them."""
        left_open = self.max_order, self.shrinkage, self.drift, self.trend, self.drop_seasons
        return tuple(compress(("order", "shrinkage", "drift", "trend", "season"), left_open))


@dataclass(frozen=True, eq=False)
class Candidate:
    spec: Specification
    point: Point
    half_deviance: Floats
    scale: Floats
    coefficients: int
    parameters: float
    periods: int
    drift: Evidence | None = None

    def criterion(self, scale: Floats) -> float:
        """The BIC (Schwarz 1978), with the deviance in units of `scale`."""
        deviance = 2 * (self.half_deviance / scale).sum()
        of_drift = self.drift.cost if self.drift else 0
        return float(deviance + np.log(self.periods) * self.parameters + of_drift)

    def beats(self, other: "Candidate") -> bool:
        scale = np.minimum(self.scale, other.scale)
        return self.criterion(scale) < other.criterion(scale)


def build_likelihood(
    likelihood: type[QuasiLikelihood],
    series: CountSeries,
    covariates: Covariates | None,
    spec: Specification,
    scale: Floats,
    first: int,
    completed: Floats,
) -> QuasiLikelihood:
    """The problem of predicting the periods from `first` on; `completed` has no gaps."""
    values = completed[first - spec.order :]
    known = series.informed[first:].transpose(1, 2, 0).copy() if series.has_gaps else None
    y = values[spec.order :].transpose(1, 2, 0).copy()
    terms = spec.terms(series.time, covariates)
    lags, design = spec.regressors(values), terms.design(series.time[first:])
    penalty = build_penalty(spec, terms, y, lags, design, scale)
    return likelihood(y, lags, design, penalty, known, large=completed.size > _LARGE)


class Search:
    """A stepwise search, in which every candidate predicts the same periods."""

    def __init__(
        self,
        likelihood: type[QuasiLikelihood],
        series: CountSeries,
        covariates: Covariates | None,
        base: Specification,
        free: SearchSpace,
    ) -> None:
        self.series, self.covariates, self.free = series, covariates, free
        self._without_drift = partial(build_likelihood, likelihood, series, covariates)
        self.completed, cells = roughly_filled(series), series.values[0].size
        self._long_order = min(LONG_ORDER, len(series) // 5) if free.max_order > 1 else 0
        self._first = max(base.order, free.max_order, self._long_order)
        self._spreads = [SHARED_SPREAD, SEPARATE_SPREAD] if cells > 1 else [SHARED_SPREAD]
        self.tried: dict[Specification, Candidate] = {}
        self.smoothness = first_guess(series.shape[1:])
        self.cosines = cosine_count(series.time)
        self._base, self._form = base, likelihood.form
        self.best = self._screen(replace(base, drift=False), None)

    def run(self) -> None:
        stages: list[Callable[[], None]] = [self._vary_season]
        if not self._base.drift:
            stages += [self._vary_lags, self._vary_trend, self._vary_season]
        if self._base.drift or self.free.drift:
            stages.append(self._vary_drift)
        for stage in track(stages, "Choosing the model"):
            stage()

    def refine(self, starts: int | None, max_sweeps: int) -> tuple[Point, Drift | None, Descent]:
        """Fit the best specification to all the periods it can use."""
        spec = self.best.spec
        problem = self._likelihood(spec, self.best.scale, spec.order)
        points = [
            self.best.point,
            *islice(problem.starts(), 1, starts or (2 if problem.large else 4)),
        ]
        descents = [
            minimise(problem, point, _SCREENING_TOLERANCE / 10, max_sweeps)
            for point in track(points, "Trying starting points")
        ]
        lowest = min(descents, key=lambda descent: descent.objective)
        if spec.drift and spec.shrinkage:
            # A lasso would hand part of each real effect to the drift, so it only selects.
            problem = problem.relaxed(lowest.end.point)
        # The objective grows with the counts, so a large one needs a looser share to finish.
        tolerance = _FINAL_TOLERANCE * (1000 if problem.large else 1)
        final = minimise(problem, lowest.end.point, tolerance, max_sweeps)
        sweeps = lowest.sweeps + final.sweeps
        return *self._split_drift(problem, final.end), final._replace(sweeps=sweeps)

    def _split_drift(self, problem: QuasiLikelihood, at: Evaluation) -> tuple[Point, Drift | None]:
        """Take the drift out of the effects. `Lambda` becomes the mean over the fitted periods."""
        best = self.best
        if best.drift is None:
            return at.point, None
        point = without_charge(problem, at)
        Lambda = problem.evaluate(point).level.mean(axis=-1)
        effects, weights = np.split(point.effects, [-self.cosines], axis=-1)
        base, steps, freedom = point.Lambda / Lambda, self.smoothness.steps, best.drift.freedom
        drift = Drift(self.series.time, base, weights.copy(), steps, best.scale, freedom)
        return point._replace(Lambda=Lambda, effects=effects), drift

    def _likelihood(self, spec: Specification, scale: Floats, first: int) -> QuasiLikelihood:
        problem = self._without_drift(spec, scale, first, self.completed)
        if not spec.drift:
            return problem
        waves = cosines(self.series.time, self.series.time[first:], self.cosines)
        return with_cosines(problem, waves, self.smoothness, scale)

    def _vary_drift(self) -> None:
        """Search again with drift, which takes the place of the trend and of the long lags."""
        steady, base = self.best, self._base
        if steady.spec.trend and not base.drift:
            # A drift can mimic a true trend, so it must first show that it adds to the trend.
            self._start_drifting(steady.spec, steady)
            if not self.tried.pop(self.best.spec).beats(steady):
                self.best = steady
                return
        shortest = replace(
            base,
            shrinkage=SHRINKAGE if self.free.shrinkage else base.shrinkage,
            seasons=steady.spec.seasons,
            season_spread=steady.spec.season_spread,
        )
        self._start_drifting(shortest, steady)
        # Drift helps most beside the fewest lags. If it is no help there, the search can stop.
        helps = self.best.beats(self.tried.get(shortest) or self._screen(shortest, steady))
        if base.drift or helps:
            self._vary_lags()
            self._vary_trend()
            self._vary_season()
            self._settle_smoothness()
        if not (base.drift or (helps and self._displaces(steady))):
            self.best = steady
        # Listed, some rivals would rank above the chosen model by a criterion set aside here.
        best = self.best
        self.tried = {
            spec: rival
            for spec, rival in self.tried.items()
            if spec.drift == best.spec.drift or not (base.drift or rival.beats(best))
        }

    def _displaces(self, steady: Candidate) -> bool:
        """Whether the best model with drift is to be preferred to the best without."""
        best = self.best
        if steady.spec.decay is None:
            # A shared drift can mimic many real effects, and must not win just by being simpler.
            # So each coefficient that it saves earns only AIC's 2.
            saved = max(steady.coefficients - best.coefficients, 0)
            unearned = saved * (1 - 2 / np.log(best.periods))
            return replace(best, parameters=best.parameters + unearned).beats(steady)
        # A memory that outlasts the drift's fastest cycle is drift by another name.
        radius = steady.spec.expand(self._form(*steady.point[:2])).spectral_radius()
        return radius ** (2 * len(self.series) / self.cosines) > 0.5 or best.beats(steady)

    def _start_drifting(self, spec: Specification, near: Candidate) -> None:
        self.smoothness = first_guess(self.series.shape[1:])
        self.best = self._screen(replace(spec, drift=True), near)
        self._settle_smoothness()

    def _settle_smoothness(self) -> None:
        for _ in range(_SMOOTHING_ROUNDS):
            before = self.best
            assert before.drift is not None
            self.smoothness = before.drift.better
            self.best = self._screen(before.spec, before)
            if abs(before.criterion(before.scale) - self.best.criterion(before.scale)) < 1:
                break

    def _vary_season(self) -> None:
        spec, free = self.best.spec, self.free
        choices = [free.seasons] if free.seasons else []
        if free.drop_seasons:
            self._try(replace(spec, seasons=(), season_spread=SHARED_SPREAD))
            if len(free.seasons) > 1:  # Daily data may have the week without the year.
                choices.append(free.seasons[:1])
        for cycles in choices:
            for spread in self._spreads:
                self._try(replace(spec, seasons=cycles, season_spread=spread))

    def _vary_lags(self) -> None:
        free, spec = self.free, self.best.spec
        if not free.max_order:
            return
        shrinkages = (0.0, SHRINKAGE) if free.shrinkage else (spec.shrinkage,)
        for shrinkage in shrinkages:
            self._try(replace(spec, order=1, shrinkage=shrinkage))
            if self._long_order > 2 and not spec.drift:
                self._try(replace(spec, order=self._long_order, decay=DECAY, shrinkage=shrinkage))
        for order in range(2, free.max_order + 1):
            # Look two orders past the best free one, since a lag in between may be empty.
            if order > (self.best.spec.order if self.best.spec.decay is None else 1) + 2:
                break
            for shrinkage in shrinkages if order == 2 else (self.best.spec.shrinkage,):
                self._try(replace(spec, order=order, shrinkage=shrinkage))

    def _vary_trend(self) -> None:
        before, spec = self.best, self.best.spec
        free = replace(self.free, trend=False) if spec.drift else self.free
        rivals_long_lags = free.trend and free.max_order and spec.decay
        bases = [spec] if free.trend or spec.trend else []
        if free.trend and free.max_order:
            orders = sorted({1, 2 if spec.decay else spec.order})
            bases = [replace(spec, order=order, decay=None) for order in orders]
        for base in bases:
            for spread in self._spreads:
                self._try(replace(base, trend=True, trend_spread=spread))
        if self.best.spec.trend and rivals_long_lags:
            # A level that merely wanders fits a trend well and then forecasts badly. It shows in
            # long lags that still help beside the trend, and then they alone are kept.
            both = replace(self.best.spec, order=spec.order, decay=spec.decay)
            if self._screen(both, self.best).beats(self.best):
                self.best = before
                # Listed, these would rank above the chosen model by a criterion set aside here.
                self.tried = {s: c for s, c in self.tried.items() if not s.trend}
                return
        if self.best.spec.trend and free.shrinkage:
            # Without the trend, the lags had its work to do too; judge their shrinkage afresh.
            self._try(replace(self.best.spec, shrinkage=SHRINKAGE - self.best.spec.shrinkage))

    def _try(self, spec: Specification) -> None:
        candidate = self.tried.get(spec) or self._screen(spec, self.best)
        if candidate.beats(self.best):
            self.best = candidate

    def _screen(self, spec: Specification, near: Candidate | None) -> Candidate:
        scale = np.ones(self.completed.shape[1:]) if near is None else near.scale
        problem = self._likelihood(spec, scale, self._first)
        start, count = next(problem.starts()), self.cosines * spec.drift
        if near is not None and _parameters_of(near.spec) == _parameters_of(spec):
            start = near.point
        elif near is not None and near.spec.drift and spec.drift and problem.large:
            # Learning the drift anew is slow, and some Lambda would reach its floor meanwhile.
            same_terms = (near.spec.trend, near.spec.seasons) == (spec.trend, spec.seasons)
            start = _resumed(start, near.point, 0 if same_terms else -count)
        at = minimise(problem, start, _SCREENING_TOLERANCE, 100).end
        self.tried[spec] = Candidate(
            spec,
            at.point,
            at.half_deviance,
            variance_ratio(problem.masked(problem.y), problem.masked(at.mean)),
            problem.coefficients_in_use(at.point),
            _parameters_in_use(spec, problem, at, len(problem.design) - count),
            problem.y.shape[-1],
            weigh(problem, at, count, self.smoothness, scale) if spec.drift else None,
        )
        return self.tried[spec]


def _resumed(fresh: Point, near: Point, first_term: int) -> Point:
    """In the shapes of `fresh`, with the lags of `near` and its effects from `first_term` on."""
    A, B, effects = fresh.A.copy(), 0 * fresh.B, fresh.effects.copy()
    lags = min(len(A), len(near.A))
    A[:lags], B[:lags] = near.A[:lags], near.B[:lags]
    effects[..., first_term:] = near.effects[..., first_term:]
    return Point(A, B, near.Lambda, effects)


def _parameters_in_use(
    spec: Specification, problem: QuasiLikelihood, at: Evaluation, terms: int
) -> float:
    """Non-zero coefficients, at least one a block, and the data's share in each of the `terms`."""
    point, level, mean, _ = at
    lags = problem.coefficients_in_use(point)
    centred = problem.design - problem.design.mean(axis=1, keepdims=True)
    information = problem.masked(level**2 / mean) @ (centred**2).T
    by_cells = (information / (information + problem.penalty.precision)).sum(axis=(0, 1))
    effects = (by_cells + 1 - by_cells / point.Lambda.size)[:terms]
    # The information on a slope grows as T cubed, so a BIC charges it threefold.
    of_trend = 2 * effects[0] if spec.trend else 0
    return float(lags + effects.sum() + of_trend + _DRIFT_VARIANCES * spec.drift)
