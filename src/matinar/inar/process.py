"""The MAT-INAR(p) process of equations (3) and (4), and its additive relative."""

from functools import cached_property
from typing import ClassVar, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from matinar.errors import InputError
from matinar.inar import moments, sampler
from matinar.inar.carryover import Additive, Carryover, Product
from matinar.inar.innovations import Innovations, Poisson
from matinar.inar.thinning import require_probabilities
from matinar.support.arrays import (
    MAX_COUNT,
    Floats,
    Ints,
    Seed,
    finite_array,
    generator,
    require_one_of,
    whole_number,
)

Thinning = Literal["kronecker", "sequential"]

_MAX_SIMULATED_VALUES = 500_000_000


class Process:
    """A MAT-INAR model with parameters that you give, to simulate or to study.

    The expected table in period `t` is `Lambda + sum(A[l] @ Y[t-1-l] @ B[l].T)`, summed over the
    `p` lags `l`. The table has `m` rows and `n` columns.

    Parameters
    ----------
    A : array of shape (p, m, m), or (m, m) for one lag
        `A[l, i, k]` passes events from row `k` to row `i`.
    B : array of shape (p, n, n), or (n, n) for one lag
        `B[l, j, c]` passes events from column `c` to column `j`. You may scale `A` and `B` as you
        like, so long as no entry of `A[l]` times one of `B[l]` exceeds 1.
    Lambda : array of shape (m, n)
        The mean number of new events in each cell.
    innovations : Poisson, NegativeBinomial or CommonShock, optional
        The distribution of the new events. The default is `Poisson()`.
    thinning : "kronecker" or "sequential"
        How events carry over. "kronecker" takes one random step, with the probability
        `A[l, i, k] * B[l, j, c]`, as in the paper's equation (4). "sequential" takes a step between
        rows and then one between columns, as in its equation (3), and needs every entry of `A` and
        `B` to be at most 1. The two have the same means but different covariances.

    Attributes
    ----------
    mean : array of shape (m, n)
        The long-run mean of each cell.
    spectral_radius : float
        The factor by which the effect of an event shrinks each period, in the long run.

    Raises
    ------
    InputError
        If a parameter is negative, a probability exceeds 1, or the spectral radius is not below 1.

    Examples
    --------
    >>> A = [[0.5, 0.0], [0.2, 0.4]]
    >>> B = [[0.8, 0.1], [0.3, 0.6]]
    >>> process = matinar.Process(A, B, Lambda=[[6, 4], [3, 2]])
    >>> process.mean.round(1)
    array([[10.7,  8. ],
           [ 7.5,  5.9]])
    >>> process.simulate(100, seed=1).shape
    (100, 2, 2)
    """

    _form: ClassVar[type[Carryover]] = Product

    def __init__(
        self,
        A: ArrayLike,
        B: ArrayLike,
        Lambda: ArrayLike,
        *,
        innovations: Innovations | None = None,
        thinning: Thinning = "kronecker",
    ) -> None:
        self.A, self.B, self.Lambda = coefficient_arrays(A, B, Lambda)
        self._carryover = self._form(self.A, self.B)
        self.innovations = Poisson() if innovations is None else innovations
        self.thinning = thinning
        require_one_of(thinning, "thinning", get_args(Thinning))
        if not isinstance(self.innovations, Innovations):
            raise InputError(
                "innovations must be Poisson(), NegativeBinomial(dispersion) or "
                f"CommonShock(shock), not {innovations!r}."
            )
        if reason := self._carryover.why_invalid(self.Lambda):
            raise InputError(f"A, B and Lambda are not a valid count model: {reason}.")
        if thinning == "sequential":
            require_probabilities(self.A, "A", "Sequential thinning")
            require_probabilities(self.B, "B", "Sequential thinning")
        self.innovations.check(self.Lambda)
        self.spectral_radius = self._carryover.spectral_radius()
        if self.spectral_radius > 1 - 1e-12:
            raise InputError(
                "The process is not stationary: the effect of an event would never die out. Its "
                f"spectral radius is {self.spectral_radius:.6g}, and must be below 1. Make the "
                "entries of A or B smaller."
            )

    def __repr__(self) -> str:
        m, n = self.shape
        facts = f"{m} x {n}, order {self.order}, radius {self.spectral_radius:.3f}"
        return f"<{type(self).__name__}: {facts}>"

    @property
    def order(self) -> int:
        return len(self.A)

    @property
    def shape(self) -> tuple[int, int]:
        return self.A.shape[1], self.B.shape[1]

    @cached_property
    def mean(self) -> Floats:
        return moments.stationary_mean(self._carryover, self.Lambda)

    def autocovariance(self, lag: int = 0, *, by: moments.Arrangement = "columns") -> Floats:
        """Compute the exact covariance of each cell with each cell some periods earlier.

        Parameters
        ----------
        lag : int
            The number of periods between the two. It may be 0 or negative.
        by : "columns", "rows" or "kronecker"
            How the cells are arranged, as for `cross_acf`.

        Returns
        -------
        array of shape (m * n, m * n)
            By columns or rows, entry `[a, b]` is the covariance of cell `a` with cell `b`, `lag`
            periods earlier.
        """
        whole_number(abs(lag), "The size of lag", minimum=0)
        errors = self.innovations.covariance(self.Lambda) + moments.thinning_covariance(
            self._carryover, self.mean, sequential=self.thinning == "sequential"
        )
        stacked = moments.autocovariance(self._carryover.dense(), errors, lag)
        return moments.arrange(stacked, self.shape, by)

    def simulate(self, length: int, seed: Seed = None, *, burn_in: int | None = None) -> Ints:
        """Draw a random series of counts.

        Parameters
        ----------
        length : int
            The number of periods.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same draws. By default they differ each time.
        burn_in : int, optional
            The process starts from zeros, so this many periods are simulated first and thrown away.
            The default is enough for the start to be forgotten. With 0, the start is kept.

        Returns
        -------
        array of int, of shape (length, m, n)
            The counts.
        """
        length = whole_number(length, "length")
        if self.mean.max() > MAX_COUNT / 1000:
            raise InputError(
                "The counts are too large to simulate: one cell has a mean of "
                f"{self.mean.max():.3g}. Make Lambda, A or B smaller."
            )
        skip = self._burn_in() if burn_in is None else whole_number(burn_in, "burn_in", 0)
        if (skip + length) * self.Lambda.size > _MAX_SIMULATED_VALUES:
            raise InputError(
                f"The simulation would exceed the limit of {_MAX_SIMULATED_VALUES:,} counts. Ask "
                f"for a shorter length (it is {length:,}), or a shorter burn-in (it is {skip:,}). "
                "The burn-in is the periods that are simulated first and thrown away."
            )
        rng = generator(seed)
        y = self.innovations.sample(self.Lambda, skip + length, rng)
        if self.thinning == "sequential":
            sampler.propagate_sequential(y, self.A, self.B, rng)
        else:
            flat = np.concatenate([y.ravel(), np.zeros(self.order * self.Lambda.size, np.int64)])
            sampler.propagate_kronecker(flat, *self._lookup, rng)
            y = flat[: y.size].reshape(y.shape)
        return y[skip:]

    def _burn_in(self) -> int:
        decay = -np.log(max(self.spectral_radius, 0.5))
        # A nilpotent chain has radius 0, yet takes up to one step per lagged cell to fill.
        return int(np.log(1e8 * (1 + self.mean.max())) / decay) + self.order * sum(self.shape)

    @cached_property
    def _lookup(self) -> tuple[Floats, sampler.Table]:
        products = [np.einsum("lik,ljc->kclij", *pair) for pair in self._carryover.pairs]
        chances = np.sum(products, axis=0).reshape(self.Lambda.size, -1)
        chances = np.ascontiguousarray(np.minimum(chances, 1))
        return chances, sampler.lookup_table(chances, float(self.mean.max()))


