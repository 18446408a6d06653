"""Exact moments of a stationary process, and the arrangements of the paper's section 2.3."""

from typing import Literal

import numpy as np

from matinar.errors import InputError
from matinar.inar.algebra import DENSE_SIZE, companion, unvec, vec
from matinar.inar.carryover import Carryover
from matinar.support.arrays import Floats, require_one_of

Arrangement = Literal["columns", "rows", "kronecker"]


def stationary_mean(carryover: Carryover, Lambda: Floats) -> Floats:
    """Equation (8): the counts that `Lambda` and their own carry-over add up to."""
    size = Lambda.size
    if size <= DENSE_SIZE:
        solution = np.linalg.solve(np.eye(size) - carryover.dense().sum(axis=0), vec(Lambda))
        return unvec(solution, len(Lambda))

    from scipy.sparse.linalg import LinearOperator, gmres

    def net(flat: Floats) -> Floats:
        mean = flat.reshape(Lambda.shape)
        return np.ravel(mean - carryover.carry(np.tile(mean, (len(carryover.A), 1, 1)))[0])

    operator = LinearOperator((size, size), matvec=net, dtype=np.float64)
    solution, failed = gmres(operator, Lambda.ravel(), rtol=1e-11, restart=100, maxiter=100)
    if failed:
        raise InputError(
            "The mean of this process cannot be computed, because the effect of an event dies out "
            "too slowly (its spectral radius is very near 1). Make A or B smaller."
        )
    return np.asarray(solution, dtype=np.float64).reshape(Lambda.shape)


def thinning_covariance(carryover: Carryover, mean: Floats, sequential: bool) -> Floats:
    """The expected covariance that thinning adds to `vec(Y)` in one period."""
    if not sequential:
        Phi = carryover.dense()
        return np.diag((Phi * (1 - Phi)).sum(axis=0) @ vec(mean))
    total = np.zeros((mean.size, mean.size))
    for a, b in zip(carryover.A, carryover.B, strict=True):
        # Noise from the left thinning reaches a whole row through B, which correlates its cells.
        spread = np.kron(b, np.eye(len(a)))
        total += spread * vec((a * (1 - a)) @ mean) @ spread.T
        total += np.diag(vec(a @ mean @ (b * (1 - b)).T))
    return total


def autocovariance(Phi: Floats, error_covariance: Floats, lag: int) -> Floats:
    """`Cov(vec Y[t + lag], vec Y[t])`, from the Lyapunov equation of the companion form."""
    from scipy.linalg import solve_discrete_lyapunov

    size = len(error_covariance)
    transition = companion(Phi)
    noise = np.zeros_like(transition)
    noise[:size, :size] = error_covariance
    state = solve_discrete_lyapunov(transition, noise)
    block = np.asarray(np.linalg.matrix_power(transition, abs(lag)) @ state)[:size, :size]
    return block if lag >= 0 else block.T


def arrange(covariance: Floats, shape: tuple[int, int], by: Arrangement) -> Floats:
    """Rearrange `Cov(vec X, vec Y)`, in the last two axes, for matrices of the given shape.

    "columns" leaves it: block `(j, k)` relates column `j` of X to column `k` of Y. In "rows",
    block `(i, k)` relates row `i` of X to row `k` of Y. "kronecker" is `E[X ⊗ Y']`. These stand
    for equations (10), (11) and (9).
    """
    m, n = shape
    layouts = {"columns": "jiJI", "rows": "ijIJ", "kronecker": "iJjI"}
    require_one_of(by, "by", list(layouts))
    blocks = covariance.reshape(*covariance.shape[:-2], n, m, n, m)
    return np.asarray(np.einsum(f"...jiJI->...{layouts[by]}", blocks)).reshape(covariance.shape)
