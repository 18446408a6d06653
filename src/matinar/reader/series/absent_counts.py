"""What it means that a table has no entry for a period, for a cell, or for a part of a sum."""

from difflib import get_close_matches
from functools import cached_property

import numpy as np

from matinar.data.requirements import ROOM_COUNTS
from matinar.data.timeline import Timeline
from matinar.errors import Remedy, TableError
from matinar.reader.grid.grid import matches, plain
from matinar.reader.options import Options
from matinar.reader.series.entries import Entries
from matinar.reader.series.stray_dates import find_stray_dates
from matinar.support.arrays import Bools, Floats, Ints
from matinar.support.options import option
from matinar.support.text import counted, first_of, quoted

MISSING = Remedy("with missing counts as unknown", {"missing": True})
ZEROS = Remedy("with absent counts as zeros", {"absent_as_zero": True})
# A series whose counts never fall below this is unlikely to have been zero.
_FAR_FROM_ZERO = 5
_FEWEST_TO_JUDGE = 6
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


def _are_closures(time: Timeline, gaps: Bools) -> bool:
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
        return np.where(np.isfinite(sums).sum(axis=0) >= _FEWEST_TO_JUDGE, sums.min(axis=0), 0)

    @property
    def is_structural(self) -> bool:
        """Whether each cell is either always there or never."""
        return bool((self.empty == self.empty[0]).all())

    def are_near_zero(self) -> bool:
        """Whether most of them are in cells that have small counts."""
        is_large = self.smallest >= _FAR_FROM_ZERO * self.rounding
        return bool(2 * self.empty[:, is_large].sum() < self.empty.sum())

    def why_zeros(self) -> str:
        """The reason to think that they are zeros, if there is one."""
        if _are_closures(self.entries.time, self.empty):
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
        if (doubtful := lacking * (self.smallest >= _FAR_FROM_ZERO * self.rounding)).any():
            cell = int(doubtful.argmax())
            self.entries.roles.grid.notes.warn(
                f"The count of {self.entries.cell_name(cell)} was read as zero in "
                f"{counted(int(lacking[cell]), 'period')} for which the file has none. That may be "
                f"wrong, because its other counts are never below {self.smallest[cell]:,.0f}. If "
                f"the absent counts are unknown, use {option('missing', True)} in place of "
                f"{option('absent_as_zero', True)}."
            )


