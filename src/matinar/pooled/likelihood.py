"""Estimate the parameters by penalised negative binomial likelihood.

The fit goes in rounds. Each finds the outliers, the shifts and the priors under the last round's
estimates, and then maximises the likelihood with those held fixed.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from matinar.data.anomalies import find_spikes, find_steps
from matinar.data.series import CountSeries
from matinar.pooled import kernels, settings
from matinar.pooled.calendar_terms import Cycle
from matinar.pooled.filter import Tracker, recency
from matinar.pooled.kernels import Dynamics, Layout, Sample, Slopes, Sums, layout_of
from matinar.pooled.seasonal_patterns import Pattern, find_patterns, with_patterns
from matinar.pooled.seasonality import Design, seasonal_factor
from matinar.pooled.shrinkage import (
    DISPERSION,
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
        # The blocks share these two, since each fills only its own periods.
        in_log_season, in_sums = np.zeros(season.shape), np.zeros((*season.shape, kernels.SPEEDS))
        blocks = self._blocks(sample, season)

        def work(part: slice) -> tuple[float, Dynamics]:
            ((sums, first, stop),) = blocks[part]
            slopes = Slopes(Dynamics(*map(np.zeros_like, dynamics)), in_log_season, in_sums)
            model = sample, season, self.layout, dynamics
            return kernels.objective(sums, *model, first, stop, slopes), slopes.dynamics

        losses, by_block = zip(*in_blocks(work, len(blocks), 1), strict=True)
        in_dynamics = Dynamics(*(np.sum(part, axis=0) for part in zip(*by_block, strict=True)))
        in_log_season += kernels.sums_back(sample, season, self.layout, in_sums)
        by_cell = to_gradient(dynamics, in_dynamics, in_log_season.T @ self.terms)
        gradient = self.hierarchy.collapse(by_cell)
        return sum(losses) + float(precision @ flat**2) / 2, gradient + precision * flat

    def _blocks(self, sample: Sample, season: Floats) -> list[tuple[Sums, int, int]]:
        """Stretches of the periods that count, each after the sums that it starts from."""
        sums, taken = Sums(*np.zeros((2, season.shape[1], kernels.SPEEDS))), 0
        if season.size <= _LARGE:
            return [(sums, 0, len(season))]
        edges = np.linspace(sample.importance.any(axis=1).argmax(), len(season), _BLOCKS + 1)
        blocks = []
        for first, stop in pairwise(map(int, edges)):
            kernels.take_periods(taken, first, sums, self.layout, sample, season)
            blocks.append((sums.copy(), first, stop))
            taken = first
        return blocks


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
    flat[DISPERSION.stop - 1] = _rough_dispersion(counts) - prior_centre(0)[-1]
    cycles, iterations = design.cycles(series.time), 0
    longest = max(design.seasons, default=0)
    enough = max(
        settings.ENOUGH_COUNTS / (m * n),
        settings.ENOUGH_CYCLES * longest,
        settings.SHORTEST_HALF_LIFE,
    )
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
                sample = _sample(tracker)
            sample.importance[: -int(enough)] = 0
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
    dynamics = dynamics._replace(floor=_needed_floor(dynamics.floor, tracker))
    parameters = shrinkage.freedom / (m * n) + settings.DYNAMIC_PARAMETERS
    inflation = 1 + settings.INFLATION_PER_PARAMETER * parameters / periods
    return Estimate(dynamics, effects, patterns, quiet, inflation, iterations)


def _needed_floor(floor: Floats, tracker: Tracker) -> Floats:
    """The floor, less what the averages have always given of late.

    It is fitted mostly to the first periods, when rare events had not yet filled the averages.
    Added in full, it would make every later forecast of such events too high.
    """
    latest = slice(tracker.t // 2, None)
    lowest = np.fmin.reduce(tracker.mean[latest] / tracker.season[latest]) - tracker.dynamics.floor
    return np.asarray(np.minimum(floor, np.fmax(floor - lowest, settings.FLOOR_CENTRE)))


def _quiet(season: Floats, patterns: tuple[Pattern, ...], cycles: list[Cycle]) -> Floats:
    """The `S` below which a period is quiet, as a closed day is.

    In a year of weeks only an own pattern counts: an epidemic starts in the weeks of low `S`.
    """
    closes = np.full(season.shape[1], any(cycle.exact for cycle in cycles))
    for pattern in patterns:
        closes[pattern.cells] = True
    return np.asarray(settings.QUIET * season.mean(axis=0) * closes)


def _rough_dispersion(counts: Floats) -> float:
    """The logarithm of the coefficient on `μ²`, from changes between neighbouring periods."""
    level = (counts[1:] + counts[:-1]) / 2
    excess = np.nan_to_num((np.diff(counts, axis=0) ** 2 / 2 - level) / (level**2 + 1))
    return float(np.log(max(np.median(excess.mean(axis=0)), settings.LEAST_START_DISPERSION)))


def _sample(tracker: Tracker) -> Sample:
    importance = recency(tracker.t)[:, None] * tracker.usable
    hold = tracker.hold(tracker.season)
    return Sample(tracker.counts, importance, tracker.entering, tracker.restarts, hold)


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
