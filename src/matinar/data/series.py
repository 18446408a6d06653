"""A labelled series of count matrices."""

import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from matinar.data.tidy import long_frame
from matinar.data.timeline import Timeline
from matinar.errors import DataWarning, InputError, NoTimeColumnError
from matinar.support.arrays import MAX_COUNT, Bools, Floats, require_one_of
from matinar.support.shown import Shown
from matinar.support.text import counted

if TYPE_CHECKING:
    import pandas as pd

# Bounds further apart than this say too little to be used.
WIDEST_BOUNDS = 200
# The one row, or the one column, of a series whose table has no labels for it.
NO_LABEL = "all"


class CountSeries(Shown):
    """A table of counts for each period, with its labels.

    `read_counts` makes one from a file or a data frame, so you seldom need to build one. Every
    function that takes a series also takes a plain array or a data frame.

    The counts have the shape `(T, m, n)`, for `T` periods, `m` rows and `n` columns.
    `numpy.asarray(y)` gives that array, `len(y)` the number of periods, and a slice such as
    `y[:-12]` a series of fewer periods.

    Parameters
    ----------
    values : array of shape (T, m, n)
        Whole numbers from 0 up, with NaN for a count that is missing.
    time : Timeline, optional
        The periods, such as another series' `time`. By default they are numbered from 1.
    rows, columns : sequence of str, optional
        Distinct labels. By default "row 1", "row 2", ... and "column 1", "column 2", ...
    missing : bool, default False
        Keep the counts as floats even if none is missing.
    bounds : array of shape (2, T, m, n), optional
        The least and the most that each missing count may be, such as 0 and 4 for a count that
        was published as "<5". Give NaN where there are no bounds. Bounds more than 200 apart
        are ignored.

    Attributes
    ----------
    values : array of shape (T, m, n)
        The counts, which cannot be changed. They are floats if any is missing, else integers.
    time : Timeline
        The labels of the periods.
    rows, columns : tuple of str
        The labels of the rows and of the columns.

    Raises
    ------
    InputError
        If a value is not a count, or the labels do not fit the shape.

    Examples
    --------
    Three periods of a table with one row and two columns:

    >>> counts = [[[4, 0]], [[6, 1]], [[5, 2]]]
    >>> y = matinar.CountSeries(counts, rows=["Theft"], columns=["North", "South"])
    >>> y
    <CountSeries: 1 x 2, 3 periods, 1 to 3>
    >>> y[-1:].to_frame()
       time    row column  count
    0     3  Theft  North      5
    1     3  Theft  South      2
    """

    def __init__(
        self,
        values: ArrayLike,
        time: Timeline | None = None,
        rows: Sequence[str] | None = None,
        columns: Sequence[str] | None = None,
        *,
        missing: bool = False,
        bounds: ArrayLike | None = None,
    ) -> None:
        array = _three_dimensional(values)
        length, m, n = array.shape
        self.time = Timeline("index", 1, length) if time is None else time
        if not isinstance(self.time, Timeline) or len(self.time) != length:
            raise InputError(
                f"time must be a matinar.Timeline of {counted(length, 'period')}, such as another "
                "series' time. To give counts their dates, put both in a DataFrame and pass it "
                "to read_counts."
            )
        self.rows = _labels(rows, m, "row")
        self.columns = _labels(columns, n, "column")
        unknown = np.isnan(array) if array.dtype.kind == "f" else np.zeros(array.shape, bool)
        self._require_counts(array, unknown)
        self.has_gaps = bool(unknown.any())
        kind = np.float64 if missing or self.has_gaps else np.int64
        self.values: NDArray[Any] = array.astype(kind, order="C")
        self.bounds = None if bounds is None else _checked_bounds(bounds, unknown)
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
            raise TypeError(
                "A CountSeries takes only a slice of periods, such as y[:-12]. To pick single "
                "periods, rows or columns, index its array: y.values[period, row, column]."
            )
        return CountSeries(
            self.values[periods],
            self.time[periods],
            self.rows,
            self.columns,
            missing=self.values.dtype.kind == "f",
            bounds=None if self.bounds is None else self.bounds[:, periods],
        )

    def __repr__(self) -> str:
        length, m, n = self.shape
        span = f"{counted(length, 'period')}, {self.time[0]} to {self.time[-1]}"
        return f"<CountSeries: {m} x {n}, {span}>"

    def to_frame(self) -> "pd.DataFrame":
        """The counts as a data frame, with a line for each period and cell.

        Returns
        -------
        pandas.DataFrame
            The columns are `time`, `row`, `column` and `count`. `time` is the moment at which
            the period starts, or its number if the periods have no dates.
        """
        return long_frame(self.time, self.rows, self.columns, {"count": self.values})

    def totals(self, by: Literal["row", "column", "all"] = "all") -> "CountSeries":
        """Each row's total, each column's, or the grand total, of the cells that have counts."""
        axes, rows, columns = totals_layout(by, self.rows, self.columns)
        values = np.where(self.informed.any(axis=0), self.values, 0).sum(axes, keepdims=True)
        has_counts = self.informed.any(axis=(0, *axes), keepdims=True)
        return CountSeries(np.where(has_counts, values, np.nan), self.time, rows, columns)

    def cell_name(self, row: int, column: int) -> str:
        return name_cell(self.rows, self.columns, row, column)

    @property
    def informed(self) -> Bools:
        """Where a count is known, or at least its bounds are."""
        known = ~np.isnan(self.values)
        return np.asarray(known if self.bounds is None else known | ~np.isnan(self.bounds[0]))

    def first_of(self, mask: Bools) -> str:
        """Name the first count that a mask of the series' shape marks."""
        t, i, j = (int(k) for k in np.argwhere(mask)[0])
        return f"{self.cell_name(i, j)} in {self.time[t]}"

    def _require_counts(self, array: NDArray[Any], unknown: Bools) -> None:
        bad = ~((array >= 0) & (array <= MAX_COUNT))
        if array.dtype.kind == "f":
            bad |= array != np.floor(array)
        if (bad := bad & ~unknown).any():
            t, i, j = (int(k) for k in np.argwhere(bad)[0])
            raise InputError(
                f"The count for {self.cell_name(i, j)} in period {self.time[t]} (index "
                f"[{t}, {i}, {j}]) is {array[t, i, j]}. Counts must be whole numbers from 0 to "
                f"{MAX_COUNT:.0e}, or NaN if they are missing."
            )


