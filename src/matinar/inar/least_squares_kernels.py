"""Compiled least squares: lagged moments, the vector fit, its projection and the iteration.

A half-step solves for all `A[l]` given all `B[l]`; the other half is the same on transposed
data. Each `side` holds the centred data for one of them, at lags 0 to p, either as cross-moments
`(lag, lag, m², n²)` or as the series itself `(lag, m, t, n)`.
"""

import numpy as np

from matinar.support.arrays import Floats
from matinar.support.jit import compiled

# A regressor counts as collinear once the others explain all but this share of it.
_COLLINEAR = 1e-11
_BLOCK = 2048

TOLERANCE = 1e-9
MAX_ITERATIONS = 20_000
# In an order search, a fit is first taken this far, and finished only if it is this near the best.
_ROUGH_TOLERANCE, _CONTENDING = 3e-3, 2e-3


@compiled
def lagged_products(y: Floats, order: int, start: int, stop: int) -> tuple[Floats, Floats]:
    """Sum `(y[t], ..., y[t - order])` and its outer product over `start <= t < stop`."""
    cells = y.shape[1]
    size = (order + 1) * cells
    products, sums = np.zeros((size, size)), np.zeros(size)
    for first in range(start, stop, _BLOCK):
        stacked = np.empty((min(_BLOCK, stop - first), size))
        for t in range(len(stacked)):
            for lag in range(order + 1):
                for cell in range(cells):
                    stacked[t, lag * cells + cell] = y[first + t - lag, cell]
            for column in range(size):
                sums[column] += stacked[t, column]
        products += np.dot(stacked.T, stacked)
    return products, sums


@compiled
def window(
    y: Floats, shared: Floats, shared_sums: Floats, order: int, first: int, stop: int, centre: bool
) -> tuple[Floats, Floats]:
    """Add the periods from `first` to `stop` to the shared sums, and give products and means."""
    products, sums = lagged_products(y, order, first, stop)
    count = len(y) - first
    means = np.zeros((order + 1) * y.shape[1])
    if centre:
        for a in range(len(means)):
            means[a] = (sums[a] + shared_sums[a]) / count
    for a in range(len(means)):
        for b in range(len(means)):
            products[a, b] += shared[a, b] - count * means[a] * means[b]
    return products, means.reshape(order + 1, -1)


@compiled
def solve_normal_equations(gram: Floats, targets: int) -> tuple[float, bool]:
    """Regress the first `targets` variables on the others, in place, from the upper triangle.

    The coefficients end up in `gram[:targets, targets:]`; a collinear regressor gets 0. Returns
    the explained sum of squares, and whether the regressors had full rank.
    """
    size = len(gram)
    explained, full_rank = 0.0, True
    for k in range(targets, size):
        pivot = gram[k, k]
        for j in range(targets, k):
            pivot -= gram[k, j] ** 2
        usable = pivot > _COLLINEAR * gram[k, k] and pivot > 0
        full_rank = full_rank and usable
        inverse = 1 / np.sqrt(pivot) if usable else 0.0
        gram[k, k] = inverse
        for i in range(k + 1, size):
            value = gram[k, i]
            for j in range(targets, k):
                value -= gram[i, j] * gram[k, j]
            gram[i, k] = value * inverse
        for i in range(targets):
            value = gram[i, k]
            for j in range(targets, k):
                value -= gram[i, j] * gram[k, j]
            gram[i, k] = value * inverse
            explained += gram[i, k] ** 2
    for k in range(size - 1, targets - 1, -1):
        for i in range(targets):
            value = gram[i, k] * gram[k, k]
            gram[i, k] = value
            for j in range(targets, k):
                gram[i, j] -= gram[k, j] * value
    return explained, full_rank


@compiled
def vector_fit(products: Floats, cells: int) -> tuple[Floats, float, bool]:
    """The unrestricted coefficients `(cells, p * cells)`, the residual sum of squares, and rank."""
    gram = products.copy()
    explained, full_rank = solve_normal_equations(gram, cells)
    total = np.trace(products[:cells, :cells])
    return gram[:cells, cells:].copy(), total - explained, full_rank


@compiled
def _leading_pair(block: Floats) -> tuple[Floats, Floats]:
    """The leading left singular vector, and the right one times its singular value."""
    if len(block) > 9 or not block.any():
        vectors, values, others = np.linalg.svd(block, full_matrices=False)
        return vectors[:, 0].copy(), values[0] * others[0]
    # LAPACK's overhead dwarfs so small a problem. Squaring M M' leaves its leading vector alone.
    power = block @ block.T
    for _ in range(64):
        power = power @ power / np.trace(power) ** 2
        if np.trace(power) > 1 - 1e-9:
            break
    left = power[np.diag(power).argmax()]
    left = left / np.sqrt(left @ left)
    return left, left @ block


