"""Forecast means and sample paths from the pooled model."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matinar.arrays import Floats, Ints
from matinar.estimation.pooled import kernels
from matinar.estimation.pooled.tracking import Tracker
from matinar.forecasting.law import CountLaw, draw_counts
from matinar.series import MAX_COUNT

# With each step the growth terms and the floor fade by these factors, and every path moves this
# share of the way to the mean path. So neither the mean nor the spread grows without end.
GROWTH_FADE = 0.8
_FLOOR_FADE = 0.97
_PULL = 0.02
# A mean stays below this multiple of the cell's largest count, plus 1; a path below its square.
_CEILING = 10.0


class Spread(NamedTuple):
    """What widens forecasts, and ties their cells, beyond the likelihood."""

    inflation: float  # On the variance, for the parameters' own error.
    correlation: Floats  # Of the overdispersion: among all cells; added within a row; a column.
    wander: Floats  # The variance of a common log factor, 1, 2, ... steps ahead.


class Step(NamedTuple):
    """One period ahead: the mean `(cells,)`, and each path's law and draw `(paths, cells)`."""

    mean: Floats
    law: CountLaw
    counts: Ints


def walk(
    tracker: Tracker, season: Floats, spread: Spread, paths: int, rng: np.random.Generator
) -> Iterator[Step]:
    """Step through `season`'s periods from the tracker's state. With no paths, only the mean.

    The mean is the path on which every count equals its mean. The other paths' conditional means
    are rescaled to average to it, so that noise does not turn into drift.
    """
    dynamics, pools = tracker.dynamics, tracker.pools
    Y, D = np.repeat(tracker.Y[None], paths + 1, axis=0), tracker.D.copy()
    ceiling = _CEILING * (np.fmax.reduce(tracker.counts[: tracker.t], axis=0, initial=0) + 1)
    usual = np.maximum(tracker.season[: tracker.t].max(axis=0), 1)
    counted = D[:, -1] > 0
    increments, log_factor = np.diff(spread.wander, prepend=0), np.zeros((paths, 1))
    for step, factors in enumerate(season):
        faded = dynamics._replace(floor=dynamics.floor * _FLOOR_FADE**step)
        means = kernels.next_levels(Y, D, pools, faded, GROWTH_FADE**step) * factors * counted
        limit = np.minimum(ceiling * np.maximum(factors / usual, 1), MAX_COUNT)
        means[0] = np.minimum(means[0], limit)
        own, common = means[1:], np.ones((paths, 1))
        if paths:
            if step < len(increments):
                log_factor += np.sqrt(increments[step]) * rng.standard_normal((paths, 1))
            common = np.exp(log_factor) / np.exp(log_factor).mean()
            own = own * (means[0] / (own.mean(axis=0) + 1e-300)) * common
            np.minimum(own, np.minimum(_CEILING * limit, MAX_COUNT), out=own)
        ratio = (1 + tracker.excess(own)) * spread.inflation
        ratio *= tracker.staleness(tracker.gap) if step == 0 else 1
        counts = draw_counts(own, ratio, _normals(1 - 1 / ratio, pools, spread.correlation, rng))
        yield Step(np.where(counted, means[0], np.nan), CountLaw(own, own * ratio), counts)
        means[1:] = counts / common
        kernels.absorb_paths(Y, means, _PULL)
        kernels.absorb(D, factors * counted)


def _normals(share: Floats, pools: Ints, correlation: Floats, rng: np.random.Generator) -> Floats:
    """Standard normal scores, correlated only in the `share` of variance that is not Poisson."""
    everywhere, in_row, in_column = np.sqrt(correlation)
    shocks = rng.standard_normal((len(share), pools[0, 2] + 1))
    tied = in_row * shocks[:, pools[:, 0]] + in_column * shocks[:, pools[:, 1]]
    tied += everywhere * shocks[:, -1:]
    alone = np.sqrt(np.maximum(1 - share * correlation.sum(), 0))
    return np.asarray(np.sqrt(share) * tied + alone * rng.standard_normal(share.shape))
