"""What each column of a table is for: periods, counts or labels."""

import re
import warnings
from dataclasses import dataclass

import numpy as np

from matinar.arrays import Bools, Ints
from matinar.errors import DataWarning, InputError, option
from matinar.io.tables.grid import BLANK, Grid, listed
from matinar.io.tables.number_spelling import looks_numeric
from matinar.io.tables.period_spelling import DateOrder, looks_dated, parse_period
from matinar.io.tables.periods import Periods, Place, read_periods

_TIME_NAMES = {"time", "date", "period", "day", "week", "month", "quarter", "year", "t"}
_VALUE_NAMES = {"count", "counts", "value", "values", "n", "y", "cases", "incidents", "number"}
_TOTAL = re.compile(
    r"(grand |sub-?)?totals?\b.*|.*\btotal\)?|sum|overall|all( [a-z]+s)?", re.IGNORECASE
)
_ROW_NUMBERS = re.compile(r"|unnamed: \d+|index|id|#", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Roles:
    """`slots[row, k]` is the label, among those dated, of the count in column `values[k]`."""

    grid: Grid
    values: list[int]
    labels: list[int]
    slots: Ints
    periods: Periods
    place: Place
    description: str
    is_wide: bool


def is_total(label: str) -> bool:
    return _TOTAL.fullmatch(label) is not None


def name_words(name: str) -> set[str]:
    return set(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def assign_roles(
    grid: Grid, time: str | None, value: str | None, taken: set[int], order: DateOrder | None
) -> Roles:
    """`taken` holds the columns that the user named as labels."""
    dated = [c for c, name in enumerate(grid.header) if _is_period(name) and c not in taken]
    if time is None and value is None and len(dated) >= 2:
        if len(dated) > 2 or len(grid.header) - len(dated) < 2:
            return _wide(grid, dated, taken, order)
        if all(looks_dated(grid.header[c]) for c in dated):
            return _wide(grid, dated, taken, order)
    if time is None and any(map(looks_dated, grid.header)) and any(map(looks_numeric, grid.header)):
        raise InputError(
            f"{grid.place(None)} holds data ({listed(grid.header)}), not column names. "
            "Add a header line, such as month,category,area,count."
        )
    if value is not None:
        taken = taken | {grid.find(value, option("value"))}
    times = find_time(grid, time, taken)
    grid = without_total_lines(grid, times[0])
    slots, periods, place = date_rows(grid, times, order)
    rest = [c for c in range(len(grid.header)) if c not in times]
    rest = [c for c in rest if c in taken or not is_filler(grid, c)]
    counts = _find_value(grid, value, [c for c in rest if c not in taken])
    labels = [c for c in rest if c != counts]
    named = " and ".join(repr(grid.header[c]) for c in times)
    description = f"periods from {named}, counts from {grid.header[counts]!r}"
    return Roles(grid, [counts], labels, slots[:, None], periods, place, description, False)


def find_time(grid: Grid, time: str | None, taken: set[int]) -> list[int]:
    """The column of periods, or a column of years and one of months, weeks or quarters."""
    free = [c for c in range(len(grid.header)) if c not in taken]
    named = {grid.header[c].lower(): c for c in free}
    parts = [named[part] for part in ("month", "week", "quarter") if part in named]
    parts = [c for c in parts if grid.share(c, looks_dated) < 0.5]
    if time is not None:
        column = grid.find(time, option("time"))
        return [named["year"], column] if column in parts and "year" in named else [column]
    found = [c for c in free if grid.share(c, looks_dated) > 0.5]
    if not found and "year" in named and parts:
        return [named["year"], parts[0]]
    by_name = [c for c in found or free if name_words(grid.header[c]) & _TIME_NAMES]
    if len(found) > 1:  # A date of export never changes.
        found = [c for c in found if len(grid.distinct(c)) > 1]
    if not found and not by_name:
        found = [
            c for c in free if grid.share(c, lambda t: t.isdigit() and len(t) in (4, 6, 8)) == 1
        ]
        found = [c for c in found if _counts_periods(grid, c)]
    for candidates in (found, by_name):
        if len(candidates) == 1:
            return candidates
    choices = listed(grid.header[c] for c in found or by_name or free)
    raise InputError(
        f"{grid.place(None)}: cannot tell which column holds the periods. Name one of {choices} "
        f"in {option('time')}, or give each period a column of its own."
    )


def date_rows(grid: Grid, times: list[int], order: DateOrder | None) -> tuple[Ints, Periods, Place]:
    """Each row's place among the distinct period labels, and those labels dated."""
    keys = grid.codes[:, times[0]].astype(np.int64) * len(grid.words) + grid.codes[:, times[-1]]
    _, first_rows, slots = np.unique(keys, return_index=True, return_inverse=True)
    texts = [grid.text(row, times[-1]) for row in first_rows]
    if len(times) == 2:
        marker = grid.header[times[1]][0].upper()
        texts = [
            f"{grid.text(row, times[0])} {marker if text.isdigit() else ''}{text}"
            for row, text in zip(first_rows, texts, strict=True)
        ]

    def place(which: int) -> str:
        return grid.place(int(first_rows[which]), times[-1])

    return slots, read_periods(texts, place, order), place


def _is_period(name: str) -> bool:
    return bool(parse_period(name, "dmy") or parse_period(name, "mdy"))


def _counts_periods(grid: Grid, column: int) -> bool:
    try:
        periods = read_periods(grid.distinct(column), str, None)
    except InputError:
        return False
    return periods.unit != "index" and periods.is_complete


def is_filler(grid: Grid, column: int) -> bool:
    """An empty column, or the row numbers that R and pandas write."""
    codes = grid.codes[:, column]
    numbered = _ROW_NUMBERS.fullmatch(grid.header[column]) and grid.share(column, str.isdigit) == 1
    return not codes.any() or bool(numbered and len(np.unique(codes)) == len(codes))


def _find_value(grid: Grid, value: str | None, free: list[int]) -> int:
    if value is not None:
        return grid.find(value, option("value"))
    numeric = [c for c in free if grid.share(c, looks_numeric) > 0.5]
    exact = [c for c in free if grid.header[c].lower() in _VALUE_NAMES]
    for candidates in (
        [c for c in exact if c in numeric],
        numeric,
        [c for c in numeric if name_words(grid.header[c]) & {"count", "counts", "cases"}],
        exact,
    ):
        if len(candidates) == 1:
            return candidates[0]
    if not numeric:
        raise InputError(f"{grid.name} has no column of numbers to take the counts from.")
    raise InputError(
        f"{grid.place(None)}: cannot tell which column holds the counts. Name one of "
        f"{listed(grid.header[c] for c in numeric)} in {option('value')}."
    )


def without_total_lines(grid: Grid, time: int) -> Grid:
    """Drop lines whose period is 'Total', or is blank while their first field is."""
    first = grid.codes[np.arange(len(grid.codes)), (grid.codes != BLANK).argmax(axis=1)]
    deciding = np.where(grid.codes[:, time] == BLANK, first, grid.codes[:, time])
    codes = [code for code in np.unique(deciding) if is_total(grid.words[code])]
    return _without(grid, np.isin(deciding, codes))


def _without(grid: Grid, totals: Bools) -> Grid:
    if not totals.any() or totals.all():
        return grid
    more = f", with {totals.sum() - 1} like it" if totals.sum() > 1 else ""
    message = f"{grid.place(int(totals.argmax()))} is a total and was left out{more}."
    warnings.warn(message, DataWarning, stacklevel=2)
    return grid.keep(~totals)


def _wide(grid: Grid, dated: list[int], taken: set[int], order: DateOrder | None) -> Roles:
    values, labels = [], []
    for column, name in enumerate(grid.header):
        if column in dated:
            values.append(column)
        elif column in taken:
            labels.append(column)
        elif is_filler(grid, column):
            continue
        elif grid.share(column, looks_numeric) <= 0.5:
            labels.append(column)
        elif is_total(name):
            message = (
                f"{grid.place(None, column)}: {name!r} is a total over periods and was left out."
            )
            warnings.warn(message, DataWarning, stacklevel=2)
        elif column > dated[0] or re.search(r"\d\d", name):
            values.append(column)  # A misspelt period, which the dating will name.
        else:
            labels.append(column)
    closing = [grid.text(-1, column) for column in labels]
    if "" in closing and all(map(is_total, filter(None, closing))) and any(closing):
        grid = _without(grid, grid.lines == grid.lines[-1])

    def place(which: int) -> str:
        return grid.place(None, values[which])

    periods = read_periods([grid.header[column] for column in values], place, order)
    slots = np.broadcast_to(np.arange(len(values)), (len(grid.codes), len(values)))
    return Roles(grid, values, labels, slots, periods, place, "periods from the header", True)
