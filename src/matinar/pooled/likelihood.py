"""Estimate the parameters by penalised negative binomial likelihood.

The fit goes in rounds. Each finds the outliers, the shifts and the priors under the last round's
estimates, and then maximises the likelihood with those held fixed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from matinar.data.anomalies import find_spikes, find_steps
from matinar.data.series import CountSeries
from matinar.pooled import kernels, settings
from matinar.pooled.calendar_terms import Cycle
from matinar.pooled.dispersion import underdispersion
from matinar.pooled.filter import Tracker, recency
from matinar.pooled.kernels import Dynamics, Layout, Sample, Slopes, layout_of
from matinar.pooled.seasonal_patterns import Pattern, find_patterns, with_patterns
from matinar.pooled.seasonality import Design, seasonal_factor
from matinar.pooled.shrinkage import (
    EFFECTS,
    GROWTH,
    SHARED,
    Hierarchy,
    approximate_information,
    design_effects,
    prior_centre,
    prior_spreads,
    shrink_effects,
    to_dynamics,
    to_gradient,
)
from matinar.support.arrays import Floats
from matinar.support.progress import meter
from matinar.support.threads import in_blocks

# A large sample is cut into a fixed number of blocks, so that the cores do not affect the rounding.
_BLOCKS, _LARGE = 4, 100_000
# A prior spread of zero leaves a level out; this stands in for it.
_LEAST_SPREAD = 1e-7


@dataclass(frozen=True, eq=False)
class Likelihood:
    """`terms` is the design, `(periods, terms)`. Coefficients are `hierarchy`'s flat vector."""

    terms: Floats
    layout: Layout
    hierarchy: Hierarchy
    patterns: Floats | float = 1.0  # The factors of the cells' patterns, which a round holds fixed.

    def parameters(self, flat: Floats) -> tuple[Dynamics, Floats]:
        """Each cell's dynamics and effects."""
        theta = prior_centre(self.terms.shape[1]) + self.hierarchy.expand(flat)
        return to_dynamics(theta), theta[:, EFFECTS].copy()

    def objective(self, flat: Floats, sample: Sample, precision: Floats) -> tuple[float, Floats]:
        """The negative log posterior under normal priors around zero, and its gradient."""
        dynamics, effects = self.parameters(flat)
        season = seasonal_factor(self.terms, effects) * self.patterns
        first = int(sample.importance.any(axis=1).argmax())
        # The blocks share these two, since each fills only its own periods.
        in_log_season, in_sums = np.zeros(season.shape), np.zeros((*season.shape, kernels.SPEEDS))

        def block(part: slice) -> tuple[float, Dynamics]:
            slopes = Slopes(Dynamics(*map(np.zeros_like, dynamics)), in_log_season, in_sums)
            periods = range(first, len(season))[part]
            model = sample, season, self.layout, dynamics
            loss = kernels.objective(*model, periods.start, periods.stop, slopes)
            return loss, slopes.dynamics

        length = len(season) - first
        size = math.ceil(length / _BLOCKS) if season.size > _LARGE else length
        losses, by_block = zip(*in_blocks(block, length, size), strict=True)
        in_dynamics = Dynamics(*(np.sum(part, axis=0) for part in zip(*by_block, strict=True)))
        in_log_season += kernels.sums_back(sample, season, self.layout, in_sums)
        by_cell = to_gradient(dynamics, in_dynamics, in_log_season.T @ self.terms)
        gradient = self.hierarchy.collapse(by_cell)
        return sum(losses) + float(precision @ flat**2) / 2, gradient + precision * flat


class Estimate(NamedTuple):
    dynamics: Dynamics
    effects: Floats
    patterns: tuple[Pattern, ...]
    quiet: Floats
    inflation: float  # On the variance, for the error of these estimates.
    iterations: int


