"""Several entries for one cell and period: whether they may be added up, and what to do if not."""

from typing import NamedTuple

import numpy as np

from matinar.errors import InputError, Remedy, TableError
from matinar.reader.grid.filters import DROP_REPEATS, repeated_lines
from matinar.reader.options import Options
from matinar.reader.parsing.column_names import HEADER, is_total, suggests
from matinar.reader.parsing.period_spelling import looks_dated, parse_either_order
from matinar.reader.parsing.totals import Total, find_totals
from matinar.reader.series.entries import Entries
from matinar.support.arrays import Floats, Ints
from matinar.support.options import option
from matinar.support.text import first_of, quoted

# A table with this share of its cells filled is no list of events.
_FULL_TABLE = 0.9


class _Objection(NamedTuple):
    text: str
    is_certain: bool
    remedies: list[Remedy]


def require_summable(entries: Entries, counts: Floats, options: Options) -> None:
    """`counts` has NaN where unknown."""
    grid, summed = entries.roles.grid, entries.summed
    if twice := _first_repeat(entries.keys):
        raise _duplicate(entries, counts, *twice)
    objections = list(filter(None, (_objection(entries, counts, column) for column in summed)))
    if options.sum_rest:
        for text, certain, remedies in objections:
            if certain:
                raise TableError(text, *remedies)
            grid.notes.warn(text, *remedies)
        return
    first, again = _first_repeat(entries.places) or (0, 0)
    a, b = entries.line[first], entries.line[again]
    differing = [grid.header[c] for c in summed if grid.codes[a, c] != grid.codes[b, c]]
    if HEADER in differing:  # Columns may be different measures, so a sum is not suggested.
        raise InputError(
            f"{grid.place(b)}: several columns hold a count for {entries.name(again)}. To make "
            f"their names the labels, give {HEADER!r} in {option('row')} or {option('column')}. To "
            f"add them up, use {option('sum_rest', True)}."
        )
    opening = (
        f"{grid.place(b)}: this is a second count for {entries.name(again)}. It differs from "
        f"{grid.row_word} {grid.lines[a]} in {quoted(differing)}."
    )
    if objections:
        raise TableError(
            f"{opening} Adding such lines up may be wrong here, so choose which to keep with "
            f"{option('where')}.",
            *objections[0].remedies,
        )
    over = quoted((grid.header[c] for c in summed), 3)
    raise TableError(
        f"{opening} To add such lines up, use {option('sum_rest', True)}.",
        Remedy(f"with the other labels ({over}) added up", {"sum_rest": True}),
    )


def filters_for_counts(entries: Entries, unsound: Floats) -> list[Remedy]:
    """Filters on one column that leave out all `unsound` entries, as where measures are mixed."""
    grid = entries.roles.grid
    for column in sorted(entries.roles.labels, key=grid.variety):
        codes = grid.codes[entries.line, column]
        spoilt = np.unique(codes[unsound > 0])
        sound = [grid.words[code] for code in np.setdiff1d(codes, spoilt)]
        if sound and unsound[np.isin(codes, spoilt)].mean() > 0.2:
            name = grid.header[column]
            if suggests(name, "measure") or column in entries.summed:
                return [_only(name, label) for label in sound]
            return [Remedy("without the rates", {"without": [grid.words[code] for code in spoilt]})]
    return []


def _only(name: str, *labels: str) -> Remedy:
    return Remedy(f"with only {quoted(labels, 3)} in {name!r}", {"where": {name: list(labels)}})


