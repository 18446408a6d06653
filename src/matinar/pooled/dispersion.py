"""Estimate the spread of forecasts from their errors in the trials. The methods are ours.

Variances are regressions of squared errors, as in Davidian and Carroll (1987), and correlations are
regressions of the errors' products. Arrays are `(bands, origins, cells)`.
"""

import numpy as np

from matinar.pooled import settings
from matinar.pooled.filter import Tracker
from matinar.pooled.spread import CellSpread, Spread
from matinar.pooled.trials import Trials
from matinar.support.arrays import Floats

_TINY = 1e-12
_REWEIGHTINGS = 6


def estimate_spread(fitted: Tracker, trials: Trials, means: Floats, inflation: float) -> Spread:
    """`means` are the model's forecasts in the `trials`."""
    errors, weight, worth = trials.counts - means, trials.weight, trials.worth
    scaled = weight[0] / (means[0] + 1)
    steady = underdispersion((scaled * errors[0] ** 2).sum(axis=0), (scaled * means[0]).sum(axis=0))
    least, extra = steady * means, (steady == 1) * fitted.excess(means) * means
    noise = np.ones(len(steady))
    if fitted.slopes is not None:  # The likelihood saw the errors of another forecast.
        (noise,) = _variance_slopes(errors[:1], least[:1], extra[:1], worth[:1], start=1)
    extra *= noise
    drift = np.zeros((len(means), len(noise)))
    drift[1:] = _variance_slopes(
        errors[1:], (least + extra)[1:], means[1:] ** 2, worth[1:], start=0
    )
    lasting = drift[:, None] * means**2
    # Errors in the fitted periods flatter the model, and the more so the fewer those are.
    optimism = settings.OPTIMISM / (weight[0].max(axis=1).sum() + 1)
    near, far = _correlations(errors, (least, extra, lasting), worth, optimism, fitted.shape)
    drift = np.maximum.accumulate(np.log1p(drift * (1 + optimism)))
    return Spread(inflation, near, np.zeros(1), CellSpread(drift, steady, noise), far)


def _variance_slopes(
    errors: Floats, known: Floats, term: Floats, weight: Floats, start: float
) -> Floats:
    """The slopes `(bands, cells)` in: variance = `known` + slope * `term`.

    Each is one course over the bands, times a factor for the cell that is pulled towards 1.
    """
    course, factor = np.full(len(errors), float(start)), np.ones(errors.shape[-1])
    squares, firmness = errors**2, settings.SPREAD_FIRMNESS
    for _ in range(_REWEIGHTINGS):
        variance = known + np.outer(course, factor)[:, None] * term
        unexplained = np.minimum(squares, settings.PEARSON_LIMIT**2 * (variance + 1)) - known
        precision = weight * term / (variance * (variance + 1) + _TINY)
        # A cell's busy periods count for more than their precision, as they do in any score.
        deviation = np.sqrt(variance) + _TINY
        precision *= deviation / deviation.mean(axis=1, keepdims=True)
        moments, information = (precision * unexplained).sum(axis=1), (precision * term).sum(axis=1)
        course = np.maximum(moments @ factor / (information @ factor**2 + _TINY), 0)
        factor = np.maximum((course @ moments + firmness) / (course**2 @ information + firmness), 0)
    return np.outer(course, factor)


def _correlations(
    errors: Floats,
    variances: tuple[Floats, Floats, Floats],
    weight: Floats,
    optimism: float,
    shape: tuple[int, int],
) -> tuple[Floats, Floats]:
    """Of the noise and of the drift. The `variances` are a Poisson's, and then those two."""
    least, extra, lasting = variances
    known, variance = weight > 0, least + extra + lasting
    limit = settings.PEARSON_LIMIT * np.sqrt(variance)
    # Each period counts by its own precision, so that a few peaks do not decide.
    precision = weight.max(axis=-1) / (variance.sum(axis=-1) + _TINY)
    seen, by_noise, by_drift = (
        np.einsum("bo,kbo->bk", precision, _pair_sums(values * known, shape))
        for values in (errors.clip(-limit, limit), np.sqrt(extra), np.sqrt(lasting))
    )
    near = _parts(seen[0] / (by_noise[0] + _TINY), shape)
    left = seen - by_noise * (near[0] + np.r_[0, near[1:]])
    far = _parts(left[1:].sum(axis=0) / (by_drift.sum(axis=0) + _TINY), shape)
    # The shared parameters were fitted to the total, so its variance is raised by the `optimism`.
    alone = (precision * (variance * known).sum(axis=-1)).sum(axis=1)
    doubt = optimism * (alone + np.maximum(seen.sum(axis=1), 0))
    for parts, added, pairs in ((near, doubt[0], by_noise[0]), (far, doubt[1:].sum(), by_drift)):
        parts[0] += min(added / (pairs.sum() + _TINY), max(1 - parts.sum(), 0))
    return near, far


def _pair_sums(values: Floats, shape: tuple[int, int]) -> Floats:
    """The sums of products over pairs of cells that share no pool, a row, and a column."""
    table, squares = values.reshape(*values.shape[:-1], *shape), (values**2).sum(axis=-1)
    in_row, in_column = ((table.sum(axis) ** 2).sum(axis=-1) - squares for axis in (-1, -2))
    return np.array([values.sum(axis=-1) ** 2 - squares - in_row - in_column, in_row, in_column])


def _parts(correlations: Floats, shape: tuple[int, int]) -> Floats:
    """From the correlations of `_pair_sums`' three kinds of pair, to shares of a variance."""
    distant, in_row, in_column = correlations
    if min(shape) == 1:
        return np.array([np.clip(in_row if shape[1] > 1 else in_column, 0, 1), 0, 0])
    everywhere = np.clip(distant, 0, 1)
    in_row = np.clip(in_row - everywhere, 0, 1 - everywhere)
    in_column = np.clip(in_column - everywhere, 0, max(1 - everywhere - in_row, 0))
    return np.array([everywhere, in_row, in_column])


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
