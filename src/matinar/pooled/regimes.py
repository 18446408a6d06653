"""Two courses of the latest counts that moving averages misread. Both rules are ours.

A cell that has just jumped may stay or go back, and an average lies between the two. A cell that
has long grown by a steady share has left its averages behind. Levels are counts over `S`.
"""

from typing import NamedTuple

import numpy as np

from matinar.data.anomalies import POISSON_NOISE
from matinar.pooled import settings
from matinar.pooled.filter import Tracker
from matinar.support.arrays import Floats, Ints

_BLOCKS = 4


class Jumps(NamedTuple):
    """The levels before and since each cell's jump. They are NaN for a cell without one."""

    before: Floats
    since: Floats


def jumps(tracker: Tracker, origins: Ints | int) -> Jumps:
    """Where the last few counts before each origin agree, and lie far from the calm ones before."""
    before, since = np.full((2, *np.shape(origins), tracker.counts.shape[1]), np.nan)
    for length in settings.JUMP_LENGTHS:
        periods = np.add.outer(np.arange(-length - settings.CALM_PERIODS, 0), origins)
        known = np.maximum(periods, 0)
        counts, season = tracker.counts[known], tracker.season[known]
        roots = np.sqrt(counts / season)
        calm, run = roots[:-length], roots[-length:]
        noise = np.maximum(calm.std(axis=0, ddof=1), POISSON_NOISE / np.sqrt(season.min(axis=0)))
        distance = np.abs(run - calm.mean(axis=0)).min(axis=0)
        jumped = (distance > settings.OUTLIER * noise) & (periods[0, ..., None] >= 0)
        jumped &= np.ptp(run, axis=0) < settings.JUMP_AGREEMENT * distance
        for level, part in ((before, np.s_[:-length, jumped]), (since, np.s_[-length:, jumped])):
            seen = counts[part].sum(axis=0) + settings.CLOSED_COUNTS
            level[jumped] = seen / season[part].sum(axis=0)
    return Jumps(before, since)


def persistence(fitted: Tracker, origins: Ints) -> float:
    """The chance that a jump lasts another period, by Laplace's rule from those at `origins`."""
    jumped, level = jumps(fitted, origins), fitted.counts[origins] / fitted.season[origins]
    nearer = np.abs(level - jumped.before) - np.abs(level - jumped.since)
    cells = (~np.isnan(nearer)).sum(axis=1)
    stayed = (nearer > 0).sum(axis=1) / np.maximum(cells, 1)  # Cells that jump together count once.
    least = settings.LEAST_CHANCE
    return float(np.clip((stayed.sum() + 1) / (np.count_nonzero(cells) + 2), least, 1 - least))


def steady_growth(tracker: Tracker, steps: int) -> Floats:
    """The damped course `(steps, cells)` of levels that rose alike from block to block, or NaN."""
    block, cells = settings.GROWTH_BLOCK, tracker.counts.shape[1]
    if tracker.t < _BLOCKS * block:
        return np.full((steps, cells), np.nan)
    past = slice(tracker.t - _BLOCKS * block, tracker.t)
    counts, season = (
        values[past].reshape(_BLOCKS, block, cells) for values in (tracker.counts, tracker.season)
    )
    logs = np.log((counts.sum(axis=1) + 1) / season.sum(axis=1))
    slopes = np.diff(logs, axis=0) / block
    slope = slopes.min(axis=0)
    steady = slope > np.maximum(settings.LEAST_GROWTH, settings.STEADINESS * slopes.max(axis=0))
    latest = counts[-1, -1] / season[-1, -1]
    noise = np.diff(np.log((counts[-1] + 1) / season[-1]), axis=0).std(axis=0)
    steady &= (noise < slope * block / _BLOCKS) & (latest > np.exp(logs[-1]))
    steady &= counts[0].min(axis=0) > 0
    level = np.fmin(latest, np.exp(logs[-1] + slope * (block - 1) / 2))
    reach = np.cumsum(settings.TRENDS[-1][1] ** np.arange(1, steps + 1))[:, None]
    return np.where(steady, level * np.exp(np.where(steady, slope, 0) * reach), np.nan)


def with_regimes(tracker: Tracker, season: Floats, persistence: float, path: Floats) -> Floats:
    """`path`, except in the cells that grow steadily or have just jumped."""
    growing = steady_growth(tracker, len(season)) * season
    path = np.where(np.isnan(growing), path, growing)
    before, since = (level * season for level in jumps(tracker, tracker.t))
    # A jump that lasts may go further, as an epidemic does, if `path` says so.
    lasting = np.where(since > before, np.maximum(path, since), np.minimum(path, since))
    return np.where(np.isnan(since), path, persistence * lasting + (1 - persistence) * before)


def jump_shares(tracker: Tracker, origin: int, season: Floats, means: Floats) -> Floats:
    """The level before a jump, over the `means` that `with_regimes` gave. It is 1 without one."""
    if tracker.persistence is None:
        return np.ones(means.shape)
    shares = np.nan_to_num(jumps(tracker, origin).before * season / means, nan=1)
    return np.asarray(np.minimum(shares, 1 / (1 - tracker.persistence)))
