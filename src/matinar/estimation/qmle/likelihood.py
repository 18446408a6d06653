"""The Poisson quasi-likelihood, as the objective `Σ [μ - y - y log(μ / y)]` plus a penalty.

The mean is `μ[t] = Σ A[l] lags[l, t] B[l]' + Lambda * exp(effects @ design[t])`. Time is the last
axis throughout this folder.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from matinar.arrays import Bools, Floats
from matinar.estimation.qmle.penalty import Penalty, variance_ratio
from matinar.estimation.terms import multiplier

# Keeps the logarithm finite. An estimate at this floor is on the boundary.
LAMBDA_FLOOR = 1e-8


class Point(NamedTuple):
    """Parameters, with a pair `(A, B)` for each block of lags."""

    A: Floats
    B: Floats
    Lambda: Floats
    effects: Floats

    def transposed(self) -> "Point":
        return Point(self.B, self.A, self.Lambda.T, self.effects.swapaxes(0, 1))


@dataclass(frozen=True, eq=False)
class QuasiLikelihood:
    """`y` is `(m, n, t)`, `lags` is `(blocks, m, n, t)` and `design` is `(terms, t)`.

    Where counts are missing, `known` marks the entries of `y` that are not mere stand-ins.
    """

    y: Floats
    lags: Floats
    design: Floats
    penalty: Penalty
    known: Bools | None = None

    def transposed(self) -> "QuasiLikelihood":
        y, lags = self.y.swapaxes(0, 1).copy(), self.lags.swapaxes(1, 2).copy()
        known = None if self.known is None else self.known.swapaxes(0, 1).copy()
        return replace(self, y=y, lags=lags, known=known, penalty=self.penalty.transposed())

    def innovation_mean(self, point: Point) -> Floats:
        return point.Lambda[..., None] * multiplier(point.effects, self.design)

    def mean(self, point: Point) -> Floats:
        carried = np.hstack(list(point.A)) @ self.regressors(point.B).reshape(-1, self.y[0].size)
        return np.asarray(carried.reshape(self.y.shape) + self.innovation_mean(point))

    def half_deviance(self, mean: Floats) -> Floats:
        """Each cell's negative quasi-log-likelihood, measured from a perfect fit."""
        ratio = mean / np.maximum(self.y, 1)
        return np.asarray(
            self.masked(mean - self.y - self.y * np.log(ratio, out=ratio)).sum(axis=-1)
        )

    def objective(self, point: Point) -> float:
        return float(self.half_deviance(self.mean(point)).sum()) + self.penalty.value(point)

    def regressors(self, B: Floats) -> Floats:
        """`Y B'` for every block, as `(blocks * m, n, t)`."""
        return (B[:, None] @ self.lags).reshape(-1, *self.y.shape[1:])

    def derivatives(self, mean: Floats) -> tuple[Floats, Floats]:
        """The first and second derivative of the objective in each mean."""
        ratio = self.y / mean
        # A zero count has no curvature; a little of the expected information stands in.
        return self.masked(1 - ratio), self.masked((ratio + 0.01) / mean)

    def masked(self, values: Floats) -> Floats:
        return values if self.known is None else values * self.known

    def variance_ratio(self, mean: Floats) -> Floats:
        return variance_ratio(self.masked(self.y), self.masked(mean))
