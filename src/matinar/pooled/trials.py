"""Forecasts from rolling origins in the fitted periods (Tashman, 2000).

The later stages all learn from these, by bands of steps ahead: 1, 2 to 3, 4 to 7, and so on.
"""

from typing import NamedTuple

import numpy as np

from matinar.pooled import settings
from matinar.pooled.candidates import CANDIDATES, candidates
from matinar.pooled.filter import Tracker, recency
from matinar.support.arrays import Floats, Ints
from matinar.support.progress import track


class Trials(NamedTuple):
    """Each origin tries one step in each band. Arrays are `(bands, origins, cells)`."""

    origins: Ints  # (origins,): the number of periods that a forecast sees.
    targets: Ints  # (bands, origins): the period that it is for, or -1 beyond the last.
    forecasts: Floats  # With a last axis for the candidates.
    counts: Floats  # 0 where unknown.
    weight: Floats  # 0 for an outlier, an unknown count, and all that follows a shift in level.

    @property
    def worth(self) -> Floats:
        """The weights as numbers of independent errors, since far forecasts overlap."""
        return self.weight / centres(len(self.weight))[:, None, None]


def run_trials(tracker: Tracker, periods: int) -> Trials:
    """Advance a new tracker through its first `periods`, forecasting from the last of them."""
    cells = tracker.counts.shape[1]
    count = int(np.clip(settings.TRIAL_COUNTS // cells, *settings.TRIAL_ORIGINS))
    first = max(periods - count * settings.TRIAL_SPACING, min(periods // 4, settings.TRIAL_WARM_UP))
    origins = np.unique(
        np.linspace(min(max(first, 1), periods - 1), periods - 1, count).round().astype(np.int64)
    )
    longest = np.clip(periods // settings.PERIODS_PER_TRIAL_STEP, 1, settings.LONGEST_TRIAL)
    widths = 2 ** np.arange(int(np.log2(longest + 1)))[:, None]
    # The step moves through its band, so that consecutive origins make each period a target once.
    targets = origins + widths - 1 + 2 * origins % widths
    targets[targets >= periods] = -1
    forecasts = np.zeros((*targets.shape, cells, len(CANDIDATES)))
    scored = np.zeros(forecasts.shape[:-1], bool)
    for k, origin in enumerate(track(origins.tolist(), "Trying forecasts on the past")):
        tried = targets[targets[:, k] >= 0, k]
        season = tracker.season[origin : tried[-1] + 1]
        forecasts[: len(tried), k] = candidates(tracker.advance(origin), season, tried - origin)
        scored[: len(tried), k] = tracker.counted
    tracker.advance(periods)
    shifts = tracker.restarts.cumsum(axis=0)
    scored &= (shifts[targets] == shifts[origins - 1]) & ~tracker.outliers[targets]
    scored &= ~tracker.shifting[origins - 1]  # The shift was under way, but not yet known.
    counts, fading = tracker.counts[targets], recency(periods)
    weight = (fading[targets] / fading[-1])[..., None] * (scored & ~np.isnan(counts))
    return Trials(origins, targets, forecasts, np.nan_to_num(counts), weight)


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
