"""The chosen fields of a table, one entry each, with the period and the cell that they go to."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from matinar.data.series import name_cell
from matinar.data.timeline import Timeline
from matinar.errors import InputError, Remedy, SpreadsheetError, TableError
from matinar.reader.grid.grid import Grid
from matinar.reader.parsing.column_names import is_total
from matinar.reader.parsing.number_spelling import is_error
from matinar.reader.parsing.totals import Total, find_totals
from matinar.reader.roles.assignment import Roles
from matinar.reader.roles.axes import Axis, join
from matinar.support.arrays import Bools, Floats, Ints
from matinar.support.options import option


@dataclass(frozen=True, eq=False)
class Entries:
    """Entry `k` stands at `(line[k], field[k])` in the table, and goes to `(t[k], i[k], j[k])`."""

    roles: Roles
    time: Timeline
    rows: list[str]
    columns: list[str]
    line: Ints
    field: Ints
    t: Ints
    i: Ints
    j: Ints

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.time), len(self.rows), len(self.columns)

    @property
    def size(self) -> int:
        return len(self.time) * len(self.rows) * len(self.columns)

    @property
    def axes(self) -> dict[str, tuple[list[str], Ints]]:
        """The labels of the rows and of the columns, and each entry's position among them."""
        return {"row": (self.rows, self.i), "column": (self.columns, self.j)}

    @cached_property
    def cells(self) -> Ints:
        return self.i * len(self.columns) + self.j

    @cached_property
    def places(self) -> Ints:
        """Each entry's position in the flattened series."""
        return self.t * (len(self.rows) * len(self.columns)) + self.cells

    @property
    def per_place(self) -> Ints:
        """How many entries each place in the series has."""
        return np.bincount(self.places, minlength=self.size)

    @cached_property
    def parts(self) -> Ints:
        """Numbers the entries' combinations of all labels, of which a cell may have several."""
        return self.roles.grid.groups(self.roles.labels)[self.line]

    @property
    def keys(self) -> Ints:
        """Equal for the entries that have the same period and the same labels."""
        return self.places * (int(self.parts.max()) + 1) + self.parts

    @cached_property
    def summed(self) -> list[int]:
        """The columns of labels in which entries of one cell and period differ."""
        codes, one_line = self.roles.grid.codes, np.zeros(self.size, np.int64)
        one_line[self.places] = self.line
        others = one_line[self.places]
        return [c for c in self.roles.labels if (codes[self.line, c] != codes[others, c]).any()]

    def sums(self, numbers: Floats | Bools) -> Floats:
        """The entries' `numbers`, added up by place."""
        return np.bincount(self.places, numbers, self.size).astype(float, copy=False)

    def place(self, k: int) -> str:
        return self.roles.grid.place(int(self.line[k]), int(self.field[k]))

    def name(self, k: int) -> str:
        return f"{self.cell_name(self.cells[k])} in {self.time[self.t[k]]}"

    def cell_name(self, cell: int) -> str:
        return name_cell(self.rows, self.columns, *divmod(cell, len(self.columns)))

    def totals(self, counts: Floats) -> dict[str, dict[str, Total]]:
        """Those among the rows and among the columns, given counts of shape `(periods, m, n)`."""
        totals = {}
        for kind, (labels, index) in self.axes.items():
            by_label = counts.transpose((1, 2, 0) if kind == "row" else (2, 1, 0))
            first = np.full(len(labels), len(index))
            np.minimum.at(first, index, np.arange(len(index)))
            order = np.argsort(first)
            totals[kind] = find_totals([labels[k] for k in order], by_label[order])
        return totals

    def leaving_out(self, labels: list[str], columns: list[int]) -> dict[str, Any]:
        """The options that drop these labels of `columns`, and spare their namesakes in others."""
        grid, where, without = self.roles.grid, dict[str, list[str]](), []
        for label in labels:
            lines = {c: grid.has(c, [label]) for c in self.roles.labels}
            column = max(columns, key=lambda c: np.count_nonzero(lines.get(c, 0)))
            is_shared = any((other & ~lines.get(column, other)).any() for other in lines.values())
            is_in_file = column < (grid.width or len(grid.header))
            if is_shared and is_in_file and lines[column].any() and not is_total(label):
                where.setdefault(grid.header[column], grid.distinct(column)).remove(label)
            else:
                without.append(label)
        return {name: given for name, given in (("where", where), ("without", without)) if given}

    def busiest(self, kind: str, top: int, counts: Floats) -> tuple["Entries", Bools]:
        """The entries of the `top` rows or columns with the most counts, and which those are."""
        labels, index = self.axes[kind]
        order = np.argsort(-np.bincount(index, counts, len(labels)), kind="stable")
        rank, labels = np.argsort(order)[index], [labels[k] for k in order[:top]]
        kept = rank < top
        chosen = replace(self, line=self.line[kept], field=self.field[kept], t=self.t[kept])
        if kind == "row":
            return replace(chosen, rows=labels, i=rank[kept], j=self.j[kept]), kept
        return replace(chosen, columns=labels, i=self.i[kept], j=rank[kept]), kept

    def require_labels(self) -> None:
        grid = self.roles.grid
        for kind, (labels, index) in self.axes.items():
            for k, label in enumerate(labels):
                if (label and not is_error(label)) or not (has_label := index == k).any():
                    continue
                line = int(self.line[has_label.argmax()])
                if not label:
                    raise _blank_label(grid, line, kind)
                column = next(c for c in range(len(grid.header)) if grid.text(line, c) == label)
                where = grid.place(line, column)
                text = f"{where}: the {kind} label is the spreadsheet error {label}."
                if label != "#N/A" or grid.lettered:
                    raise SpreadsheetError(f"{text} Repair its formula, or write the label itself.")
                grid.notes.warn(f"{text} Its lines were kept under that name.")


def _blank_label(grid: Grid, line: int, kind: str) -> TableError:
    text = (
        f"{grid.place(line)}: the {kind} label is blank. Fill it in, or leave such lines out by "
        f"giving an empty label, '', in {option('without')}."
    )
    if grid.header_line < 0:
        text += " pandas reads the label NA as blank, unless it is given keep_default_na=False."
    return TableError(text, Remedy("without the blank labels", {"without": [""]}))


def gather_entries(
    roles: Roles, time: Timeline, numbers: Ints, down: Axis, across: Axis
) -> Entries:
    """`numbers` holds each period label's ordinal in the unit of `time`."""
    lines, i, j = join(down, across)
    t = np.where(roles.periods.kept, (numbers - time.start) // time.step, -1)[roles.slots[lines]]
    which, slot = np.nonzero((t >= 0) & (t < len(time)))
    if not len(which):
        raise InputError(
            f"{roles.grid.name} has no counts for the chosen rows and columns in the chosen "
            f"periods. Choose other labels, or widen {option('start')} and {option('end')}."
        )
    fields = np.array(roles.values or roles.times)[slot]
    lines, t, i, j = lines[which], t[which, slot], i[which], j[which]
    return Entries(roles, time, down.labels, across.labels, lines, fields, t, i, j)
