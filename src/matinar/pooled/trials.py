"""Forecasts from past origins, by bands of steps ahead: 1, 2 to 3, 4 to 7, and so on."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matinar.pooled import settings
from matinar.pooled.filter import Tracker, recency
from matinar.support.arrays import Floats, Ints
from matinar.support.progress import track


def band_of(steps: int) -> Ints:
    """The band of each of the first `steps` steps, numbered from 0."""
    return np.log2(np.arange(1, steps + 1)).astype(np.int64)


def centres(bands: int) -> Floats:
    """The mean step of each band."""
    return np.asarray(1.5 * 2.0 ** np.arange(bands) - 0.5)


def by_step(table: Floats, steps: int) -> Floats:
    """Interpolate a table that has a line for each band. Beyond the last, that one holds."""
    if steps == 1:
        return table[:1]
    place = np.interp(np.arange(1, steps + 1), centres(len(table)), np.arange(len(table)))
    below = place.astype(np.int64)
    part = (place - below).reshape(-1, *[1] * (table.ndim - 1))
    return np.asarray(
        (1 - part) * table[below] + part * table[np.minimum(below + 1, len(table) - 1)]
    )


class Trial(NamedTuple):
    """`tracker` stands at the origin, until the next trial. The arrays are `(steps, cells)`."""

    tracker: Tracker
    season: Floats
    counts: Floats
    weight: Floats  # 0 for an outlier, an unknown count, and all that follows a shift in level.


def trial_bands(periods: int) -> int:
    """The number of bands of steps that a series of this length can try."""
    longest = max(periods // settings.PERIODS_PER_TRIAL_STEP, 1)
    return min(int(np.log2(longest + 1)), settings.MOST_BANDS)


def trials(fitted: Tracker, purpose: str) -> Iterator[Trial]:
    """Rolling origins (Tashman, 2000) in the periods that `fitted` has run through.

    Every origin tries the first two bands, every second origin three, every fourth four, and so on.
    Far forecasts from neighbouring origins say much the same, so little is lost. Their weights make
    up for the origins left out.
    """
    periods, cells = fitted.counts.shape
    reach = int(np.clip(settings.TRIAL_COUNTS // cells, *settings.TRIAL_ORIGINS))
    first = max(periods - reach, min(periods // 4, settings.TRIAL_WARM_UP), 1)
    tracker, fading = fitted.afresh(), recency(periods)
    usable = ~np.isnan(fitted.counts + fitted.mean) & ~fitted.outliers
    for origin in track(range(first, periods), purpose):
        age = periods - origin
        stride = age & -age  # The largest power of 2 that divides the age.
        steps = min(4 * stride - 1, 2 ** trial_bands(periods) - 1, age)
        ahead = slice(origin, origin + steps)
        stands_for = np.maximum(2.0 ** (band_of(steps) - 1), 1)
        scored = usable[ahead] & ~np.logical_or.accumulate(fitted.restarts[ahead])
        scored &= tracker.advance(origin).counted
        weight = (fading[ahead] / fading[-1] * stands_for)[:, None] * scored
        yield Trial(tracker, fitted.season[ahead], np.nan_to_num(fitted.counts[ahead]), weight)
