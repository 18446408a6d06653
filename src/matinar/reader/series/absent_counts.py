"""What it means that a table has no entry for a period, for a cell, or for a part of a sum."""

from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from matinar.data.requirements import ROOM_COUNTS
from matinar.errors import Remedy, TableError
from matinar.reader.grid.grid import matches, plain
from matinar.reader.options import Options
from matinar.reader.series.entries import Entries
from matinar.reader.series.gap_patterns import (
    FAR_FROM_ZERO,
    FEWEST_TO_JUDGE,
    MISSING,
    ZEROS,
    are_closures,
    are_near_zero,
    closed,
    rounding,
    smallest_sums,
    why_zeros,
)
from matinar.reader.series.stray_dates import find_stray_dates
from matinar.support.arrays import Bools, Floats, Ints
from matinar.support.options import option
from matinar.support.text import counted, first_of, quoted


class _Parts(NamedTuple):
    """The series that add up to the cells, such as subcategories. A plain cell is its own part."""

    first: Ints  # Each part's first entry.
    of_entry: Ints
    lacking: Ints  # The periods in which its cell has entries, but it has none.


def unknown_places(entries: Entries, bounds: Floats, options: Options) -> Bools:
    """The places without any entry. A sum that lacks some of its parts is that of the others."""
    empty: Bools = entries.per_place == 0
    parts = _parts(entries)
    if not empty.any() and not parts.lacking.any():
        return empty
    if not options.absent_as_zero and not options.missing:
        raise _absent_entries(entries, bounds, empty, parts)
    if parts.lacking.any():
        _warn_of_parts(entries, bounds, parts, options)
    gaps = empty.reshape(len(entries.time), -1)
    if not options.absent_as_zero:
        can_be_zeros = not (options.cumulative or entries.roles.is_wide or _is_structural(gaps))
        if can_be_zeros and (reason := why_zeros(entries, bounds, empty)):
            entries.roles.grid.notes.warn(
                f"The counts that have no line were read as unknown, but {reason}. If they are "
                f"zeros, a forecast will be too high, so add {option('absent_as_zero', True)}.",
                ZEROS,
            )
        return empty | _interrupted(entries, parts) if options.cumulative else empty
    lacking = (gaps & ~closed(entries.time, gaps)).sum(axis=0)
    smallest = smallest_sums(entries, bounds, empty)
    if (doubtful := lacking * (smallest >= FAR_FROM_ZERO * rounding(bounds))).any():
        cell = int(doubtful.argmax())
        entries.roles.grid.notes.warn(
            f"The count of {entries.cell_name(cell)} was read as zero in "
            f"{counted(int(lacking[cell]), 'period')} for which the file has none. That may be "
            f"wrong, because its other counts are never below {smallest[cell]:,.0f}. If the absent "
            f"counts are unknown, use {option('missing', True)} in place of "
            f"{option('absent_as_zero', True)}."
        )
    return np.zeros(len(empty), bool)


def _parts(entries: Entries) -> _Parts:
    keys, filled = entries.cells, entries.per_place
    if filled.max() > 1:  # Where no cell is a sum, another column may change over time.
        keys = keys * (entries.parts.max() + 1) + entries.parts
    _, first, of_entry, seen = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    present = (filled > 0).reshape(len(entries.time), -1).sum(axis=0)
    return _Parts(first, of_entry, present[entries.cells[first]] - seen)


