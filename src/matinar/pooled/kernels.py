"""The pooled model's mean and likelihood, compiled, with their derivatives. The model is ours.

Cells `c` are numbered by rows. A cell belongs to three pools `p`: its row, its column and the whole
matrix. Each moving average `k` has its own decay. A period goes through three steps:

    `pool`      from the `Sums` of the past to each cell's levels and each pool's ratios
    `combine`   from those to each cell's mean, μ = S * base * boost
    `take_in`   adds the period's counts to the sums

Each `_back` function is a step's reverse-mode derivative: `d_x` is the objective's slope in `x`.
Kernels that run once a period write into arrays that the caller owns, and say into which.
"""

import math
from typing import NamedTuple

import numpy as np

from matinar.pooled import settings
from matinar.support.arrays import Bools, Floats, Ints
from matinar.support.jit import compiled, inner

SPEEDS = 5  # The number of decays, as a constant that lets the compiler unroll its loops.
POOLS = ("cell", "row", "column", "total")

_TINY = 1e-12
_STIRLING_FROM = 8


class Layout(NamedTuple):
    """What the kernels need besides counts and parameters. See `settings` for the last three."""

    pools: Ints  # (cells, 3): the numbers of each cell's row, its column and the total.
    n_pools: int
    decays: tuple[float, ...]
    ratio_counts: float
    contrast_counts: float


class Sums(NamedTuple):
    """The state: discounted sums over past periods, each `(cells, speeds)`."""

    counts: Floats  # Y
    exposure: Floats  # D, the same sums of the seasonal factor S.

    def copy(self) -> "Sums":
        """For a kernel that alters the sums that it is given."""
        return Sums(self.counts.copy(), self.exposure.copy())


class Dynamics(NamedTuple):
    """Each cell's parameters, other than its season."""

    weights: Floats  # (cells, pools, speeds), adding up to 1 in a cell.
    shares: Floats  # (cells, speeds), likewise.
    growth: Floats  # (cells, pools, speeds - 1)
    floor: Floats  # (cells,)
    dispersion: Floats  # (cells, 2): the variance is μ + dispersion @ (μ, μ²).


class Sample(NamedTuple):
    """Arrays of shape `(periods, cells)`."""

    counts: Floats
    importance: Floats  # The weight of each count in the likelihood.
    entering: Floats  # What the sums take in; NaN before a cell's first count.
    restarts: Bools  # Where a cell's sums forget all earlier periods.
    hold: Floats  # How far a quiet period keeps the sums from ageing, from 0 to 1.


class Slopes(NamedTuple):
    """The objective's derivatives."""

    dynamics: Dynamics
    log_season: Floats  # (periods, cells)
    exposure: Floats  # (periods, cells, speeds), in the sums D before each period.


class Ahead(NamedTuple):
    """The periods of a forecast."""

    season: Floats  # (steps, cells)
    hold: Floats  # (steps, cells)
    limit: Floats  # (steps, cells): the most that a mean may be.
    growth_left: Floats  # (steps,): the share of the growth terms that has not faded.
    floor_left: Floats  # (steps,): the same for the floor.


class _Work(NamedTuple):
    """One period's intermediate values, or the derivatives in them."""

    level: Floats  # (cells, speeds)
    size: Floats  # (cells,)
    expected: Floats  # (pools, speeds)
    ratio: Floats  # (pools, speeds)
    contrast: Floats  # (pools, speeds), of which the last is unused.
    pooled: Floats  # (cells,)
    base: Floats  # (cells,)
    boost: Floats  # (cells,)


def layout_of(m: int, n: int) -> Layout:
    rows, columns = np.divmod(np.arange(m * n), n)
    return Layout(
        pools=np.column_stack([rows, m + columns, np.full(m * n, m + n)]),
        n_pools=m + n + 1,
        decays=settings.DECAYS,
        ratio_counts=settings.RATIO_COUNTS,
        contrast_counts=settings.CONTRAST_COUNTS,
    )


@inner
def new_work(layout: Layout) -> _Work:
    cells, by_pool = len(layout.pools), (layout.n_pools, SPEEDS)
    return _Work(
        level=np.zeros((cells, SPEEDS)),
        size=np.zeros(cells),
        expected=np.zeros(by_pool),
        ratio=np.zeros(by_pool),
        contrast=np.zeros(by_pool),
        pooled=np.zeros(cells),
        base=np.zeros(cells),
        boost=np.zeros(cells),
    )


@inner
def _contrast(fast: float, slow: float, exposure: float, calm: float) -> float:
    """About half of `log(fast / slow)`, but within ±1, and near 0 where counts are few."""
    return (fast - slow) * exposure / ((fast + slow) * exposure + calm)


