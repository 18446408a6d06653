"""One reading of a table with given options: from its grid, through the stages, to a series."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matinar.data.requirements import ROOM_CELLS
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError
from matinar.reader.files.opening import OpenFile
from matinar.reader.grid import filters
from matinar.reader.grid.grid import Grid, clean
from matinar.reader.grid.reshape import unpack_key
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.column_names import HEADER, shown_name
from matinar.reader.roles.assignment import Roles, assign_roles
from matinar.reader.roles.axes import Axis, find_axes, without_blank_labels
from matinar.reader.roles.spellings import with_one_spelling
from matinar.reader.series import resample
from matinar.reader.series.counts import assemble, read_numbers
from matinar.reader.series.entries import Entries, gather_entries
from matinar.reader.series.plausibility import warn_of_spellings, warn_of_totals
from matinar.reader.series.reconciliation import Ledger, unknown_sums
from matinar.support.arrays import Floats, whole_number
from matinar.support.options import option
from matinar.support.text import counted, listed, quoted


class Reading(NamedTuple):
    series: CountSeries
    roles: Roles
    axes: tuple[Axis, Axis]
    ledger: Ledger

    def describe(self) -> str:
        series, header = self.series, self.roles.grid.header
        periods, m, n = series.shape
        *most, last = (f"{kind} from {names}" for kind, names in self._origins().items() if names)
        sources = f"{', '.join(most)}, and {last}" if most else last
        text = (
            f"Read {counted(periods, 'period')}, {series.time[0]} to {series.time[-1]}, with "
            f"{counted(m, 'row')} and {counted(n, 'column')}. Took the {sources}."
        )
        unused = [header[c] for c in self.roles.spare if all(c not in a.sources for a in self.axes)]
        if unused:
            text += f" Did not use {quoted(unused, 4)}."
        if unknown := int(np.isnan(series.values).sum()):
            text += f" The series has {counted(unknown, 'unknown count')}."
        return text

    def _origins(self) -> dict[str, str]:
        """The columns of the file that each part of the series came from."""
        roles, header = self.roles, self.roles.grid.header
        down, across = (listed(shown_name(header[c]) for c in axis.sources) for axis in self.axes)
        if roles.is_wide:
            return {"periods": "the header", "rows": down, "columns": across}
        times = (shown_name(header[c]) if header[c] else f"column {c + 1}" for c in roles.times)
        counts = listed(repr(header[c][:60]) for c in roles.counted) or "the number of lines"
        if len(roles.counted) > 3:
            counts = f"{len(roles.counted):,} columns"
        return {"periods": listed(times), "counts": counts, "rows": down, "columns": across}


def read_grid(grid: Grid, options: Options) -> Reading:
    """What there is to say about the reading is left in the notes of `roles.grid`."""
    options, notes = options.completed_by(grid.implied), Notes()
    grid = replace(grid, notes=notes, zeros=options.zeros and clean(options.zeros))
    grid, spellings = with_one_spelling(grid, options)
    if options.drop_repeats:
        grid = filters.without_repeats(grid, options.events)
    roles, axes = _roles_and_axes(grid, options)
    notes.facts += [text for column, text in spellings.items() if column in roles.labels]
    _require_few_cells(grid.name, axes, options)
    if options.events:
        time, numbers = resample.event_periods(roles, options)
    else:
        time, numbers = _periods(roles, options), roles.periods.numbers
    entries = gather_entries(roles, time, numbers, *axes)
    entries.require_labels()
    bounds, mark = read_numbers(entries, options)
    ledger = Ledger(roles, axes, options, mark, bounds)
    for kind, top in (("row", options.top_rows), ("column", options.top_columns)):
        if top is not None:
            entries, kept = entries.busiest(kind, top, bounds[0])
            bounds = ledger.after(option(f"top_{kind}s"), bounds[:, kept])
    bounds = ledger.after(unknown_sums(), assemble(entries, bounds, options))
    if not options.events:
        bounds, time = resample.resampled(bounds, entries, options, ledger)
    reading = Reading(_series(bounds, time, entries, options), roles, axes, ledger)
    notes.tell(reading.describe())
    warn_of_totals(bounds, entries, axes[0].sources + axes[1].sources, options)
    warn_of_spellings(reading.series, notes)
    return reading


def _roles_and_axes(grid: Grid, options: Options) -> tuple[Roles, tuple[Axis, Axis]]:
    grid = filters.filtered(grid, options.where or {})
    named = {
        grid.find(name, option(kind))
        for kind, name in (("row", options.row), ("column", options.column))
        if name is not None and not name.startswith(HEADER)
    }
    roles = assign_roles(grid, options, named)
    if clash := named - set(roles.labels):
        raise InputError(
            f"The column {grid.header[clash.pop()]!r} cannot give the labels, because it holds the "
            f"periods or the counts. Name another one in {option('row')} or {option('column')}."
        )
    if options.drops_blanks:
        roles = without_blank_labels(roles, options)
    return roles, find_axes(roles, options)


def refuse_early(file: OpenFile, options: Options) -> None:
    """A sample of a large file may show in a moment that it has too many labels."""
    try:
        if (sample := file.sample(options)) is None:
            return
        options = options.completed_by(sample.implied)
        roles, axes = _roles_and_axes(unpack_key(sample), options)
    except InputError:  # Only the whole file can tell whether that is a fault.
        return
    # Among more label columns, the other lines might lead to another choice.
    if len(roles.labels) <= 2 or (options.row and options.column):
        _require_few_cells(file.name, axes, options)


def _require_few_cells(name: str, axes: tuple[Axis, Axis], options: Options) -> None:
    m, n = (len(axis.labels) for axis in axes)
    if options.top_rows is not None:
        m = min(m, whole_number(options.top_rows, "top_rows"))
    if options.top_columns is not None:
        n = min(n, whole_number(options.top_columns, "top_columns"))
    if m * n > ROOM_CELLS:
        raise InputError(
            f"{name} has too many labels: they make at least {counted(m, 'row')} by "
            f"{counted(n, 'column')}, and the limit is {ROOM_CELLS:,} cells. Keep those with the "
            f"most counts with {option('top_rows')} and {option('top_columns')}, or list the "
            f"labels that you want in {option('rows')} and {option('columns')}."
        )


def _periods(roles: Roles, options: Options) -> Timeline:
    """Those asked for, and before them the one that the first difference needs."""
    span = roles.periods.span()
    time = roles.periods.cut(span, options.start, options.end)
    if options.cumulative and time.start > span.start:
        time = replace(time, start=time.start - time.step, length=len(time) + 1)
    if options.cumulative and len(time) < 2:
        raise InputError(f"{option('cumulative', True)} needs at least two periods to subtract.")
    return time


def _series(bounds: Floats, time: Timeline, entries: Entries, options: Options) -> CountSeries:
    known = bounds[0] == bounds[1]
    if not known.any():
        raise InputError(
            f"Every count that was chosen from {entries.roles.grid.name} is unknown. Check that "
            f"the right column was read as the counts, and if not, name it in {option('value')}."
        )
    values = np.where(known, bounds[0], np.nan)
    return CountSeries(
        values, time, entries.rows, entries.columns, missing=options.missing, bounds=bounds
    )
