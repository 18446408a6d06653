"""Change what a period means: differences of running totals, and sums over longer periods."""

from typing import cast

import numpy as np

from matinar.data.timeline import DAYS, MINUTES, Timeline, Unit, label, opening, ordinal
from matinar.errors import InputError, TableError
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.period_inference import Periods, edges, lead
from matinar.reader.parsing.weeks import CALENDARS
from matinar.reader.roles.assignment import Roles
from matinar.reader.series.absent_counts import MISSING
from matinar.reader.series.entries import Entries
from matinar.reader.series.reconciliation import Ledger, incomplete_periods, unknown_sums
from matinar.reader.series.stray_dates import find_stray_dates, usual_span
from matinar.support.arrays import Floats, Ints
from matinar.support.options import option
from matinar.support.text import first_of

# After a shorter gap, a late event may be real, as at the end of an outbreak.
_SURELY_STRAY_DAYS = 365


def longer_unit(time: Timeline, options: Options) -> Unit:
    """The unit that `every` asks for, if the periods of `time` add up to it."""
    every = options.every
    if every is None or (every == "week" and time.unit in CALENDARS.values()):
        return time.unit
    weekly_dates = (time.unit, time.step, every) == ("day", 7, "week")
    divides = time.step == 1 or (
        time.unit in ("minute", "hour")
        and MINUTES.get(every, 1440) % (time.step * MINUTES[time.unit]) == 0
    )
    # Weeks straddle months, and numbered periods have no length.
    fits = time.unit not in ("index", *CALENDARS.values()) and DAYS[time.unit] <= DAYS[every]
    if not fits or not (divides or weekly_dates):
        raise InputError(
            f"Periods such as {' and '.join(time[:2])} do not add up to whole {every}s. Choose "
            f"another length in {option('every')}, or leave it out."
        )
    if (time.unit, every) == ("quarter", "year") and (options.year_starts or 1) % 3 != 1:
        raise InputError(
            "Calendar quarters add up only to years that start in January, April, July or October. "
            f"Give 1, 4, 7 or 10 in {option('year_starts')}."
        )
    return CALENDARS[options.weeks or "iso"] if every == "week" else cast(Unit, every)


def renumbered(unit: Unit, numbers: Ints, longer: Unit, options: Options) -> Ints:
    """The ordinals of the longer periods that hold these."""
    if longer == unit:
        return numbers
    if months := lead(longer, options.year_starts):
        return (renumbered(unit, numbers, "month", options) + months) // 12
    distinct, inverse = np.unique(numbers, return_inverse=True)
    return np.array([ordinal(longer, opening(unit, k)) for k in distinct.tolist()])[inverse]


