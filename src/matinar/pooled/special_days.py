"""Days of the year whose counts stand out year after year, found from the counts alone.

Each rule of the calendar, such as "the fourth Thursday of November", is tested on the table's daily
total. Those that pass become terms of the season. The method is ours.
"""

import calendar
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from matinar.data.timeline import Timeline
from matinar.pooled import settings
from matinar.pooled.calendar_terms import Column, Term, opening_days
from matinar.support.arrays import Bools, Floats

_WEEK = 7
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_FROM_EASTER = (-3, -2, -1, 0, 1, 39, 49, 50, 60)  # Holy Week, Ascension, Whitsun, Corpus Christi.


def _rules(day: date) -> list[str]:
    """The rules that this day meets. Saved fits hold their names."""
    from dateutil.easter import easter  # type: ignore[import-untyped]

    weekday, fixed = _WEEKDAYS[day.weekday()], f"{day.month:02}-{day.day:02}"
    rules = [fixed]
    if day.day <= 4 * _WEEK:
        rules.append(f"{weekday} {(day.day - 1) // _WEEK + 1} of month {day.month}")
    if weekday not in _WEEKDAYS[-2:]:
        rules.append(f"{fixed} on a weekday")
    if day.day + _WEEK > calendar.monthrange(day.year, day.month)[1]:
        rules.append(f"last {weekday} of month {day.month}")
    if weekday == "Friday" and day.day > 1:  # A bridge from a holiday to the weekend.
        rules.append(f"day after Thursday {(day.day - 2) // _WEEK + 1} of month {day.month}")
    if (offset := (day - easter(day.year)).days) in _FROM_EASTER:
        rules.append(f"Easter {offset:+d}")
    return rules


@lru_cache(maxsize=1)
def _periods_by_rule(periods: Timeline) -> dict[str, list[int]]:
    by_rule: dict[str, list[int]] = {}
    for t, day in enumerate(opening_days(periods).tolist()):
        for rule in _rules(day):
            by_rule.setdefault(rule, []).append(t)
    return by_rule


def terms(rules: Sequence[str], periods: Timeline) -> list[Term]:
    by_rule, every = _periods_by_rule(periods), np.arange(len(periods))
    return [
        (Column(rule, "special day"), np.isin(every, by_rule.get(rule, [])).astype(float))
        for rule in rules
    ]


def find(total: Floats, periods: Timeline, week: int, explained: Bools) -> tuple[str, ...]:
    """The rules whose days are too often among the highest, or the lowest, to be chance.

    Ranks make no assumption on how often storms and strikes come. The surest rule claims its days
    first, and days that other terms have `explained` count for none.
    """
    from scipy.ndimage import median_filter
    from scipy.special import bdtrc

    departures, width = np.log1p(total), 2 * settings.NEARBY_WEEKS + 1
    for same_weekday in (departures[first::week] for first in range(week)):
        same_weekday -= median_filter(same_weekday, width, mode="mirror")
    least = settings.SPECIAL_DEPARTURE * np.quantile(np.abs(departures), 0.75)
    free, chosen = ~explained, []
    # For each side: the share of days that depart as far, or 1 for a departure that is too small.
    shares = [
        np.where(side > least, 1 - np.searchsorted(np.sort(side), side) / len(side), 1)
        for side in (departures, -departures)
    ]

    def chance(days: list[int]) -> float:
        """That most of so many random days would rank as far out as these do."""
        ranked = np.sort([share[days][free[days]] for share in shares])
        count = ranked.shape[1]
        most = np.arange(max(count // 2, 1), count)
        return float(bdtrc(most, count, ranked[:, most]).min(initial=1))

    by_rule = _periods_by_rule(periods)
    for days in sorted(by_rule.values(), key=chance):
        if chance(days) < settings.SPECIAL_CHANCE:
            # Rules that have met on the same days so far share the effect.
            chosen += [rule for rule in by_rule if by_rule[rule] == days]
            free[days] = False
    return tuple(chosen)