class AdditiveProcess(Process):
    """An additive model with parameters that you give, to simulate or to study.

    The expected table in period `t` is `Lambda + sum(A[l] @ Y[t-1-l] + Y[t-1-l] @ B[l].T)`, summed
    over the `p` lags `l`. It has the attributes and methods of a `Process`.

    Parameters
    ----------
    A : array of shape (p, m, m), or (m, m) for one lag
        `A[l, i, k]` is the probability that an event in row `k` leads to one in row `i` of the same
        column.
    B : array of shape (p, n, n), or (n, n) for one lag
        `B[l, j, c]` is the same from column `c` to column `j` in the same row. A cell's effect on
        itself is `A[l, i, i] + B[l, j, j]`, which must be at most 1 too.
    Lambda, innovations : array and distribution
        The mean and the distribution of the new events, as for `Process`.
    """

    _form = Additive

    def __init__(
        self,
        A: ArrayLike,
        B: ArrayLike,
        Lambda: ArrayLike,
        *,
        innovations: Innovations | None = None,
    ) -> None:
        super().__init__(A, B, Lambda, innovations=innovations)


def coefficient_arrays(
    A: ArrayLike, B: ArrayLike, Lambda: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """Read-only copies of shapes `(p, m, m)`, `(p, n, n)` and `(m, n)`."""
    left, right = _lagged_squares(A, "A"), _lagged_squares(B, "B")
    if len(left) != len(right):
        raise InputError(
            "A and B must each hold one matrix for every lag (period looked back), but A holds "
            f"{len(left)} and B holds {len(right)}."
        )
    level = finite_array(Lambda, "Lambda")
    shape = left.shape[1], right.shape[1]
    if level.shape != shape:
        raise InputError(f"Lambda must have the shape {shape} to match A and B, not {level.shape}.")
    for array in (left, right, level):
        array.flags.writeable = False
    return left, right, level


def _lagged_squares(values: ArrayLike, name: str) -> Floats:
    array = finite_array(values, name)
    if array.ndim not in (2, 3) or array.shape[-1] != array.shape[-2] or array.size == 0:
        raise InputError(
            f"{name} must be a square matrix, or one for each lag, not of shape {array.shape}."
        )
    return array.reshape(-1, *array.shape[-2:])
