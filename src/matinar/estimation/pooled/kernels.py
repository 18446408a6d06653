"""The pooled model's mean and likelihood, compiled, with their derivatives.

Cells are numbered by rows. For each cell `c` and decay `k`, the state holds the discounted sums
`Y[c, k]` of past counts and `D[c, k]` of their seasonal factors. A cell belongs to three pools `p`:
its row, its column and the whole matrix. The next period's mean is built in these steps:

    level      L[c, k] = Y / D
    size       s[c]    = Σ_k shares[c, k] L[c, k]
    ratio      R[p, k] = Σ_c Y[c, k] / Σ_c D[c, k] s[c]       (observed over expected in the pool)
    base       b[c]    = floor + Σ_k weights[c, 0, k] L[c, k] + s[c] Σ_pk weights[c, p, k] R[p, k]
    growth     g[c]    = Σ_pk growth[c, p, k] contrast(R[p, k], R[p, k + 1])
    mean       μ[c]    = S[c] b[c] exp(g[c])

The cell's own growth terms contrast its levels. Each `_back` function undoes a step by the chain
rule: `d_x` is the derivative of the objective in `x`.
"""

import math
from typing import NamedTuple

import numpy as np

from matinar.arrays import Bools, Floats, Ints
from matinar.jit import compiled

DECAYS = (0.0, 0.5, 0.85, 0.97, 0.998)
SPEEDS = len(DECAYS)
POOLS = ("cell", "row", "column", "total")

# So many counts are added to both sides of a ratio, and under a contrast, to calm sparse data.
_RATIO_COUNTS = 0.1
_CONTRAST_COUNTS = 4.0
_TINY = 1e-12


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


class _Work(NamedTuple):
    level: Floats
    size: Floats
    expected: Floats
    ratio: Floats
    contrast: Floats
    pooled: Floats
    base: Floats
    boost: Floats


def pools_of(m: int, n: int) -> Ints:
    """The numbers of each cell's three pools, of shape `(cells, 3)`."""
    rows, columns = np.divmod(np.arange(m * n), n)
    return np.column_stack([rows, m + columns, np.full(m * n, m + n)])


@compiled
def _work(pools: Ints) -> _Work:
    cells, by_pool = len(pools), (pools[0, 2] + 1, SPEEDS)
    return _Work(
        np.zeros((cells, SPEEDS)),
        np.zeros(cells),
        np.zeros(by_pool),
        np.zeros(by_pool),
        np.zeros(by_pool),
        np.zeros(cells),
        np.zeros(cells),
        np.zeros(cells),
    )


@compiled
def _contrast(fast: float, slow: float, exposure: float) -> float:
    """About half of `log(fast / slow)`, but within ±1, and near 0 where counts are few."""
    return (fast - slow) * exposure / ((fast + slow) * exposure + _CONTRAST_COUNTS)


@compiled
def _contrast_back(fast: float, slow: float, exposure: float) -> tuple[float, float, float]:
    scale = 1 / ((fast + slow) * exposure + _CONTRAST_COUNTS) ** 2
    return (
        exposure * (2 * slow * exposure + _CONTRAST_COUNTS) * scale,
        -exposure * (2 * fast * exposure + _CONTRAST_COUNTS) * scale,
        (fast - slow) * _CONTRAST_COUNTS * scale,
    )


@compiled
def _pool(Y: Floats, D: Floats, pools: Ints, shares: Floats, work: _Work) -> None:
    """Levels, sizes, and the pools' ratios and contrasts."""
    level, sizes, expected, ratio, contrast, _, _, _ = work
    for p in range(len(ratio)):
        for k in range(SPEEDS):
            ratio[p, k] = expected[p, k] = _RATIO_COUNTS
    for c in range(len(Y)):
        size = 0.0
        for k in range(SPEEDS):
            level[c, k] = Y[c, k] / (D[c, k] + _TINY)
            size += shares[c, k] * level[c, k]
        sizes[c] = size
        for which in range(3):
            p = pools[c, which]
            for k in range(SPEEDS):
                ratio[p, k] += Y[c, k]
                expected[p, k] += D[c, k] * size
    for p in range(len(ratio)):
        for k in range(SPEEDS):
            ratio[p, k] /= expected[p, k]
        for k in range(SPEEDS - 1):
            contrast[p, k] = _contrast(ratio[p, k], ratio[p, k + 1], expected[p, k])


