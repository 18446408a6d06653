"""Sample paths from the pooled model, and the laws that their counts are drawn from."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from matinar.forecast.distribution import CountDistribution, draw_counts, from_moments
from matinar.pooled import kernels, settings
from matinar.pooled.candidates import ceiling, pooled_path
from matinar.pooled.combination import combined_path
from matinar.pooled.filter import Tracker
from matinar.pooled.kernels import Layout
from matinar.pooled.regimes import jump_shares, steady_growth
from matinar.pooled.trials import by_step, centres
from matinar.support.arrays import MAX_COUNT, Bools, Floats, Ints

_TINY = 1e-300
_LEAST_DRIFT = 1e-12


class CellSpread(NamedTuple):
    """The part of `Spread` that each cell has of its own."""

    drift: Floats  # (bands, cells): the variance that the log level has gained since step 1.
    underdispersion: Floats  # (cells,): the variance over the mean, if clearly below 1; else 1.

    def drift_by_step(self, steps: int) -> Floats:
        """The drift as `(steps, cells)`. Beyond the last band it grows as it did before it."""
        drift, middles = by_step(self.drift, steps), centres(len(self.drift))
        if len(middles) > 1:
            # Between a level that has settled (the power 0) and a random walk (1).
            earlier = max(len(middles) - 3, 1)
            first, last = self.drift[[earlier, -1]].mean(axis=1) + _LEAST_DRIFT
            span = np.log((middles[-1] - 1) / (middles[earlier] - 1))
            power = np.log(last / first) / span if span else 1
            power = np.clip(power + settings.DRIFT_DOUBT, 0, 1)
            drift = drift * np.maximum(np.arange(steps) / (middles[-1] - 1), 1)[:, None] ** power
        return np.asarray(np.minimum(drift, settings.LARGEST_DRIFT))


class Spread(NamedTuple):
    """What widens forecasts, and ties their cells, beyond the likelihood."""

    inflation: float  # On the variance, for the parameters' own error.
    correlation: Floats  # Of the overdispersion: among all cells; added within a row; a column.
    wander: Floats  # The variance of a common log factor, 1, 2, ... steps ahead.
    by_cell: CellSpread | None = None

    def underdispersed(self, cells: int) -> Bools:
        """The cells that vary less than a Poisson count."""
        return np.zeros(cells, bool) if self.by_cell is None else self.by_cell.underdispersion < 1

    def ratio(self, tracker: Tracker, mean: Floats) -> Floats:
        """A count's variance over its `mean`."""
        ratio = 1 + tracker.excess(mean)
        if self.by_cell is not None:
            cells = self.by_cell.underdispersion < 1
            ratio[..., cells] = self.by_cell.underdispersion[cells]
        return ratio * self.inflation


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
) -> Iterator[Step]:
    """Simulate `season`'s periods one by one, from the tracker's state. The scheme is ours.

    Each path feeds its draws back into sums of its own, which set how far it strays from the rest.
    The paths are then rescaled to average to the forecast mean, so noise never turns into drift.
    """
    dynamics, layout, counted = tracker.dynamics, tracker.layout, tracker.counted
    pooled, means = pooled_path(tracker, season), combined_path(tracker, season, weights)
    limits = np.minimum(settings.CEILING * ceiling(tracker, season), MAX_COUNT)
    # The first of the sums is the pooled path's.
    sums = np.repeat(tracker.sums.counts[None], paths + 1, axis=0)
    exposure = tracker.sums.exposure.copy()
    underdispersed = spread.underdispersed(len(counted))
    increments, log_common = np.diff(spread.wander, prepend=0), np.zeros((paths, 1))
    drift = _drift(tracker, spread, len(season))
    random_walk = np.zeros((paths, len(counted)))
    after_gaps = _after_gaps(tracker, spread, paths, rng)
    back = jump_shares(tracker, tracker.t, season, means)
    # The same paths stay in every cell that has jumped, spread evenly among the rest.
    chance = tracker.persistence or 1.0
    stays = np.diff(np.floor(chance * np.arange(paths + 1)))[:, None] > 0
    for step, (factors, mean) in enumerate(zip(season, means, strict=True)):
        faded = dynamics._replace(floor=dynamics.floor * settings.FLOOR_FADE**step)
        strayed = kernels.next_levels(sums[1:], exposure, layout, faded, settings.GROWTH_FADE**step)
        strayed /= strayed.mean(axis=0) + _TINY
        if step < len(increments):
            log_common += np.sqrt(increments[step]) * rng.standard_normal((paths, 1))
        # `outside` is what the paths' own sums do not account for.
        outside = np.where(underdispersed, 1, np.exp(log_common) / np.exp(log_common).mean())
        if drift is not None and step > 0:
            random_walk += _normals(1.0, random_walk.shape, layout, spread.correlation, rng)
            outside *= _to_drift(strayed * outside, mean, drift[step], random_walk / step**0.5)
            outside /= (strayed * outside).mean(axis=0) + _TINY
        outside = outside * after_gaps
        if (back[step] != 1).any():
            outside *= np.where(stays, 1 + (1 - back[step]) * (1 - chance) / chance, back[step])
        path_means = np.minimum(strayed * outside * mean, limits[step])
        ratio = spread.ratio(tracker, path_means)
        counts = _draw(path_means, ratio, underdispersed, layout, spread.correlation, rng)
        law = from_moments(path_means, path_means * ratio)
        yield Step(np.where(counted, mean, np.nan), law, counts)
        entering = np.vstack([pooled[step], counts * (pooled[step] / (outside * mean + _TINY))])
        hold = tracker.hold(factors)
        kernels.absorb_paths(sums, entering, settings.DECAYS, hold, settings.PULL)
        kernels.absorb(exposure, factors * counted, settings.DECAYS, hold)


