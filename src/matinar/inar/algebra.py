"""The algebra of the coefficients: `A` is `(p, m, m)`, `B` is `(p, n, n)`."""

from collections.abc import Callable

import numpy as np

from matinar.support.arrays import Floats

# Up to this many lagged cells, dense linear algebra beats iterating.
DENSE_SIZE = 200


def vec(matrices: Floats) -> Floats:
    """Stack the columns of each matrix in the last two axes."""
    return matrices.swapaxes(-1, -2).reshape(*matrices.shape[:-2], -1)


def unvec(vectors: Floats, rows: int) -> Floats:
    """Undo `vec`."""
    return vectors.reshape(*vectors.shape[:-1], -1, rows).swapaxes(-1, -2)


def kronecker(A: Floats, B: Floats) -> Floats:
    """`B[l] ⊗ A[l]` for every lag."""
    size = A.shape[1] * B.shape[1]
    return (B[:, :, None, :, None] * A[:, None, :, None, :]).reshape(len(A), size, size)


def normalise(A: Floats, B: Floats) -> tuple[Floats, Floats]:
    """Rescale each pair so that `A[l]` has norm 1 and a positive sum, keeping `B[l] ⊗ A[l]`."""
    norm = np.sqrt((A * A).sum(axis=(1, 2), keepdims=True))
    scale = np.where(A.sum(axis=(1, 2), keepdims=True) < 0, -norm, norm)
    identity = np.eye(A.shape[1]) / np.sqrt(A.shape[1])
    return np.where(norm > 0, A / np.where(norm > 0, scale, 1), identity), B * scale


def carried_over(A: Floats, B: Floats, y: Floats) -> Floats:
    """`Σ A[l] y[t-1-l] B[l]'` for `t = p, ..., len(y)`: the last is the period after `y`.

    With `Lambda` this is the conditional mean, equation (7). Axes between the first and the last
    two are carried along.
    """
    order, m, n = len(A), A.shape[1], B.shape[1]
    # With rows first, each side is one large matrix product and not many small ones.
    rows_first = np.ascontiguousarray(np.moveaxis(y, -2, 0), dtype=np.float64)
    total = np.zeros((m, len(y) - order + 1, *y.shape[1:-2], n))
    for lag in range(order):
        left = A[lag] @ rows_first[:, order - 1 - lag : len(y) - lag].reshape(m, -1)
        total += (left.reshape(-1, n) @ B[lag].T).reshape(total.shape)
    return np.moveaxis(total, 0, -2)


def lagged(y: Floats, order: int) -> Floats:
    """`y[t-1-l]` for `t = order, ..., T-1`, arranged as `(lag, row, column, t)`."""
    time_last = y.transpose(1, 2, 0)
    return np.array([time_last[..., order - 1 - lag : len(y) - 1 - lag] for lag in range(order)])


def companion(Phi: Floats) -> Floats:
    """Equation (6): the matrix that writes a vector autoregression of order p as one of order 1."""
    order, size, _ = Phi.shape
    matrix = np.eye(order * size, k=-size)
    matrix[:size] = np.concatenate(Phi, axis=1)
    return matrix


def dense_radius(matrix: Floats) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def iterated_radius(carry: Callable[[Floats], Floats], shape: tuple[int, int, int]) -> float:
    """The spectral radius of `carry`, which takes `shape[0]` periods to the next, by iteration."""
    from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

    size = int(np.prod(shape))

    def advance(state: Floats) -> Floats:
        past = state.reshape(shape)
        return np.concatenate([past[1:], carry(past)]).ravel()

    start = np.random.default_rng(0).random(size)
    operator = LinearOperator((size, size), matvec=advance, dtype=np.float64)
    try:
        values = eigs(operator, k=4, ncv=60, v0=start, tol=1e-10, return_eigenvectors=False)
        return float(np.abs(values).max())
    except ArpackError:  # Many eigenvalues of one modulus: measure the growth rate instead.
        growth = []
        for _ in range(2000):
            start = advance(start / np.linalg.norm(start))
            growth.append(np.linalg.norm(start))
            if not growth[-1]:
                return 0.0
        return float(np.exp(np.log(growth[1000:]).mean()))
