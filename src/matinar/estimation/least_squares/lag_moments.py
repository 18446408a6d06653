"""Lagged cross-moments: all that least squares needs from a series."""

from typing import NamedTuple

import numpy as np

from matinar.arrays import Floats
from matinar.jit import compiled

_BLOCK = 2048


class Moments(NamedTuple):
    """Moments of `(y[t], y[t-1], ..., y[t-p])` over so many `periods`, cells in row order."""

    products: Floats  # Sums of products about the means, of size (p + 1) m n squared.
    means: Floats  # Of shape (p + 1, m, n).
    periods: int


class LagMoments:
    """One pass over a series, from which every order up to `max_order` is cut.

    Without an `intercept` the products are taken about zero.
    """

    def __init__(self, y: Floats, max_order: int, intercept: bool = True) -> None:
        self.max_order = max_order
        self._intercept = intercept
        self._shape = y.shape[1:]
        # Shifting first keeps the products accurate when the mean dwarfs the spread.
        self._shift = y[len(y) // 2].ravel() if intercept else np.zeros(y[0].size)
        self._y = np.ascontiguousarray(y.reshape(len(y), -1) - self._shift)
        self._products, self._sums = _accumulate(self._y, max_order, max_order, len(y))

    def window(self, order: int, first: int) -> Moments:
        """The moments over the periods from `first` on, for `order <= first <= max_order`."""
        products, means = _cut(
            self._y, self._products, self._sums, order, first, self.max_order, self._intercept
        )
        return Moments(
            products, (means + self._shift).reshape(-1, *self._shape), len(self._y) - first
        )


@compiled
def _accumulate(y: Floats, order: int, start: int, stop: int) -> tuple[Floats, Floats]:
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
def _cut(
    y: Floats, shared: Floats, shared_sums: Floats, order: int, first: int, stop: int, centre: bool
) -> tuple[Floats, Floats]:
    products, sums = _accumulate(y, order, first, stop)
    count = len(y) - first
    means = np.zeros((order + 1) * y.shape[1])
    if centre:
        for a in range(len(means)):
            means[a] = (sums[a] + shared_sums[a]) / count
    for a in range(len(means)):
        for b in range(len(means)):
            products[a, b] += shared[a, b] - count * means[a] * means[b]
    return products, means.reshape(order + 1, -1)
