"""Read counts from a table as its publisher ships it."""

from collections.abc import Mapping, Sequence
from typing import Any

from matinar.data.series import CountSeries
from matinar.io.sources import Source
from matinar.io.tables.advice import read_with_advice
from matinar.io.tables.options import DateOrder, Options
from matinar.io.tables.stages import Reading


def read_counts(
    source: Source,
    *,
    time: str | Sequence[str] | None = None,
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
    values: Sequence[str] | None = None,
    where: Mapping[str, Any] | None = None,
    without: Sequence[str] | None = None,
    missing: bool = False,
    events: bool = False,
    every: str | None = None,
    cumulative: bool = False,
    weeks: str | None = None,
    year_starts: int | None = None,
    drop_repeats: bool = False,
) -> CountSeries:
    """Read a table of counts, long or wide, or a list of events.

    What was inferred goes to the logger "matinar" at the level INFO.

    Parameters
    ----------
    source
        A path or open file (CSV or TSV, also zipped or gzipped; a workbook; Parquet), or a table
        of pandas, polars or xarray.
    time, row, column, value
        The columns that hold the periods, the row labels, the column labels and the counts.
        They are inferred where evident. `time` may list several, such as year, month and day.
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
        A text file's encoding, and a workbook's sheet or a zip file's member.
    values
        Several columns of counts, whose names become labels.
    where, without
        Keep the lines with this value, or one of these, in each named column; leave labels out.
    missing
        Read blank, suppressed, negative and absent counts as unknown. The values are then floats.
    events
        Count each line as one event.
    every
        Add up to each "hour", "day", "week", "month", "quarter" or "year".
    cumulative
        Take the differences of running totals.
    weeks
        The week calendar, "iso" or "mmwr".
    year_starts
        The first month of a fiscal year, from 1 to 12. The year 2021 is then the one that ends
        in 2021, and 2020/21 means the same.
    drop_repeats
        Leave out each line that repeats an earlier one in every field.

    Raises
    ------
    InputError
        With the place of the first problem, and its remedy.
    """
    options = Options(
        time=time,
        row=row,
        column=column,
        value=value,
        rows=rows,
        columns=columns,
        top_rows=top_rows,
        top_columns=top_columns,
        start=start,
        end=end,
        sum_rest=sum_rest,
        absent_as_zero=absent_as_zero,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        values=values,
        where=where,
        without=without,
        missing=missing,
        events=events,
        every=every,
        cumulative=cumulative,
        weeks=weeks,
        year_starts=year_starts,
        drop_repeats=drop_repeats,
    )
    return read_with_advice(source, options).series


def read_table(source: Source, **keywords: Any) -> Reading:
    """`read_counts`, with how the table was understood."""
    return read_with_advice(source, Options(**keywords))
