"""Match the covariates in a frame to the counts' periods, by the frame's own dates."""

from numbers import Real
from typing import Any

import numpy as np

from matinar.data.covariates import Covariates, numbered_covariates
from matinar.data.series import library_of
from matinar.data.timeline import Timeline, ordinal
from matinar.errors import InputError, NoTimeColumnError
from matinar.reader.covariates import covariates_from, unbroken_run
from matinar.reader.files.frames import from_polars
from matinar.reader.options import Options
from matinar.reader.parsing.column_names import suggests
from matinar.reader.parsing.period_spelling import looks_dated
from matinar.reader.parsing.year_spelling import YEARS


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
    run, time = unbroken_run(numbers, first, lambda k: f"The covariates, row {rows[k]}")
    return Covariates(lines.values[rows[run]], time, lines.names)