class _Parts:
    """The series that add up to the cells, such as subcategories. A plain cell is its own part."""

    def __init__(self, entries: Entries) -> None:
        self.entries, keys, filled = entries, entries.cells, entries.per_place
        if filled.max() > 1:  # Where no cell is a sum, another column may change over time.
            keys = keys * (entries.parts.max() + 1) + entries.parts
        # Each part's first entry, each entry's part, and each part's number of entries.
        _, self.first, self.of_entry, self.sizes = np.unique(
            keys, return_index=True, return_inverse=True, return_counts=True
        )
        self.cells = entries.cells[self.first]
        present = (filled > 0).reshape(len(entries.time), -1).sum(axis=0)
        # The periods in which its cell has entries, but it has none.
        self.lacking: Ints = present[self.cells] - self.sizes

    def interrupted(self) -> Bools:
        """The places that lack a part which has begun. A running total cannot do without it."""
        entries = self.entries
        begins = np.full(len(self.first), len(entries.time))
        np.minimum.at(begins, self.of_entry, entries.t)
        begun = np.zeros((len(entries.time), entries.size // len(entries.time)), np.int64)
        np.add.at(begun, (begins, self.cells), 1)
        return np.asarray(entries.per_place < begun.cumsum(axis=0).ravel())

    def first_gap(self, part: int) -> str:
        """The labels of a part, and the first period in which its cell goes without it."""
        t, in_cell = self.entries.t, self.entries.cells == self.cells[part]
        return self._name(part, int(np.setdiff1d(t[in_cell], t[self.of_entry == part])[0]))

    def at(self, t: int, cell: int) -> str:
        """Name what a place lacks: its cell, or one of that cell's parts."""
        if cell in self.cells and len(self.cells) > len(set(self.cells)):
            return self._name(int(np.argmax(self.cells == cell)), t)
        return f"{self.entries.cell_name(cell)} in {self.entries.time[t]}"

    def _name(self, part: int, t: int) -> str:
        roles, line = self.entries.roles, self.entries.line[self.first[part]]
        labels = filter(None, (roles.grid.text(line, c) for c in roles.labels))
        return f"{' / '.join(labels)} in {self.entries.time[t]}"


def unknown_places(entries: Entries, bounds: Floats, options: Options) -> Bools:
    """The places without any entry. A sum that lacks some of its parts is that of the others."""
    empty: Bools = entries.per_place == 0
    gaps, parts = Gaps(entries, bounds, empty), _Parts(entries)
    if not empty.any() and not parts.lacking.any():
        return empty
    if not options.absent_as_zero and not options.missing:
        raise _absent_entries(gaps, parts)
    if parts.lacking.any():
        _warn_of_parts(gaps, parts, options)
    if options.absent_as_zero:
        gaps.warn_of_unlikely_zeros()
        return np.zeros(len(empty), bool)
    if options.cumulative:
        return empty | parts.interrupted()
    if not (entries.roles.is_wide or gaps.is_structural) and (reason := gaps.why_zeros()):
        entries.roles.grid.notes.warn(
            f"The counts that have no line were read as unknown, but {reason}. If they are zeros, "
            f"a forecast will be too high, so add {option('absent_as_zero', True)}.",
            ZEROS,
        )
    return empty


def _warn_of_parts(gaps: Gaps, parts: _Parts, options: Options) -> None:
    """Name the absent parts that matter most. Small ones are what `absent_as_zero` is for."""
    entries, grid, (low, high) = gaps.entries, gaps.entries.roles.grid, gaps.bounds
    weight = parts.lacking * (1 + np.bincount(parts.of_entry, low) / parts.sizes)
    if options.absent_as_zero:
        smallest = np.full(len(weight), np.inf)
        np.minimum.at(smallest, parts.of_entry, np.where(np.isinf(high), np.inf, low))
        weight *= (smallest >= _FAR_FROM_ZERO * gaps.rounding) & (parts.sizes >= _FEWEST_TO_JUDGE)
    if not weight.any():
        return
    order = np.argsort(-weight, kind="stable")[: np.count_nonzero(weight)]
    names = dict.fromkeys(
        " / ".join(grid.text(line, c) or "(blank)" for c in entries.summed)
        for line in entries.line[parts.first[order]]
    )
    grid.notes.warn(
        f"Some sums may be too low, as these parts lack lines: {quoted(names, 4)}. For instance, "
        f"there is no entry for {parts.first_gap(int(order[0]))}, which was taken as zero. If it "
        f"is unknown, add a line with a blank count, and use {option('missing', True)}."
    )


def _absent_entries(gaps: Gaps, parts: _Parts) -> TableError:
    entries, empty = gaps.entries, gaps.empty
    if parts.lacking.any():
        what = parts.first_gap(int(parts.lacking.argmax()))
    else:
        what = parts.at(*divmod(int(empty.argmax()), empty.shape[1]))
    text = f"{entries.roles.grid.name} has no entry for {what}."
    if not parts.lacking.any() and gaps.is_structural and (nesting := _nesting(entries, empty)):
        return TableError(f"{text} {nesting}", ZEROS)
    text += first_of(int(empty.sum() + parts.lacking.sum()), "absent counts")
    is_slip = _is_slip(entries)
    if (is_slip or empty.mean() < 0.5) and (hint := _misspelling(entries, is_slip)):
        text += f"{hint} Correct any mistyped label first."
    if empty.any():
        text += f" If an absent count is unknown, use {option('missing', True)}."
        remedies = gaps.likely_meanings()
    else:
        text += " A sum needs all of its parts, so add the absent counts to the file."
        remedies = [ZEROS]
    text += f" If the gap means that nothing happened, use {option('absent_as_zero', True)}."
    return TableError(text, *([] if is_slip else remedies))


def _nesting(entries: Entries, empty: Bools) -> str:
    """What to say if one kind of label lies within the other, but for a few shared names."""
    grid, exists = entries.roles.grid, ~empty[0].reshape(entries.shape[1:])
    # Only the more numerous labels can lie within the others.
    outer, inner = sorted((entries.rows, entries.columns), key=len)
    homes = exists.sum(axis=0 if inner is entries.columns else 1)
    if not (np.mean(homes == 1) > 0.5 and len(inner) > len(outer) > 1) or _misspelling(entries):
        return ""
    part, whole = (
        next((grid.header[c] for c in entries.roles.labels if x[0] in grid.distinct(c)), "")
        for x in (inner, outer)
    )
    return (
        f"The labels in {part!r} lie within those in {whole!r}, so some pairs do not exist. To "
        f"read those as zeros, use {option('absent_as_zero', True)}."
    )


def _is_slip(entries: Entries) -> bool:
    """Whether a label's few entries are just what the others lack, as after a typing error."""
    periods, m, n = entries.shape
    for index, others in ((entries.i, (m - 1) * n), (entries.j, m * (n - 1))):
        few = periods if index.max() > 1 else 3
        if np.bincount(index).min() <= few and len(index) == periods * others:
            return True
    return any(len(set(map(plain, labels))) < len(labels) for labels, _ in entries.axes.values())


def _misspelling(entries: Entries, is_slip: bool = False) -> str:
    """Name a rare label, if it is like another or the gaps look like a typing error."""
    grid, hint = entries.roles.grid, ""
    for labels, index in entries.axes.values():
        sizes = np.bincount(index, minlength=len(labels))
        rare = int(sizes.argmin())
        if 0 < sizes[rare] <= sizes.max() / 2:
            others = [label for label in labels if label != labels[rare]]
            alike = matches(labels[rare], others)
            twin = [others[k] for k in alike] or get_close_matches(labels[rare], others, 1, 0.8)
            line = grid.lines[entries.line[np.argmax(index == rare)]]
            if twin or is_slip:
                hint = f" Few entries have {labels[rare]!r} ({grid.row_word} {line})"
                hint += f": is it {twin[0]!r}?" if twin else "."
    return hint


def require_periods(entries: Entries, bounds: Floats, options: Options) -> None:
    grid, time, is_wide = entries.roles.grid, entries.time, entries.roles.is_wide
    seen = np.unique(entries.t)
    lacking = len(time) - len(seen)
    if not lacking:
        return
    first = int(np.append(seen != np.arange(len(seen)), True).argmax())
    what = f"{grid.name} has no counts for the period {time[first]}"
    if first < len(seen):
        k = int(np.argmax(entries.t == seen[first]))
        where = grid.place(None, int(entries.field[k])) if is_wide else grid.place(entries.line[k])
        where = where.removeprefix(f"{grid.name}, ")
        what += f" (they resume with {time[int(seen[first])]}, at {where})"
    what += "." + first_of(lacking, "absent periods")
    zeros = options.absent_as_zero and not is_wide
    strays = find_stray_dates(entries.roles, options)
    stray_text, without_strays = (f" {strays.text}", [strays.remedy]) if strays else ("", [])
    has_room = not is_wide and entries.size <= ROOM_COUNTS
    is_closed = has_room and _are_closures(time, ~np.isin(np.arange(len(time)), seen)[:, None])
    # Mostly gaps, which follow no pattern: a stray date, or moments and no periods.
    is_erratic = lacking > len(seen) and not is_closed
    fine = time.unit in ("minute", "hour", "day") and not is_wide and grid.origins is None
    is_list = is_erratic and fine and np.diff(seen).max(initial=0) < len(time) / 2
    events = {"events": True, "value": grid.header[entries.roles.values[0]]}
    as_events = [Remedy("as a list of events", events)] if is_list else []
    if zeros or options.missing:
        meaning = "zero" if zeros else "unknown"
        text = f"{what} The absent counts were read as {meaning}.{stray_text}"
        if zeros and is_closed and not strays:
            grid.notes.tell(text)
        else:
            grid.notes.warn(text, *without_strays, *([] if zeros else as_events))
        return
    if strays:
        raise TableError(f"{what}{stray_text}", strays.remedy)
    remedies = [MISSING]
    if has_room and Gaps(entries, bounds, entries.per_place == 0).why_zeros():
        remedies.insert(0, ZEROS)
    elif not is_wide and np.bincount(entries.t, bounds[0])[seen].min() < _FAR_FROM_ZERO:
        remedies.append(ZEROS)
    advice = f"If the counts are unknown, use {option('missing', True)}."
    if is_closed:
        advice = f"The gaps recur at the same times, as when a place is closed. {advice}"
    if ZEROS in remedies:
        advice += f" If nothing happened then, use {option('absent_as_zero', True)}."
    advice += f" Or keep a stretch without gaps, with {option('start')} and {option('end')}."
    raise TableError(f"{what} {advice}", *(as_events if is_erratic else remedies))