@inner
def _contrast_back(
    fast: float, slow: float, exposure: float, calm: float
) -> tuple[float, float, float]:
    """The derivatives of `_contrast` in its first three arguments."""
    scale = 1 / ((fast + slow) * exposure + calm) ** 2
    return (
        exposure * (2 * slow * exposure + calm) * scale,
        -exposure * (2 * fast * exposure + calm) * scale,
        (fast - slow) * calm * scale,
    )


@inner
def pool(sums: Sums, layout: Layout, shares: Floats, work: _Work) -> None:
    """Write these into `work`:

    level[c, k]    = Y[c, k] / D[c, k]
    size[c]        = Σ_k shares[c, k] level[c, k]
    expected[p, k] = ratio_counts + Σ_{c in p} D[c, k] size[c]
    ratio[p, k]    = (ratio_counts + Σ_{c in p} Y[c, k]) / expected[p, k]
    contrast[p, k] = _contrast(ratio[p, k], ratio[p, k + 1], expected[p, k])
    """
    for p in range(layout.n_pools):
        for k in range(SPEEDS):
            work.ratio[p, k] = work.expected[p, k] = layout.ratio_counts
    for c in range(len(layout.pools)):
        size = 0.0
        for k in range(SPEEDS):
            work.level[c, k] = sums.counts[c, k] / (sums.exposure[c, k] + _TINY)
            size += shares[c, k] * work.level[c, k]
        work.size[c] = size
        for which in range(3):
            p = layout.pools[c, which]
            for k in range(SPEEDS):
                work.ratio[p, k] += sums.counts[c, k]
                work.expected[p, k] += sums.exposure[c, k] * size
    for p in range(layout.n_pools):
        for k in range(SPEEDS):
            work.ratio[p, k] /= work.expected[p, k]
        for k in range(SPEEDS - 1):
            work.contrast[p, k] = _contrast(
                work.ratio[p, k], work.ratio[p, k + 1], work.expected[p, k], layout.contrast_counts
            )


@inner
def combine(sums: Sums, layout: Layout, dynamics: Dynamics, damping: float, work: _Work) -> None:
    """Write these into `work`, where `p` runs over the cell's three pools:

    pooled[c] = Σ_pk weights[c, p, k] ratio[p, k]
    base[c]   = floor[c] + Σ_k weights[c, own, k] level[c, k] + size[c] pooled[c]
    boost[c]  = exp(damping (Σ_k growth[c, own, k] own[c, k] + Σ_pk growth[c, p, k] contrast[p, k]))

    The cell's own contrasts are own[c, k] = _contrast(level[c, k], level[c, k + 1], D[c, k]).
    """
    for c in range(len(layout.pools)):
        own, pooled, growth = dynamics.floor[c], 0.0, 0.0
        for k in range(SPEEDS):
            own += dynamics.weights[c, 0, k] * work.level[c, k]
        for k in range(SPEEDS - 1):
            growth += dynamics.growth[c, 0, k] * _contrast(
                work.level[c, k], work.level[c, k + 1], sums.exposure[c, k], layout.contrast_counts
            )
        for which in range(3):
            p = layout.pools[c, which]
            for k in range(SPEEDS):
                pooled += dynamics.weights[c, which + 1, k] * work.ratio[p, k]
            for k in range(SPEEDS - 1):
                growth += dynamics.growth[c, which + 1, k] * work.contrast[p, k]
        work.pooled[c] = pooled
        work.base[c] = own + work.size[c] * pooled
        work.boost[c] = math.exp(damping * growth)


@inner
def _kept(decay: float, hold: float) -> float:
    """What a sum keeps of its past: the decay, or up to all of it in a period that is held."""
    return decay + (1 - decay) * hold


@inner
def take_in(sums: Sums, c: int, layout: Layout, count: float, season: float, hold: float) -> None:
    """Update the `sums` of cell `c`: Y = kept Y + count, and D = kept D + S."""
    for k in range(SPEEDS):
        kept = _kept(layout.decays[k], hold)
        sums.counts[c, k] = kept * sums.counts[c, k] + count
        sums.exposure[c, k] = kept * sums.exposure[c, k] + season


@inner
def forget(sums: Sums, c: int) -> None:
    for k in range(SPEEDS):
        sums.counts[c, k] = sums.exposure[c, k] = 0.0


