"""Read covariates: a line for each period, and a column for each variable."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from matinar.data.covariates import Covariates, numbered_covariates
from matinar.data.series import library_of
from matinar.data.timeline import Timeline, label, opening, ordinal
from matinar.errors import DataWarning, InputError, NoTimeColumnError
from matinar.reader.files.frames import from_polars
from matinar.reader.files.opening import OpenFile
from matinar.reader.options import DateOrder, Notes, Options
from matinar.reader.parsing.column_names import suggests
from matinar.reader.parsing.number_spelling import decimal_mark, looks_numeric, to_number
from matinar.reader.parsing.period_inference import Periods, Place
from matinar.reader.parsing.period_spelling import looks_dated
from matinar.reader.parsing.weeks import CALENDARS
from matinar.reader.parsing.year_spelling import YEARS
from matinar.reader.remedies import announce
from matinar.reader.roles.assignment import is_filler, without_total_lines
from matinar.reader.roles.time_columns import date_rows, find_time
from matinar.reader.sources import Source
from matinar.support.arrays import Ints
from matinar.support.text import quoted


def read_covariates(
    source: Source,
    *,
    time: str | Sequence[str] | None = None,
    date_order: DateOrder | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    weeks: str | None = None,
    year_starts: int | None = None,
) -> Covariates:
    """Read covariates: outside variables, such as rainfall, that may help to predict the counts.

    The table needs a line for each period, and a column of numbers for each variable. A variable
    has one value in a period, which all cells share. Write yes and no as 1 and 0.

    A model matches the lines to the counts by date, so the table may start earlier than the counts
    do. To forecast, it must also hold the periods to be forecast.

    Parameters
    ----------
    source : path, open file or data frame
        Any kind of file or table that `read_counts` takes.
    time : str or list of str, optional
        The column that holds the dates or periods, or several, as in `["year", "month"]`. By
        default the reader finds it.
    date_order, decimal, encoding, sheet, weeks, year_starts : optional
        As for `read_counts`.

    Returns
    -------
    Covariates
        Pass it as `covariates=` to a function such as `fit_pooled`. Its `values` have the shape
        `(periods, variables)`, its `names` are those of the variables, and `time` has the periods.

    Raises
    ------
    InputError
        If a period is skipped or repeated, or a value is blank or is not a number.

    Warns
    -----
    DataWarning
        If a column holds no numbers at all. That column is left out.

    Examples
    --------
    >>> import pandas as pd
    >>> months = ["2024-01", "2024-02", "2024-03"]
    >>> frame = pd.DataFrame({"month": months, "rain": [81.5, 40.2, 55.0], "strike": [0, 1, 0]})
    >>> covariates = matinar.read_covariates(frame)
    >>> covariates.names, list(covariates.time)
    (('rain', 'strike'), ['2024-01', '2024-02', '2024-03'])
    >>> covariates.values
    array([[81.5,  0. ],
           [40.2,  1. ],
           [55. ,  0. ]])
    """
    keywords = locals().copy()  # Every argument but the source is a field of `Options`.
    return covariates_from(keywords.pop("source"), Options(**keywords))


def covariates_from(source: Source, options: Options, like: Timeline | None = None) -> Covariates:
    """`like` has the periods of the counts, which settle what a few lines cannot show."""
    if like is not None and options.weeks is None and like.unit in CALENDARS.values():
        options = replace(options, weeks="iso" if like.unit == "week" else "mmwr")
    notes = Notes()
    grid = replace(OpenFile(source).grid(options, notes), notes=notes)
    times = find_time(grid, options, set())
    grid = without_total_lines(grid, times[0])
    if like is not None and like.unit == "hour":  # As events, a single line keeps its time of day.
        options = replace(options, events=True, every="hour")
    slots, dated, _ = date_rows(grid, times, options)
    grid, slots = grid.keep(dated.kept[slots]), slots[dated.kept[slots]]
    dated = _as_the_counts(dated, like)
    lines, periods = _unbroken_run(dated.numbers[slots], dated.span(), grid.place)
    fields = [c for c in range(len(grid.header)) if c not in times and not is_filler(grid, c)]
    if words := [c for c in fields if not grid.share(c, looks_numeric)]:
        message = (
            f"{grid.name}: left out {quoted(grid.header[c] for c in words)}, because a covariate "
            "must be a column of numbers. Write yes and no as 1 and 0."
        )
        warnings.warn(message, DataWarning, stacklevel=2)
    fields = [c for c in fields if c not in words]
    names = tuple(grid.header[c] for c in fields)
    if not names or len(set(names)) < len(names):
        raise InputError(
            f"{grid.place(None)}: beside the periods, a table of covariates needs at least one "
            "column of numbers, and each such column needs a name of its own."
        )
    texts = [text for c in fields for text in grid.distinct(c)]
    mark = decimal_mark(texts, grid.separator, options.decimal, False, grid.notes)
    values = np.empty((len(lines), len(fields)))
    for (line, k), _ in np.ndenumerate(values):
        text = grid.text(line, fields[k])
        number = to_number(text, mark)
        if number is None or not np.isfinite(number):
            raise InputError(
                f"{grid.place(line, fields[k])}: {text[:40]!r} is not a number. Every covariate "
                "needs one in every period; write yes and no as 1 and 0."
            )
        values[line, k] = number
    announce(grid.notes)
    return Covariates(values[lines], periods, names)


def _unbroken_run(numbers: Ints, first: Timeline, place: Place) -> tuple[Ints, Timeline]:
    """The lines from the start of `first` on, with those that lead up to it, and their periods.

    `numbers` has each line's ordinal. A period that is skipped or repeated earlier does no harm.
    """
    lines, numbers = np.argsort(numbers, kind="stable"), np.sort(numbers)
    breaks = np.flatnonzero(np.diff(numbers) != first.step)
    matters = (numbers[breaks] >= first.start) | (numbers[breaks + 1] > first.start)
    if len(late := breaks[matters]):
        before, after = numbers[late[0] : late[0] + 2].tolist()
        what = f"{label(first.unit, before)} appears twice"
        if after > before + first.step:
            what = f"{label(first.unit, before + first.step)} is missing before this one"
        where = place(int(lines[late[0] + 1]))
        raise InputError(f"{where}: the period {what}. Give one line for each period.")
    start = int(breaks[-1]) + 1 if len(breaks) else 0
    return lines[start:], replace(first, start=int(numbers[start]), length=len(lines) - start)


def _as_the_counts(dated: Periods, like: Timeline | None) -> Periods:
    """A few dates around a weekend are business days if the counts' are."""
    if like is None or (dated.unit, like.unit) != ("day", "business_day"):
        return dated
    days = [opening("day", number) for number in dated.numbers.clip(1).tolist()]
    if any(day.weekday() > 4 for day in days):
        return dated
    return replace(dated, unit=like.unit, numbers=np.array([ordinal(like.unit, d) for d in days]))


