"""The Poisson quasi-likelihood, as the objective `Σ [μ - y - y log(μ / y)]` plus a penalty.

It is consistent whatever the counts' distribution, if their mean is right (Gourieroux, Monfort
and Trognon 1984). The penalty is ours.

The mean is `μ[t] = Σ A[l] lags[l, t] B[l]' + Lambda * exp(effects @ design[t])`. Time is the last
axis throughout this folder.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, Self

import numpy as np

from matinar.inar.carryover import Carryover, Product
from matinar.inar.covariance import Jacobian
from matinar.inar.qmle.penalty import Penalty
from matinar.inar.terms import multiplier
from matinar.support.arrays import Bools, Floats, Ints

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


class Evaluation(NamedTuple):
    """A point, with its innovation means and its means `(m, n, t)`, and each cell's loss."""

    point: Point
    level: Floats
    mean: Floats
    half_deviance: Floats

    def transposed(self) -> "Evaluation":
        return Evaluation(self.point.transposed(), *(a.swapaxes(0, 1).copy() for a in self[1:]))


@dataclass(frozen=True, eq=False)
class QuasiLikelihood:
    """`y` is `(m, n, t)`, `lags` is `(blocks, m, n, t)` and `design` is `(terms, t)`.

    Where counts are missing, `known` marks the entries of `y` that are not mere stand-ins.
    `support` marks the entries of `A` and of `B` that may be above 0. The methods from `regressors`
    to `starts` are all that depends on the `form` of the mean.
    """

    form: ClassVar[type[Carryover]] = Product
    jacobian: ClassVar[type[Jacobian]] = Jacobian

    y: Floats
    lags: Floats
    design: Floats
    penalty: Penalty
    known: Bools | None = None
    support: tuple[Bools, Bools] | None = None
    large: bool = False  # Then the search and its steps take short cuts.

    def transposed(self) -> Self:
        y, lags = self.y.swapaxes(0, 1).copy(), self.lags.swapaxes(1, 2).copy()
        known = None if self.known is None else self.known.swapaxes(0, 1).copy()
        penalty, support = self.penalty.transposed(), self.support and self.support[::-1]
        return replace(self, y=y, lags=lags, known=known, penalty=penalty, support=support)

    def relaxed(self, point: Point) -> Self:
        """No lasso, but only the effects between cells that `point` has (Meinshausen 2007)."""
        in_A, in_B = ((M > 0) | np.eye(M.shape[1], dtype=bool) for M in (point.A, point.B))
        penalty = replace(self.penalty, receiver=0 * self.penalty.receiver)
        return replace(self, penalty=penalty, support=(in_A, in_B))

    def evaluate(self, point: Point, regressors: Floats | None = None) -> Evaluation:
        """Give the `regressors` of `point.B` if they are at hand."""
        X = self.regressors(point.B) if regressors is None else regressors
        level = multiplier(point.effects, self.design)
        level *= point.Lambda[..., None]
        mean = (np.hstack(list(point.A)) @ X.reshape(len(X), -1)).reshape(level.shape)
        mean += level
        mean += self.offset(point.B)
        return Evaluation(point, level, mean, self.half_deviance(mean))

    def half_deviance(self, mean: Floats) -> Floats:
        """Each cell's negative quasi-log-likelihood, measured from a perfect fit."""
        ratio = mean / np.maximum(self.y, 1)
        by_period = mean - self.y - self.y * np.log(ratio, out=ratio)
        return np.asarray(self.masked(by_period).sum(axis=-1))

    def objective(self, at: Evaluation) -> float:
        penalty = self.lasso(at.point) + self.penalty.priors(at.point.effects)
        return float((at.half_deviance + self.penalty.on_Lambda * self.charged(at)).sum()) + penalty

    def charged(self, at: Evaluation) -> Floats:
        """What `penalty.on_Lambda` is charged on.

        A cell can dodge a charge on `Lambda` by an ever steeper drift, and warm starts let it.
        """
        return np.asarray(at.level.mean(axis=-1)) if self.large else at.point.Lambda

    def pull(self, at: Evaluation, u: Floats) -> Floats:
        """The objective's derivative in the logarithm of each innovation mean, given `u`."""
        charge = np.expand_dims(self.penalty.on_Lambda, -1) / u.shape[-1] if self.large else 0
        return (u + charge) * at.level

    def regressors(self, B: Floats) -> Floats:
        """`Y B'` for every block, as `(blocks * m, n, t)`."""
        return (B[:, None] @ self.lags).reshape(-1, *self.y.shape[1:])

    def offset(self, B: Floats) -> Floats | float:
        """The part of the carry-over that `A` does not act on."""
        return 0.0

    def lasso_in_A(self, B: Floats) -> Floats:
        """What the lasso charges for each unit of each entry of `A`."""
        receiver, sender = self.penalty.receiver, self.penalty.sender
        every = receiver @ B @ sender.swapaxes(1, 2)
        own = (receiver * sender) @ B.diagonal(axis1=1, axis2=2)[..., None]
        return np.asarray(every - own * np.eye(len(receiver)))

    def lasso(self, point: Point) -> float:
        return float((self.lasso_in_A(point.B) * point.A).sum())

    def ceiling_of_A(self, B: Floats) -> Floats:
        """The largest valid `A`. It is infinite where `A` has no effect, and must stay as it is."""
        largest = B.max(axis=(1, 2), keepdims=True)
        ceiling = np.where(largest > 0, 1 / np.maximum(largest, 1e-100), np.inf)
        return ceiling * np.ones((len(self.y), len(self.y)))

    def with_A(self, old: Point, A: Floats) -> Point:
        """Each block's scale moves from `A` to `B`."""
        # A vanished block keeps its old A and a zero B, from where the next step can revive it.
        scale = A.max(axis=(1, 2), keepdims=True)
        A = np.where(scale > 0, A / np.where(scale > 0, scale, 1), old.A)
        return old._replace(A=A, B=old.B * scale)

    def coefficients_in_use(self, point: Point) -> int:
        """Those that are not zero, and at least one a block."""
        return sum(
            int(np.count_nonzero(a) + np.count_nonzero(b)) - 1 if a.any() and b.any() else 1
            for a, b in zip(point.A, point.B, strict=True)
        )

    def starts(self) -> Iterator[Point]:
        """Half of each mean carried over: from the cell itself, from all alike, then at random."""
        blocks, m, n, _ = self.lags.shape
        rng = np.random.default_rng(0)
        level = self.y.mean(axis=-1) + 0.01
        A, B = np.tile(np.eye(m), (blocks, 1, 1)), np.tile(np.eye(n), (blocks, 1, 1))
        uniform = True
        while True:
            carried = (A @ (self.lags.mean(axis=-1) + 0.01) @ B.swapaxes(1, 2)).sum(axis=(1, 2))
            share = np.minimum(level.sum() / (2 * blocks * carried), 0.5)[:, None, None]
            yield Point(A, B * share, level / 2, np.zeros((m, n, len(self.design))))
            A, B = (np.ones(M.shape) if uniform else rng.random(M.shape) ** 3 for M in (A, B))
            uniform = False

    def derivatives(self, mean: Floats) -> tuple[Floats, Floats]:
        """The first and second derivative of the objective in each mean."""
        ratio = self.y / mean
        # A zero count has no curvature; a little of the expected information stands in.
        return self.masked(1 - ratio), self.masked((ratio + 0.01) / mean)

    def design_products(self, weights: Floats) -> Floats:
        """`Σ weights D D'` over the periods, for the design `D`: `(m, n, terms, terms)`."""
        pairs, place = self._design_pairs
        sums = weights.reshape(-1, len(pairs)) @ pairs
        return sums.take(place, axis=1).reshape(*weights.shape[:2], *place.shape)

    @cached_property
    def _design_pairs(self) -> tuple[Floats, Ints]:
        """Each distinct product of two terms, and which of them stands where in `D D'`."""
        first, second = np.triu_indices(len(self.design))
        place = np.zeros((len(self.design),) * 2, np.int64)
        place[first, second] = place[second, first] = range(len(first))
        return (self.design[first] * self.design[second]).T, place

    def masked(self, values: Floats) -> Floats:
        return values if self.known is None else values * self.known