@compiled
def mean_path(sums: Sums, layout: Layout, dynamics: Dynamics, ahead: Ahead) -> Floats:
    """The means `(steps, cells)` on the path where each count equals its mean. It alters `sums`."""
    means, work = np.zeros(ahead.season.shape), new_work(layout)
    for step in range(len(means)):
        pool(sums, layout, dynamics.shares, work)
        combine(sums, layout, dynamics, ahead.growth_left[step], work)
        for c in range(len(layout.pools)):
            base = work.base[c] - dynamics.floor[c] * (1 - ahead.floor_left[step])
            season = ahead.season[step, c]
            means[step, c] = min(season * base * work.boost[c], ahead.limit[step, c])
            take_in(sums, c, layout, means[step, c], season, ahead.hold[step, c])
    return means


@inner
def _combine_back(
    t: int,
    sums: Sums,
    layout: Layout,
    dynamics: Dynamics,
    work: _Work,
    d_work: _Work,
    slopes: Slopes,
) -> None:
    """From the slope in log μ = log S + log base + growth, write `d_work` and add to `slopes`."""
    d_dynamics, calm = slopes.dynamics, layout.contrast_counts
    for p in range(layout.n_pools):
        for k in range(SPEEDS):
            d_work.ratio[p, k] = d_work.contrast[p, k] = 0.0
    for c in range(len(layout.pools)):
        d_growth = slopes.log_season[t, c]
        d_base = d_growth / work.base[c]
        d_dynamics.floor[c] += d_base
        d_work.size[c], d_pooled = d_base * work.pooled[c], d_base * work.size[c]
        for k in range(SPEEDS):
            d_dynamics.weights[c, 0, k] += d_base * work.level[c, k]
            d_work.level[c, k] = d_base * dynamics.weights[c, 0, k]
        for k in range(SPEEDS - 1):
            fast, slow, exposure = work.level[c, k], work.level[c, k + 1], sums.exposure[c, k]
            d_dynamics.growth[c, 0, k] += d_growth * _contrast(fast, slow, exposure, calm)
            by_fast, by_slow, by_exposure = _contrast_back(fast, slow, exposure, calm)
            d_own = d_growth * dynamics.growth[c, 0, k]
            d_work.level[c, k] += d_own * by_fast
            d_work.level[c, k + 1] += d_own * by_slow
            slopes.exposure[t, c, k] += d_own * by_exposure
        for which in range(3):
            p = layout.pools[c, which]
            for k in range(SPEEDS):
                d_dynamics.weights[c, which + 1, k] += d_pooled * work.ratio[p, k]
                d_work.ratio[p, k] += d_pooled * dynamics.weights[c, which + 1, k]
            for k in range(SPEEDS - 1):
                d_dynamics.growth[c, which + 1, k] += d_growth * work.contrast[p, k]
                d_work.contrast[p, k] += d_growth * dynamics.growth[c, which + 1, k]


@inner
def _pool_back(
    t: int, sums: Sums, layout: Layout, shares: Floats, work: _Work, d_work: _Work, slopes: Slopes
) -> None:
    """Carry `d_work` back through `pool`'s formulas, last to first, and add to `slopes`."""
    for p in range(layout.n_pools):
        d_work.expected[p, SPEEDS - 1] = 0.0
        for k in range(SPEEDS - 1):
            by_fast, by_slow, by_exposure = _contrast_back(
                work.ratio[p, k], work.ratio[p, k + 1], work.expected[p, k], layout.contrast_counts
            )
            d_work.ratio[p, k] += d_work.contrast[p, k] * by_fast
            d_work.ratio[p, k + 1] += d_work.contrast[p, k] * by_slow
            d_work.expected[p, k] = d_work.contrast[p, k] * by_exposure
        for k in range(SPEEDS):
            d_work.expected[p, k] -= d_work.ratio[p, k] * work.ratio[p, k] / work.expected[p, k]
    for c in range(len(layout.pools)):
        row, column, total = layout.pools[c, 0], layout.pools[c, 1], layout.pools[c, 2]
        d_size = d_work.size[c]
        for k in range(SPEEDS):
            d_product = d_work.expected[row, k] + d_work.expected[column, k]
            d_product += d_work.expected[total, k]
            d_size += d_product * sums.exposure[c, k]
            slopes.exposure[t, c, k] += d_product * work.size[c]
        for k in range(SPEEDS):
            slopes.dynamics.shares[c, k] += d_size * work.level[c, k]
            d_level = d_work.level[c, k] + d_size * shares[c, k]
            slopes.exposure[t, c, k] -= d_level * work.level[c, k] / (sums.exposure[c, k] + _TINY)


