"""Asymptotic covariances: what the estimators share.

Parameters are ordered as `A[l, i, k]` by `(i, l, k)`, then `B[l, j, c]` by `(j, l, c)`, then the
innovation mean's parameters cell by cell. So each cell's mean depends on three runs of them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from matinar.errors import InputError
from matinar.inar.algebra import kronecker
from matinar.inar.carryover import Additive
from matinar.support.arrays import Floats, Ints
from matinar.support.jit import compiled

Kind = Literal["sandwich", "theorem"]

MAX_PARAMETERS = 2_000


@dataclass(frozen=True, eq=False)
class StandardErrors:
    """The typical error of each estimate. `Fit.se` and `Fit.standard_errors` give it.

    An entry is NaN where the counts cannot determine the estimate, as in a row that is always zero.

    Attributes
    ----------
    A, B, Lambda, effects : array
        The standard errors of the fit's attributes of these names, each in the same shape.
    Phi : array of shape (p, m * n, m * n)
        Those of the effect of each cell on each, which in MAT-INAR is `numpy.kron(B[l], A[l])`.
        Cells are numbered column by column, so cell `(i, j)` has the number `j * m + i`.
    """

    A: Floats
    B: Floats
    Lambda: Floats
    effects: Floats
    coefficients: tuple[Floats, Floats] = field(repr=False)
    cross: Floats = field(repr=False)  # Cov(A[l, i, k], B[l, j, c]), as (p, m, m, n, n).

    @property
    def Phi(self) -> Floats:
        """The standard errors of `B[l] ⊗ A[l]`, by the delta method, as in equation (16)."""
        A, B = self.coefficients
        products = kronecker(A, B)
        variance = kronecker(self.A**2, B**2) + kronecker(A**2, self.B**2)
        cross = self.cross.transpose(0, 3, 1, 4, 2).reshape(products.shape)
        return np.sqrt(np.maximum(variance + 2 * products * cross, 0))


class Jacobian:
    """The derivatives of every cell's conditional mean in every period.

    `lags` is `(p, m, n, t)`. `level` holds the derivatives of the innovation mean, and
    broadcasts to `(m, n, terms, t)`.
    """

    def __init__(self, A: Floats, B: Floats, lags: Floats, level: Floats) -> None:
        order, m, n, periods = lags.shape
        self.A, self.B = A, B
        self._left = (B[:, None] @ lags).transpose(2, 0, 1, 3).reshape(n, order * m, periods)
        right = (A @ lags.reshape(order, m, -1)).reshape(lags.shape)
        self._right = right.transpose(1, 0, 2, 3).reshape(m, order * n, periods)
        self._level = np.broadcast_to(level, (m, n, *level.shape[-2:]))
        self.a_index = np.arange(A.size).reshape(m, order, m)
        self.b_index = A.size + np.arange(B.size).reshape(n, order, n)
        terms = level.shape[-2]
        self.level_index = A.size + B.size + np.arange(m * n * terms).reshape(m, n, terms)
        self.size = A.size + B.size + self.level_index.size

    def conventions(self) -> Iterator[tuple[Ints, Floats]]:
        """For each lag, the parameters that `‖A[l]‖ = 1` ties down, and its gradient in them."""
        for lag, a in enumerate(self.A):
            yield self.a_index[:, lag].ravel(), a.ravel()

    def cells(self) -> Iterator[tuple[int, int, Ints, Floats]]:
        """Each cell's row, column, the parameters that move it, and its derivatives by period."""
        for i, a in enumerate(self.a_index):
            for j, b in enumerate(self.b_index):
                index = np.concatenate([a.ravel(), b.ravel(), self.level_index[i, j]])
                slopes = np.concatenate([self._left[j], self._right[i], self._level[i, j]])
                yield i, j, index, slopes

    def information(self, weights: Floats | None = None) -> Floats:
        """`Σ P W P'` for weights of shape `(t, m, n)`."""
        total = np.zeros((self.size, self.size))
        for i, j, index, slopes in self.cells():
            weighted = slopes if weights is None else slopes * weights[:, i, j]
            total[index[:, None], index] += weighted @ slopes.T
        return total

    def score_products(self, errors: Floats) -> Floats:
        """`Σ P U U' P'` for errors of shape `(t, m, n)`."""
        u = np.ascontiguousarray(errors.transpose(1, 2, 0))
        blocks = (
            np.einsum("ijt,jkt->ikt", u, self._left),
            np.einsum("ijt,ikt->jkt", u, self._right),
            u[:, :, None] * self._level,
        )
        scores = np.concatenate([block.reshape(-1, len(errors)) for block in blocks])
        return scores @ scores.T

    def constant_products(self, covariance: Floats) -> Floats:
        """`Σ P Σ_U P'` for one error covariance, cells in row order, and one shared level term."""
        (n, left, _), (m, right, _) = self._left.shape, self._right.shape
        return _sum_over_cells(self._gram, covariance, m, n, left, right)

    @cached_property
    def _gram(self) -> Floats:
        """The products of all the distinct derivatives, summed over the periods."""
        parts = self._left, self._right, self._level[0, 0]
        slopes = np.concatenate([part.reshape(-1, part.shape[-1]) for part in parts])
        return slopes @ slopes.T

    def standard_errors(self, covariance: Floats) -> StandardErrors:
        errors = np.sqrt(np.maximum(covariance.diagonal(), 0))
        a, b = self.a_index.swapaxes(0, 1), self.b_index.swapaxes(0, 1)
        level = errors[self.level_index]
        cross = covariance[a[..., None, None], b[:, None, None]]
        return StandardErrors(
            errors[a], errors[b], level[..., 0], level[..., 1:], (self.A, self.B), cross
        )


