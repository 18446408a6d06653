"""Times of day in period labels: whether they mark hours, or only say how a date was stored."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from matinar.data.timeline import Unit, label, opening
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.period_spelling import Clock, parse_clock, split_hour
from matinar.support.arrays import Bools, Floats, Ints

_DAY, _HOUR = 86_400, 3_600
# In seconds. Filling a year of hours moves the last by about half a second.
_MOST_DRIFT = 5


class Stamps(NamedTuple):
    """Label `k` has the date `dates[which[k]]`, and `seconds[k]` since midnight."""

    dates: list[str]
    which: Ints
    seconds: Ints
    offsets: Floats  # In minutes; NaN without a zone.
    fractions: Floats  # Of a second.


def split_clocks(texts: Sequence[str]) -> Stamps:
    """Each distinct hour and each distinct rest is parsed once, as there may be a million."""
    heads, head = _factorized(text.partition(":")[0] for text in texts)
    tails, tail = _factorized(text.partition(":")[2] for text in texts)
    hours, clocks = [split_hour(text) for text in heads], [parse_clock(text) for text in tails]
    timed: Bools = np.array([bool(h and h[0]) for h in hours])[head]
    timed &= np.array([clock is not None for clock in clocks])[tail]
    before_clock = np.array([pair[0] if pair else "" for pair in hours], object)[head]
    dates, which = _factorized(np.where(timed, before_clock, np.array(texts, object)))
    known = [clock or Clock(0, "", None) for clock in clocks]
    hour = np.array([pair[1] if pair else 0 for pair in hours])[head]
    half = np.array([("", "am", "pm").index(clock.half) for clock in known])[tail]
    hour = np.where(half > 0, hour % 12 + 12 * (half - 1), hour)
    seconds = (hour * _HOUR + np.array([clock.seconds for clock in known])[tail]) * timed
    offsets = np.array([clock.offset for clock in known], float)[tail]
    fractions = np.array([clock.fraction for clock in known])[tail] * timed
    return Stamps(dates, which, seconds, np.where(timed, offsets, np.nan), fractions)


def _factorized(texts: Iterable[str]) -> tuple[list[str], Ints]:
    """The distinct texts, and the number of each text among them."""
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, texts), np.int64)
    return list(numbers), codes


def without_drift(
    days: Ints, stamps: Stamps, options: Options, notes: Notes
) -> tuple[Ints, Stamps]:
    """Put back on the minute the times that a spreadsheet's fill handle has moved off it.

    Times that are all early by the same amount, as in 23:59:59, mark ends and stay as they are.
    """
    exact = stamps.seconds + stamps.fractions
    whole = 60 * np.rint(exact / 60).astype(np.int64)
    drift = exact - whole
    if np.abs(drift).max() > _MOST_DRIFT or np.ptp(drift) < 1e-7:
        return days, stamps
    # Saved as text, such times may lose their fractions. Only hours of a day drift then.
    if not stamps.fractions.any() and (options.events or len(np.unique(whole % _DAY)) < 3):
        return days, stamps
    notes.tell(f"Rounded the times to whole minutes. None was more than {_MOST_DRIFT} seconds off.")
    return days + whole // _DAY, stamps._replace(seconds=whole % _DAY)


def within_days(
    days: Ints, stamps: Stamps, options: Options, notes: Notes
) -> tuple[Unit, Ints] | None:
    """The labels as hours or minutes, if they mark periods shorter than a day."""
    if not stamps.seconds.any() or (options.events and options.every != "hour"):
        return None
    offsets = np.nan_to_num(stamps.offsets).astype(np.int64)
    standard = offsets.min()
    moments = days * _DAY + stamps.seconds - 60 * (offsets - standard)
    gaps = np.diff(np.unique(moments))
    if not options.events and (not len(gaps) or np.median(gaps) >= 22 * _HOUR):
        return None
    if not np.isnan(stamps.offsets).all():
        hours, minutes = divmod(abs(standard), 60)
        zone = f"UTC{'-' if standard < 0 else '+'}{hours:02d}:{minutes:02d}"
        notes.tell(f"All times are shown in the time zone {zone}, with no change for summer time.")
    if options.events or not (moments % _HOUR).any():
        return "hour", moments // _HOUR
    return "minute", moments // 60


def calendar_days(days: Ints, stamps: Stamps, example: str, options: Options, notes: Notes) -> Ints:
    """The day that each label stands for, once its time of day is set aside."""
    clocks = np.unique(stamps.seconds)
    if not clocks.any():
        if not np.isnan(stamps.offsets).all():
            notes.tell("Read each date as it is written, and ignored its time zone.")
        return days
    if options.events:
        notes.tell("Counted each event on the date written, whatever its time of day or zone.")
        return days
    later = days + (stamps.seconds >= 10 * _HOUR)
    # Midnight in a zone east of Greenwich is stored in UTC as the evening before.
    summer_time = len(clocks) == 2 and np.ptp(clocks) in (_HOUR, 23 * _HOUR)
    in_utc = (stamps.offsets == 0).all() and len(clocks) <= 3 and 12 * _HOUR not in clocks[:1]
    month_starts = in_utc and all(opening("day", int(day)).day == 1 for day in np.unique(later))
    if (summer_time or month_starts) and (later != days).any() and not (clocks % 900).any():
        k = int((later != days).argmax())
        notes.warn(
            f"Times such as {label('minute', int(days[k] * 1440 + stamps.seconds[k] // 60))} look "
            "like local midnight stored in another zone, so they were moved on a day, that one to "
            f"{label('day', int(later[k]))}. If that is wrong, write the dates without a time."
        )
        return later
    notes.warn(
        f"The time of day in {example!r} was dropped. If it is local midnight stored in another "
        "zone, the dates may be a day early, so write the local dates without a time."
    )
    return days