def dated_covariates(
    frame: Any, first: Timeline, names: tuple[str, ...] | None
) -> Covariates | None:
    """A frame's covariates by their own dates; None if it has none."""
    import pandas as pd

    if library_of(frame) == "xarray":
        frame = frame.to_pandas()
    if library_of(frame) == "polars":
        is_series = not hasattr(frame, "columns")
        frame = pd.Series(frame) if is_series else from_polars(frame).infer_objects()
    if (moments := _moments(frame.index, first)) is not None:
        return _by_moments(numbered_covariates(frame, first, names), moments, first)
    if isinstance(frame, pd.Series):
        frame = frame.to_frame(names[0] if names and len(names) == 1 else "x1")
    has_years = any(suggests(str(name), "year") for name in frame.index.names)
    opening = [*frame.index[:1].to_frame().to_numpy(object).flat, *frame[:1].to_numpy(object).flat]
    has_dates = any(looks_dated(str(field)) for field in opening if not isinstance(field, Real))
    if not (has_years or has_dates):
        return None
    frame = frame.astype({name: float for name, kind in frame.dtypes.items() if kind.kind == "b"})
    try:
        covariates = covariates_from(frame, Options(), first)
    except NoTimeColumnError:
        return None
    return None if covariates.time.unit == "index" else covariates


def _moments(index: Any, first: Timeline) -> Any:
    """When each line of a frame starts, in the time that the counts are shown in."""
    import pandas as pd

    is_years = index.dtype.kind in "iu" and len(index) and index.isin(YEARS).all()
    if first.unit == "year" and (is_years or isinstance(index, pd.PeriodIndex)):
        return pd.to_datetime([f"{getattr(year, 'year', year)}-01-01" for year in index])
    if isinstance(index, pd.PeriodIndex):
        return index.start_time
    if index.inferred_type not in ("datetime64", "datetime", "date"):
        return None
    moments = pd.DatetimeIndex(index)
    if moments.tz is None or first.unit not in ("minute", "hour"):
        return moments.tz_localize(None)
    universal = moments.tz_convert(None)
    return universal + (moments.tz_localize(None) - universal).min()


def _by_moments(lines: Covariates, moments: Any, first: Timeline) -> Covariates:
    """Give `lines` the periods like those of `first` in which their `moments` fall."""
    if moments.hasnans:
        raise InputError(
            f"The covariates have no date at position {moments.isna().argmax()} of their index "
            "(counting from 0). Fill it in, or drop that line."
        )
    rows = np.flatnonzero((moments.day_of_week < 5) | (first.unit != "business_day"))
    if not len(rows):
        raise InputError(
            "The counts are for business days, but the covariates have no line from Monday to "
            "Friday. Give one line for each period of the counts."
        )
    numbers = np.array([ordinal(first.unit, moment) for moment in moments[rows]], np.int64)
    run, time = _unbroken_run(numbers, first, lambda k: f"The covariates, row {rows[k]}")
    return Covariates(lines.values[rows[run]], time, lines.names)