def totals_layout(
    by: str, rows: tuple[str, ...], columns: tuple[str, ...]
) -> tuple[tuple[int, ...], tuple[str, ...], tuple[str, ...]]:
    """The axes to add up, and the labels that remain."""
    require_one_of(by, "by", ("row", "column", "all"))
    axes = {"row": (-1,), "column": (-2,), "all": (-2, -1)}[by]
    return axes, rows if by == "row" else ("Total",), columns if by == "column" else ("Total",)


def subtable(series: CountSeries, rows: Iterable[int], columns: Iterable[int]) -> CountSeries:
    """The counts of the rows and the columns at these places, without any bounds."""
    down, across = list(rows), list(columns)
    labels = [series.rows[i] for i in down], [series.columns[j] for j in across]
    return CountSeries(series.values[:, down][:, :, across], series.time, *labels)


def library_of(source: object) -> str | None:
    """The library whose table this is, found without importing any."""
    modules = (kind.__module__.partition(".")[0] for kind in type(source).__mro__)
    return next((name for name in modules if name in ("pandas", "polars", "xarray")), None)


def as_series(y: CountSeries | ArrayLike) -> CountSeries:
    """Pass a labelled series through, read a frame, and give an array default labels."""
    if isinstance(y, CountSeries):
        return y
    if library_of(y) is None:
        return CountSeries(y)
    from matinar.reader.read import read_counts

    try:
        return read_counts(cast("pd.DataFrame", y))
    except NoTimeColumnError:
        if np.ndim(y) != 3:
            raise
    warnings.warn(
        "No dimension is named as time, so the first was taken to hold the periods. If another "
        "one holds them, rename it to 'time'.",
        DataWarning,
        stacklevel=3,
    )
    return CountSeries(y)


def _checked_bounds(given: ArrayLike, unknown: Bools) -> Floats | None:
    """NaN wherever a count is known, or its bounds are of no use; None if that is everywhere."""
    bounds = np.asarray(given, float)
    has_shape = bounds.shape == (2, *unknown.shape)
    if not has_shape or (bounds[0] < 0).any() or (bounds[1] < bounds[0]).any():
        raise InputError(
            f"bounds must have the shape {(2, *unknown.shape)}: first the least that each count "
            "may be, then the most. None may be negative, and the least cannot exceed the most."
        )
    useful = unknown & (bounds[1] - bounds[0] <= WIDEST_BOUNDS)
    return np.where(useful, bounds, np.nan) if useful.any() else None


def _three_dimensional(values: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(values):
        raise InputError(
            "A masked array must have none missing. If its masked counts are unknown, pass "
            "y.astype(float).filled(np.nan)."
        )
    try:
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
            "For one count in each period, pass y.reshape(-1, 1, 1)."
        )
    return array


def _labels(labels: Sequence[str] | None, size: int, kind: str) -> tuple[str, ...]:
    if labels is None:
        return tuple(f"{kind} {i + 1}" for i in range(size))
    names = tuple(str(name) for name in labels)
    if len(names) != size:
        raise InputError(
            f"The counts have {counted(size, kind)}, but {counted(len(names), 'label')} for them. "
            f"Give one label for each {kind}."
        )
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise InputError(
            f"The {kind} label {name!r} is given {times} times. Give each {kind} its own label."
        )
    return names


def name_cell(rows: Sequence[str], columns: Sequence[str], row: int, column: int) -> str:
    """Such as "Theft / North", without a label that only stands in for a missing one."""
    places = (rows, row), (columns, column)
    parts = [labels[k] for labels, k in places if len(labels) > 1 or labels[0] != NO_LABEL]
    return " / ".join(parts) if parts else "the series"