def _after_gaps(tracker: Tracker, spread: Spread, paths: int, rng: np.random.Generator) -> Floats:
    """Each path's lasting factor, for how far a level has moved since the cell's last count."""
    gap = (tracker.gap * tracker.counted).astype(int)
    if not gap.any():
        return np.ones(len(gap))
    level = np.maximum(tracker.levels[:, 1] * tracker.season[: tracker.t].mean(axis=0), 1)
    variance = np.log1p((tracker.staleness(gap) - 1) * spread.ratio(tracker, level) / level)
    if spread.by_cell is not None:
        drift = spread.by_cell.drift_by_step(gap.max() + 1)[gap, np.arange(len(gap))]
        variance = np.maximum(variance, drift)
    normals = _normals(1.0, (paths, len(gap)), tracker.layout, spread.correlation, rng)
    factors = np.exp(np.sqrt(np.minimum(variance, settings.LARGEST_DRIFT)) * normals)
    return np.asarray(factors / factors.mean(axis=0))


def _drift(tracker: Tracker, spread: Spread, steps: int) -> Floats | None:
    """By step and cell. In steady growth it rises no faster than the log mean, or medians fall."""
    if spread.by_cell is None:
        return None
    drift = spread.by_cell.drift_by_step(steps)
    if tracker.persistence is not None:
        growth = np.diff(np.log(steady_growth(tracker, steps)), axis=0)
        drift = drift - np.vstack(
            [0 * drift[:1], np.fmax(np.diff(drift, axis=0) - growth, 0).cumsum(axis=0)]
        )
    return drift


def _to_drift(levels: Floats, mean: Floats, drift: Floats, normals: Floats) -> Floats:
    """Factors that bring the variance of the paths' log `levels` to the `drift` of past errors.

    What is lacking is added in full. What is too much is cut only in part, and hardly at all where
    counts are few, since their errors understate how far a level moves.
    """
    logs = np.log(np.maximum(levels, settings.LOWEST_PATH))
    variance = logs.var(axis=0) + _TINY
    cut = np.maximum(variance - drift, 0) / variance
    cut *= settings.NARROWING * (mean / (mean + settings.NARROWING_COUNTS)) ** 2
    lacking = np.maximum(drift - variance, 0)
    return np.asarray(np.exp(np.sqrt(lacking) * normals + (np.sqrt(1 - cut) - 1) * logs))


def _draw(
    mean: Floats,
    ratio: Floats,
    underdispersed: Bools,
    layout: Layout,
    correlation: Floats,
    rng: np.random.Generator,
) -> Ints:
    """Draw counts by a Gaussian copula, which ties only the variance that is not Poisson."""
    tied_share = np.where(underdispersed, 1, 1 - 1 / ratio)
    normals = _normals(tied_share, mean.shape, layout, correlation, rng)
    counts = draw_counts(mean, np.maximum(ratio, 1), normals)
    if underdispersed.any():
        cells = np.s_[:, underdispersed]
        law = from_moments(mean[cells], (mean * ratio)[cells])
        counts[cells] = law.sample(normals[cells], rng.standard_normal(law.mean.shape))
    return counts


def _normals(
    share: Floats | float,
    shape: tuple[int, ...],
    layout: Layout,
    correlation: Floats,
    rng: np.random.Generator,
) -> Floats:
    """Standard normal scores, with the `correlation` in this `share` of their variance."""
    everywhere, in_row, in_column = np.sqrt(correlation)
    shocks = rng.standard_normal((shape[0], layout.n_pools))
    tied = in_row * shocks[:, layout.pools[:, 0]] + in_column * shocks[:, layout.pools[:, 1]]
    tied += everywhere * shocks[:, -1:]
    alone = np.sqrt(np.maximum(1 - share * correlation.sum(), 0))
    return np.asarray(np.sqrt(share) * tied + alone * rng.standard_normal(shape))