def _interrupted(entries: Entries, parts: _Parts) -> Bools:
    """The places that lack a part which has begun. A running total cannot do without it."""
    begins = np.full(len(parts.first), len(entries.time))
    np.minimum.at(begins, parts.of_entry, entries.t)
    begun = np.zeros((len(entries.time), entries.size // len(entries.time)), np.int64)
    np.add.at(begun, (begins, entries.cells[parts.first]), 1)
    return np.asarray(entries.per_place < begun.cumsum(axis=0).ravel())


def _first_gap(entries: Entries, parts: _Parts, part: int) -> str:
    """The labels of a part, and the first period in which its cell goes without it."""
    k = parts.first[part]
    periods = entries.t[entries.cells == entries.cells[k]]
    t = int(np.setdiff1d(periods, entries.t[parts.of_entry == part])[0])
    return _part_name(entries, k, t)


def _empty_place(entries: Entries, parts: _Parts, place: int) -> str:
    t, cell = divmod(place, len(entries.rows) * len(entries.columns))
    firsts = parts.first[entries.cells[parts.first] == cell]
    if len(firsts) and len(parts.first) > len(np.unique(entries.cells)):
        return _part_name(entries, firsts[0], t)
    return f"{entries.cell_name(cell)} in {entries.time[t]}"


def _part_name(entries: Entries, k: int, t: int) -> str:
    grid = entries.roles.grid
    labels = filter(None, (grid.text(entries.line[k], c) for c in entries.roles.labels))
    return f"{' / '.join(labels)} in {entries.time[t]}"


def _warn_of_parts(entries: Entries, bounds: Floats, parts: _Parts, options: Options) -> None:
    """Name the absent parts that matter most. Small ones are what `absent_as_zero` is for."""
    grid, sizes = entries.roles.grid, np.bincount(parts.of_entry)
    weight = parts.lacking * (1 + np.bincount(parts.of_entry, bounds[0]) / sizes)
    if options.absent_as_zero:
        smallest = np.full(len(sizes), np.inf)
        np.minimum.at(smallest, parts.of_entry, np.where(np.isinf(bounds[1]), np.inf, bounds[0]))
        weight *= (smallest >= FAR_FROM_ZERO * rounding(bounds)) & (sizes >= FEWEST_TO_JUDGE)
    if not weight.any():
        return
    order = np.argsort(-weight, kind="stable")[: np.count_nonzero(weight)]
    summed = [c for c in entries.roles.labels if entries.varies_within_cells(c)]
    names = dict.fromkeys(
        " / ".join(grid.text(line, c) or "(blank)" for c in summed)
        for line in entries.line[parts.first[order]]
    )
    grid.notes.warn(
        f"Some sums may be too low, as these parts lack lines: {quoted(names, 4)}. For instance, "
        f"there is no entry for {_first_gap(entries, parts, int(order[0]))}, which was taken as "
        f"zero. If it is unknown, add a line with a blank count, and use {option('missing', True)}."
    )


def _absent_entries(entries: Entries, bounds: Floats, empty: Bools, parts: _Parts) -> TableError:
    if parts.lacking.any():
        what = _first_gap(entries, parts, int(parts.lacking.argmax()))
    else:
        what = _empty_place(entries, parts, int(empty.argmax()))
    text = f"{entries.roles.grid.name} has no entry for {what}."
    if not parts.lacking.any() and (nesting := _nesting(entries, empty)):
        return TableError(f"{text} {nesting}", ZEROS)
    text += first_of(int(empty.sum() + parts.lacking.sum()), "absent counts")
    is_slip = _is_slip(entries)
    if (is_slip or empty.mean() < 0.5) and (hint := _misspelling(entries, is_slip)):
        text += f"{hint} Correct any mistyped label first."
    if empty.any():
        text += f" If an absent count is unknown, use {option('missing', True)}."
        remedies = _likely_meanings(entries, bounds, empty)
    else:
        text += " A sum needs all of its parts, so add the absent counts to the file."
        remedies = [ZEROS]
    text += f" If the gap means that nothing happened, use {option('absent_as_zero', True)}."
    return TableError(text, *([] if is_slip else remedies))


def _is_structural(gaps: Bools) -> bool:
    """Whether each cell is either always there or never."""
    return bool((gaps == gaps[0]).all())


def _nesting(entries: Entries, empty: Bools) -> str:
    """What to say if one kind of label lies within the other, but for a few shared names."""
    gaps, grid = empty.reshape(entries.shape), entries.roles.grid
    if not _is_structural(gaps) or _misspelling(entries, False):
        return ""
    # Only the more numerous labels can lie within the others.
    outer, inner = sorted((entries.rows, entries.columns), key=len)
    homes = (~gaps[0]).sum(axis=0 if inner is entries.columns else 1)
    if not (np.mean(homes == 1) > 0.5 and len(inner) > len(outer) > 1):
        return ""
    part, whole = (
        next((grid.header[c] for c in entries.roles.labels if x[0] in grid.distinct(c)), "")
        for x in (inner, outer)
    )
    return (
        f"The labels in {part!r} lie within those in {whole!r}, so some pairs do not exist. To "
        f"read those as zeros, use {option('absent_as_zero', True)}."
    )


def _likely_meanings(entries: Entries, bounds: Floats, empty: Bools) -> list[Remedy]:
    if _is_structural(empty.reshape(entries.shape)) or why_zeros(entries, bounds, empty):
        return [ZEROS, MISSING]
    could_be_zeros = bounds[1].min() > 0 and are_near_zero(entries, bounds, empty)
    return [MISSING, ZEROS] if could_be_zeros else [MISSING]


def _is_slip(entries: Entries) -> bool:
    """Whether a label's few entries are just what the others lack, as after a typing error."""
    periods, m, n = entries.shape
    for index, others in ((entries.i, (m - 1) * n), (entries.j, m * (n - 1))):
        few = periods if index.max() > 1 else 3
        if np.bincount(index).min() <= few and len(index) == periods * others:
            return True
    return any(len(set(map(plain, labels))) < len(labels) for labels, _ in entries.axes.values())


def _misspelling(entries: Entries, is_slip: bool) -> str:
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
    is_closed = has_room and are_closures(time, ~np.isin(np.arange(len(time)), seen)[:, None])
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
    if has_room and why_zeros(entries, bounds, entries.per_place == 0):
        remedies.insert(0, ZEROS)
    elif not is_wide and np.bincount(entries.t, bounds[0])[seen].min() < FAR_FROM_ZERO:
        remedies.append(ZEROS)
    advice = f"If the counts are unknown, use {option('missing', True)}."
    if is_closed:
        advice = f"The gaps recur at the same times, as when a place is closed. {advice}"
    if ZEROS in remedies:
        advice += f" If nothing happened then, use {option('absent_as_zero', True)}."
    advice += f" Or keep a stretch without gaps, with {option('start')} and {option('end')}."
    raise TableError(f"{what} {advice}", *(as_events if is_erratic else remedies))
