"""What `matinar read` prints: how a table was understood."""

from itertools import groupby

import numpy as np

from matinar.data.series import CountSeries
from matinar.estimation.summary import aligned
from matinar.io.tables.grid.grid import listed
from matinar.io.tables.stages import Reading
from matinar.support.text import and_more, printable

_UNITS = {"week": "ISO week", "mmwr_week": "US (MMWR) week", "index": "numbered period"}
_SHOWN = 6


def account(reading: Reading) -> str:
    series, time = reading.series, reading.series.time
    unit = _UNITS.get(time.unit, time.unit.replace("_", " "))
    kind = f"{unit}s" if time.step == 1 else f"periods of {time.step} {unit}s"
    facts = {
        "Periods": f"{len(time):,} {kind}, {time[0]} to {time[-1]}",
        **({"Years": years} if (years := reading.roles.grid.notes.years) else {}),
        "Rows": f"{len(series.rows):,}: {listed(series.rows, 12)}",
        "Columns": f"{len(series.columns):,}: {listed(series.columns, 12)}",
        "Total": f"{np.nansum(series.values):,.0f}",
        "Gaps": _gaps(series),
    }
    lines = ["The table's columns", *aligned([[name, role] for name, role in _roles(reading)]), ""]
    lines += [f"{name + ':':<9}{printable(text)}" for name, text in facts.items()]
    lines += ["", "Where the counts went", *aligned(_reconciliation(reading))]
    for title, labels, axes in (("row", series.rows, (0, 2)), ("column", series.columns, (0, 1))):
        totals = np.nansum(series.values, axis=axes)
        largest = np.argsort(-totals, kind="stable")[:12]
        if len(labels) > 1:
            which = f", the largest {len(largest)}" if len(labels) > len(largest) else ""
            table = [[labels[k], f"{totals[k]:,.0f}"] for k in largest]
            lines += ["", f"Totals by {title}{which}", *aligned(table)]
    first = [
        [
            series.cell_name(i, j),
            *(f"{v:.0f}".replace("nan", "?") for v in series.values[:_SHOWN, i, j]),
        ]
        for i, j in list(np.ndindex(series.shape[1:]))[:_SHOWN]
    ]
    return "\n".join([*lines, "", "The first counts", *aligned([["", *time[:_SHOWN]], *first])])


def _reconciliation(reading: Reading) -> list[list[str]]:
    total, taken, left = reading.ledger.reconciled()
    return [
        ["Total in the file" if reading.roles.values else "Events in the file", f"{total:,}"],
        *([reason, f"{-number:+,}"] for reason, number in taken.items()),
        ["Left in the series", f"{left:,}"],
    ]


def _roles(reading: Reading) -> list[tuple[str, str]]:
    """Runs of more than three columns with one role share a line."""
    roles, grid = reading.roles, reading.roles.grid
    values = roles.values if grid.origins is None else np.unique(grid.origins).tolist()
    of_column = dict.fromkeys(range(len(grid.header) - (grid.origins is not None)), "not used")
    for column in roles.labels:
        constant = grid.variety(column) == 1
        of_column[column] = "the same on every line" if constant else "labels, not kept apart"
    of_column |= dict.fromkeys(roles.times, "periods")
    of_column |= dict.fromkeys(values, "counts of one period each" if roles.is_wide else "counts")
    for kind, axis in zip(("row", "column"), reading.axes, strict=True):
        of_column |= dict.fromkeys(axis.sources, f"{kind} labels")
    found = [] if roles.values else [("(each line)", "one event")]
    for role, run in groupby(of_column, of_column.__getitem__):
        names = [grid.header[column][:40] or "(no name)" for column in run]
        names = [f"{names[0]} ... {names[-1]} ({len(names)})"] if len(names) > 3 else names
        found += [(name, role) for name in names]
    return found


def _gaps(series: CountSeries) -> str:
    if not series.has_gaps:
        return "none"
    unknown = np.isnan(series.values)
    bounded = int((unknown & series.informed).sum())
    whole = int(unknown.all(axis=(1, 2)).sum())
    return (
        f"{unknown.sum():,} of {unknown.size:,} counts are unknown, the first for "
        f"{series.first_of(unknown)}"
        + and_more(bounded, "; {} have bounds")
        + and_more(whole, "; whole periods: {}")
    )
