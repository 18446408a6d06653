"""What each column of a table is for: periods, counts or labels."""

import re
import warnings
from dataclasses import dataclass

import numpy as np

from matinar.arrays import Bools, Ints
from matinar.errors import DataWarning, InputError, option
from matinar.io.dating import Dating, Place, date_labels
from matinar.io.numbers import looks_numeric
from matinar.io.periods import DateOrder, looks_dated, parse_period
from matinar.io.table import BLANK, Table, listed

_TIME_NAMES = {"time", "date", "period", "day", "week", "month", "quarter", "year", "t"}
_VALUE_NAMES = {"count", "counts", "value", "values", "n", "y", "cases", "incidents", "number"}
_TOTAL = re.compile(
    r"(grand |sub-?)?totals?\b.*|.*\btotal\)?|sum|overall|all( [a-z]+s)?", re.IGNORECASE
)
_ROW_NUMBERS = re.compile(r"|unnamed: \d+|index|id|#", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Layout:
    """`slots[row, k]` is the label, among those dated, of the count in column `values[k]`."""

    table: Table
    values: list[int]
    labels: list[int]
    slots: Ints
    dating: Dating
    place: Place
    description: str
    is_wide: bool


def is_total(label: str) -> bool:
    return _TOTAL.fullmatch(label) is not None


def name_words(name: str) -> set[str]:
    return set(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def find_layout(
    table: Table, time: str | None, value: str | None, taken: set[int], order: DateOrder | None
) -> Layout:
    """`taken` holds the columns that the user named as labels."""
    dated = [c for c, name in enumerate(table.header) if _is_period(name) and c not in taken]
    if time is None and value is None and len(dated) >= 2:
        if len(dated) > 2 or len(table.header) - len(dated) < 2:
            return _wide(table, dated, taken, order)
        if all(looks_dated(table.header[c]) for c in dated):
            return _wide(table, dated, taken, order)
    if (
        time is None
        and any(map(looks_dated, table.header))
        and any(map(looks_numeric, table.header))
    ):
        raise InputError(
            f"{table.place(None)} holds data ({listed(table.header)}), not column names. "
            "Add a header line, such as month,category,area,count."
        )
    if value is not None:
        taken = taken | {table.find(value, option("value"))}
    times = find_time(table, time, taken)
    table = without_total_lines(table, times[0])
    slots, dating, place = date_rows(table, times, order)
    rest = [c for c in range(len(table.header)) if c not in times]
    rest = [c for c in rest if c in taken or not is_filler(table, c)]
    counts = _find_value(table, value, [c for c in rest if c not in taken])
    labels = [c for c in rest if c != counts]
    periods = " and ".join(repr(table.header[c]) for c in times)
    description = f"periods from {periods}, counts from {table.header[counts]!r}"
    return Layout(table, [counts], labels, slots[:, None], dating, place, description, False)


def find_time(table: Table, time: str | None, taken: set[int]) -> list[int]:
    """The column of periods, or a column of years and one of months, weeks or quarters."""
    free = [c for c in range(len(table.header)) if c not in taken]
    named = {table.header[c].lower(): c for c in free}
    parts = [named[part] for part in ("month", "week", "quarter") if part in named]
    parts = [c for c in parts if table.share(c, looks_dated) < 0.5]
    if time is not None:
        column = table.find(time, option("time"))
        return [named["year"], column] if column in parts and "year" in named else [column]
    found = [c for c in free if table.share(c, looks_dated) > 0.5]
    if not found and "year" in named and parts:
        return [named["year"], parts[0]]
    by_name = [c for c in found or free if name_words(table.header[c]) & _TIME_NAMES]
    if len(found) > 1:  # A date of export never changes.
        found = [c for c in found if len(table.distinct(c)) > 1]
    if not found and not by_name:
        found = [
            c for c in free if table.share(c, lambda t: t.isdigit() and len(t) in (4, 6, 8)) == 1
        ]
        found = [c for c in found if _counts_periods(table, c)]
    for candidates in (found, by_name):
        if len(candidates) == 1:
            return candidates
    choices = listed(table.header[c] for c in found or by_name or free)
    raise InputError(
        f"{table.place(None)}: cannot tell which column holds the periods. Name one of {choices} "
        f"in {option('time')}, or give each period a column of its own."
    )


def date_rows(
    table: Table, times: list[int], order: DateOrder | None
) -> tuple[Ints, Dating, Place]:
    """Each row's place among the distinct period labels, and those labels dated."""
    keys = table.codes[:, times[0]].astype(np.int64) * len(table.words) + table.codes[:, times[-1]]
    _, first_rows, slots = np.unique(keys, return_index=True, return_inverse=True)
    texts = [table.text(row, times[-1]) for row in first_rows]
    if len(times) == 2:
        marker = table.header[times[1]][0].upper()
        texts = [
            f"{table.text(row, times[0])} {marker if text.isdigit() else ''}{text}"
            for row, text in zip(first_rows, texts, strict=True)
        ]

    def place(which: int) -> str:
        return table.place(int(first_rows[which]), times[-1])

    return slots, date_labels(texts, place, order), place


def _is_period(name: str) -> bool:
    return bool(parse_period(name, "dmy") or parse_period(name, "mdy"))


def _counts_periods(table: Table, column: int) -> bool:
    try:
        dating = date_labels(table.distinct(column), str, None)
    except InputError:
        return False
    return dating.unit != "index" and dating.is_complete


def is_filler(table: Table, column: int) -> bool:
    """An empty column, or the row numbers that R and pandas write."""
    codes = table.codes[:, column]
    numbered = (
        _ROW_NUMBERS.fullmatch(table.header[column]) and table.share(column, str.isdigit) == 1
    )
    return not codes.any() or bool(numbered and len(np.unique(codes)) == len(codes))


def _find_value(table: Table, value: str | None, free: list[int]) -> int:
    if value is not None:
        return table.find(value, option("value"))
    numeric = [c for c in free if table.share(c, looks_numeric) > 0.5]
    exact = [c for c in free if table.header[c].lower() in _VALUE_NAMES]
    for candidates in (
        [c for c in exact if c in numeric],
        numeric,
        [c for c in numeric if name_words(table.header[c]) & {"count", "counts", "cases"}],
        exact,
    ):
        if len(candidates) == 1:
            return candidates[0]
    if not numeric:
        raise InputError(f"{table.name} has no column of numbers to take the counts from.")
    raise InputError(
        f"{table.place(None)}: cannot tell which column holds the counts. Name one of "
        f"{listed(table.header[c] for c in numeric)} in {option('value')}."
    )


def without_total_lines(table: Table, time: int) -> Table:
    """Drop lines whose period is 'Total', or is blank while their first field is."""
    first = table.codes[np.arange(len(table.codes)), (table.codes != BLANK).argmax(axis=1)]
    deciding = np.where(table.codes[:, time] == BLANK, first, table.codes[:, time])
    codes = [code for code in np.unique(deciding) if is_total(table.words[code])]
    return _without(table, np.isin(deciding, codes))


def _without(table: Table, totals: Bools) -> Table:
    if not totals.any() or totals.all():
        return table
    more = f", with {totals.sum() - 1} like it" if totals.sum() > 1 else ""
    message = f"{table.place(int(totals.argmax()))} is a total and was left out{more}."
    warnings.warn(message, DataWarning, stacklevel=2)
    return table.keep(~totals)


def _wide(table: Table, dated: list[int], taken: set[int], order: DateOrder | None) -> Layout:
    values, labels = [], []
    for column, name in enumerate(table.header):
        if column in dated:
            values.append(column)
        elif column in taken:
            labels.append(column)
        elif is_filler(table, column):
            continue
        elif table.share(column, looks_numeric) <= 0.5:
            labels.append(column)
        elif is_total(name):
            message = (
                f"{table.place(None, column)}: {name!r} is a total over periods and was left out."
            )
            warnings.warn(message, DataWarning, stacklevel=2)
        elif column > dated[0] or re.search(r"\d\d", name):
            values.append(column)  # A misspelt period, which the dating will name.
        else:
            labels.append(column)
    closing = [table.text(-1, column) for column in labels]
    if "" in closing and all(map(is_total, filter(None, closing))) and any(closing):
        table = _without(table, table.lines == table.lines[-1])

    def place(which: int) -> str:
        return table.place(None, values[which])

    dating = date_labels([table.header[column] for column in values], place, order)
    slots = np.broadcast_to(np.arange(len(values)), (len(table.codes), len(values)))
    return Layout(table, values, labels, slots, dating, place, "periods from the header", True)