@compiled
def _combine(D: Floats, pools: Ints, dynamics: Dynamics, damping: float, work: _Work) -> None:
    """Each cell's base and `exp(damping * growth)`."""
    level, size, _, ratio, contrast, pooled, base, boost = work
    weights, _, slopes, floor, _ = dynamics
    for c in range(len(D)):
        own, shared, growth = floor[c], 0.0, 0.0
        for k in range(SPEEDS):
            own += weights[c, 0, k] * level[c, k]
        for k in range(SPEEDS - 1):
            growth += slopes[c, 0, k] * _contrast(level[c, k], level[c, k + 1], D[c, k])
        for which in range(3):
            p = pools[c, which]
            for k in range(SPEEDS):
                shared += weights[c, which + 1, k] * ratio[p, k]
            for k in range(SPEEDS - 1):
                growth += slopes[c, which + 1, k] * contrast[p, k]
        pooled[c], base[c], boost[c] = shared, own + size[c] * shared, math.exp(damping * growth)


@compiled
def next_levels(Y: Floats, D: Floats, pools: Ints, dynamics: Dynamics, damping: float) -> Floats:
    """`μ / S` of shape `(paths, cells)`, for sums `Y` of shape `(paths, cells, speeds)`."""
    found, work = np.empty(Y.shape[:2]), _work(pools)
    for path in range(len(Y)):
        _pool(Y[path], D, pools, dynamics.shares, work)
        _combine(D, pools, dynamics, damping, work)
        for c in range(len(D)):
            found[path, c] = work.base[c] * work.boost[c]
    return found


@compiled
def absorb(sums: Floats, values: Floats) -> None:
    """Discount `sums` of shape `(cells, speeds)`, and add a period's values."""
    for c in range(len(sums)):
        for k in range(SPEEDS):
            sums[c, k] = DECAYS[k] * sums[c, k] + values[c]


@compiled
def absorb_paths(Y: Floats, values: Floats, pull: float) -> None:
    """`absorb` along each path, and move it by the share `pull` towards the first path."""
    absorb(Y[0], values[0])
    for path in range(1, len(Y)):
        for c in range(Y.shape[1]):
            for k in range(SPEEDS):
                own = DECAYS[k] * Y[path, c, k] + values[path, c]
                Y[path, c, k] = own + pull * (Y[0, c, k] - own)


@compiled
def _combine_back(
    d_log_mean: Floats,
    D: Floats,
    pools: Ints,
    dynamics: Dynamics,
    work: _Work,
    d_dynamics: Dynamics,
    d_work: _Work,
    d_D: Floats,
) -> None:
    level, size, _, ratio, contrast, pooled, base, _ = work
    d_level, d_size, _, d_ratio, d_contrast, _, _, _ = d_work
    weights, _, slopes, _, _ = dynamics
    d_weights, _, d_slopes, d_floor, _ = d_dynamics
    for p in range(len(ratio)):
        for k in range(SPEEDS):
            d_ratio[p, k] = d_contrast[p, k] = 0.0
    for c in range(len(D)):
        d_growth, d_base = d_log_mean[c], d_log_mean[c] / base[c]
        d_floor[c] += d_base
        d_size[c], d_pooled = d_base * pooled[c], d_base * size[c]
        for k in range(SPEEDS):
            d_weights[c, 0, k] += d_base * level[c, k]
            d_level[c, k] = d_base * weights[c, 0, k]
        for k in range(SPEEDS - 1):
            d_slopes[c, 0, k] += d_growth * _contrast(level[c, k], level[c, k + 1], D[c, k])
            by_fast, by_slow, by_exposure = _contrast_back(level[c, k], level[c, k + 1], D[c, k])
            d_own = d_growth * slopes[c, 0, k]
            d_level[c, k] += d_own * by_fast
            d_level[c, k + 1] += d_own * by_slow
            d_D[c, k] += d_own * by_exposure
        for which in range(3):
            p = pools[c, which]
            for k in range(SPEEDS):
                d_weights[c, which + 1, k] += d_pooled * ratio[p, k]
                d_ratio[p, k] += d_pooled * weights[c, which + 1, k]
            for k in range(SPEEDS - 1):
                d_slopes[c, which + 1, k] += d_growth * contrast[p, k]
                d_contrast[p, k] += d_growth * slopes[c, which + 1, k]


@compiled
def _pool_back(
    D: Floats,
    pools: Ints,
    shares: Floats,
    work: _Work,
    d_work: _Work,
    d_shares: Floats,
    d_D: Floats,
) -> None:
    level, size, expected, ratio, _, _, _, _ = work
    d_level, d_sizes, d_expected, d_ratio, d_contrast, _, _, _ = d_work
    for p in range(len(ratio)):
        d_expected[p, SPEEDS - 1] = 0.0
        for k in range(SPEEDS - 1):
            by_fast, by_slow, by_exposure = _contrast_back(
                ratio[p, k], ratio[p, k + 1], expected[p, k]
            )
            d_ratio[p, k] += d_contrast[p, k] * by_fast
            d_ratio[p, k + 1] += d_contrast[p, k] * by_slow
            d_expected[p, k] = d_contrast[p, k] * by_exposure
        for k in range(SPEEDS):
            d_expected[p, k] -= d_ratio[p, k] * ratio[p, k] / expected[p, k]
    for c in range(len(D)):
        row, column, total, d_size = pools[c, 0], pools[c, 1], pools[c, 2], d_sizes[c]
        for k in range(SPEEDS):
            d_product = d_expected[row, k] + d_expected[column, k] + d_expected[total, k]
            d_size += d_product * D[c, k]
            d_D[c, k] += d_product * size[c]
        for k in range(SPEEDS):
            d_shares[c, k] += d_size * level[c, k]
            d_D[c, k] -= (d_level[c, k] + d_size * shares[c, k]) * level[c, k] / (D[c, k] + _TINY)


