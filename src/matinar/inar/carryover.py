"""How past counts carry over into the mean: the two forms that `A` and `B` can take.

`A` is `(p, m, m)` and acts between rows. `B` is `(p, n, n)` and acts between columns.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import product
from typing import Self

import numpy as np

from matinar.inar import algebra
from matinar.support.arrays import Floats, first_entry

Pair = tuple[Floats, Floats]

# Where a cell's carried-over counts come from: itself, the rest of its row, the rest of its column,
# or cells in other rows and columns.
SOURCES = ("own", "row", "column", "other")
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Carryover(ABC):
    """The part of the mean that is linear in the last `p` periods."""

    A: Floats
    B: Floats

    @property
    @abstractmethod
    def pairs(self) -> list[Pair]:
        """The carry-over is the sum of `Σ left[l] Y[t-1-l] right[l]'` over these."""

    @abstractmethod
    def normalised(self) -> Self:
        """The same carry-over, in the convention that identifies `A` and `B`."""

    @abstractmethod
    def weighted(self, lags: list[int], weights: Floats) -> Self:
        """The carry-over whose lags are these of ours, each times its weight."""

    @abstractmethod
    def why_not_probabilities(self) -> str | None:
        """Which effect exceeds 1, if any does, given that no entry is negative."""

    def carry(self, y: Floats) -> Floats:
        """What each run of `p` periods in `y` adds to the mean of the next."""
        return _carry(self.pairs, y)

    def carry_by_source(self, y: Floats) -> list[Floats]:
        """`carry` in the parts that `SOURCES` names: each matrix acts by its diagonal, or not."""
        by_pair = [product(_split(left), _split(right)) for left, right in self.pairs]
        return [_carry(pairs, y) for pairs in zip(*by_pair, strict=True)]

    def squares(self, y: Floats) -> Floats:
        """`carry` with every probability squared: what thinning takes from a Poisson variance."""
        return _carry([(a * c, b * d) for (a, b), (c, d) in product(self.pairs, repeat=2)], y)

    @property
    def between(self) -> Pair:
        """The mean effect of each row on each within a column, and of each column within a row."""
        down = reduce(np.add, (left * _mean_diagonal(right) for left, right in self.pairs))
        across = reduce(np.add, (right * _mean_diagonal(left) for left, right in self.pairs))
        return down, across

    def dense(self) -> Floats:
        """The matrix that acts on each lag's `vec(Y)`, of shape `(p, mn, mn)`."""
        return reduce(np.add, (algebra.kronecker(*pair) for pair in self.pairs))

    def own(self) -> Floats:
        """Each cell's effect on itself, of shape `(p, m, n)`."""
        products = (_diagonal(a)[..., None] * _diagonal(b)[:, None] for a, b in self.pairs)
        return reduce(np.add, products)

    def spectral_radius(self) -> float:
        """That of the companion matrix. Below 1, the process is stationary (Proposition 1)."""
        shape = len(self.A), self.A.shape[1], self.B.shape[1]
        if np.prod(shape) <= algebra.DENSE_SIZE:
            return algebra.dense_radius(algebra.companion(self.dense()))
        return algebra.iterated_radius(self.carry, shape)

    def why_invalid(self, Lambda: Floats) -> str | None:
        """Why these do not define a thinning model, or None if they do."""
        for name, array in (("A", self.A), ("B", self.B), ("Lambda", Lambda)):
            if (array < 0).any():
                return f"{first_entry(name, array, array < 0)}, and no entry may be negative"
        return self.why_not_probabilities()


class Product(Carryover):
    """MAT-INAR's `Σ A[l] Y[t-1-l] B[l]'`."""

    @property
    def pairs(self) -> list[Pair]:
        return [(self.A, self.B)]

    def normalised(self) -> Self:
        return type(self)(*algebra.normalise(self.A, self.B))

    def weighted(self, lags: list[int], weights: Floats) -> Self:
        return type(self)(self.A[lags], self.B[lags] * weights)

    def spectral_radius(self) -> float:
        """From the eigenvalues of `A` and `B`, where that saves work."""
        A, B, order = self.A, self.B, len(self.A)
        if order == 1:
            return algebra.dense_radius(A[0]) * algebra.dense_radius(B[0])
        weights = B.sum(axis=(1, 2), keepdims=True) / (B[0].sum() or 1)
        is_tied = np.allclose(A, A[0], 1e-12, 0) and np.allclose(B, weights * B[0], 1e-12, 0)
        if not is_tied or order * A.shape[1] * B.shape[1] <= algebra.DENSE_SIZE:
            return super().spectral_radius()
        # Lags that differ only in weight give one scalar autoregression per eigenvalue.
        values = np.outer(np.linalg.eigvals(A[0]), np.linalg.eigvals(B[0])).ravel()
        blocks = np.tile(np.eye(order, k=-1, dtype=complex), (len(values), 1, 1))
        blocks[:, 0] = np.outer(values, weights)
        return float(np.abs(np.linalg.eigvals(blocks)).max())

    def why_not_probabilities(self) -> str | None:
        largest = self.A.max(axis=(1, 2)) * self.B.max(axis=(1, 2))
        if largest.max() <= 1 + _ROUNDING:
            return None
        lag = int(largest.argmax())
        return (
            f"the largest entries of A[{lag}] and B[{lag}] multiply to {largest[lag]:.6g}, "
            "but that product is a probability and cannot exceed 1"
        )


class Additive(Carryover):
    """`Σ (A[l] Y[t-1-l] + Y[t-1-l] B[l]')`, in which rows and columns act separately.

    A cell's effect on itself is `A[i, i] + B[j, j]`, so a constant can move between the diagonals.
    By convention the smallest diagonal entry of `B` is 0.
    """

    @property
    def pairs(self) -> list[Pair]:
        return [(self.A, identities(self.B)), (identities(self.A), self.B)]

    def normalised(self) -> Self:
        shift = _diagonal(self.B).min(axis=1)[:, None, None]
        return type(self)(self.A + shift * identities(self.A), self.B - shift * identities(self.B))

    def weighted(self, lags: list[int], weights: Floats) -> Self:
        return type(self)(self.A[lags] * weights, self.B[lags] * weights)

    def why_not_probabilities(self) -> str | None:
        largest = max(self.A.max(), self.B.max(), self.own().max())
        if largest <= 1 + _ROUNDING:
            return None
        return (
            f"an entry of A or B, or the sum of a diagonal entry of each, is {largest:.6g}, "
            "but it is a probability and cannot exceed 1"
        )


def _carry(pairs: Iterable[Pair], y: Floats) -> Floats:
    return reduce(np.add, (algebra.carried_over(*pair, y) for pair in pairs))


def identities(like: Floats) -> Floats:
    return np.tile(np.eye(like.shape[-1]), (len(like), 1, 1))


def _diagonal(matrices: Floats) -> Floats:
    return matrices.diagonal(axis1=1, axis2=2)


def _mean_diagonal(matrices: Floats) -> Floats:
    return np.asarray(_diagonal(matrices).mean(axis=1)[:, None, None])


def _split(matrices: Floats) -> Pair:
    """The diagonal, and the rest."""
    diagonal = matrices * identities(matrices)
    return diagonal, matrices - diagonal
