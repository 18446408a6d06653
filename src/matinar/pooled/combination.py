"""Forecast combination (Bates and Granger, 1969): the pooled path, and each cell's simple rules.

The `weights` of `CANDIDATES`, as `(bands, cells, candidates)`, come from their errors at past
origins. None leaves the pooled path alone. The bands of steps ahead are 1, 2 to 3, 4 to 7, and so
on. `season` is `S` in the periods after the tracker's state, as `(steps, cells)`.
"""

import numpy as np

from matinar.pooled import settings
from matinar.pooled.candidates import candidates, ceiling, pooled_path
from matinar.pooled.filter import Tracker, recency
from matinar.pooled.median_regression import median_slopes, predictors, with_regression
from matinar.pooled.regimes import with_regimes
from matinar.pooled.trials import band_of, by_step, centres, trial_bands, trials
from matinar.support.arrays import Floats, Ints
from matinar.support.jit import compiled

_TINY = 1e-12
_SWEEPS = 40


def combined_path(tracker: Tracker, season: Floats, weights: Floats | None) -> Floats:
    """The forecast means, which are 0 for a cell that has had no count."""
    if weights is None:
        return pooled_path(tracker, season)
    forecasts = candidates(tracker, season)
    path = np.einsum("sck,ksc->sc", by_step(weights, len(season)), forecasts)
    if tracker.slopes is not None:
        path = with_regression(tracker, season, by_step(tracker.slopes, len(season)), path)
    if tracker.persistence is not None:
        path = with_regimes(tracker, season, tracker.persistence, path)
    return np.asarray(np.minimum(path, ceiling(tracker, season)))


def one_step_means(tracker: Tracker, weights: Floats | None, first: int) -> Floats:
    """Advance a new tracker to its end, and give the mean of each period from `first` on."""
    if weights is None:
        return np.asarray(tracker.advance().mean[first:])
    means = np.empty(tracker.counts[first:].shape)
    for t in range(first, len(tracker.counts)):
        means[t - first] = combined_path(tracker.advance(t), tracker.season[t : t + 1], weights)[0]
    return np.where(np.isnan(tracker.advance().mean[first:]), np.nan, means)


def regression_slopes(fitted: Tracker) -> Floats | None:
    """The median regression's slopes, as `(bands, predictors)`. None if it has too few trials."""
    if fitted.t < max(settings.REGRESSION_PERIODS, settings.USUAL_WEEKS / 2 * fitted.cycle):
        return None
    rows: list[list[Floats]] = [[] for _ in range(trial_bands(fitted.t))]
    for trial in trials(fitted, "Learning how long departures last"):
        origin = trial.tracker.t
        usual, x = predictors(fitted, origin, trial.season)
        counts = fitted.counts[origin : origin + len(usual)]  # With the outliers, unlike `trial`.
        table = np.dstack([x, np.log1p(counts) - np.log1p(usual), np.sqrt(usual)])
        for band, lines in zip(band_of(len(table)), table, strict=True):
            rows[band].append(lines[lines[:, -1] * np.isfinite(lines[:, -2]) > 0])
    tables = [np.vstack(lines) for lines in rows if lines]
    if len(tables) < len(rows) or not all(map(len, tables)):
        return None
    return np.array([median_slopes(table[:, :-2], *table[:, -2:].T) for table in tables])