def estimate(series: CountSeries, design: Design) -> Estimate:
    """Fit the means and their dispersions, in the rounds that `settings.STEPS` sets."""
    periods, m, n = series.shape
    counts, terms = series.values.reshape(periods, -1).astype(float), design.values(series.time)
    if series.bounds is not None:
        counts = np.where(np.isnan(counts), series.bounds.mean(axis=0).reshape(periods, -1), counts)
    typical = np.nansum(counts, axis=0) / np.maximum(np.isfinite(counts).sum(axis=0), 1)
    spreads = prior_spreads(design.columns, m, n)
    hierarchy = Hierarchy(typical.reshape(m, n), spreads.shape[1])
    likelihood = Likelihood(terms, layout_of(m, n), hierarchy)
    first_precision = hierarchy.repeated(np.maximum(spreads, _LEAST_SPREAD) ** -2)
    precision = first_precision.copy()
    flat = np.zeros(hierarchy.length)
    cycles, iterations = design.cycles(series.time), 0
    with meter("Fitting the pooled model", sum(settings.STEPS)) as tick:
        for number, steps in enumerate(settings.STEPS):
            dynamics, effects = likelihood.parameters(flat)
            if number == 0:  # The CUSUM has no fit yet to judge the counts by.
                sample, tracker = _first_sample(counts, design, likelihood, dynamics)
            else:
                pooled = seasonal_factor(terms, effects)
                patterns = find_patterns(counts, pooled, cycles, series.time, recency(periods))
                season = with_patterns(pooled, patterns, cycles, series.time)
                likelihood = replace(likelihood, patterns=season / pooled if patterns else 1.0)
                quiet = _quiet(season, patterns, cycles)
                tracker = Tracker.of(series, season, dynamics, quiet).advance()
                sample = _reweighted(_sample(tracker), tracker)
            information = approximate_information(tracker, sample.importance, terms, hierarchy)
            if number > 0:
                overstated = design_effects(tracker, sample.importance, m, n)
                precision[GROWTH] = overstated[SHARED] * first_precision[GROWTH]
                shrinkage = shrink_effects(
                    design.columns, hierarchy, flat, precision, information, overstated
                )
                flat, precision = shrinkage.coefficients, shrinkage.precision
            objective = partial(likelihood.objective, sample=sample, precision=precision)
            flat, taken = _minimise(objective, flat, (information + precision) ** -0.5, steps, tick)
            iterations += taken
    dynamics, effects = likelihood.parameters(flat)
    parameters = shrinkage.freedom / (m * n) + settings.DYNAMIC_PARAMETERS
    inflation = 1 + settings.INFLATION_PER_PARAMETER * parameters / periods
    return Estimate(dynamics, effects, patterns, quiet, inflation, iterations)


def _quiet(season: Floats, patterns: tuple[Pattern, ...], cycles: list[Cycle]) -> Floats:
    """The `S` below which a period is quiet, as a closed day is.

    In a year of weeks only an own pattern counts: an epidemic starts in the weeks of low `S`.
    """
    closes = np.full(season.shape[1], any(cycle.exact for cycle in cycles))
    for pattern in patterns:
        closes[pattern.cells] = True
    return np.asarray(settings.QUIET * season.mean(axis=0) * closes)


def _sample(tracker: Tracker) -> Sample:
    importance = recency(tracker.t)[:, None] * tracker.usable
    hold = tracker.hold(tracker.season)
    return Sample(tracker.counts, importance, tracker.entering, tracker.restarts, hold)


def _reweighted(sample: Sample, tracker: Tracker) -> Sample:
    """Weigh up underdispersed cells, which say more than their likelihood allows."""
    counts, mean = np.nan_to_num(tracker.counts), np.nan_to_num(tracker.mean)
    weight = sample.importance / sample.importance.max(initial=1) / (mean + 1)
    ratio = underdispersion(
        (weight * (counts - mean) ** 2).sum(axis=0), (weight * mean).sum(axis=0)
    )
    ratio = np.maximum(ratio, settings.LEAST_VARIANCE_RATIO)
    return sample._replace(importance=sample.importance / ratio)


def _first_sample(
    counts: Floats, design: Design, likelihood: Likelihood, dynamics: Dynamics
) -> tuple[Sample, Tracker]:
    """Leave out plain outliers and shifts, which would widen the fit until they hid in it."""
    plain = ~design.eventful()[:, None]
    spikes = find_spikes(counts, design.seasons) & plain
    counts = np.where(spikes, np.nan, counts)
    steps = find_steps(counts) & plain
    no_season, never_quiet = np.ones(counts.shape), np.zeros(counts.shape[1])
    tracker = Tracker(counts, no_season, likelihood.layout, dynamics, never_quiet)
    sample = _sample(tracker.advance(detect=False))
    return sample._replace(importance=sample.importance * ~steps, restarts=steps), tracker


def _minimise(
    objective: Callable[[Floats], tuple[float, Floats]],
    start: Floats,
    scale: Floats,
    steps: int,
    tick: Callable[[], None],
) -> tuple[Floats, int]:
    """L-BFGS (Liu and Nocedal, 1989) in units of `scale`, which are rough standard errors."""
    from scipy.optimize import minimize

    def scaled(point: Floats) -> tuple[float, Floats]:
        value, gradient = objective(point * scale)
        return value, gradient * scale

    optimum = minimize(
        scaled,
        start / scale,
        jac=True,
        method="L-BFGS-B",
        callback=lambda _: tick(),
        options={"maxiter": steps, "ftol": 0, "gtol": settings.GRADIENT_TOLERANCE},
    )
    return optimum.x * scale, int(optimum.nit)
