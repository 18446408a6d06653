"""Distributions of the new counts that arrive each period, given their mean `Lambda`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from matinar.errors import InputError
from matinar.inar.algebra import vec
from matinar.inar.sampler import independent_counts
from matinar.support.arrays import Floats, Ints, finite_array, first_entry


class Innovations:
    """A family of distributions on count matrices, indexed by the mean.

    By default the cells are independent, and each has a variance of `dispersion` times its mean.
    """

    dispersion: Floats = np.array(1.0)

    def check(self, mean: Floats) -> None:
        """Raise `InputError` if no member of the family has this mean."""
        if self.dispersion.shape not in ((), mean.shape):
            raise InputError(
                f"dispersion must be one number or have Lambda's shape {mean.shape}, "
                f"not {self.dispersion.shape}."
            )

    def sample(self, mean: Floats, length: int, rng: np.random.Generator) -> Ints:
        """Independent draws, of shape `(length, m, n)`."""
        return independent_counts(mean.copy(), np.full(mean.shape, self.dispersion), length, rng)

    def covariance(self, mean: Floats) -> Floats:
        """The covariance of `vec` of one draw."""
        return np.diag(vec(mean * self.dispersion))


@dataclass(frozen=True)
class Poisson(Innovations):
    """New events for a `Process` that are Poisson counts, independent from cell to cell.

    Their variance equals their mean, which is the process's `Lambda`.
    """


class NegativeBinomial(Innovations):
    """New events for a `Process` that vary more than Poisson counts do, independently in each cell.

    Parameters
    ----------
    dispersion : float or array of shape (m, n)
        The variance divided by the mean, for all cells or for each. It must be at least 1, which
        gives Poisson counts.
    """

    def __init__(self, dispersion: ArrayLike = 2.0) -> None:
        self.dispersion = finite_array(dispersion, "dispersion")
        if (self.dispersion < 1).any():
            entry = first_entry("dispersion", self.dispersion, self.dispersion < 1)
            raise InputError(
                f"{entry}, but it must be at least 1. It is the variance divided by the mean, and "
                "a negative binomial's variance is never below its mean."
            )

    def __repr__(self) -> str:
        return f"NegativeBinomial(dispersion={self.dispersion.tolist()})"


@dataclass(frozen=True)
class CommonShock(Innovations):
    """New events for a `Process` that rise and fall together in all cells.

    In each period, one shared Poisson count is added to every cell's own Poisson count. The two
    together have the mean `Lambda`.

    Parameters
    ----------
    shock : float
        The mean of the shared count, which is also the covariance of any two cells' new events. It
        must lie between 0 and the smallest entry of `Lambda`.
    """

    shock: float

    def check(self, mean: Floats) -> None:
        if not 0 <= self.shock <= mean.min():
            raise InputError(
                f"The common shock is {self.shock}, but it is part of every cell's mean and must "
                f"lie between 0 and the smallest entry of Lambda, {mean.min():.6g}."
            )

    def sample(self, mean: Floats, length: int, rng: np.random.Generator) -> Ints:
        separate = super().sample(mean - self.shock, length, rng)
        return separate + rng.poisson(self.shock, (length, 1, 1))

    def covariance(self, mean: Floats) -> Floats:
        return super().covariance(mean - self.shock) + self.shock
