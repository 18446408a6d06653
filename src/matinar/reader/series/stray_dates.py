"""Dates that lie far from all the others, as after a slip in typing a year."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matinar.data.timeline import DAYS, label
from matinar.errors import Remedy
from matinar.reader.options import Options
from matinar.reader.parsing.period_inference import Periods
from matinar.reader.roles.assignment import Roles
from matinar.support.arrays import Ints
from matinar.support.options import option

# Stray lines are few: at most this share, or this number, at either end.
_MOST_SHARE, _MOST_LINES = 0.05, 3
_FEWEST_LINES = 20
# The gap before them is this many times any other, and lasts more than a month.
_TIMES_LONGER = 5
_SHORTEST_DAYS = 32


class StrayDates(NamedTuple):
    """What to tell the user, the options that leave the strays out, and the widest gap in days."""

    text: str
    remedy: Remedy
    days: float


def usual_span(roles: Roles) -> tuple[int, int]:
    """The first and the last ordinal that is not stray."""
    periods = roles.periods
    lines = np.bincount(roles.slots.ravel(), minlength=len(periods.kept))[periods.kept]
    distinct, which = np.unique(periods.numbers[periods.kept], return_inverse=True)
    running = np.bincount(which, lines).cumsum()
    few = max(_MOST_LINES, _MOST_SHARE * running[-1])
    first, last = np.searchsorted(running, [few + 1, running[-1] - few]).tolist()
    if running[-1] < _FEWEST_LINES or first >= last:
        return int(distinct[0]), int(distinct[-1])
    gaps, shortest = np.diff(distinct), _SHORTEST_DAYS / DAYS.get(periods.unit, 1)

    def reach(outwards: Ints) -> int:
        """How many of these gaps come before the first that is far longer than those inside it."""
        longest = np.maximum.accumulate([gaps[first:last].max(), *outwards])[:-1]
        is_far = (outwards > _TIMES_LONGER * longest) & (outwards >= shortest)
        return int(np.append(is_far, True).argmax())

    start, end = first - reach(gaps[:first][::-1]), last + reach(gaps[last:])
    return int(distinct[start]), int(distinct[end])


def find_stray_dates(
    roles: Roles, options: Options, ends: Callable[[Periods], tuple[str, str]] | None = None
) -> StrayDates | None:
    """Those at an end that the user left open. `ends` spells the two ends of the others."""
    periods, (first, last) = roles.periods, usual_span(roles)
    early = periods.kept & (periods.numbers < first) & (options.start is None)
    late = periods.kept & (periods.numbers > last) & (options.end is None)
    if not (stray := early | late).any():
        return None
    span = label(periods.unit, first), label(periods.unit, last)
    start, end = span if ends is None else ends(replace(periods, kept=periods.kept & ~stray))
    chosen = {"start": start} if early.any() else {}
    if late.any():
        chosen["end"] = end
    gaps = np.where(early, first - periods.numbers, periods.numbers - last)
    nearest = max(gaps[side].min() for side in (early, late) if side.any())
    k = int(np.where(stray, gaps, 0).argmax())
    lines = 1 if roles.is_wide else int(stray[roles.slots].sum())
    limits = " and ".join(map(option, chosen))
    text = (
        f"{roles.place(k)}: {label(periods.unit, int(periods.numbers[k]))} lies far from the other "
        f"dates, which run from {span[0]} to {span[1]}."
    )
    if lines > 1:
        text += f" In all, {lines:,} lines have such stray dates."
    text += f" Correct the date if it is mistyped, or leave it out with {limits}."
    remedy = Remedy("without the stray dates", chosen)
    return StrayDates(text, remedy, float(nearest * DAYS.get(periods.unit, 1)))
