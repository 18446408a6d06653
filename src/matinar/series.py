"""A labelled series of count matrices."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from matinar.arrays import Ints
from matinar.errors import InputError
from matinar.timeline import Timeline

# Past 2**53 a float no longer holds every whole number.
MAX_COUNT = 10**15


class CountSeries:
    """Counts by period, row and column. `numpy.asarray(series)` has the shape `(T, m, n)`.

    Parameters
    ----------
    values
        Non-negative whole numbers of shape `(T, m, n)`.
    time
        The periods, such as another series' `time`. By default they are numbered from 1.
    rows, columns
        Distinct labels. By default "row 1", "row 2", ... and "column 1", "column 2", ...
    """

    def __init__(
        self,
        values: ArrayLike,
        time: Timeline | None = None,
        rows: Sequence[str] | None = None,
        columns: Sequence[str] | None = None,
    ) -> None:
        array = _three_dimensional(values)
        length, m, n = array.shape
        self.time = Timeline("index", 1, length) if time is None else time
        if not isinstance(self.time, Timeline) or len(self.time) != length:
            raise InputError(
                f"time must be a timeline of {length} periods. To date a series, pass a "
                "DataFrame with a time column to read_counts."
            )
        self.rows = _labels(rows, m, "row")
        self.columns = _labels(columns, n, "column")
        self._require_counts(array)
        self.values: Ints = array.astype(np.int64, order="C")
        self.values.flags.writeable = False

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.time), len(self.rows), len(self.columns)

    def __len__(self) -> int:
        return len(self.time)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __getitem__(self, periods: slice) -> "CountSeries":
        """The periods in a slice, such as `series[:-12]`."""
        if not isinstance(periods, slice):
            raise TypeError("A CountSeries takes a slice of periods; index `.values` for more.")
        return CountSeries(self.values[periods], self.time[periods], self.rows, self.columns)

    def __repr__(self) -> str:
        length, m, n = self.shape
        return f"<CountSeries: {m} x {n}, {length} periods, {self.time[0]} to {self.time[-1]}>"

    def cell_name(self, row: int, column: int) -> str:
        return f"{self.rows[row]} / {self.columns[column]}"

    def _require_counts(self, array: NDArray[Any]) -> None:
        bad = ~((array >= 0) & (array <= MAX_COUNT))
        if array.dtype.kind == "f":
            bad |= array != np.floor(array)
        if bad.any():
            t, i, j = (int(k) for k in np.argwhere(bad)[0])
            raise InputError(
                f"The count for {self.cell_name(i, j)} in period {self.time[t]} (index "
                f"[{t}, {i}, {j}]) is {array[t, i, j]}. Counts must be whole numbers from 0 to "
                f"{MAX_COUNT:.0e}, with none missing."
            )


def as_series(y: CountSeries | ArrayLike) -> CountSeries:
    """Check an array and give it default labels; pass a labelled series through."""
    return y if isinstance(y, CountSeries) else CountSeries(y)


def _three_dimensional(values: ArrayLike) -> NDArray[Any]:
    try:
        if np.ma.isMaskedArray(values):
            values = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
        array = np.asarray(values)
        if array.dtype.kind not in "iuf":
            array = array.astype(np.float64)
    except (TypeError, ValueError):
        raise InputError(
            "The counts must be numbers of shape (periods, rows, columns). "
            "Pass a file or a DataFrame through read_counts first."
        ) from None
    if array.ndim != 3 or array.size == 0:
        raise InputError(
            f"The counts must have the shape (periods, rows, columns), not {array.shape}. "
            "A single series is y.reshape(-1, 1, 1)."
        )
    return array


def _labels(labels: Sequence[str] | None, size: int, kind: str) -> tuple[str, ...]:
    if labels is None:
        return tuple(f"{kind} {i + 1}" for i in range(size))
    names = tuple(str(name) for name in labels)
    if len(names) != size:
        raise InputError(f"The counts have {size} {kind}s, but {len(names)} labels were given.")
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(f"The {kind} label {name!r} is given {times} times.")
    return names