@compiled
def _gamma_ratio(size: float, y: float) -> tuple[float, float]:
    """`log Γ(size + y) - log Γ(size)` and its derivative in `size`, for any `y >= 0`."""
    product, slope = 1.0, 0.0
    if y <= 8 and y == int(y):
        for k in range(int(y)):
            slope, product = slope * (size + k) + product, product * (size + k)
        return math.log(product) if y else 0.0, slope / product
    while size < 8:  # Stirling's series needs a large argument.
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


@compiled
def _loss(y: float, mean: float, excess: float) -> tuple[float, float, float]:
    """`-log(P(y) y!)` at the variance `mean (1 + excess)`; its slopes in `log mean`, `excess`."""
    size, log_ratio = mean / excess, math.log1p(excess)
    ways, slope = _gamma_ratio(size, y)
    value = size * log_ratio - ways + (y * math.log1p(1 / excess) if y else 0.0)
    by_log_size = size * (log_ratio - slope)
    return value, by_log_size, (mean - y) / (excess * (1 + excess)) - by_log_size / excess


@compiled
def objective(
    sample: Sample,
    season: Floats,
    pools: Ints,
    dynamics: Dynamics,
    first: int,
    stop: int,
    d_dynamics: Dynamics,
    d_log_season: Floats,
    d_D: Floats,
) -> float:
    """The weighted negative log likelihood of the periods from `first` to `stop`.

    It adds their slopes to the last three arguments, of which `sums_back` completes `d_log_season`.
    """
    counts, importance, entering, restarts = sample
    cells = counts.shape[1]
    Y, D = np.zeros((cells, SPEEDS)), np.zeros((cells, SPEEDS))
    work, d_work = _work(pools), _work(pools)
    dispersion, d_dispersion, total = dynamics.dispersion, d_dynamics.dispersion, 0.0
    for t in range(first):
        _take_in(Y, D, entering[t], restarts[t], season[t])
    for t in range(first, stop):
        _pool(Y, D, pools, dynamics.shares, work)
        _combine(D, pools, dynamics, 1.0, work)
        for c in range(cells):
            weight = importance[t, c]
            if weight > 0:
                mean = season[t, c] * work.base[c] * work.boost[c]
                rising = dispersion[c, 1] * mean
                loss, by_log_mean, by_excess = _loss(counts[t, c], mean, dispersion[c, 0] + rising)
                total += weight * loss
                d_log_season[t, c] = weight * (by_log_mean + by_excess * rising)
                d_dispersion[c, 0] += weight * by_excess
                d_dispersion[c, 1] += weight * by_excess * mean
        _combine_back(d_log_season[t], D, pools, dynamics, work, d_dynamics, d_work, d_D[t])
        _pool_back(D, pools, dynamics.shares, work, d_work, d_dynamics.shares, d_D[t])
        _take_in(Y, D, entering[t], restarts[t], season[t])
    return total


@compiled
def _take_in(Y: Floats, D: Floats, entering: Floats, restarts: Bools, season: Floats) -> None:
    for c in range(len(Y)):
        if not math.isnan(entering[c]):
            for k in range(SPEEDS):
                kept = 0.0 if restarts[c] else DECAYS[k]
                Y[c, k] = kept * Y[c, k] + entering[c]
                D[c, k] = kept * D[c, k] + season[c]


@compiled
def sums_back(sample: Sample, season: Floats, d_D: Floats, d_log_season: Floats) -> None:
    """A period's seasonal factor acts on every later mean too, through the sums `D`."""
    entering, restarts = sample.entering, sample.restarts
    later = np.zeros(d_D.shape[1:])
    for t in range(len(d_D) - 2, -1, -1):
        for c in range(len(later)):
            d_season = 0.0
            for k in range(SPEEDS):
                later[c, k] = (
                    d_D[t + 1, c, k] + (0.0 if restarts[t + 1, c] else DECAYS[k]) * later[c, k]
                )
                d_season += later[c, k]
            if not math.isnan(entering[t, c]):
                d_log_season[t, c] += d_season * season[t, c]
