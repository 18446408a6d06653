"""The matricial thinning operators of equations (1) and (2).

They are built on the binomial thinning of Steutel and van Harn (1979).
"""

import numpy as np
from numpy.typing import ArrayLike

from matinar.errors import InputError
from matinar.support.arrays import Floats, Ints, Seed, finite_array, first_entry, generator


def thin_left(A: ArrayLike, Y: ArrayLike, seed: Seed = None) -> Ints:
    """Pass events between rows at random, as the paper's left thinning operator does.

    Each event in row `k` leads to one in row `i` of the same column with probability `A[i, k]`,
    independently for each `i`.

    Parameters
    ----------
    A : array of shape (m, m)
        The probabilities.
    Y : array of shape (m, n)
        The counts. A stack of such tables is thinned table by table.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same draws. By default they differ each time.

    Returns
    -------
    array of int, in the shape of Y
        Random counts with the mean `A @ Y`.

    Examples
    --------
    Here every event of the first row passes to the second, and no other survives:

    >>> matinar.thin_left([[0, 0], [1, 0]], [[5, 3], [2, 8]]).tolist()
    [[0, 0], [5, 3]]
    """
    counts = _counts(Y)
    chances = _probabilities(A, "A", counts.shape[-2])
    draws = generator(seed).binomial(counts[..., None, :, :], chances[:, :, None])
    return np.asarray(draws.sum(axis=-2))


def thin_right(Y: ArrayLike, B: ArrayLike, seed: Seed = None) -> Ints:
    """Pass events between columns at random, as the paper's right thinning operator does.

    Each event in column `k` leads to one in column `j` of the same row with probability `B[k, j]`,
    independently for each `j`. So to thin by a model's `B`, pass its transpose, `B.T`.

    Parameters
    ----------
    Y, seed : array of shape (m, n), and optional seed
        As for `thin_left`.
    B : array of shape (n, n)
        The probabilities.

    Returns
    -------
    array of int, in the shape of Y
        Random counts with the mean `Y @ B`.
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
