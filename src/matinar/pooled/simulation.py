"""Sample paths from the pooled model, and the laws that their counts are drawn from."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matinar.forecast.distribution import CountDistribution, draw_counts, from_moments
from matinar.pooled import settings
from matinar.pooled.candidates import ceiling
from matinar.pooled.combination import combined_path, trial_means
from matinar.pooled.dispersion import estimate_spread
from matinar.pooled.filter import Tracker
from matinar.pooled.kernels import Layout
from matinar.pooled.regimes import jump_shares, steady_growth
from matinar.pooled.spread import CellSpread, Spread  # noqa: F401 - pickles look for both here.
from matinar.pooled.trials import run_trials
from matinar.support.arrays import MAX_COUNT, Floats, Ints


class Step(NamedTuple):
    """One period ahead: the mean `(cells,)`, and each path's law and draw `(paths, cells)`."""

    mean: Floats
    law: CountDistribution
    counts: Ints


def simulate(
    tracker: Tracker,
    season: Floats,
    weights: Floats | None,
    spread: Spread,
    paths: int,
    rng: np.random.Generator,
    first: int = 0,
) -> Iterator[Step]:
    """Simulate `season`'s periods from the step `first` on, after the tracker's state.

    A path's log level is a random walk around the forecast mean. Each period's shocks make its
    noise and then move the level, as in a model with one source of error (Hyndman et al., 2008).
    """
    spread = up_to_date(spread, tracker, weights)  # An old pickle of a forecast calls this.
    assert spread.drift_correlation is not None
    layout, means = tracker.layout, combined_path(tracker, season, weights)
    limits = np.minimum(settings.CEILING * ceiling(tracker, season), MAX_COUNT)
    drift = _drift(tracker, spread, len(season))
    underdispersed = spread.underdispersed(season.shape[1])
    back = jump_shares(tracker, tracker.t, season, means)
    # The same paths stay in every cell that has jumped, spread evenly among the rest.
    chance = tracker.persistence or 1.0
    stays = np.diff(np.floor(chance * np.arange(paths + 1)))[:, None] > 0
    shocks, log_level, so_far = _Shocks.draw(layout, paths, rng), 0.0, 0.0
    for step in range(first, len(season)):
        gained, so_far = np.maximum(drift[step] - so_far, 0), drift[step]
        log_level += np.sqrt(gained) * shocks.tied(spread.drift_correlation) - gained / 2
        path_means = means[step] * np.exp(log_level)
        if (back[step] != 1).any():
            path_means *= np.where(stays, 1 + (1 - back[step]) * (1 - chance) / chance, back[step])
        path_means = np.minimum(path_means, limits[step])
        ratio, shocks = spread.ratio(tracker, path_means), _Shocks.draw(layout, paths, rng)
        # A Gaussian copula ties only the variance that is not Poisson.
        normals = shocks.tied(spread.correlation, np.where(underdispersed, 1, 1 - 1 / ratio))
        law = from_moments(path_means, path_means * ratio)
        counts = draw_counts(path_means, np.maximum(ratio, 1), normals)
        if underdispersed.any():
            cells = np.s_[:, underdispersed]
            more_normals = rng.standard_normal(normals[cells].shape)
            counts[cells] = law.part(cells).sample(normals[cells], more_normals)
        yield Step(np.where(tracker.counted, means[step], np.nan), law, counts)


def up_to_date(spread: Spread, tracker: Tracker, weights: Floats | None) -> Spread:
    """The spread of an earlier release's fit is measured again, on all the tracker's counts."""
    if spread.drift_correlation is not None:
        return spread
    again = tracker.afresh()
    trials = run_trials(again, len(again.counts))
    return estimate_spread(again, trials, trial_means(trials, weights), spread.inflation)


def _drift(tracker: Tracker, spread: Spread, steps: int) -> Floats:
    """By step and cell, counted from each cell's last known count."""
    assert spread.by_cell is not None
    gap = (tracker.gap * tracker.counted).astype(int)
    ahead = np.arange(steps)[:, None] + gap
    measured = np.take_along_axis(spread.by_cell.drift_by_step(steps + gap.max()), ahead, axis=0)
    # A short series may show no drift by chance, so it keeps part of what its smoothing implies.
    level = np.maximum(tracker.levels[:, 1] * tracker.season[: tracker.t].mean(axis=0), 1)
    implied = (tracker.staleness(ahead) - 1) * spread.ratio(tracker, level) / level
    least = np.log1p(implied * min(settings.OPTIMISM / tracker.t, 1))
    drift: Floats = np.maximum(measured, np.minimum(least, settings.LARGEST_DRIFT))
    if tracker.persistence is not None:
        # In steady growth it rises no faster than the log mean, or the medians would fall.
        growth = np.diff(np.log(steady_growth(tracker, steps)), axis=0)
        drift[1:] -= np.fmax(np.diff(drift, axis=0) - growth, 0).cumsum(axis=0)
    return drift


class _Shocks(NamedTuple):
    """One period's independent standard normal draws, with a line for each path."""

    by_cell: Floats
    by_pool: Floats
    pools: Ints

    @classmethod
    def draw(cls, layout: Layout, paths: int, rng: np.random.Generator) -> "_Shocks":
        by_cell = rng.standard_normal((paths, len(layout.pools)))
        return cls(by_cell, rng.standard_normal((paths, layout.n_pools)), layout.pools)

    def tied(self, correlation: Floats, share: Floats | float = 1.0) -> Floats:
        """A standard normal score by cell, with the `correlation` in this `share` of it."""
        everywhere, in_row, in_column = np.sqrt(correlation)
        rows, columns, _ = self.pools.T
        common = (in_row * self.by_pool + everywhere * self.by_pool[:, -1:])[:, rows]
        common += (in_column * self.by_pool)[:, columns]
        alone = np.sqrt(np.maximum(1 - share * correlation.sum(), 0))
        return np.asarray(np.sqrt(share) * common + alone * self.by_cell)