@compiled
def nearest_kronecker(slopes: Floats, m: int, n: int) -> tuple[Floats, Floats]:
    """Equation (13): split each lag's rearranged slopes by their leading singular pair."""
    order = slopes.shape[1] // (m * n)
    A, B = np.empty((order, m * m)), np.empty((order, n * n))
    blocks = slopes.reshape(m, n, order, m, n).transpose(2, 0, 3, 1, 4).copy()
    for lag in range(order):
        left, right = _leading_pair(blocks[lag].reshape(m * m, n * n))
        _copy(left, A[lag])
        _copy(right, B[lag])
    return A.reshape(order, m, m), B.reshape(order, n, n)


@compiled
def moment_sides(products: Floats, m: int, n: int) -> tuple[Floats, Floats]:
    lags = len(products) // (m * n)
    by_cells = products.reshape(lags, m, n, lags, m, n)
    rows = by_cells.transpose(0, 3, 1, 4, 2, 5).copy().reshape(lags, lags, m * m, n * n)
    return rows, rows.transpose(0, 1, 3, 2).copy()


@compiled
def _gram_from_moments(side: Floats, other: Floats, gram: Floats, weights: Floats) -> None:
    order, n, _ = other.shape
    m = len(gram) // (order + 1)
    for later in range(1, order + 1):
        for lag in range(later + 1):
            for c in range(n):
                for d in range(n):
                    weight = other[later - 1, c, d]
                    if lag > 0:
                        weight = 0.0
                        for j in range(n):
                            weight += other[lag - 1, j, c] * other[later - 1, j, d]
                    weights[c * n + d] = weight
            for a in range(m):
                for b in range(a if lag == later else 0, m):
                    total = 0.0
                    for pair in range(n * n):
                        total += side[lag, later, a * m + b, pair] * weights[pair]
                    gram[lag * m + a, later * m + b] = total


@compiled
def _gram_from_series(side: Floats, other: Floats, gram: Floats) -> None:
    lags, m, periods, n = side.shape
    regressors = np.empty((lags - 1, m * periods, n))
    for lag in range(1, lags):
        np.dot(side[lag].reshape(m * periods, n), other[lag - 1].T, regressors[lag - 1])
    flat = regressors.reshape(-1, periods * n)
    cross, square = np.dot(side[0].reshape(m, periods * n), flat.T), np.dot(flat, flat.T)
    for b in range(len(flat)):
        for a in range(m):
            gram[a, m + b] = cross[a, b]
        for a in range(b + 1):
            gram[m + a, m + b] = square[a, b]


@compiled
def _half_step(side: Floats, moments: bool, other: Floats, updated: Floats, work: Floats) -> float:
    order, m, _ = updated.shape
    size = (order + 1) * m
    gram = work[: size * size].reshape(size, size)
    if moments:
        _gram_from_moments(side, other, gram, work[size * size :])
    else:
        _gram_from_series(side, other, gram)
    explained, _ = solve_normal_equations(gram, m)
    for lag in range(order):
        for i in range(m):
            for k in range(m):
                updated[lag, i, k] = gram[i, (lag + 1) * m + k]
    return explained


@compiled
def _scale_to_unit_norm(A: Floats) -> None:
    for lag in range(len(A)):
        norm = np.sqrt(np.sum(A[lag] ** 2))
        for i in range(A.shape[1]):
            for k in range(A.shape[1]):
                # A lag that has vanished restarts from the identity, so that it can come back.
                A[lag, i, k] = A[lag, i, k] / norm if norm > 0 else (i == k) / np.sqrt(A.shape[1])


@compiled
def _distance(new: Floats, old: Floats) -> float:
    """The largest Frobenius distance over the lags."""
    largest = 0.0
    for lag in range(len(new)):
        total = 0.0
        for i in range(new.shape[1]):
            for k in range(new.shape[2]):
                total += (new[lag, i, k] - old[lag, i, k]) ** 2
        largest = max(largest, total)
    return float(np.sqrt(largest))


@compiled
def intercept(A: Floats, B: Floats, means: Floats) -> Floats:
    """The `Lambda` that goes with `A` and `B`."""
    level: Floats = means[0].copy()
    for lag in range(len(A)):
        level -= np.dot(np.dot(A[lag], means[lag + 1]), B[lag].T)
    return level