def _objection(entries: Entries, counts: Floats, column: int) -> _Objection | None:
    """Why a sum over this column may be wrong, whether it surely is, and what to do instead."""
    grid = entries.roles.grid
    name, labels = grid.header[column], grid.distinct(column)
    opening = f"Adding up the lines that differ in {name!r}"
    advice = f"Choose which lines to keep with {option('where')}."
    if all(map(looks_dated, labels)):
        latest = max(labels, key=lambda text: parse_either_order(text) or ())
        text = f"{opening} mixes several dates, which may be snapshots of the same events."
        return _Objection(f"{text} {advice}", False, [_only(name, latest)])
    if suggests(name, "measure"):
        text = f"{opening} mixes {quoted(labels, 3)}, which may be different measures."
        return _Objection(f"{text} {advice}", False, [_only(name, label) for label in labels])
    which = grid.groups([column])[entries.line]
    if len(labels) * len(entries.time) > 10**7:
        return None
    by_label = np.zeros((len(labels), len(entries.time)))
    is_added = entries.per_place[entries.places] > 1
    np.add.at(by_label, (which, entries.t), np.nan_to_num(counts) * is_added)
    totals = find_totals(labels, by_label[:, None])
    totals |= dict.fromkeys(_subtotals(entries, counts, which, labels), Total(True, False))
    if not totals:
        return None
    # Keeping a total also keeps what its parts leave unassigned.
    wholes = [label for label, total in totals.items() if not total.is_partial]
    is_whole = np.array([label in wholes for label in labels])[which]
    has_whole = np.bincount(entries.cells, is_whole) > 0
    kept, dropped = (
        set(which[side].tolist())
        for side in (is_whole | ~has_whole[entries.cells], ~is_whole & has_whole[entries.cells])
    )
    remedies = [Remedy(f"without {quoted(totals, 3)}", entries.leaving_out(list(totals), [column]))]
    if wholes and kept.isdisjoint(dropped):
        remedies.insert(0, _only(name, *(labels[k] for k in sorted(kept))))
    certain = any(total.is_exact for total in totals.values())
    label = max(totals, key=lambda label: totals[label].is_exact)
    what = "is a total of others" if certain else "may be a total of others"
    text = (
        f"{opening} takes in {label!r}, which {what}, and would count events twice. Keep only the "
        f"total with {option('where')}, or leave it out with {option('without')}."
    )
    return _Objection(text, certain, remedies[:1] if len(kept) > 1 else remedies)


def _subtotals(entries: Entries, counts: Floats, which: Ints, labels: list[str]) -> list[str]:
    """Parts that bear their cell's own name, or "total", and hold half of the cell's sum."""
    subtotals, filled = [], np.nan_to_num(counts)
    is_added = (entries.per_place[entries.places] > 1) & (filled > 0)
    is_half = 2 * filled == entries.sums(filled)[entries.places]
    for k, label in enumerate(labels):
        if label in entries.rows or label in entries.columns or is_total(label):
            halves = is_half[is_added & (which == k)]
            if len(halves) >= 3 and halves.mean() > 0.5:
                subtotals.append(label)
    return subtotals


def _duplicate(entries: Entries, counts: Floats, first: int, again: int) -> InputError:
    roles, grid = entries.roles, entries.roles.grid
    a, b = entries.line[first], entries.line[again]
    combinations, repeats = len(np.unique(entries.keys)), repeated_lines(grid)[entries.line]
    has_periods_across = roles.is_wide or max(roles.times) >= (grid.width or len(grid.header))
    is_even = np.ptp(entries.per_place[entries.places]) == 0
    is_list = not (has_periods_across or combinations > 0.95 * len(counts) or is_even)
    # Events that are alike repeat by chance. A table is sound once its repeats are gone.
    is_sound = len(counts) - repeats.sum() == combinations
    if is_sound and not (is_list and (counts == 1).all()):
        more = first_of(len(np.unique(grid.lines[entries.line[repeats]])), "such repeats")
        is_sparse = is_list and combinations < _FULL_TABLE * entries.size
        return TableError(
            f"{grid.place(b)}: this is a duplicate of {grid.row_word} {grid.lines[a]}, the same in "
            f"every field.{more} To leave repeats out, use {option('drop_repeats', True)}.",
            DROP_REPEATS,
            *([_as_events(entries, counts)] if is_sparse else []),
        )
    text = (
        f"{entries.place(again)}: this is a duplicate entry for {entries.name(again)}. The first "
        f"is at {entries.place(first).removeprefix(grid.name + ', ')}. Remove one of the two from "
        "the file, or replace them by their sum."
    )
    if differing := [grid.header[c] for c in roles.spare if grid.codes[a, c] != grid.codes[b, c]]:
        text += (
            f" They differ in {quoted(differing)}. If such a column holds labels, name it in "
            f"{option('row')} or {option('column')}."
        )
    if not is_list:
        return InputError(text)
    text += f" If the file is a list of events, use {option('events', True)} to add them up."
    return TableError(text, _as_events(entries, counts))


def _as_events(entries: Entries, counts: Floats) -> Remedy:
    roles, grid = entries.roles, entries.roles.grid
    options: dict[str, object] = {"events": True}
    if grid.stacked:
        options["values"] = [grid.header[c] for c in grid.stacked]
    elif not (counts == 1).all():
        options["value"] = grid.header[roles.values[0]]
    return Remedy("as a list of events", options)


def _first_repeat(keys: Ints) -> tuple[int, int] | None:
    """The first entry whose key came before, after the entry that had it first."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    repeats = first[inverse] != np.arange(len(keys))
    again = int(repeats.argmax())
    return (int(first[inverse[again]]), again) if repeats.any() else None
