"""Read covariates: a line for each period, and a column for each variable."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from matinar.data.covariates import Covariates
from matinar.data.timeline import Timeline, opening, ordinal
from matinar.errors import DataWarning, InputError
from matinar.io.sources import Source
from matinar.io.tables.advice import announce
from matinar.io.tables.files.opening import OpenFile
from matinar.io.tables.grid.grid import listed
from matinar.io.tables.options import DateOrder, Notes, Options
from matinar.io.tables.parsing.dating import Periods
from matinar.io.tables.parsing.number_spelling import decimal_mark, looks_numeric, to_number
from matinar.io.tables.parsing.weeks import CALENDARS
from matinar.io.tables.roles.assignment import is_filler, without_total_lines
from matinar.io.tables.roles.time_columns import date_rows, find_time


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
    """Read a table with a line for each period and a column of numbers for each variable.

    The arguments are those of `read_counts`. Include the periods to be forecast.
    """
    options = Options(
        time=time,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        weeks=weeks,
        year_starts=year_starts,
    )
    return covariates_from(source, options)


def covariates_from(source: Source, options: Options, like: Timeline | None = None) -> Covariates:
    """`like` has the periods of the counts, which settle what a few lines cannot show."""
    if like is not None and options.weeks is None and like.unit in CALENDARS.values():
        options = replace(options, weeks="iso" if like.unit == "week" else "mmwr")
    notes = Notes()
    grid = replace(OpenFile(source).grid(options, notes), notes=notes)
    times = find_time(grid, options, set())
    grid = without_total_lines(grid, times[0])
    slots, dated, _ = date_rows(grid, times, _keeping_hours(options, like))
    grid, slots = grid.keep(dated.kept[slots]), slots[dated.kept[slots]]
    dated = _as_the_counts(dated, like)
    periods = dated.span()
    t = (dated.numbers[slots] - periods.start) // periods.step
    order = np.argsort(t, kind="stable")
    if (wrong := t[order] != np.arange(len(t))).any():
        k = int(wrong.argmax())
        what = (
            f"{periods[k - 1]} appears twice"
            if t[order[k]] < k
            else f"{periods[k]} is missing before it"
        )
        raise InputError(f"{grid.place(int(order[k]))}: {what}. Give one line for each period.")
    fields = [c for c in range(len(grid.header)) if c not in times and not is_filler(grid, c)]
    if words := [c for c in fields if not grid.share(c, looks_numeric)]:
        message = (
            f"{grid.name}: {listed(grid.header[c] for c in words)} holds no numbers and was "
            "left out."
        )
        warnings.warn(message, DataWarning, stacklevel=2)
    fields = [c for c in fields if c not in words]
    names = tuple(grid.header[c] for c in fields)
    if not names or len(set(names)) < len(names):
        raise InputError(f"{grid.place(None)}: give each covariate a column with its own name.")
    texts = [text for c in fields for text in grid.distinct(c)]
    mark = decimal_mark(texts, grid.separator, options.decimal, False, grid.notes)
    values = np.empty((len(t), len(fields)))
    for (line, k), _ in np.ndenumerate(values):
        text = grid.text(line, fields[k])
        number = to_number(text, mark)
        if number is None or not np.isfinite(number):
            raise InputError(
                f"{grid.place(line, fields[k])}: {text[:40]!r} is not a number. Every covariate "
                "needs one in every period; write yes and no as 1 and 0."
            )
        values[t[line], k] = number
    announce(grid.notes)
    return Covariates(values, periods, names)


def _keeping_hours(options: Options, like: Timeline | None) -> Options:
    """One line by itself would lose its time of day, which a list of events keeps."""
    is_hourly = like is not None and like.unit == "hour"
    return replace(options, events=True, every="hour") if is_hourly else options


def _as_the_counts(dated: Periods, like: Timeline | None) -> Periods:
    """A few dates around a weekend are business days if the counts' are."""
    if like is None or (dated.unit, like.unit) != ("day", "business_day"):
        return dated
    days = [opening("day", number) for number in dated.numbers.clip(1).tolist()]
    if any(day.weekday() > 4 for day in days):
        return dated
    return replace(dated, unit=like.unit, numbers=np.array([ordinal(like.unit, d) for d in days]))
