"""Compiled least squares: the vector fit, its projection, and the alternating iteration.

A half-step solves for all `A[l]` given all `B[l]`; the other half is the same on transposed
data. Each `side` holds the centred data for one of them, at lags 0 to p, either as cross-moments
`(lag, lag, m², n²)` or as the series itself `(lag, m, t, n)`.
"""

import numpy as np

from matinar.arrays import Floats
from matinar.jit import compiled

# A regressor counts as collinear once the others explain all but this share of it.
_COLLINEAR = 1e-11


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
    total = 0.0
    for cell in range(cells):
        total += products[cell, cell]
    return gram[:cells, cells:].copy(), total - explained, full_rank


@compiled
def nearest_kronecker(slopes: Floats, m: int, n: int) -> tuple[Floats, Floats]:
    """Split each lag's coefficients by the leading singular pair of their rearrangement."""
    order = slopes.shape[1] // (m * n)
    A, B = np.empty((order, m * m)), np.empty((order, n * n))
    block = np.empty((m * m, n * n))
    for lag in range(order):
        for i in range(m):
            for k in range(m):
                for j in range(n):
                    for c in range(n):
                        block[i * m + k, j * n + c] = slopes[i * n + j, (lag * m + k) * n + c]
        left, values, right = np.linalg.svd(block, full_matrices=False)
        for entry in range(m * m):
            A[lag, entry] = left[entry, 0]
        for entry in range(n * n):
            B[lag, entry] = values[0] * right[0, entry]
    return A.reshape(order, m, m), B.reshape(order, n, n)


@compiled
def moment_sides(products: Floats, m: int, n: int) -> tuple[Floats, Floats]:
    lags = len(products) // (m * n)
    rows, columns = np.zeros((lags, lags, m * m, n * n)), np.zeros((lags, lags, n * n, m * m))
    for lag in range(lags):
        for later in range(lag, lags):
            for a in range(m):
                for b in range(m):
                    for c in range(n):
                        for d in range(n):
                            value = products[(lag * m + a) * n + c, (later * m + b) * n + d]
                            rows[lag, later, a * m + b, c * n + d] = value
                            columns[lag, later, c * n + d, a * m + b] = value
    return rows, columns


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
def _half_step(side: Floats, moments: bool, other: Floats, own: Floats, work: Floats) -> float:
    order, m, _ = own.shape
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
                own[lag, i, k] = gram[i, (lag + 1) * m + k]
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
    """Jump along the parabola through three iterates (SQUAREM), into `path[0]`.

    Returns the step length; 1 gives the last iterate itself.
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