@inner
def _gamma_ratio(size: float, y: float) -> tuple[float, float]:
    """`log Γ(size + y) - log Γ(size)` and its derivative in `size`, for any `y >= 0`."""
    product, slope = 1.0, 0.0
    if y <= _STIRLING_FROM and y == int(y):
        for k in range(int(y)):
            slope, product = slope * (size + k) + product, product * (size + k)
        return math.log(product) if y else 0.0, slope / product
    while size < _STIRLING_FROM:  # Stirling's series needs a large argument.
        product *= size / (size + y)
        slope += y / (size * (size + y))
        size += 1
    a, b, log_ratio = 1 / (size + y), 1 / size, math.log1p(y / size)
    value = (size - 0.5) * log_ratio + y * (math.log(size + y) - 1)
    value += (a - b) / 12 - (a**3 - b**3) / 360 + (a**5 - b**5) / 1260
    slope += (
        log_ratio - (a - b) / 2 - (a**2 - b**2) / 12 + (a**4 - b**4) / 120 - (a**6 - b**6) / 252
    )
    return value + (math.log(product) if product != 1 else 0.0), slope


@inner
def _loss(y: float, mean: float, excess: float) -> tuple[float, float, float]:
    """`-log(P(y) y!)` at the variance `mean (1 + excess)`, and its slopes in `log mean`, `excess`.

    loss = r log(1 + excess) + y log(1 + 1 / excess) - log Γ(r + y) + log Γ(r),  r = mean / excess
    """
    size, log_ratio = mean / excess, math.log1p(excess)
    ways, slope = _gamma_ratio(size, y)
    value = size * log_ratio - ways + (y * math.log1p(1 / excess) if y else 0.0)
    by_log_size = size * (log_ratio - slope)
    return value, by_log_size, (mean - y) / (excess * (1 + excess)) - by_log_size / excess


@inner
def _take_period(t: int, sums: Sums, layout: Layout, sample: Sample, season: Floats) -> None:
    for c in range(len(layout.pools)):
        if sample.restarts[t, c]:
            forget(sums, c)
        if not math.isnan(sample.entering[t, c]):
            take_in(sums, c, layout, sample.entering[t, c], season[t, c], sample.hold[t, c])


@compiled
def take_periods(
    first: int, stop: int, sums: Sums, layout: Layout, sample: Sample, season: Floats
) -> None:
    for t in range(first, stop):
        _take_period(t, sums, layout, sample, season)


@compiled
def objective(
    sums: Sums,
    sample: Sample,
    season: Floats,
    layout: Layout,
    dynamics: Dynamics,
    first: int,
    stop: int,
    slopes: Slopes,
) -> float:
    """Σ importance * `_loss(count, μ, a + b μ)` over the periods from `first` to `stop`.

    `sums` are those before `first`, and are used up.
    It adds the derivatives to `slopes`, whose `log_season` lacks what `sums_back` adds.
    """
    cells, work, d_work = len(layout.pools), new_work(layout), new_work(layout)
    dispersion, d_dispersion, total = dynamics.dispersion, slopes.dynamics.dispersion, 0.0
    for t in range(first, stop):
        pool(sums, layout, dynamics.shares, work)
        combine(sums, layout, dynamics, 1.0, work)
        for c in range(cells):
            weight = sample.importance[t, c]
            if weight > 0:
                mean = season[t, c] * work.base[c] * work.boost[c]
                rising = dispersion[c, 1] * mean
                excess = dispersion[c, 0] + rising
                loss, by_log_mean, by_excess = _loss(sample.counts[t, c], mean, excess)
                total += weight * loss
                slopes.log_season[t, c] = weight * (by_log_mean + by_excess * rising)
                d_dispersion[c, 0] += weight * by_excess
                d_dispersion[c, 1] += weight * by_excess * mean
        _combine_back(t, sums, layout, dynamics, work, d_work, slopes)
        _pool_back(t, sums, layout, dynamics.shares, work, d_work, slopes)
        _take_period(t, sums, layout, sample, season)
    return total


@compiled
def sums_back(sample: Sample, season: Floats, layout: Layout, d_exposure: Floats) -> Floats:
    """The slope in `log S[t]` through every later mean, which it reaches by the sums D.

    S[t] Σ_k Σ_{u > t} d_exposure[u, k] Π_{t < v < u} kept[v, k].
    """
    d_log_season, later = np.zeros(season.shape), np.zeros(d_exposure.shape[1:])
    for t in range(len(season) - 2, -1, -1):
        for c in range(len(later)):
            d_season = 0.0
            for k in range(SPEEDS):
                kept = _kept(layout.decays[k], sample.hold[t + 1, c])
                kept = 0.0 if sample.restarts[t + 1, c] else kept
                later[c, k] = d_exposure[t + 1, c, k] + kept * later[c, k]
                d_season += later[c, k]
            if not math.isnan(sample.entering[t, c]):
                d_log_season[t, c] = d_season * season[t, c]
    return d_log_season
