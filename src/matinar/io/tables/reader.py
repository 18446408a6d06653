"""Read counts, or covariates, from a table as people save it."""

import logging
import warnings
from collections.abc import Sequence

import numpy as np

from matinar.arrays import whole_number
from matinar.covariates import Covariates
from matinar.errors import DataWarning, InputError, option
from matinar.io.sources import Source
from matinar.io.tables.axes import Request, find_axes
from matinar.io.tables.counts import gather_entries
from matinar.io.tables.file import open_rows
from matinar.io.tables.grid import find_grid, listed
from matinar.io.tables.number_spelling import decimal_mark, looks_numeric, to_number
from matinar.io.tables.period_spelling import DateOrder
from matinar.io.tables.roles import (
    assign_roles,
    date_rows,
    find_time,
    is_filler,
    is_total,
    without_total_lines,
)
from matinar.series import CountSeries

log = logging.getLogger("matinar")


def read_counts(
    source: Source,
    *,
    time: str | None = None,
    row: str | None = None,
    column: str | None = None,
    value: str | None = None,
    rows: Sequence[str] | None = None,
    columns: Sequence[str] | None = None,
    top_rows: int | None = None,
    top_columns: int | None = None,
    start: object = None,
    end: object = None,
    sum_rest: bool = False,
    absent_as_zero: bool = False,
    date_order: DateOrder | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> CountSeries:
    """Read a long table (a line for each count) or a wide one (a column for each period).

    What was inferred goes to the logger "matinar" at the level INFO.

    Parameters
    ----------
    source
        A path or open file (CSV, TSV, either gzipped, xlsx or xlsm), or a DataFrame.
    time, row, column, value
        The columns that hold the periods, the row labels, the column labels and the counts.
        They are inferred where evident.
    rows, columns
        The labels to keep, in order, each from any label column. By default all, sorted.
    top_rows, top_columns
        Keep this many of those with the most counts.
    start, end
        The first and the last period to keep, such as "2016-08".
    sum_rest
        Add up the entries of a cell that differ in another column, such as subcategories.
    absent_as_zero
        Read a combination that has no entry as zero.
    date_order
        "dmy" or "mdy", for dates such as 01/02/2020.
    decimal
        "." or ",", for numbers such as 1.234.
    encoding, sheet
        A text file's encoding, and a workbook's sheet.

    Raises
    ------
    InputError
        With the place of the first problem, and its remedy.
    """
    grid = find_grid(open_rows(source, encoding, sheet))
    down, across = (
        Request(kind, None if name is None else grid.find(name, option(kind)), wanted)
        for kind, name, wanted in (("row", row, rows), ("column", column, columns))
    )
    taken = {request.source for request in (down, across) if request.source is not None}
    roles = assign_roles(grid, time, value, taken, date_order)
    if clash := taken - set(roles.labels):
        raise InputError(f"The column {grid.header[clash.pop()]!r} is named for two purposes.")
    axes = find_axes(roles, down, across)
    entries = gather_entries(roles, roles.periods.timeline(roles.place, start, end), *axes)
    entries.require_labels()
    counts = entries.counts(decimal)
    for kind, top in (("row", top_rows), ("column", top_columns)):
        if top is not None:
            entries, counts = entries.busiest(kind, whole_number(top, f"top_{kind}s"), counts)
    values = entries.assemble(counts, sum_rest, absent_as_zero)
    series = CountSeries(values, entries.time, entries.rows, entries.columns)

    origins = [
        f"{kind} from {listed(grid.header[c] for c in axis.sources)}"
        for kind, axis in zip(("rows", "columns"), axes, strict=True)
        if axis.sources
    ]
    size = "{1} x {2} counts for {0} periods".format(*series.shape)
    span = f"{series.time[0]} to {series.time[-1]}"
    log.info("Read %s, %s: %s.", size, span, ", ".join([roles.description, *origins]))
    _warn_of_totals(series)
    return series


def _warn_of_totals(series: CountSeries) -> None:
    for kind, labels, axis in (("row", series.rows, 1), ("column", series.columns, 2)):
        slices = np.moveaxis(series.values, axis, 0)
        total = slices.sum(axis=0)
        several = slices.any(axis=(1, 2)).sum() > 2
        for label, own in zip(labels, slices, strict=True):
            adds_up = several and np.array_equal(2 * own, total)
            if adds_up or (len(labels) > 1 and is_total(label)):
                what = "is the total of the others" if adds_up else "looks like a total"
                warnings.warn(
                    f"The {kind} {label!r} {what}. A total counts events twice and distorts the "
                    f"coefficients: list the {kind}s you want in {option(kind + 's')}.",
                    DataWarning,
                    stacklevel=3,
                )


def read_covariates(
    source: Source,
    *,
    time: str | None = None,
    date_order: DateOrder | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Covariates:
    """Read a table with a line for each period and a column of numbers for each variable.

    The arguments are those of `read_counts`. Include the periods to be forecast.
    """
    grid = find_grid(open_rows(source, encoding, sheet))
    times = find_time(grid, time, set())
    grid = without_total_lines(grid, times[0])
    slots, dated, place = date_rows(grid, times, date_order)
    periods = dated.timeline(place)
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
    mark = decimal_mark(texts, grid.separator, decimal, counts=False)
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
    return Covariates(values, periods, names)
