"""What stands in for an unknown count while a model is fitted."""

import numpy as np

from matinar.arrays import Floats
from matinar.series import CountSeries

_DECAY = 0.7


def within_bounds(mean: Floats, ratio: Floats, bounds: Floats) -> Floats:
    """The mean of a negative binomial count, given that it lies within `bounds`, `(2, counts)`.

    Its variance is `mean * ratio`. Where there is no mean yet, this is the middle of the bounds.
    """
    low, high = bounds
    k = low[:, None] + np.arange((high - low).max(initial=0) + 1)
    excess = np.maximum(ratio - 1, 0)[:, None]
    # P(k + 1) / P(k), as in `count_kernels`.
    steps = np.log((np.maximum(mean, 1e-9)[:, None] + excess * k) / ((1 + excess) * (k + 1)))
    logs = np.nan_to_num(steps.cumsum(axis=1) - steps)
    logs[k > high[:, None]] = -np.inf
    masses = np.exp(logs - logs.max(axis=1, keepdims=True))
    return np.asarray((masses * k).sum(axis=1) / masses.sum(axis=1))


def roughly_filled(series: CountSeries) -> Floats:
    """Each unknown count as a mean of its cell's known ones, in which the nearest weigh most."""
    y = series.values.astype(float)
    if not series.has_gaps:
        return y
    if series.bounds is not None:
        y = np.where(np.isnan(y), series.bounds.mean(axis=0), y)
    known = ~np.isnan(y)
    own = np.stack([np.nan_to_num(y), known], axis=1)
    total = 1e-6 * own.mean(axis=0) + np.zeros(own.shape)
    for periods in (range(len(y)), range(len(y))[::-1]):
        running = np.zeros(own.shape[1:])
        for t in periods:
            running = _DECAY * running + own[t]
            total[t] += running
    return np.where(known, y, total[:, 0] / (total[:, 1] + 1e-300))


def never_counted(series: CountSeries) -> list[str]:
    """A warning of the cells for which nothing is known, not even a bound."""
    cells = np.argwhere(~series.informed.any(axis=0)).tolist()
    if not cells:
        return []
    names = "; ".join(series.cell_name(i, j) for i, j in cells[:3])
    more = f"; and {len(cells) - 3:,} more" * (len(cells) > 3)
    return [
        f"No count is known for {names}{more}. Such cells get no forecast, and totals omit them."
    ]
