"""Estimate the spread of forecasts from the errors in the fitted periods.

This covers how cells err together, how errors grow with the horizon, and which cells are
underdispersed. The methods are ours.
"""

from collections.abc import Callable

import numpy as np

from matinar.pooled import settings
from matinar.pooled.filter import Tracker, recency
from matinar.pooled.shrinkage import Shrinkage
from matinar.pooled.simulation import CellSpread, Spread, simulate
from matinar.pooled.trials import Trials
from matinar.support.arrays import Floats
from matinar.support.progress import track

_TINY = 1e-12
_REWEIGHTINGS = 4


def estimate_spread(
    tracker: Tracker,
    trials: Trials,
    means: Floats,
    shrinkage: Shrinkage,
    weights: Floats,
    terms: Floats,
    absorbed: Floats,
    m: int,
    n: int,
) -> Spread:
    """`tracker` has run through the periods whose `terms` the averages partly `absorbed`."""
    from scipy.optimize import isotonic_regression

    parameters = shrinkage.freedom / (m * n) + settings.DYNAMIC_PARAMETERS
    inflation = 1 + settings.INFLATION_PER_PARAMETER * parameters / tracker.t
    by_cell = _cell_spread(trials, means)
    spread = Spread(inflation, _correlation(tracker, m, n), np.zeros(0), by_cell)
    horizon = min(settings.WANDER_STEPS, max(tracker.t // settings.PERIODS_PER_WANDER_STEP, 1))
    # The shared effects' error is in every cell's forecast, and the fitted errors cannot show it.
    from_effects = [
        ((terms[step + 1 :] - absorbed[1 : len(terms) - step]) ** 2).mean(axis=0)
        @ shrinkage.shared_variance
        for step in range(horizon)
    ]
    # Errors in the fitted periods understate later ones, the more so the more effects were fitted.
    all_parameters = shrinkage.freedom + settings.OPTIMISM_PARAMETERS
    optimism = 1 + settings.OPTIMISM * min(all_parameters / tracker.t, 1)
    wander = _unexplained_variance(tracker, weights, spread, horizon, optimism) + from_effects
    rising = np.maximum.accumulate(isotonic_regression(wander * settings.WANDER_SHARE).x)
    return spread._replace(wander=np.minimum(rising, settings.LARGEST_WANDER))


def _correlation(tracker: Tracker, m: int, n: int) -> Floats:
    """Estimate `Spread.correlation` by moments, from the products of errors in pairs of cells."""
    usable = tracker.usable
    mean = np.where(usable, tracker.mean, 0)
    variance = (mean * (1 + tracker.excess(mean))).reshape(-1, m, n)
    limit = settings.PEARSON_LIMIT * np.sqrt(variance)
    errors = np.where(usable, tracker.counts - mean, 0).reshape(-1, m, n).clip(-limit, limit)
    over = np.sqrt(mean * tracker.excess(mean)).reshape(-1, m, n)

    def pairs(values: Floats, axes: tuple[int, ...]) -> Floats:
        squares = (values**2).sum(axes, keepdims=True)
        return np.asarray(values.sum(axes, keepdims=True) ** 2 - squares)

    def distant_pairs(values: Floats, axes: tuple[int, ...]) -> Floats:
        """The pairs that share neither a row nor a column."""
        sharing = sum(pairs(values, (axis,)).sum(axes, keepdims=True) for axis in axes)
        return pairs(values, axes) - sharing

    def ratio(products: Callable[[Floats, tuple[int, ...]], Floats], *axes: int) -> float:
        # Each sum counts by its own precision, so that a few peaks do not decide.
        scale = variance.sum(axes, keepdims=True)
        scale += settings.ASSUMED_CORRELATION * over.sum(axes, keepdims=True) ** 2
        weights = recency(len(errors))[:, None, None] / (scale + 1e-9)
        expected = (weights * products(over, axes)).sum()
        return float((weights * products(errors, axes)).sum() / (expected + 1e-9))

    in_row, in_column = ratio(pairs, 2), ratio(pairs, 1)
    everywhere = np.clip(ratio(distant_pairs, 1, 2) if min(m, n) > 1 else in_row + in_column, 0, 1)
    in_row = np.clip(in_row - everywhere, 0, 1 - everywhere)
    in_column = np.clip(in_column - everywhere, 0, max(1 - everywhere - in_row, 0))
    # A short series cannot rule a correlation out, and totals suffer most from too low a one.
    left = max(1 - everywhere - in_row - in_column, 0)
    benefit = min(settings.BENEFIT_OF_DOUBT / len(errors), 1) * left
    return np.array([everywhere + benefit, in_row, in_column])


def _unexplained_variance(
    fitted: Tracker, weights: Floats, spread: Spread, horizon: int, optimism: float
) -> Floats:
    """By how much the log total's squared errors exceed its paths' variance, at each step.

    A likelihood of one step says little about slow swings that all cells share. So forecasts are
    tried from past origins, on the cells that had no gap, outlier or shift then.
    """
    periods, cells = fitted.counts.shape
    paths = settings.WANDER_PATHS
    affordable = settings.WANDER_DRAWS // (horizon * paths * cells)
    count = int(np.clip(affordable, *settings.WANDER_ORIGINS))
    first = max(periods // settings.WANDER_SKIPS, periods - settings.WANDER_REACH, 1)
    origins = np.linspace(first, periods - horizon, count)
    tracker, usable = fitted.afresh(), fitted.usable
    rng, total, weight = np.random.default_rng(0), np.zeros(horizon), np.zeros(horizon)
    for origin in track(np.unique(origins.astype(int)).tolist(), "Measuring the errors of totals"):
        ahead = slice(origin, origin + horizon)
        kept = usable[ahead] & ~fitted.shifting[ahead].any(axis=0) & tracker.advance(origin).counted
        steps = simulate(tracker, fitted.season[ahead], weights, spread, paths, rng)
        totals = np.array([step.counts @ mask for step, mask in zip(steps, kept, strict=True)])
        drawn = np.log(totals + settings.WANDER_COUNTS)
        seen = np.where(kept, fitted.counts[ahead], 0).sum(axis=1)
        observed = np.log(seen + settings.WANDER_COUNTS)
        excess = optimism * (observed - drawn.mean(axis=1)) ** 2
        excess -= drawn.var(axis=1, ddof=1) * (1 + 1 / paths)
        share = recency(periods)[origin] * kept.mean(axis=1)
        total, weight = total + share * excess, weight + share
    return np.asarray(np.maximum(total, 0) / (weight + 1e-9))


def _cell_spread(trials: Trials, means: Floats) -> CellSpread:
    """Estimate each cell's drift and underdispersion from its errors at past origins."""
    errors, seen = np.log1p(trials.counts) - np.log1p(means), trials.weight.sum(axis=1)
    weight = trials.weight[0] / (means[0] + 1)
    squares = (weight * (trials.counts[0] - means[0]) ** 2).sum(axis=0)
    return CellSpread(
        _drift((trials.weight * errors**2).sum(axis=1) / (seen + _TINY), seen),
        underdispersion(squares, (weight * means[0]).sum(axis=0)),
    )


def _drift(mean_squares: Floats, seen: Floats) -> Floats:
    """Fit the growth of squared errors as one course over the bands, times a factor by cell."""
    added = (mean_squares - mean_squares[0]) * (seen > 0)
    tried = np.maximum((seen > 0).sum(axis=1), 1)
    course = np.maximum.accumulate(np.maximum(added.sum(axis=1) / tried, 0))[:, None]
    samples = seen / 2.0 ** np.arange(len(seen))[:, None]  # Of errors that do not overlap.
    factor, firmness = np.ones(seen.shape[1]), settings.DRIFT_FIRMNESS
    for _ in range(_REWEIGHTINGS):
        precision = samples / (mean_squares[0] + course * factor + _TINY) ** 2
        moment = (precision * course * added).sum(axis=0) + firmness
        factor = np.maximum(moment / ((precision * course**2).sum(axis=0) + firmness), 0)
    margin = settings.DRIFT_MARGIN + settings.DRIFT_ERRORS / (samples.sum(axis=1) + 1)
    return np.asarray(np.maximum.accumulate(course * margin[:, None]) * factor)


def underdispersion(squares: Floats, means: Floats) -> Floats:
    """Each cell's variance over its mean, where that is clearly below 1. Elsewhere it is 1.

    The arguments are weighted sums of (y - μ)² / (μ + 1) and of μ / (μ + 1), so that a mean near 0,
    which says little of the variance, weighs little. The second is about the number of periods.
    """
    squares = squares + settings.UNDERDISPERSION_DOUBT
    # A fit to few periods can look steady by chance, so the test writes some of them off.
    periods = np.maximum(means - settings.UNDERDISPERSION_PARAMETERS, _TINY)
    ratio = squares / periods
    deviance = periods * (ratio - 1 - np.log(ratio))  # Of a normal variance of 1 against `ratio`.
    clear = (ratio < 1) & (deviance > settings.UNDERDISPERSION_EVIDENCE)
    return np.where(clear, squares / (means + _TINY), 1.0)
