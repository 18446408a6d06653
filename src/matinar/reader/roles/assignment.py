"""What each column of a table is for: periods, counts, labels, or nothing."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from matinar.errors import InputError
from matinar.reader.grid import filters, reshape
from matinar.reader.grid.grid import BLANK, Grid
from matinar.reader.options import Options, as_list
from matinar.reader.parsing.column_names import HEADER, is_total, names_row_numbers, suggests
from matinar.reader.parsing.fiscal_years import calendar_labels
from matinar.reader.parsing.number_spelling import looks_numeric
from matinar.reader.parsing.period_inference import Periods, Place, read_periods
from matinar.reader.parsing.period_spelling import looks_dated
from matinar.reader.parsing.year_labels import Context
from matinar.reader.roles.periods_in_header import periods_across, with_parts_across
from matinar.reader.roles.time_columns import (
    date_rows,
    find_time,
    kind_of,
    line_dates,
    require_no_part,
)
from matinar.reader.roles.value_columns import Columns, is_measurement, is_numeric
from matinar.support.arrays import Bools, Ints
from matinar.support.options import option
from matinar.support.text import first_of, quoted


@dataclass(frozen=True, eq=False)
class Roles:
    """`slots[row, k]` is the label, among those dated, of the count in column `values[k]`.

    A wide table has no `times`, and a list of events no `values`. `spare` columns are of no use
    unless the user names them or their labels.
    """

    grid: Grid
    times: list[int]
    values: list[int]
    labels: list[int]
    spare: list[int]
    slots: Ints
    periods: Periods
    place: Place

    @property
    def is_wide(self) -> bool:
        return not self.times

    @property
    def counted(self) -> list[int]:
        """The columns of the file that the counts are from, though they may have been stacked."""
        return self.values if self.grid.origins is None else np.unique(self.grid.origins).tolist()

    def without(self, rows: Bools, reason: str) -> "Roles":
        slots = self.slots[~rows]
        is_left = np.bincount(slots.ravel(), minlength=len(self.periods.kept)) > 0
        return replace(
            self,
            grid=filters.leaving_some(self.grid, rows, reason),
            slots=slots,
            periods=replace(self.periods, kept=self.periods.kept & is_left),
        )


def assign_roles(grid: Grid, options: Options, taken: set[int]) -> Roles:
    """`taken` holds the columns that the user named as labels."""
    named = [grid.find(name, option("value")) for name in as_list(options.value)]
    named += [grid.find(name, option("values")) for name in as_list(options.values)]
    if options.values is not None and len(set(named)) < max(len(named), 1):
        raise InputError(f"{option('values')} needs at least one column, and none of them twice.")
    if not named and not options.events:
        if stacked := with_parts_across(grid, options, taken):
            grid, options = stacked
            named = [len(grid.header) - 1]
        elif options.time is None and (dated := periods_across(grid, taken)):
            return _roles_in_wide_table(grid, dated, taken, options)
    holds_data = any(map(looks_dated, grid.header)) and any(map(looks_numeric, grid.header))
    if options.time is None and holds_data:
        raise InputError(
            f"{grid.place(None)} holds data ({quoted(grid.header)}), not column names. "
            "Add a header line, such as month,category,area,count."
        )
    return _roles_in_long_table(grid, options, taken, named)


def _roles_in_long_table(grid: Grid, options: Options, taken: set[int], values: list[int]) -> Roles:
    times = find_time(grid, options, taken | set(values))
    if len(times) > 1 and kind_of(grid, times[0]) == "year":
        grid = without_total_lines(reshape.years_filled_down(grid, times[0]), times[1])
    grid = without_total_lines(grid, times[0])
    rest = [c for c in range(len(grid.header)) if c not in (*times, *values)]
    rest = [c for c in rest if c in taken or not is_filler(grid, c)]
    numbers = [c for c in rest if c not in taken and is_numeric(grid, c)]
    texts = [c for c in rest if c in taken or not (c in numbers or reshape.is_flag_column(grid, c))]
    slots, dates = grid.groups(times), cache(partial(line_dates, grid, times, options))
    periodic = [c for c in numbers if kind_of(grid, c) and _follows_period(grid, c, slots, dates)]
    numbers = [c for c in numbers if c not in periodic and not _numbers_weekdays(grid, c, dates)]
    columns = Columns(grid, slots, texts, numbers, ":" in grid.text(0, times[0]), dates)
    if not options.events:
        grid = reshape.filled_down(grid, texts, slots)
        texts = [c for c in texts if c in taken or not _follows_period(grid, c, slots, dates)]
        columns = replace(columns, grid=grid, texts=texts).without_repeats()
    remarks = columns.comments(taken, options.events)
    texts = [c for c in texts if c not in remarks]
    if options.events:
        codes = [c for c in numbers if suggests(grid.header[c], "code") and len(texts) < 2]
        if not values:
            columns.warn_of_uncounted()
        columns.warn_of_repeats(values)
    else:
        columns = replace(columns, texts=texts)
        values = values or columns.counts()
        codes = columns.codes(values)
        require_no_part(grid, times, codes, options)
    labels = sorted([*texts, *codes])
    spare = [c for c in rest if c not in (*labels, *values)]
    if len(values) > 1 or options.values is not None:
        width = len(grid.header)
        grid = reshape.stack(grid, values, _header_labels(grid, values, labels))
        if options.values is None:  # Labels are sorted unless the user lists them.
            grid = replace(grid, orders={c: order for c, order in grid.orders.items() if c < width})
        labels, values = [*labels, *range(width, len(grid.header) - 1)], [len(grid.header) - 1]
    elif values:
        grid = reshape.with_flags(grid, values[0])
    if options.without is not None:
        coded = [c for c in spare if c in taken or suggests(grid.header[c], "code")]
        grid = filters.lines_without(
            grid, as_list(options.without), [*labels, *remarks, *coded, *times[:1]]
        )
    if options.drops_blanks:
        undated = grid.codes[:, times[0]] == BLANK
        grid = filters.leaving_some(grid, undated, filters.blank_reason(grid, times[0]))
    slots, periods, place = date_rows(grid, times, options)
    return Roles(grid, times, values, labels, spare, slots[:, None], periods, place)


def _header_labels(grid: Grid, values: list[int], labels: list[int]) -> dict[str, list[str]]:
    names = [grid.header[c] for c in values]
    pairs = [grid.pairs[c] for c in values] if grid.pairs.keys() >= set(values) else None
    if pairs is None and all(grid.variety(c) == 1 for c in labels):
        pairs = reshape.crossed(names)
    if pairs is None:
        return {HEADER: names}
    return {f"{HEADER} start": [a for a, _ in pairs], f"{HEADER} end": [b for _, b in pairs]}


def _follows_period(grid: Grid, column: int, slots: Ints, dates: Callable[[], Ints]) -> bool:
    """Whether a column only restates the period, as a week's number or a weekday's name does."""
    if grid.groups([column], slots).max() > slots.max():
        return False
    if kind_of(grid, column) is not None or (labels := grid.variety(column)) == 1:
        return kind_of(grid, column) is not None
    if len(slots) > 1.5 * (slots.max() + 1) or suggests(grid.header[column], "time"):
        return True
    # With a line for each period, any column could. Those that do come round again and again.
    days, first = np.unique(dates(), return_index=True)
    changes, gaps = np.count_nonzero(np.diff(grid.codes[first, column])), np.diff(days)
    if len(days) < 12 or changes <= 1.5 * labels:
        return False
    by_weekday = grid.variety(column, within=dates() % 7) == len(np.unique(days % 7))
    return bool(by_weekday or np.mean(gaps == gaps.min()) > 0.7)


def _numbers_weekdays(grid: Grid, column: int, dates: Callable[[], Ints]) -> bool:
    """Whether a column gives each day of the week a number of its own."""
    labels = set(grid.distinct(column))
    if len(labels) < 5 or not labels <= set("01234567") or len(np.unique(dates())) < 14:
        return False
    weekdays = (dates() % week for week in (5, 7))  # A week may have only business days.
    return any(
        grid.variety(column, within=days) == len(labels) == len(np.unique(days))
        for days in weekdays
    )


def is_filler(grid: Grid, column: int) -> bool:
    """An empty column, or the row numbers that R and pandas write."""
    name, codes = grid.header[column], grid.codes[:, column]
    is_named = names_row_numbers(name) or name.lower() == "id"
    is_numbered = is_named and grid.share(column, str.isdigit) == 1
    return not codes.any() or (is_numbered and grid.variety(column) == len(codes))


def without_total_lines(grid: Grid, time: int) -> Grid:
    """Drop lines whose period is 'Total', or is blank while their first field is."""
    deciding = grid.codes[:, time].copy()
    undated = grid.codes[deciding == BLANK]
    first_filled = (undated != BLANK).argmax(axis=1)
    deciding[deciding == BLANK] = undated[np.arange(len(undated)), first_filled]
    present = np.flatnonzero(np.bincount(deciding)).tolist()
    codes = [c for c in present if not grid.words[c][-1:].isdigit() and is_total(grid.words[c])]
    return _without(grid, np.isin(deciding, codes))


def _without(grid: Grid, totals: Bools) -> Grid:
    if not totals.any() or totals.all():
        return grid
    grid.notes.warn(
        f"{grid.place(int(totals.argmax()))} is a total, so it was left out."
        + first_of(int(totals.sum()), f"such {grid.row_word}s")
    )
    return grid.without(totals, "lines of totals")


def _roles_in_wide_table(grid: Grid, dated: list[int], taken: set[int], options: Options) -> Roles:
    values, labels, codes, spare = [], [], [], []
    for column, name in enumerate(grid.header):
        if column in dated:
            values.append(column)
        elif column in taken:
            labels.append(column)
        elif is_filler(grid, column):
            continue
        elif not is_numeric(grid, column):
            labels.append(column)
        elif is_total(name):
            where = grid.place(None, column)
            grid.notes.warn(f"{where}: {name!r} is a total over periods, so it was left out.")
        elif is_measurement(grid, column):
            spare.append(column)
        elif column > dated[0] or re.search(r"\d\d", name):
            values.append(column)  # A misspelt period, which the dating will name.
        else:
            codes.append(column)
    closing = [grid.text(-1, column) for column in (*labels, *codes)]
    if "" in closing and all(map(is_total, filter(None, closing))) and any(closing):
        grid = _without(grid, grid.lines == grid.lines[-1])
    grid = reshape.filled_down(grid, labels, None)
    needed = grid.variety(*labels) < len(grid.codes) or not labels
    labels, spare = (sorted(labels + codes), spare) if needed else (labels, spare + codes)
    remarks = Columns(grid, np.zeros(len(grid.codes), np.int64), labels, []).comments(taken)
    if options.without is not None:
        grid = filters.lines_without(grid, as_list(options.without), sorted({*labels, *codes}))
    labels, spare = [c for c in labels if c not in remarks], spare + remarks

    def place(which: int) -> str:
        return grid.place(None, values[which])

    names, context = [grid.header[c] for c in values], Context(remarks=grid.remarks)
    texts = calendar_labels(names, context, place, options, grid.notes)
    periods = read_periods(texts, place, "", options, grid.notes)
    slots = np.broadcast_to(np.arange(len(values)), (len(grid.codes), len(values)))
    return Roles(grid, [], values, labels, spare, slots, periods, place)
