"""What an explaining model answers: where counts come from, and what one event leads to."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from matinar.data.series import CountSeries
from matinar.data.tidy import long_frame, ordered_labels
from matinar.data.timeline import period_noun
from matinar.errors import InputError
from matinar.inar.carryover import SOURCES
from matinar.inar.effects import Cell, decompose_mean, impulse_responses
from matinar.support.arrays import Floats, whole_number
from matinar.support.shown import Shown
from matinar.support.text import counted, printable, readable

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from matinar.inar.model import ThinningModel

PARTS = ("new", *SOURCES)

MEANINGS = {
    "new": "new events, which do not follow from earlier ones",
    "own": "follow from earlier events in the same cell",
    "row": "follow from other cells in the same row",
    "column": "follow from other cells in the same column",
    "other": "follow from cells in another row and another column",
}
_PRINTED_SOURCES = 20
_MAX_RESPONSES = 50_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(Shown):
    """Each expected count, split by where its events come from. `Fit.decompose` returns it.

    Printing it shows each part's share.

    Attributes
    ----------
    parts : tuple of str
        The names of the five parts. "new" is the new events. The others follow from earlier events:
        "own" from those in the same cell, "row" from the rest of its row, "column" from the rest of
        its column, and "other" from cells in another row and another column.
    shares : dict
        Each part's share of all events, by its name.
    mean : array of shape (periods, rows, columns, 5)
        The expected events in each part. The sum over the last axis is the fit's `fitted`.
    lower, upper : array or None
        The ends of an interval for each entry of `mean`, if this comes from a `Bootstrap`.
    observed : CountSeries
        The counts of those periods.
    drift : array of shape (periods, rows, columns), or None
        If the fit has drift, the slow course of the new events, without any season or other term.
    """

    mean: Floats
    observed: CountSeries
    lower: Floats | None = None
    upper: Floats | None = None
    drift: Floats | None = None
    parts = PARTS

    def __repr__(self) -> str:
        shares = ", ".join(f"{part} {share:.0%}" for part, share in self.shares.items())
        return f"<Decomposition: {shares}>"

    def __str__(self) -> str:
        lines = ["Where the events come from, according to the model"]
        for part, share in self.shares.items():
            lines.append(f"  {part:<6} {share:>z5.0%}   {MEANINGS[part]}")
        return "\n".join([*lines, _pointer("period", self.lower is not None)])

    @property
    def shares(self) -> dict[str, float]:
        totals = np.nansum(self.mean, axis=(0, 1, 2))
        return dict(zip(PARTS, (totals / (totals.sum() or 1)).tolist(), strict=True))

    def to_frame(self) -> "pd.DataFrame":
        """List the parts, with a line for each period, cell and part.

        Returns
        -------
        pandas.DataFrame
            The columns `time` (the start of the period), `row`, `column`, `part` and `mean`. From a
            `Bootstrap` it also has `lower` and `upper`.
        """
        seen, ends = self.observed, {"lower": self.lower, "upper": self.upper}
        values = {"mean": self.mean, **(ends if self.lower is not None else {})}
        frame = long_frame(seen.time, seen.rows, seen.columns, values)
        frame.insert(3, "part", ordered_labels(PARTS, np.arange(len(frame)) % len(PARTS)))
        return frame


@dataclass(frozen=True, eq=False, repr=False)
class ImpulseResponse(Shown):
    """The further events to expect after one extra event. `Fit.impulse_response` returns it.

    Printing it shows the totals over all steps.

    Attributes
    ----------
    sources : list of pairs of str
        The row's and the column's label of each cell in which the extra event happens.
    mean : array of shape (sources, steps, rows, columns)
        The further events in each cell 1, 2, ... periods later.
    total : array of the same shape
        Their running total, up to and including each step.
    lower, upper : array or None
        The ends of an interval for each entry of `mean`, if this comes from a `Bootstrap`.
    total_lower, total_upper : array or None
        The same for `total`.
    """

    mean: Floats
    cells: Sequence[Cell]
    series: CountSeries
    lower: Floats | None = None
    upper: Floats | None = None
    total_lower: Floats | None = None
    total_upper: Floats | None = None

    def __repr__(self) -> str:
        sources, steps, m, n = self.mean.shape
        return (
            f"<ImpulseResponse: {m} x {n}, {counted(steps, 'step')}, {counted(sources, 'source')}>"
        )

    def __str__(self) -> str:
        span = counted(self.mean.shape[1], period_noun(self.series.time))
        table = [("After one extra event in", "In that cell", "In all other cells")]
        for cell, total in zip(self.cells[:_PRINTED_SOURCES], self.total[:, -1], strict=False):
            own, others = np.round([total[cell], total.sum() - total[cell]], 3)
            table.append((printable(self.series.cell_name(*cell)), readable(own), readable(others)))
        width = max(len(name) for name, _, _ in table)
        lines = [f"Further events to expect within {span}"]
        lines += [f"  {name:<{width}}   {own:<12}   {others}" for name, own, others in table]
        if (left_out := len(self.cells) - _PRINTED_SOURCES) > 0:
            lines.append(f"  and {counted(left_out, 'more cell')}")
        return "\n".join([*lines, _pointer("step", self.lower is not None)])

    @property
    def sources(self) -> list[tuple[str, str]]:
        return [(self.series.rows[i], self.series.columns[j]) for i, j in self.cells]

    @property
    def total(self) -> Floats:
        return self.mean.cumsum(axis=1)

    def to_frame(self) -> "pd.DataFrame":
        """List the further events, with a line for each source, step and cell.

        Returns
        -------
        pandas.DataFrame
            The columns `from_row`, `from_column`, `step`, `row`, `column`, `mean` and `total`. From
            a `Bootstrap` it also has `lower`, `upper`, `total_lower` and `total_upper`.
        """
        import pandas as pd

        source, step, i, j = np.indices(self.mean.shape).reshape(4, -1)
        from_i, from_j = np.array(self.cells)[source].T
        rows, columns = self.series.rows, self.series.columns
        names = "mean", "total", "lower", "upper", "total_lower", "total_upper"
        numbers = {name: getattr(self, name) for name in names}
        return pd.DataFrame(
            {
                "from_row": ordered_labels(rows, from_i),
                "from_column": ordered_labels(columns, from_j),
                "step": step + 1,
                "row": ordered_labels(rows, i),
                "column": ordered_labels(columns, j),
                **{name: values.ravel() for name, values in numbers.items() if values is not None},
            }
        )

    def plot(self, source: tuple[str, str] | None = None) -> "Figure":
        """Draw what follows one extra event, with a panel for each cell.

        Parameters
        ----------
        source : pair of str, optional
            The labels of the row and the column in which the extra event happens. By default it is
            the busiest cell among `sources`.

        Returns
        -------
        matplotlib.figure.Figure
            Of a large table it shows the busiest rows and columns.
        """
        if source is None:
            sizes = np.nansum(self.series.values, axis=0)
            place = int(np.argmax([sizes[cell] for cell in self.cells]))
        elif (cell := _find_cell(self.series, source)) in self.cells:
            place = list(self.cells).index(cell)
        else:
            raise InputError(
                f"This response follows an event in {self.sources[0]!r} only. For another cell, "
                f"call impulse_response(source={source!r})."
            )
        from matinar.presentation.plots.explanation_plots import plot_response

        return plot_response(self, place)


def decomposition(fit: "ThinningModel") -> Decomposition:
    observed = fit.series[fit.order :]
    parts = decompose_mean(fit.carryover, fit.completed(fit.series)[:-1], fit.levels(observed.time))
    parts = np.where(np.isnan(fit.fitted)[..., None], np.nan, parts)
    if fit.drift is None:
        return Decomposition(parts, observed)
    course = fit.drift.factor(observed.time)
    course *= parts[..., 0].mean(axis=0) / course.mean(axis=0)
    return Decomposition(parts, observed, drift=course)


def impulse_response(
    fit: "ThinningModel", steps: int, source: tuple[str, str] | None, copies: int = 1
) -> ImpulseResponse:
    """To the one cell that `source` names, or to each. `copies` of it must fit in memory."""
    series, (m, n) = fit.series, fit.Lambda.shape
    cells = list(product(range(m), range(n))) if source is None else [_find_cell(series, source)]
    size = copies * whole_number(steps, "steps") * len(cells) * m * n
    if size > _MAX_RESPONSES:
        example = series.rows[0], series.columns[0]
        raise InputError(
            f"The impulse response is too large: it needs {size:,} numbers, and the limit is "
            f"{_MAX_RESPONSES:,}. Ask for fewer steps, or follow an event in one cell only, as in "
            f"source={example!r}."
        )
    return ImpulseResponse(impulse_responses(fit.carryover, cells, steps), cells, series)


def _find_cell(series: CountSeries, labels: tuple[str, str]) -> Cell:
    if not (isinstance(labels, tuple | list) and len(labels) == 2):
        example = series.rows[0], series.columns[0]
        raise InputError(f"source must be a row's and a column's label, such as {example!r}.")
    row, column = labels
    for kind, label, known in (("row", row, series.rows), ("column", column, series.columns)):
        if label not in known:
            some = ", ".join(map(repr, known[:5]))
            raise InputError(
                f"source names the {kind} {label!r}, which the table does not have. Give the row "
                f"first and then the column. The table's {kind}s include {some}."
            )
    return series.rows.index(row), series.columns.index(column)


def _pointer(unit: str, has_intervals: bool) -> str:
    return f"to_frame() gives each cell and {unit}{', with intervals' if has_intervals else ''}."