@compiled
def _sum_over_cells(
    gram: Floats, covariance: Floats, m: int, n: int, left: int, right: int
) -> Floats:
    """A cell has `left` parameters in A, `right` in B, and a level. Each has a line of `gram`."""
    width, levels = left + right + 1, m * left + n * right
    parameter, line = np.empty((m * n, width), np.int64), np.empty((m * n, width), np.int64)
    for cell in range(m * n):
        i, j = divmod(cell, n)
        for k in range(left):
            parameter[cell, k], line[cell, k] = i * left + k, j * left + k
        for k in range(right):
            parameter[cell, left + k] = m * left + j * right + k
            line[cell, left + k] = n * left + i * right + k
        parameter[cell, -1], line[cell, -1] = levels + cell, len(gram) - 1
    total = np.zeros((levels + m * n, levels + m * n))
    for first, second in np.ndindex(m * n, m * n):
        if covariance[first, second] != 0:
            for a, b in np.ndindex(width, width):
                product = covariance[first, second] * gram[line[first, a], line[second, b]]
                total[parameter[first, a], parameter[second, b]] += product
    return total


class AdditiveErrors(StandardErrors):
    """Those of the additive model."""

    @property
    def Phi(self) -> Floats:
        """The standard errors of `I ⊗ A[l] + B[l] ⊗ I`, of shape `(p, mn, mn)`."""
        variance = Additive(self.A**2, self.B**2).dense()
        own = np.einsum("liijj->lji", self.cross).reshape(len(variance), -1, 1)
        variance += 2 * own * np.eye(variance.shape[1])
        return np.sqrt(np.maximum(variance, 0))


def require_affordable(parameters: int) -> None:
    if parameters > MAX_PARAMETERS:
        raise InputError(
            f"This fit is too large for standard errors: it has {parameters:,} parameters, and the "
            f"limit is {MAX_PARAMETERS:,}. Its estimates and forecasts are not affected. To get "
            "standard errors, fit fewer rows or columns, or a lower order."
        )


def inverse_bread(jacobian: Jacobian, bread: Floats) -> Floats:
    """`Q⁻¹` for `Q⁻¹ meat Q⁻¹`: the bread with each lag's convention added (as in Theorem 4).

    The lines of the parameters that are not identified are NaN.
    """
    bread = bread.copy()
    for index, a in jacobian.conventions():
        weight = bread[index, index].mean() or 1.0
        bread[index[:, None], index] += weight * np.outer(a, a)
    scale = np.sqrt(bread.diagonal())
    scale = 1 / np.where(scale > 0, scale, 1)
    inverse, unidentified = _invert(bread * scale * scale[:, None])
    inverse *= scale * scale[:, None]
    inverse[unidentified] = np.nan
    return inverse


def _invert(correlation: Floats) -> tuple[Floats, Ints]:
    """A generalised inverse, and the parameters that lie partly in the null space."""
    try:
        inverse = np.asarray(np.linalg.inv(correlation), np.float64)
        if np.abs(inverse).max() < 1e11:
            return inverse, np.zeros(0, np.int64)
    except np.linalg.LinAlgError:
        pass
    values, vectors = np.linalg.eigh(correlation)
    kept = values > 1e-13 * values[-1]
    unidentified = np.flatnonzero((vectors[:, ~kept] ** 2).sum(axis=1) > 1e-8)
    return vectors[:, kept] / values[kept] @ vectors[:, kept].T, unidentified
