"""What the pattern of a table's gaps says about them: unknown counts, or zeros left unwritten."""

from functools import cached_property

import numpy as np

from matinar.data.timeline import Timeline
from matinar.errors import Remedy
from matinar.reader.series.entries import Entries
from matinar.support.arrays import Bools, Floats
from matinar.support.options import option
from matinar.support.text import counted

MISSING = Remedy("with missing counts as unknown", {"missing": True})
ZEROS = Remedy("with absent counts as zeros", {"absent_as_zero": True})
# A series whose counts never fall below this is unlikely to have been zero.
FAR_FROM_ZERO = 5
FEWEST_TO_JUDGE = 6
_FEWEST_TO_SHOW_ROUNDING = 30
_FEWEST_CYCLES = 3


def _closed(time: Timeline, gaps: Bools) -> Bools:
    """Those of the `(periods, cells)` gaps that recur in every cycle, as closed nights do."""
    result = np.zeros_like(gaps)
    is_running = np.logical_or.accumulate(~gaps) & np.logical_or.accumulate(~gaps[::-1])[::-1]
    for cycle in (int(cycle) for cycle in time.seasons if cycle % 1 == 0):
        if len(time) >= _FEWEST_CYCLES * cycle:
            for phase in (slice(first, None, cycle) for first in range(cycle)):
                recurs = is_running[phase].sum(axis=0) >= _FEWEST_CYCLES - 1
                result[phase] |= gaps[phase].all(axis=0) & recurs
    return result


def are_closures(time: Timeline, gaps: Bools) -> bool:
    """Whether closing times explain most gaps. Holidays may account for the others."""
    return bool(_closed(time, gaps).sum() > 0.7 * gaps.sum(where=~gaps.all(axis=0)))


class Gaps:
    """The `empty` places of a series, as `(periods, cells)`, beside its entries' bounds."""

    def __init__(self, entries: Entries, bounds: Floats, empty: Bools) -> None:
        self.entries, self.bounds = entries, bounds
        self.empty = empty.reshape(len(entries.time), -1)

    @cached_property
    def rounding(self) -> int:
        """10 for counts that are rounded to tens, and so on. What rounds to 0 is often left out."""
        known = self.bounds[0, self.bounds[0] == self.bounds[1]].astype(np.int64)
        return max(int(np.gcd.reduce(known)), 1) if len(known) >= _FEWEST_TO_SHOW_ROUNDING else 1

    @cached_property
    def smallest(self) -> Floats:
        """Each cell's smallest count, or 0 if it has too few to judge by."""
        low, high = (self.entries.sums(side).reshape(self.empty.shape) for side in self.bounds)
        sums = np.where(self.empty | np.isinf(high), np.inf, low)
        return np.where(np.isfinite(sums).sum(axis=0) >= FEWEST_TO_JUDGE, sums.min(axis=0), 0)

    @property
    def is_structural(self) -> bool:
        """Whether each cell is either always there or never."""
        return bool((self.empty == self.empty[0]).all())

    def are_near_zero(self) -> bool:
        """Whether most of them are in cells that have small counts."""
        is_large = self.smallest >= FAR_FROM_ZERO * self.rounding
        return bool(2 * self.empty[:, is_large].sum() < self.empty.sum())

    def why_zeros(self) -> str:
        """The reason to think that they are zeros, if there is one."""
        if are_closures(self.entries.time, self.empty):
            return "the gaps recur at the same times, as when a place is closed"
        # A table that writes its zeros down does not mean zero by a gap.
        if self.bounds[1].min() == self.rounding and self.empty.sum() > 4 and self.are_near_zero():
            return "the file has small counts but never a zero"
        return ""

    def likely_meanings(self) -> list[Remedy]:
        if self.is_structural or self.why_zeros():
            return [ZEROS, MISSING]
        return [MISSING, ZEROS] if self.bounds[1].min() > 0 and self.are_near_zero() else [MISSING]

    def warn_of_unlikely_zeros(self) -> None:
        lacking = (self.empty & ~_closed(self.entries.time, self.empty)).sum(axis=0)
        if (doubtful := lacking * (self.smallest >= FAR_FROM_ZERO * self.rounding)).any():
            cell = int(doubtful.argmax())
            self.entries.roles.grid.notes.warn(
                f"The count of {self.entries.cell_name(cell)} was read as zero in "
                f"{counted(int(lacking[cell]), 'period')} for which the file has none. That may be "
                f"wrong, because its other counts are never below {self.smallest[cell]:,.0f}. If "
                f"the absent counts are unknown, use {option('missing', True)} in place of "
                f"{option('absent_as_zero', True)}."
            )
