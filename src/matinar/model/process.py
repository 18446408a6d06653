"""The MAT-INAR(p) process, and its additive relative."""

from functools import cached_property
from typing import ClassVar, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matinar.data.series import MAX_COUNT
from matinar.errors import InputError
from matinar.model import moments, sampler
from matinar.model.carryover import Additive, Carryover, Product
from matinar.model.innovations import Innovations, Poisson
from matinar.model.thinning import require_probabilities
from matinar.support.arrays import Floats, Ints, Seed, finite_array, generator, whole_number

Thinning = Literal["kronecker", "sequential"]

_MAX_SIMULATED_VALUES = 500_000_000


class Process:
    """A stationary process with conditional mean `Lambda + Σ A[l] @ Y[t-1-l] @ B[l].T`.

    Parameters
    ----------
    A, B
        Non-negative, of shapes `(p, m, m)` and `(p, n, n)`; 2-D arrays mean order 1. Any
        scaling is accepted for which the entries of `B[l] ⊗ A[l]` are at most 1.
    Lambda
        The non-negative innovation mean, of shape `(m, n)`.
    innovations
        `Poisson()` (the default), `NegativeBinomial(dispersion)` or `CommonShock(shock)`.
    thinning
        "kronecker" thins `vec(Y)` once by `B ⊗ A`, as in the paper's equation (4).
        "sequential" thins by `A` and then by `B`, as in (3), and needs both within [0, 1].
        The two share their means but not their covariances.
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
        if thinning not in get_args(Thinning):
            raise InputError(f"thinning must be 'kronecker' or 'sequential', not {thinning!r}.")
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
        """The stationary mean, of shape `(m, n)`."""
        return moments.stationary_mean(self._carryover, self.Lambda)

    def autocovariance(self, lag: int = 0, *, by: moments.Arrangement = "columns") -> Floats:
        """The exact `Cov(vec Y[t + lag], vec Y[t])`, of shape `(mn, mn)`.

        `by="rows"` stacks rows instead of columns, and `by="kronecker"` gives the paper's
        `E[(Y[t + lag] - mean) ⊗ (Y[t] - mean)']`.
        """
        whole_number(abs(lag), "The size of lag", minimum=0)
        errors = self.innovations.covariance(self.Lambda) + moments.thinning_covariance(
            self._carryover, self.mean, sequential=self.thinning == "sequential"
        )
        stacked = moments.autocovariance(self._carryover.dense(), errors, lag)
        return moments.arrange(stacked, self.shape, by)

    def simulate(self, length: int, seed: Seed = None, *, burn_in: int | None = None) -> Ints:
        """Draw an integer series of shape `(length, m, n)`.

        The process starts from zeros, and its first `burn_in` periods are dropped. By default
        that is enough for the start to be forgotten.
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
    def _lookup(self) -> tuple[Floats, NDArray[np.uint8]]:
        products = [np.einsum("lik,ljc->kclij", *pair) for pair in self._carryover.pairs]
        chances = np.sum(products, axis=0).reshape(self.Lambda.size, -1)
        chances = np.ascontiguousarray(np.minimum(chances, 1))
        return chances, sampler.lookup_table(chances, float(self.mean.max()))


class AdditiveProcess(Process):
    """A stationary process with conditional mean `Lambda + Σ (A[l] @ Y + Y @ B[l].T)`.

    `Y` stands for `Y[t-1-l]`. Each past count is thinned once for each cell of its row and column.

    Parameters
    ----------
    A, B
        Probabilities, of shapes `(p, m, m)` and `(p, n, n)`; 2-D arrays mean order 1. A cell's
        effect on itself is `A[i, i] + B[j, j]`, which must be at most 1 too.
    Lambda, innovations
        As for `Process`.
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
