"""The cycles of the calendar, and the terms for what a season's harmonics miss."""

from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matinar.data.timeline import MINUTES, Timeline, opening
from matinar.pooled import settings
from matinar.support.arrays import Floats, Ints

MONTH = "day of the month"
LAST_DAY = 31  # The slot of a month's last day; the others count from 0.

_DATE = "day of the year"
_WEEK = 7
_EPOCH = date(1970, 1, 1).toordinal()
_PARTS_OF_A_MONTH = 4
_DAYS_IN_A_MONTH = 30.4
_WEEKEND_SHARE = 2 / 7


class Column(NamedTuple):
    """Columns of one `group` share a prior, whose spread may fall with the `harmonic`."""

    name: str
    group: str
    harmonic: int = 0  # 0 for a term that is no wave.


Term = tuple[Column, Floats]


def waves(group: str, turns: Floats, harmonics: int) -> list[Term]:
    """The first Fourier terms of a cycle, of which each period has completed the share `turns`."""
    return [
        (Column(f"{wave.__name__}({k}/{group})", group, k), wave(2 * np.pi * k * turns))
        for k in range(1, harmonics + 1)
        for wave in (np.cos, np.sin)
    ]


class Cycle(NamedTuple):
    """`slots` numbers each period's place in the cycle, from 0 to `size - 1`."""

    name: str
    size: int
    slots: Ints
    window: int  # A slot is compared with the level over so many slots around it.
    exact: bool = True  # False in a year of days or weeks, where a slot has few and noisy passes.


def cycles_of(periods: Timeline, seasons: tuple[float, ...], dated: bool) -> list[Cycle]:
    """One for each season and, if the seasons come from the dates, one for the days of a month."""
    daily = dated and is_daily(periods)
    cycles = []
    for season in seasons:
        name, position = f"season of {season:.4g}", np.array(periods.ordinals) // periods.step
        if season == int(season):
            cycles.append(Cycle(name, int(season), position % int(season), int(season)))
        elif daily:
            month, day = _month_and_day(periods)
            # Four parts to a month, so that a closing from the first of a month has a sharp edge.
            part = month * _PARTS_OF_A_MONTH + np.minimum(day // _WEEK, _PARTS_OF_A_MONTH - 1)
            size, dates = 12 * _PARTS_OF_A_MONTH, month * LAST_DAY + day
            cycles.append(Cycle(name, size, part, size, exact=False))
            cycles.append(Cycle(_DATE, 12 * LAST_DAY, dates, settings.DATE_WINDOW, exact=False))
        else:
            size = min(int(season), settings.MOST_FRACTIONAL_SLOTS)
            slots = (position % season / season * size).astype(np.int64)
            cycles.append(Cycle(name, size, slots, size, exact=False))
    if daily:  # After the day and the week, but before the year.
        place = sum(season == int(season) for season in seasons)
        cycles.insert(place, Cycle(MONTH, LAST_DAY + 1, days_of_the_month(periods), LAST_DAY))
    return cycles


def is_daily(periods: Timeline) -> bool:
    """Whether a period lasts a day or less."""
    if periods.unit in MINUTES:
        return MINUTES[periods.unit] * periods.step <= MINUTES["day"]
    return periods.unit == "business_day" and periods.step == 1


@lru_cache(maxsize=4)  # A fit asks for those of the same periods dozens of times.
def opening_days(periods: Timeline) -> NDArray[np.datetime64]:
    """The date on which each period starts."""
    days = [opening(periods.unit, k).toordinal() - _EPOCH for k in periods.ordinals]
    dates = np.array(days, np.int64).astype("M8[D]")
    dates.flags.writeable = False
    return dates


def edge_days(periods: Timeline) -> NDArray[np.datetime64]:
    """The date on which each period starts, and then the one that follows the last."""
    return opening_days(periods[:0].following(len(periods) + 1))


def _month_and_day(periods: Timeline) -> tuple[Ints, Ints]:
    """Each period's month of the year and day of the month, both from 0."""
    days = opening_days(periods)
    months = days.astype("M8[M]")
    return months.astype(np.int64) % 12, (days - months).astype(np.int64)


def days_of_the_month(periods: Timeline) -> Ints:
    """Each period's day of the month, or business day. The last has a slot of its own."""
    days = opening_days(periods)
    months = days.astype("M8[M]")
    week = "1111100" if periods.unit == "business_day" else "1111111"
    before = np.busday_count(months.astype("M8[D]"), days, week)
    left = np.busday_count(days, (months + 1).astype("M8[D]"), week)
    return np.where(left == 1, LAST_DAY, before).astype(np.int64)


def of_year(periods: Timeline) -> dict[str, Floats]:
    """Terms for the months' lengths and weekends, or for the stop at the turn of the year."""
    if periods.unit not in ("day", "week", "month"):
        return {}
    edges = edge_days(periods)
    days = np.diff(edges).astype(float)
    if periods.unit == "month":
        weekend = 1 - np.busday_count(edges[:-1], edges[1:]) / days
        scale = settings.MONTH_TERM_SCALE
        return {
            "days": np.log(days / _DAYS_IN_A_MONTH) * scale,
            "weekends": (weekend - _WEEKEND_SHARE) * scale,
        }
    if periods.unit == "day" and periods.step == 1:
        ahead = ((edges[:-1].astype("M8[Y]") + 1) - edges[:-1]).astype(int)
        new_year = edges[:-1] == edges[:-1].astype("M8[Y]")
        christmas, beside = ahead == 7, np.isin(ahead, (1, 6, 8))
        return {"holidays": (christmas | new_year) + settings.HALF_HOLIDAY * beside}
    # A date may name a week by its first day or its last, so each nearby week gets a term.
    from_new_year = (edges[:-1] - (edges[:-1] + 180).astype("M8[Y]")).astype(float)
    return {
        f"new year {centre:+d} days": np.maximum(1 - np.abs(from_new_year - centre) / 7, 0)
        for centre in settings.NEW_YEAR_WEEKS
    }


def of_month(periods: Timeline) -> list[Term]:
    """The month's first day, its last, and a smooth course between them."""
    slots, days = days_of_the_month(periods), opening_days(periods)
    months = days.astype("M8[M]")
    turns = (days - months) / ((months + 1).astype("M8[D]") - months)
    ends = {"first of the month": slots == 0, "last of the month": slots == LAST_DAY}
    terms = [(Column(name, name), marks.astype(float)) for name, marks in ends.items()]
    return terms + waves("month", turns, settings.MONTH_HARMONICS)


def of_weekend(periods: Timeline) -> list[Term]:
    """The weekend's own level, and its own course over the day."""
    weekend = (~np.is_busday(opening_days(periods))).astype(float) - _WEEKEND_SHARE
    return [(Column("weekend", "weekend"), weekend), *over_the_day("weekend", periods, weekend)]


def over_the_day(group: str, periods: Timeline, marks: Floats) -> list[Term]:
    """`marks` times the harmonics of the time of day, for periods of minutes or hours."""
    per_day = MINUTES["day"] / MINUTES[periods.unit]
    turns = np.array(periods.ordinals) % per_day / per_day
    harmonics = min(int((per_day / periods.step - 1) / 2), settings.HARMONICS)
    return [(column, marks * wave) for column, wave in waves(f"{group} day", turns, harmonics)]