def event_periods(roles: Roles, options: Options) -> tuple[Timeline, Ints]:
    """The whole periods that a list of events covers, and the ordinal of each label among them."""

    def ends(others: Periods) -> tuple[str, str]:
        whole = _covered(others, others.distinct, options, Notes())[0]
        if whole.unit not in ("week", "mmwr_week", "year"):
            return whole[0], whole[-1]
        first = edges(whole.unit, whole.start, options.year_starts)[0]
        stop = edges(whole.unit, whole.ordinals[-1], options.year_starts)[1]
        return label("day", first // MINUTES["day"]), label("day", stop // MINUTES["day"] - 1)

    periods, notes = roles.periods, roles.grid.notes
    if strays := find_stray_dates(roles, options, ends):
        text = f"{strays.text} If it stays, every period in between gets a count of zero."
        if strays.days >= _SURELY_STRAY_DAYS:
            limits = f"{option('start')} or {option('end')}"
            text += f" To keep it even so, give a {limits} that includes it."
            raise TableError(text, strays.remedy)
        notes.warn(text, strays.remedy)
    (first, last), dates = usual_span(roles), periods.distinct
    chosen = periods.cut(periods.span(1), options.start, options.end).ordinals
    in_use = dates[(dates >= min(first, chosen[0])) & (dates <= max(last, chosen[-1]))]
    return _covered(periods, in_use, options, notes)


def _covered(
    periods: Periods, dates: Ints, options: Options, notes: Notes
) -> tuple[Timeline, Ints]:
    """`dates` shows how long the list may be quiet."""
    step = 7 if periods.unit == "day" and not (np.diff(periods.distinct) % 7).any() else 1
    span = periods.span(step if len(periods.distinct) > 1 else 1)
    fine = periods.cut(span, options.start, options.end)
    unit = longer_unit(fine, options)
    if unit == fine.unit:
        return fine, periods.numbers
    # An end without events is only known to be cut off if it outlasts every quiet spell.
    quiet = int(np.diff(dates).max(initial=fine.step)) // fine.step - 1
    slack = [quiet if fine.ordinals[k] == span.ordinals[k] else 0 for k in (0, -1)]
    # The user may also say what time the list covers.
    opens = np.inf if options.start is None else periods.bound(options.start, "start")[0]
    closes = -np.inf if options.end is None else periods.bound(options.end, "end")[1]
    whole = _whole_periods(fine, unit, options, notes, slack, (opens, closes))
    numbers = np.where(periods.kept, periods.numbers, span.start)
    return whole, renumbered(periods.unit, numbers, unit, options)


def _whole_periods(
    fine: Timeline,
    unit: Unit,
    options: Options,
    notes: Notes,
    slack: list[int] | None = None,
    stated: tuple[float, float] = (np.inf, -np.inf),
) -> Timeline:
    """The periods of `unit` that `fine` covers, but for `slack` of its own at either end."""
    ends = np.array([fine.start, fine.ordinals[-1]])
    first, last = renumbered(fine.unit, ends, unit, options).tolist()
    beyond = ends + np.array([-1, 1]) * fine.step * (np.array(slack or [0, 0]) + 1)
    before, after = renumbered(fine.unit, beyond, unit, options).tolist()
    cut_first = before == first and stated[0] > edges(unit, first, options.year_starts)[0]
    cut_last = after == last and stated[1] < edges(unit, last, options.year_starts)[1]
    every = Timeline(unit, first, last - first + 1)
    whole = every[int(cut_first) : len(every) - int(cut_last)]
    if not whole:
        raise InputError(
            f"The table runs from {fine[0]} to {fine[-1]}, which holds no whole {options.every}. "
            f"Choose shorter periods in {option('every')}."
        )
    if early := lead(unit, options.year_starts):
        months = Timeline("month", 12 * whole.start - early, 12)
        notes.tell(f"Added up to fiscal years, so {whole[0]} is {months[0]} to {months[-1]}.")
    elif unit == "year":
        notes.tell(f"Added up to calendar years. For fiscal years, add {option('year_starts')}.")
    if partial := [every[k] for k, is_cut in ((0, cut_first), (-1, cut_last)) if is_cut]:
        notes.warn(
            f"Left out {' and '.join(partial)} as incomplete, because the counts only run from "
            f"{fine[0]} to {fine[-1]}."
        )
    return whole


def resampled(
    bounds: Floats, entries: Entries, options: Options, ledger: Ledger
) -> tuple[Floats, Timeline]:
    """A table's counts as `cumulative` and `every` ask for them."""
    time, notes, given = entries.time, entries.roles.grid.notes, bounds
    if options.cumulative:
        notes.tell(f"Subtracted each running total from the next, which leaves out {time[0]}.")
        bounds, time = _differences(bounds), time[1:]
        ledger.after(f"{option('cumulative')}: counted already in an earlier total", bounds)
    if (unit := longer_unit(time, options)) != time.unit:
        longer = renumbered(time.unit, np.array(time.ordinals), unit, options)
        time = _whole_periods(time, unit, options, notes)
        cuts = np.searchsorted(longer, [*time.ordinals, time.ordinals.stop])
        bounds = ledger.after(incomplete_periods(), bounds[:, cuts[0] : cuts[-1]])
        if options.cumulative:  # Only the totals at the two ends matter, whatever lies between.
            reason = f"{option('cumulative')}: increases across unknown totals"
            bounds = ledger.after(reason, _differences(given[:, cuts]))
        else:
            sums = np.add.reduceat(bounds, cuts[:-1] - cuts[0], axis=1)
            bounds = ledger.after(unknown_sums(), sums)
    if options.cumulative:
        bounds = _without_corrections(bounds, time, entries, options)
        ledger.after(f"{option('missing')}: negative differences, read as unknown", bounds)
    return bounds, time


def _differences(bounds: Floats) -> Floats:
    """Each period's increase, which is negative after a correction."""
    return np.array([bounds[0, 1:] - bounds[1, :-1], bounds[1, 1:] - bounds[0, :-1]])


def _without_corrections(
    bounds: Floats, time: Timeline, entries: Entries, options: Options
) -> Floats:
    """A fall in a running total leaves that period's count unknown."""
    falls = bounds[1] < 0
    if falls.any() and not options.missing:
        t, cell = np.argwhere(falls.reshape(len(time), -1))[0]
        raise TableError(
            f"{entries.roles.grid.name}: the running total of {entries.cell_name(cell)} falls by "
            f"{-bounds[1, falls][0]:,.0f} in {time[t]}, which would make a negative count."
            f"{first_of(int(falls.sum()), 'such falls')} If the publisher corrected an earlier "
            f"total, read the count of that period as unknown with {option('missing', True)}.",
            MISSING,
        )
    return np.array([np.maximum(bounds[0], 0), np.where(falls, np.inf, bounds[1])])
