"""Forecast combination (Bates and Granger, 1969): the pooled path, and each cell's simple rules.

The `weights` of `CANDIDATES`, as `(bands, cells, candidates)`, come from their errors at past
origins. None leaves the pooled path alone. `season` is `S` in the periods after the tracker's
state, as `(steps, cells)`.
"""

from itertools import combinations

import numpy as np

from matinar.pooled import settings
from matinar.pooled.candidates import candidates, ceiling, pooled_path
from matinar.pooled.filter import Tracker, recency
from matinar.pooled.median_regression import with_regression
from matinar.pooled.regimes import with_regimes
from matinar.pooled.trials import Trials, by_step
from matinar.support.arrays import Floats

_TINY = 1e-12
_SWEEPS = 25


def combined_path(tracker: Tracker, season: Floats, weights: Floats | None) -> Floats:
    """The forecast means, which are 0 for a cell that has had no count."""
    if weights is None:
        return pooled_path(tracker, season)
    forecasts = candidates(tracker, season, np.arange(len(season)))
    path = np.einsum("sck,sck->sc", by_step(weights, len(season)), forecasts)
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


def trial_means(trials: Trials, weights: Floats | None) -> Floats:
    if weights is None:
        return trials.forecasts[..., 0]
    return np.asarray(np.einsum("bock,bck->boc", trials.forecasts, weights))


def combination_weights(fitted: Tracker, trials: Trials) -> Floats:
    """The candidates' weights, as `(bands, cells, candidates)`.

    In each band, weights for the whole table are pulled towards the prior, and then each cell's
    towards the table's. That shrinkage is ours.
    """
    prior = np.array(settings.COMBINATION_PRIOR)
    size = np.average(np.nan_to_num(fitted.entering), axis=0, weights=recency(fitted.t))
    bands = zip(trials.forecasts, trials.counts, trials.weight, strict=True)
    products = np.array([_error_products(fitted, prior, *band) for band in bands])
    samples = trials.worth.sum(axis=1)
    share = samples * np.sqrt(size + settings.SIZE_OFFSET)
    share /= share.sum(axis=1, keepdims=True) + _TINY
    table = np.einsum("bc,bcij->bij", share / (products @ prior @ prior + _TINY), products)
    # Cells err together, so the table is worth the root of its effective number of cells.
    worth = np.vecdot(share, samples) / np.sqrt(np.vecdot(share, share) + _TINY)
    weights = _best_weights(products, samples, _best_weights(table, worth, prior)[:, None])
    # One step ahead, the likelihood has already made the best of a few counts.
    trust = np.full(weights.shape[:2], 1 - settings.LEAST_POOLED)
    trust[0] *= size / (size + settings.SPARSE_COUNTS)
    weights *= trust[..., None]
    weights[..., 0] += 1 - trust
    return weights


def _error_products(
    fitted: Tracker, prior: Floats, forecasts: Floats, counts: Floats, weight: Floats
) -> Floats:
    """For one band: each cell's weighted sums of products of the candidates' scaled errors."""
    centre = forecasts @ prior
    variance = centre * (1 + fitted.excess(centre)) + settings.SIZE_OFFSET
    errors = (counts[..., None] - forecasts) * np.sqrt(weight / variance)[..., None]
    return np.asarray(errors.transpose(1, 2, 0) @ errors.transpose(1, 0, 2))


def _best_weights(products: Floats, samples: Floats, prior: Floats) -> Floats:
    """For each matrix of `products`, shares `w` that add up to 1 and minimise

        samples log(w' products w) + firmness |w - prior|².

    Each sweep bounds the logarithm by a line, and then moves weight within each pair.
    """
    # With the candidates first, each step works on all the matrices at once.
    centre = np.moveaxis(np.broadcast_to(prior, products.shape[:-1]), -1, 0)
    products, w = np.moveaxis(products, (-2, -1), (0, 1)).copy(), centre.copy()
    identity = np.eye(len(w)).reshape(len(w), len(w), *[1] * samples.ndim)
    pull = settings.COMBINATION_FIRMNESS
    for _ in range(_SWEEPS):
        fit = samples / (np.einsum("i...,ij...,j...->...", w, products, w) + _TINY)
        curvature = fit * products + pull * identity
        slopes = np.einsum("ij...,j...->i...", curvature, w) - pull * centre
        for j, i in combinations(range(len(w)), 2):
            change = curvature[i] - curvature[j]
            move = (slopes[i] - slopes[j]) / np.maximum(change[i] - change[j], pull)
            move = np.minimum(np.maximum(move, -w[j]), w[i])
            w[i] -= move
            w[j] += move
            slopes -= move * change
    return np.moveaxis(w, 0, -1).copy()
