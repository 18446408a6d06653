"""The chosen counts of a table, one entry each, checked and then laid out as a series."""

import warnings
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from matinar.arrays import Bools, Ints
from matinar.errors import DataWarning, InputError, option
from matinar.estimation.requirements import require_room
from matinar.io.tables.axes import Axis, join
from matinar.io.tables.grid import listed, matches
from matinar.io.tables.number_spelling import decimal_mark, to_count
from matinar.io.tables.roles import Roles, is_total
from matinar.timeline import Timeline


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

    def keep(self, mask: Bools) -> "Entries":
        return replace(
            self, **{n: getattr(self, n)[mask] for n in ("line", "field", "t", "i", "j")}
        )

    def busiest(self, kind: str, top: int, counts: Ints) -> tuple["Entries", Ints]:
        """Keep the `top` rows or columns with the most counts, the busiest first."""
        index, name = (self.i, "i") if kind == "row" else (self.j, "j")
        labels = self.rows if kind == "row" else self.columns
        order = np.argsort(-np.bincount(index, counts, len(labels)), kind="stable")
        rank = np.argsort(order)[index]
        changes = {name: rank, f"{kind}s": [labels[k] for k in order[:top]]}
        return replace(self, **changes).keep(rank < top), counts[rank < top]  # type: ignore[arg-type]

    def counts(self, decimal: str | None) -> Ints:
        grid = self.roles.grid
        codes = grid.codes[self.line, self.field]
        present = np.flatnonzero(np.bincount(codes))
        texts = [grid.words[code] for code in present]
        mark = decimal_mark(texts, grid.separator, decimal, counts=True)
        found = [to_count(text, mark) for text in texts]
        values = np.zeros(len(grid.words), np.int64)
        values[present] = [-1 if isinstance(value, str) else value for value in found]
        counts = values[codes]
        if (bad := counts < 0).any():
            k = int(bad.argmax())
            more = f" {bad.sum() - 1:,} more counts need attention." if bad.sum() > 1 else ""
            problem = to_count(grid.words[codes[k]], mark)
            raise InputError(f"{self._place(k)} ({self._name(k)}): {problem}.{more}")
        return counts

    def require_labels(self) -> None:
        for kind, labels, index in (("row", self.rows, self.i), ("column", self.columns, self.j)):
            if "" in labels and (blank := index == labels.index("")).any():
                grid = self.roles.grid
                hint = " (pandas reads NA as missing unless keep_default_na=False)"
                raise InputError(
                    f"{grid.place(int(self.line[blank.argmax()]))}: the {kind} label is blank. "
                    f"Write it on every {grid.row_word}{hint * (grid.header_line < 0)}."
                )

    def assemble(self, counts: Ints, sum_rest: bool, absent_as_zero: bool) -> Ints:
        """The series, once every cell has exactly one count in every period."""
        shape = len(self.time), len(self.rows), len(self.columns)
        self._require_periods(absent_as_zero)
        require_room(*shape[1:], shape[0])
        places = np.ravel_multi_index((self.t, self.i, self.j), shape)
        filled = np.bincount(places, minlength=np.prod(shape))
        if filled.max() > 1:
            self._require_summable(places, sum_rest, absent_as_zero)
        if filled.min() == 0 and not absent_as_zero:
            t, i, j = np.unravel_index(filled.argmin(), shape)
            what = f"{self.rows[i]} / {self.columns[j]} in {self.time[int(t)]}"
            raise self._absent(what, int((filled == 0).sum()))
        values = np.zeros(len(filled), np.int64)
        np.add.at(values, places, counts)
        return values.reshape(shape)

    def _place(self, k: int) -> str:
        return self.roles.grid.place(int(self.line[k]), int(self.field[k]))

    def _name(self, k: int) -> str:
        return f"{self.rows[self.i[k]]} / {self.columns[self.j[k]]} in {self.time[int(self.t[k])]}"

    def _require_periods(self, absent_as_zero: bool) -> None:
        seen = np.unique(self.t)
        missing = len(self.time) - len(seen)
        if not missing:
            return
        first = int(np.append(seen != np.arange(len(seen)), True).argmax())
        what = f"{self.roles.grid.name} has no counts for the period {self.time[first]}"
        what += f" and {missing - 1:,} more" if missing > 1 else ""
        if first < len(seen):
            k = int(np.argmax(self.t == seen[first]))
            line = None if self.roles.is_wide else int(self.line[k])
            where = self.roles.grid.place(line, int(self.field[k]) if line is None else None)
            what += f" (the next is {self.time[int(seen[first])]}, at {where})"
        if absent_as_zero and not self.roles.is_wide:
            warnings.warn(f"{what}. Its counts were read as zero.", DataWarning, stacklevel=2)
            return
        zeros = f", or if nothing happened then, use {option('absent_as_zero')}"
        raise InputError(
            f"{what}. The periods must have no gaps: add what is missing, or keep one stretch "
            f"with --start and --end{zeros * (not self.roles.is_wide)}."
        )

    def _require_summable(self, places: Ints, sum_rest: bool, absent_as_zero: bool) -> None:
        grid = self.roles.grid
        lines, line_of_entry = np.unique(self.line, return_inverse=True)
        keys = grid.codes[lines][:, self.roles.labels]
        part = np.unique(keys, axis=0, return_inverse=True)[1].ravel()[line_of_entry]
        if twice := _first_repeat(places * (part.max() + 1) + part):
            first, again = twice
            raise InputError(
                f"{self._place(again)}: a duplicate entry for {self._name(again)}, which "
                f"{self._place(first).removeprefix(grid.name + ', ')} has already. "
                "Remove one, or add them up into one."
            )
        if not sum_rest:
            first, again = _first_repeat(places) or (0, 0)
            a, b = self.line[first], self.line[again]
            differing = [
                grid.header[c] for c in self.roles.labels if grid.codes[a, c] != grid.codes[b, c]
            ]
            raise InputError(
                f"{grid.place(int(b))}: a duplicate entry for {self._name(again)}, which differs "
                f"from {grid.row_word} {grid.lines[a]} in {listed(differing)}. To add such "
                f"entries up, use {option('sum_rest')}."
            )
        for column, codes in zip(self.roles.labels, keys.T, strict=True):
            words = [grid.words[code] for code in np.unique(codes)]
            if len(words) > 1 and (totals := [word for word in words if is_total(word)]):
                warnings.warn(
                    f"The sum over {grid.header[column]!r} includes {totals[0]!r}. If that is a "
                    "total, its counts are in twice: remove its lines.",
                    DataWarning,
                    stacklevel=2,
                )
        cell_part = (self.i * len(self.columns) + self.j) * (part.max() + 1) + part
        distinct, periods = np.unique(cell_part, return_counts=True)
        if periods.min() < len(self.time) and not absent_as_zero:
            own = cell_part == distinct[periods.argmin()]
            k, t = int(own.argmax()), int(np.setdiff1d(np.arange(len(self.time)), self.t[own])[0])
            labels = " / ".join(
                filter(None, (grid.text(self.line[k], c) for c in self.roles.labels))
            )
            raise self._absent(f"{labels} in {self.time[t]}", int((len(self.time) - periods).sum()))

    def _absent(self, what: str, count: int) -> InputError:
        more = f", nor for {count - 1:,} other combinations" if count > 1 else ""
        spelling = ""
        for labels, index in ((self.rows, self.i), (self.columns, self.j)):
            sizes = np.bincount(index, minlength=len(labels))
            rare = int(sizes.argmin())
            if 0 < sizes[rare] <= sizes.max() / 2:
                others = [label for label in labels if label != labels[rare]]
                alike = matches(labels[rare], others)
                twin = [others[k] for k in alike] or get_close_matches(labels[rare], others, 1, 0.8)
                line = self.roles.grid.lines[self.line[np.argmax(index == rare)]]
                spelling = f" Few entries have {labels[rare]!r} ({self.roles.grid.row_word} {line})"
                spelling += f": is it {twin[0]!r}?" if twin else "."
        return InputError(
            f"{self.roles.grid.name} has no entry for {what}{more}.{spelling} Add what is "
            f"absent, or if it means zero, use {option('absent_as_zero')}."
        )


def gather_entries(roles: Roles, time: Timeline, down: Axis, across: Axis) -> Entries:
    lines, i, j = join(down, across)
    t = (roles.periods.numbers[roles.slots[lines]] - time.start) // time.step
    which, slot = np.nonzero((t >= 0) & (t < len(time)))
    if not len(which):
        raise InputError(
            f"{roles.grid.name} has no entry for the chosen rows, columns and periods."
        )
    fields = np.array(roles.values)[slot]
    return Entries(
        roles,
        time,
        down.labels,
        across.labels,
        lines[which],
        fields,
        t[which, slot],
        i[which],
        j[which],
    )


def _first_repeat(keys: Ints) -> tuple[int, int] | None:
    """The first entry whose key came before, after the entry that had it first."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    repeats = first[inverse] != np.arange(len(keys))
    again = int(repeats.argmax())
    return (int(first[inverse[again]]), again) if repeats.any() else None
