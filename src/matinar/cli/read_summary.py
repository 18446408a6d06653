"""What `matinar read` prints: how a table was understood."""

from collections.abc import Sequence
from itertools import groupby, islice

import numpy as np

from matinar.data.series import CountSeries
from matinar.presentation.summary import aligned
from matinar.reader.grid.grid import Grid
from matinar.reader.parsing.column_names import shown_name
from matinar.reader.pipeline import Reading
from matinar.reader.roles.axes import Axis
from matinar.support.arrays import Floats
from matinar.support.text import counted, printable, quoted, shortened

_UNITS = {"week": "ISO week", "mmwr_week": "US (MMWR) week", "index": "numbered period"}
_SHOWN, _LABELS_SHOWN = 6, 12
_NEXT = "If this is what you meant, give the same file and reading options to `matinar forecast`."


def read_summary(reading: Reading) -> str:
    series = reading.series
    sections = [
        ["What each column of the file was used for", *aligned(_roles(reading))],
        [f"{name + ':':<9}{printable(text)}" for name, text in _facts(reading).items()],
        ["Where the counts went", *aligned(_reconciliation(reading))],
        _totals("row", series.rows, np.nansum(series.values, axis=(0, 2))),
        _totals("column", series.columns, np.nansum(series.values, axis=(0, 1))),
        _first_counts(series),
        [_NEXT],
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _facts(reading: Reading) -> dict[str, str]:
    series, time = reading.series, reading.series.time
    unit = _UNITS.get(time.unit, time.unit.replace("_", " "))
    length = counted(len(time), unit)
    if time.step > 1:
        length = f"{counted(len(time), 'period')} of {counted(time.step, unit)}"
    facts = {"Periods": f"{length}, {time[0]} to {time[-1]}"}
    if years := reading.roles.grid.notes.years:
        facts["Years"] = years
    return facts | {
        "Rows": _labels("row", series.rows, reading.axes[0]),
        "Columns": _labels("column", series.columns, reading.axes[1]),
        "Total": f"{np.nansum(series.values):,.0f}",
        "Gaps": _gaps(series),
    }


def _labels(kind: str, labels: Sequence[str], axis: Axis) -> str:
    if not axis.sources:
        return f"1, called {labels[0]!r}, because nothing in the file gives {kind} labels"
    return f"{len(labels):,} ({quoted(labels, _LABELS_SHOWN)})"


def _totals(kind: str, labels: Sequence[str], totals: Floats) -> list[str]:
    if len(labels) == 1:
        return []
    largest = np.argsort(-totals, kind="stable")[:_LABELS_SHOWN]
    title = f"Totals by {kind}"
    if len(labels) > len(largest):
        title += f" (the {len(largest)} largest)"
    return [title, *aligned(_to_the_right([[labels[k], f"{totals[k]:,.0f}"] for k in largest]))]


def _first_counts(series: CountSeries) -> list[str]:
    table = [["", *series.time[:_SHOWN]]]
    for i, j in islice(np.ndindex(series.shape[1:]), _SHOWN):
        counts = ["?" if np.isnan(v) else f"{v:,.0f}" for v in series.values[:_SHOWN, i, j]]
        table.append([series.cell_name(i, j), *counts])
    title = "The first counts"
    if any("?" in line[1:] for line in table):
        title += " (? is unknown)"
    return [title, *aligned(_to_the_right(table))]


def _to_the_right(table: list[list[str]]) -> list[list[str]]:
    """Line up the numbers, which follow a label on each line, by their last digit."""
    _, *widths = (max(map(len, column)) for column in zip(*table, strict=True))
    return [[label, *map(str.rjust, numbers, widths)] for label, *numbers in table]


def _reconciliation(reading: Reading) -> list[list[str]]:
    total, taken, left = reading.ledger.reconciled()
    table = [
        ["Total in the file" if reading.roles.values else "Events in the file", f"{total:,}"],
        *([reason, f"{-number:+,}"] for reason, number in taken.items()),
        ["Left in the series", f"{left:,}"],
    ]
    return _to_the_right(table)


def _roles(reading: Reading) -> list[list[str]]:
    """Runs of more than three columns with one role share a line."""
    roles, grid = reading.roles, reading.roles.grid
    # A stacked grid ends in a column of counts that the file does not have.
    width = len(grid.header) if grid.origins is None else len(grid.header) - 1
    role_of = dict.fromkeys(range(width), "not used")
    for column in roles.labels:
        mixed = grid.variety(column) > 1
        role_of[column] = "other labels, added up or left out" if mixed else "one label throughout"
    role_of |= dict.fromkeys(roles.times, "periods")
    counts = "counts, a column for each period" if roles.is_wide else "counts"
    role_of |= dict.fromkeys(roles.counted, counts)
    for kind, axis in zip(("row", "column"), reading.axes, strict=True):
        role_of |= dict.fromkeys(axis.sources, f"{kind} labels")
    table = [] if roles.values else [["(each line)", "one event"]]
    for role, run in groupby(role_of, role_of.__getitem__):
        names = [_column_name(grid, column) for column in run]
        if len(names) > 3:
            first, last = shortened(names[0], 25), shortened(names[-1], 25)
            names = [f"{len(names):,} columns, {first} to {last}"]
        table += [[name, role] for name in names]
    return table


def _column_name(grid: Grid, column: int) -> str:
    name = grid.header[column]
    if column >= (grid.width or len(grid.header)):  # The reader made it from the header.
        return f"({shown_name(name)})"
    return shortened(name, 50) or "(no name)"


def _gaps(series: CountSeries) -> str:
    if not series.has_gaps:
        return "none"
    unknown = np.isnan(series.values)
    number = int(unknown.sum())
    if number == 1:
        text = f"1 of the {unknown.size:,} counts is unknown: {series.first_of(unknown)}."
    else:
        text = (
            f"{number:,} of the {unknown.size:,} counts are unknown. The first is "
            f"{series.first_of(unknown)}."
        )
    if bounded := int((unknown & series.informed).sum()):
        text += f" A range is given for {bounded:,} of them." if number > 1 else " It has a range."
    if whole := int(unknown.all(axis=(1, 2)).sum()):
        text += f" In {counted(whole, 'period')}, no count is known."
    return text
