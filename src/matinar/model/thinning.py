"""The matricial thinning operators of equation (1)."""

import numpy as np
from numpy.typing import ArrayLike

from matinar.errors import InputError
from matinar.support.arrays import Floats, Ints, Seed, finite_array, first_entry, generator


def thin_left(A: ArrayLike, Y: ArrayLike, seed: Seed = None) -> Ints:
    """`A ∘L Y`: entry `(i, j)` sums independent Binomial(`Y[k, j]`, `A[i, k]`) over `k`.

    Its mean is `A @ Y`. `Y` may be a stack of matrices.
    """
    counts = _counts(Y)
    chances = _probabilities(A, "A", counts.shape[-2])
    draws = generator(seed).binomial(counts[..., None, :, :], chances[:, :, None])
    return np.asarray(draws.sum(axis=-2))


def thin_right(Y: ArrayLike, B: ArrayLike, seed: Seed = None) -> Ints:
    """`Y ∘R B`: entry `(i, j)` sums independent Binomial(`Y[i, k]`, `B[k, j]`) over `k`.

    Its mean is `Y @ B`, so the model applies it to `B.T`. `Y` may be a stack of matrices.
    """
    counts = _counts(Y)
    chances = _probabilities(B, "B", counts.shape[-1])
    return thin_left(chances.T, counts.swapaxes(-1, -2), seed).swapaxes(-1, -2)


def require_probabilities(matrix: Floats, name: str, context: str = "Thinning") -> None:
    outside = (matrix < 0) | (matrix > 1)
    if outside.any():
        raise InputError(
            f"{context} needs every entry of {name} within [0, 1], "
            f"but {first_entry(name, matrix, outside)}."
        )


def _probabilities(values: ArrayLike, name: str, size: int) -> Floats:
    matrix = finite_array(values, name)
    if matrix.shape != (size, size):
        raise InputError(
            f"{name} must have the shape {(size, size)} to match Y, not {matrix.shape}."
        )
    require_probabilities(matrix, name)
    return matrix


def _counts(values: ArrayLike) -> Ints:
    counts = finite_array(values, "Y")
    if counts.ndim < 2:
        raise InputError(f"Y must be a matrix, not of shape {counts.shape}.")
    bad = (counts < 0) | (counts != np.floor(counts))
    if bad.any():
        raise InputError(
            f"{first_entry('Y', counts, bad)}, but Y must hold whole numbers of at least 0."
        )
    return counts.astype(np.int64)
