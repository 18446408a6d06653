"""Account for a file's counts: their total, what each option took out, and what is left."""

from collections import Counter

import numpy as np

from matinar.reader.grid.grid import Grid
from matinar.reader.options import Options
from matinar.reader.parsing.number_spelling import to_count, unflagged
from matinar.reader.roles.assignment import Roles
from matinar.reader.roles.axes import Axis, join
from matinar.support.arrays import Bools, Floats
from matinar.support.options import option

_UNDATED = "unknown periods"


def incomplete_periods() -> str:
    return f"{option('every')}: incomplete periods"


def unknown_sums() -> str:
    return f"{option('missing')}: known parts of sums that are unknown"


def _other_periods() -> str:
    return f"{option('start')} and {option('end')}"


class Ledger:
    """The known counts' total after each step. The file's own is added up only on request."""

    def __init__(
        self, roles: Roles, axes: tuple[Axis, Axis], options: Options, mark: str, entries: Floats
    ) -> None:
        """`entries` has the bounds of the chosen lines in the chosen periods."""
        self._roles, self._axes, self._options, self._mark = roles, axes, options, mark
        self._totals: list[tuple[str, float]] = []
        self.after(incomplete_periods() if options.events else _other_periods(), entries)

    def after(self, reason: str, bounds: Floats) -> Floats:
        """Note the total of `bounds`, and pass them on."""
        self._totals.append((reason, float(bounds[0].sum(where=bounds[0] == bounds[1]))))
        return bounds

    def reconciled(self) -> tuple[int, dict[str, int], int]:
        """The file's total, what was taken out for each reason, and what is left."""
        grid, taken = self._roles.grid, Counter[str]()
        for reason, earlier, rows in grid.removals:
            taken[reason] += int(self._counts(earlier.keep(rows)).sum())
        counts = self._counts(grid)
        total = int(self._counts(grid.removals[0].grid).sum() if grid.removals else counts.sum())
        left = int(counts.sum())
        for reason, after in [*self._choices(counts), *self._totals]:
            taken[reason] += left - int(after)
            left = int(after)
        return total, {reason: n for reason, n in taken.items() if n}, left

    def share_lost(self) -> float:
        """The share of the chosen counts that were dropped along the way, as undated ones are."""
        _, taken, left = self.reconciled()
        asides = (unknown_sums(), incomplete_periods(), _UNDATED, f"{option('without')} ''")
        lost = sum(number for reason, number in taken.items() if reason.startswith(asides))
        return lost / max(lost + left, 1)

    def _choices(self, counts: Floats) -> list[tuple[str, float]]:
        """The total after the choice of labels, and then of periods."""
        roles, periods, options = self._roles, self._roles.periods, self._options
        lines = join(*self._axes)[0]
        chosen = [option(k) for k in ("rows", "columns") if getattr(options, k) is not None]
        totals = [(" and ".join(chosen), counts[lines].sum())]

        def within(labels: Bools) -> float:
            return float(counts[lines].sum(where=labels[roles.slots[lines]]))

        if periods.unknown is not None:
            totals.append((_UNDATED, within(~periods.unknown)))
        if options.events:
            span = periods.cut(periods.span(1), options.start, options.end).ordinals
            inside = (periods.numbers >= span.start) & (periods.numbers < span.stop)
            totals.append((_other_periods(), within(periods.kept & inside)))
        return totals

    def _counts(self, grid: Grid) -> Floats:
        """The known counts, by line and column of counts. Any other field counts as 0."""
        if not self._roles.values:
            return np.ones((len(grid.codes), 1))
        columns = [-1] if grid.stacked else list(self._roles.grid.stacked or self._roles.values)
        codes = grid.codes[:, columns]
        numbers = np.zeros(codes.max() + 1)
        for code in np.flatnonzero(np.bincount(codes.ravel())).tolist():
            count = to_count(unflagged(grid.words[code]), self._mark)
            numbers[code] = count.low if count.low == count.high else 0
        return numbers[codes]
