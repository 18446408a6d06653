"""Array types, and checks on the values that callers pass."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from matinar.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Seed = int | np.random.Generator | None

# Past 2**53 a float no longer holds every whole number.
MAX_COUNT = 10**15


def whole_number(value: object, name: str, minimum: int = 1) -> int:
    """Return `value` as an int, or say why it cannot serve as `name`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}.")
    return int(value)


def require_one_of(value: object, name: str, choices: Sequence[str]) -> None:
    if value not in choices:
        *others, last = map(repr, choices)
        raise InputError(f"{name} must be {', '.join(others)} or {last}, not {value!r}.")


def finite_array(values: ArrayLike, name: str, *, gaps: bool = False) -> Floats:
    """Copy `values` to a float array with no infinite entry, and without `gaps` no missing one."""
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a rectangular array of numbers: {error}") from None
    if (bad := np.isinf(array) if gaps else ~np.isfinite(array)).any():
        raise InputError(
            f"{first_entry(name, array, bad)}, but it must be finite: neither missing nor infinite."
        )
    return array


def array_of_shape(values: ArrayLike, name: str, shape: tuple[int, ...]) -> Floats:
    array = finite_array(values, name)
    if array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}, not {shape}")
    return array


def first_entry(name: str, array: Floats, mask: Bools) -> str:
    """Describe the first entry of `array` that `mask` marks, such as 'A[0, 1] is -0.2'."""
    index = tuple(int(i) for i in np.argwhere(mask)[0])
    place = f"[{', '.join(map(str, index))}]" if index else ""
    return f"{name}{place} is {array[index]:.6g}"


def as_json(values: Floats) -> Any:
    """Nested lists, with None for what JSON has no number for."""
    return np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist()


def generator(seed: Seed) -> np.random.Generator:
    """The random generator for a seed, which may be one already."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(whole_number(seed, "seed", minimum=0))
