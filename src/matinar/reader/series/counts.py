"""From entries to counts. A count is a pair of bounds: equal if known, 0 and infinity if not."""

import numpy as np

from matinar.data.requirements import ROOM_COUNTS, require_room
from matinar.errors import Remedy, TableError
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.number_spelling import (
    Count,
    decimal_mark,
    is_error,
    may_mean_zero,
    to_count,
    unflagged,
)
from matinar.reader.series.absent_counts import MISSING, Gaps, require_periods, unknown_places
from matinar.reader.series.entries import Entries
from matinar.reader.series.summing import filters_for_counts, require_summable
from matinar.support.arrays import Floats, Ints
from matinar.support.options import option
from matinar.support.text import first_of, quoted


def read_numbers(entries: Entries, options: Options) -> tuple[Floats, str]:
    """Each entry's bounds, as `(2, entries)`, and the decimal mark that they were read with."""
    grid = entries.roles.grid
    if not entries.roles.values:
        return np.ones((2, len(entries.line))), "."
    codes = grid.codes[entries.line, entries.field]
    present = np.flatnonzero(np.bincount(codes))
    written = [grid.words[code] for code in present]
    texts, which = [unflagged(text) for text in written], np.searchsorted(present, codes)
    mark = decimal_mark(texts, grid.separator, options.decimal, True, grid.notes)
    counts = [to_count("0" if grid.is_zero(text) else text, mark) for text in texts]
    if any(map(grid.is_zero, texts)):
        grid.notes.tell(f"Read each {_name(grid.zeros or '')} as zero.")
    bounds = np.array([(count.low, count.high) for count in counts], float)[which].T
    reason, readings = _readings_of_marks(entries, bounds, texts, which, options)
    wrong = np.array([bool(count.problem) and not count.may_be_missing for count in counts])[which]
    unknown = np.array([count.may_be_missing for count in counts])[which]
    if (bad := wrong if wrong.any() or options.missing else unknown).any():
        k = int(bad.argmax())
        text = f"{entries.place(k)} ({entries.name(k)}): {counts[which[k]].problem}"
        more = first_of(int(bad.sum()), "counts that cannot be read as they are")
        if not wrong.any():
            text += f", or read it as unknown with {option('missing', True)}.{more} {reason}"
            raise TableError(text.rstrip(), *readings)
        filters = filters_for_counts(entries, wrong * 1.0) if counts[which[k]].is_fraction else []
        if filters:
            more += f" To keep only the lines that hold counts, use {option('where')}."
        raise TableError(f"{text}.{more}", *filters)
    if flagged := [text for text, plain in zip(written, texts, strict=True) if text != plain]:
        grid.notes.tell(f"Ignored the footnote marks after counts, as in {flagged[0]!r}.")
    if errors := [k for k, text in enumerate(texts) if is_error(text)]:
        failed = np.isin(which, errors)
        k = int(failed.argmax())
        grid.notes.warn(
            f"{entries.place(k)}: the spreadsheet error {texts[which[k]]} was read as an unknown "
            f"count.{first_of(int(failed.sum()), 'such errors')}"
        )
    if reason:
        grid.notes.warn(f"{reason} As an unknown count, it will raise a forecast.", readings[0])
    _tell_unknown(texts, counts, grid.notes)
    return bounds, mark


def _name(mark: str) -> str:
    return repr(mark) if mark else "blank count"


def _readings_of_marks(
    entries: Entries, bounds: Floats, texts: list[str], which: Ints, options: Options
) -> tuple[str, list[Remedy]]:
    """Why the commonest mark seems to mean 0, if it does, and its readings, likeliest first."""
    is_mark = np.isinf(bounds[1])
    mark = texts[np.bincount(which[is_mark], minlength=1).argmax()]
    may_ask = options.zeros is None and not options.cumulative and entries.size <= ROOM_COUNTS
    if not (may_ask and is_mark.any()) or is_error(mark) or any(map(str.isdigit, mark)):
        return "", [MISSING]
    gaps = Gaps(entries, bounds, entries.sums(which == texts.index(mark)) > 0)
    zeros = Remedy(f"with each {_name(mark)} as zero", {"zeros": mark})
    reason = gaps.why_zeros() if may_mean_zero(mark) else ""
    if not reason and gaps.are_near_zero():
        # A total may also be the sum of what is known, so it proves nothing about "NA" beside 0.
        is_apt = may_mean_zero(mark) or bounds[1].min() == 1
        by_axis = entries.totals(entries.sums(bounds[0]).reshape(entries.shape)).values()
        if is_apt and any(total.is_exact for totals in by_axis for total in totals.values()):
            reason = "the file's own totals leave nothing for it"
    if reason:
        text = f"A {_name(mark)} seems to mean zero, since {reason}."
        return f"{text} If so, use {option('zeros', mark)}.", [zeros, MISSING]
    return "", [MISSING, zeros] if mark and may_mean_zero(mark) else [MISSING]


def _tell_unknown(texts: list[str], counts: list[Count], notes: Notes) -> None:
    fields = [pair for pair in zip(texts, counts, strict=True) if pair[1].may_be_missing]
    kinds = ["blank fields"] if any(not text for text, _ in fields) else []
    if marks := [text for text, count in fields if text and np.isinf(count.high)]:
        kinds.append(quoted(marks, 5))
    if kinds:
        notes.tell(f"Read {' and '.join(kinds)} as unknown counts.")
    if bounded := [(text, count) for text, count in fields if np.isfinite(count.high)]:
        text, count = bounded[0]
        notes.tell(
            f"Read each suppressed count as a range, so {text[:60]!r} is from {count.low:,.0f} to "
            f"{count.high:,.0f}."
        )


def assemble(entries: Entries, bounds: Floats, options: Options) -> Floats:
    """The series' bounds, as `(2, periods, m, n)`, once every place has what it needs."""
    periods, m, n = entries.shape
    if not options.events:
        if entries.size <= ROOM_COUNTS and entries.per_place.max() > 1:
            require_summable(entries, np.where(bounds[0] == bounds[1], bounds[0], np.nan), options)
        require_periods(entries, bounds, options)
    require_room(m, n, periods)
    sums = np.array([entries.sums(side) for side in bounds])
    if not options.events:
        sums[1, unknown_places(entries, bounds, options)] = np.inf
    return sums.reshape(2, *entries.shape)