@compiled
def _extrapolate(path: Floats, reach: float) -> float:
    """Jump along the parabola through three iterates, into `path[0]`.

    This is SQUAREM (Varadhan and Roland 2008). Returns the step length; 1 gives the last iterate.
    """
    flat = path.reshape(3, -1)
    speed, bend = 0.0, 0.0
    for e in range(flat.shape[1]):
        speed += (flat[1, e] - flat[0, e]) ** 2
        bend += (flat[2, e] - 2 * flat[1, e] + flat[0, e]) ** 2
    step = min(max(np.sqrt(speed / bend), 1.0), reach) if bend > 0 else 1.0
    for e in range(flat.shape[1]):
        first, second = flat[1, e] - flat[0, e], flat[2, e] - 2 * flat[1, e] + flat[0, e]
        flat[0, e] += 2 * step * first + step * step * second
    return float(step)


@compiled
def _copy(source: Floats, target: Floats) -> None:
    flat_source, flat_target = source.reshape(-1), target.reshape(-1)
    for e in range(len(flat_source)):
        flat_target[e] = flat_source[e]


@compiled
def alternate(
    rows: Floats,
    columns: Floats,
    moments: bool,
    means: Floats,
    start: Floats,
    tolerance: float,
    max_iterations: int,
    unit_norm: bool,
) -> tuple[Floats, Floats, float, int, bool]:
    """Iterate from the `B` in `start` until one sweep moves no matrix by `tolerance`.

    Every third sweep starts from an extrapolation, which is kept only if it lowers the sum of
    squares. Returns `A`, `B`, the explained sum of squares, the sweeps, and convergence.
    """
    order, m, n = len(start), means.shape[1], means.shape[2]
    work = np.empty(((order + 1) * max(m, n)) ** 2 + max(m, n) ** 2)
    A, last_A = np.zeros((order, m, m)), np.zeros((order, m, m))
    B, path = start.copy(), np.empty((3, order, n, n))
    # Rounding in Lambda grows with the counts, so past 100 its change is judged in proportion.
    level_tolerance = tolerance * max(1.0, np.abs(means).max() / 100)
    reach, explained, sweeps = 1.0, 0.0, 0
    while sweeps < max_iterations:
        phase = sweeps % 3
        sweeps += 1
        _copy(A, last_A)
        _copy(B, path[phase])
        step = _extrapolate(path, reach) if phase == 2 else 1.0
        _half_step(rows, moments, path[0 if phase == 2 else phase], A, work)
        if unit_norm:
            _scale_to_unit_norm(A)
        gained = _half_step(columns, moments, A, B, work)
        if step > 1 and not gained >= explained * (1 - 1e-13):
            _copy(last_A, A)
            _copy(path[2], B)
            reach = max(step / 4, 1.0)
            continue
        explained = gained
        if phase == 2 and step == reach:
            reach *= 4
        if step == 1 and max(_distance(A, last_A), _distance(B, path[phase])) < tolerance:
            moved = intercept(A, B, means) - intercept(last_A, path[phase], means)
            if np.sqrt(np.sum(moved**2)) < level_tolerance:
                return A, B, explained, sweeps, True
    return A, B, explained, sweeps, False


@compiled
def every_order(
    y: Floats, products: Floats, sums: Floats, shift: Floats, m: int, n: int
) -> tuple[Floats, bool, bool]:
    """Residual sums of squares at each order, from the moments of the largest, as `(3, orders)`.

    The lines are ICLS from PROJ, ICLS on the periods of the largest order, and the vector fit. Only
    the ICLS fits that IC1 might choose are taken to the full tolerance. Also returns whether those
    converged, and whether every vector fit had full rank.
    """
    cells, length = m * n, len(y)
    orders = len(products) // cells - 1
    squares, converged, problems = np.zeros((3, orders)), True, []
    for order in range(1, orders + 1):
        B = np.zeros((order, n, n))
        for common in range(2):
            first = orders if common else order
            moments, means = window(y, products, sums, order, first, orders, True)
            if not common:
                slopes, squares[2, order - 1], full_rank = vector_fit(moments, cells)
                if not full_rank:
                    return squares, False, False
                B = nearest_kronecker(slopes, m, n)[1]
            rows, columns = moment_sides(moments, m, n)
            means = (means + shift).reshape(order + 1, m, n)
            total = np.trace(moments[:cells, :cells])
            _, B, explained, _, _ = alternate(
                rows, columns, True, means, B, _ROUGH_TOLERANCE, MAX_ITERATIONS, True
            )
            squares[common, order - 1] = total - explained
            problems.append((rows, columns, means, B, total))
    for common in range(2):
        periods = length - orders if common else length
        values = np.log(squares[common] + 1e-300) + np.arange(orders) * np.log(periods) / periods
        contending = values < values.min() + _CONTENDING
        for k in range(orders):
            if contending[k] and contending.sum() > 1:
                rows, columns, means, B, total = problems[2 * k + common]
                _, _, explained, _, done = alternate(
                    rows, columns, True, means, B, TOLERANCE, MAX_ITERATIONS, True
                )
                squares[common, k], converged = total - explained, converged and done
    return squares, converged, True
