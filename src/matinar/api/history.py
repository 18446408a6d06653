"""Join the counts that a user forecasts from to those that the model was fitted on."""

import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from matinar.data.series import CountSeries, as_series, library_of
from matinar.errors import DataWarning, InputError
from matinar.forecast.model import FittedModel
from matinar.forecast.result import Forecast
from matinar.support.arrays import Floats
from matinar.support.text import counted

# An array is dated by the fitted counts that it repeats, if luck would do so this rarely.
_COINCIDENCE = 1e-4
_PERIODS_WEIGHED = 30


class History(NamedTuple):
    """`series` is what a model runs through. `undated` is an array whose dates are a guess."""

    series: CountSeries
    undated: CountSeries | None = None

    def labelled(self, forecast: Forecast) -> Forecast:
        """The forecast, with its periods numbered unless their dates are certain."""
        return forecast if self.undated is None else forecast.after(self.undated)


def checked_history(model: FittedModel, history: CountSeries | ArrayLike | None) -> History:
    """The series that a forecast starts from: `history`, after the fitted periods before it."""
    fitted = model.series
    if history is None:
        return History(fitted)
    past = as_series(history)
    _, m, n = fitted.shape
    if past.shape[1:] != (m, n):
        raise InputError(
            f"history must have the same cells as the fitted counts, {counted(m, 'row')} by "
            f"{counted(n, 'column')}, but it is {past.shape[1]} by {past.shape[2]}."
        )
    is_array = past is not history and library_of(history) is None
    place = _place_array if is_array else _place_dated
    placed = place(fitted, past, place_matters=not model.reads_only_recent_counts)
    if len(placed.series) < model.warm_up:
        raise InputError(
            f"history must hold at least {counted(model.warm_up, 'period')}, since the model "
            f"looks that far back, but has {len(placed.series)}."
        )
    return placed


def _place_dated(fitted: CountSeries, past: CountSeries, place_matters: bool) -> History:
    if (past.rows, past.columns) != (fitted.rows, fitted.columns):
        labels = zip(past.rows + past.columns, fitted.rows + fitted.columns, strict=True)
        label, wanted = next(pair for pair in labels if pair[0] != pair[1])
        raise InputError(
            "history must have the fitted rows and columns, in the same order. It has "
            f"{label!r} where the fitted counts have {wanted!r}."
        )
    if (past.time.unit, past.time.step) != (fitted.time.unit, fitted.time.step):
        raise InputError(
            f"history must have periods like the fitted ones ({', '.join(fitted.time[:2])}, ...), "
            f"but its periods are of another kind or spacing ({', '.join(past.time[:2])}, ...)."
        )
    offset, misaligned = divmod(past.time.start - fitted.time.start, fitted.time.step)
    if not misaligned and 0 <= offset <= len(fitted):
        return History(_joined(fitted, past, offset))
    if offset >= 0 and place_matters:
        warnings.warn(
            f"history starts in {past.time[0]} and does not continue the fitted periods, which end "
            f"in {fitted.time[-1]}. So the forecast rests on its {counted(len(past), 'period')} "
            "alone, and may be less accurate. To use the fitted counts too, give every period "
            "since the fit, with NaN for unknown counts.",
            DataWarning,
            stacklevel=4,
        )
    return History(past)


def _place_array(fitted: CountSeries, array: CountSeries, place_matters: bool) -> History:
    offset = _repeated_from(fitted.values, array.values)
    if offset is not None:
        return History(_joined(fitted, array, offset))
    # An array that is as long as the fit is most likely the whole series, with revisions.
    offset = 0 if len(array) >= len(fitted) else len(fitted)
    series = _joined(fitted, array, offset)
    if place_matters:
        warnings.warn(
            "history is an array without dates, and its counts do not show where it belongs. It "
            f"was taken to start in period {series.time[offset]}. If that is wrong, the season "
            "may be out of step. The forecast's periods are numbered, not dated. To settle the "
            "dates, pass a series from read_counts.",
            DataWarning,
            stacklevel=4,
        )
    return History(series, CountSeries(array.values, None, fitted.rows, fitted.columns))


def _repeated_from(fitted: Floats, array: Floats) -> int | None:
    """The one fitted period from which `array` repeats the counts, beyond coincidence."""
    fitted, array = np.nan_to_num(fitted, nan=-1), np.nan_to_num(array, nan=-1)
    matches = []
    for offset in np.flatnonzero((fitted == array[0]).all(axis=(1, 2))).tolist():
        shared = fitted[offset : offset + len(array)]
        if np.array_equal(shared, array[: len(shared)]):
            matches.append((offset, len(shared)))
    # Were the array drawn at random from its cells' counts, its first periods would match so often.
    shares = [(fitted == period).mean(axis=0).prod() for period in array[:_PERIODS_WEIGHED]]
    luck = np.cumprod(shares)
    clear = [offset for offset, length in matches if luck[:length][-1] < _COINCIDENCE]
    return clear[0] if len(clear) == 1 else None


def _joined(fitted: CountSeries, later: CountSeries, offset: int) -> CountSeries:
    """The first `offset` fitted periods, and then `later`, with the fit's labels."""

    def bounds(series: CountSeries) -> Floats:
        return np.full((2, *series.shape), np.nan) if series.bounds is None else series.bounds

    bounded = fitted.bounds is not None or later.bounds is not None
    return CountSeries(
        np.concatenate([fitted.values[:offset], later.values]),
        fitted.time[:0].following(offset + len(later)),
        fitted.rows,
        fitted.columns,
        bounds=np.hstack([bounds(fitted)[:, :offset], bounds(later)]) if bounded else None,
    )