def combination_weights(fitted: Tracker) -> Floats:
    """The candidates' weights, as `(bands, cells, candidates)`.

    In each band, weights for the whole table are pulled towards the prior, and then each cell's
    towards the table's. That shrinkage is ours.
    """
    prior = np.array(settings.COMBINATION_PRIOR)
    products, seen = _error_products(fitted, prior)
    size = np.average(np.nan_to_num(fitted.entering), axis=0, weights=recency(fitted.t))
    weights = np.empty(products.shape[:3])
    for band, step in enumerate(centres(len(products))):
        # The steps of a band overlap, and so do forecasts from neighbouring origins.
        samples = seen[band] / 2**band / step**settings.OVERLAP
        share = samples * np.sqrt(size + settings.SIZE_OFFSET)
        share /= share.sum() + _TINY
        typical = products[band] @ prior @ prior + _TINY
        table = np.tensordot(share / typical, products[band], 1)
        # Cells err together, so the table is worth the root of its effective number of cells.
        worth = share @ samples / np.sqrt(share @ share + _TINY)
        pull = settings.COMBINATION_FIRMNESS, settings.COMBINATION_TAIL
        shared = _best_weights(table[None], np.array([worth]), prior, *pull)[0]
        weights[band] = _best_weights(products[band], samples, shared, *pull)
    # One step ahead, the likelihood has already made the best of a few counts.
    trust = np.full(weights.shape[:2], 1 - settings.LEAST_POOLED)
    trust[0] *= size / (size + settings.SPARSE_COUNTS)
    weights *= trust[..., None]
    weights[..., 0] += 1 - trust
    return weights


def _error_products(fitted: Tracker, prior: Floats) -> tuple[Floats, Floats]:
    """By band and cell: the weighted products of the candidates' scaled errors, and the weight."""
    bands, cells = trial_bands(fitted.t), fitted.counts.shape[1]
    products, seen = np.zeros((bands, cells, len(prior), len(prior))), np.zeros((bands, cells))
    for trial in trials(fitted, "Trying simple forecasts on the past"):
        forecasts = candidates(trial.tracker, trial.season)
        centre = np.tensordot(prior, forecasts, 1)
        variance = centre * (1 + fitted.excess(centre)) + settings.SIZE_OFFSET
        scale = np.sqrt(variance + settings.DISAGREEMENT * forecasts.var(axis=0))
        # Huber's (1964) weights: a large error counts by its size, as it does in the ranked score.
        robust = 1 / np.maximum(np.abs(trial.counts - centre) / (scale * settings.HUBER_LIMIT), 1)
        band = band_of(len(centre))
        _add_products((trial.counts - forecasts) / scale, trial.weight * robust, band, products)
        np.add.at(seen, band, trial.weight)
    return products, seen


@compiled
def _add_products(errors: Floats, weight: Floats, bands: Ints, products: Floats) -> None:
    """Add to `products`: products[band, c, i, j] += Σ_steps weight errors[i] errors[j]."""
    for step in range(len(weight)):
        for c in range(weight.shape[1]):
            for i in range(len(errors)):
                weighted = weight[step, c] * errors[i, step, c]
                for j in range(len(errors)):
                    products[bands[step], c, i, j] += weighted * errors[j, step, c]


@compiled
def _best_weights(
    products: Floats, samples: Floats, prior: Floats, firmness: float, tail: float
) -> Floats:
    """For each cell, shares `w` that add up to 1 and minimise

        samples log(w' products w) + firmness tail² log(1 + |w - prior|² / tail²).

    The pull towards the prior is firm near it and weak far off, so clear evidence gets its way.
    Each sweep bounds the two logarithms by lines, and then moves weight within each pair.
    """
    best, count = np.empty((len(products), len(prior))), len(prior)
    for c in range(len(products)):
        w = prior.copy()
        for sweep in range(_SWEEPS):
            error = _TINY
            distance = 1.0 if sweep == 0 else 0.0  # A weak first pull lets `w` get far.
            for i in range(count):
                distance += (w[i] - prior[i]) ** 2
                for j in range(count):
                    error += w[i] * products[c, i, j] * w[j]
            fit, pull = samples[c] / error, firmness / (1 + distance / tail**2)
            for i in range(count):
                for j in range(i):
                    slope = pull * (w[i] - prior[i] - w[j] + prior[j])
                    for k in range(count):
                        slope += fit * (products[c, i, k] - products[c, j, k]) * w[k]
                    apart = products[c, i, i] + products[c, j, j] - 2 * products[c, i, j]
                    move = min(max(slope / (2 * pull + fit * max(apart, 0.0)), -w[j]), w[i])
                    w[i], w[j] = w[i] - move, w[j] + move
        for i in range(count):
            best[c, i] = w[i]
    return best
