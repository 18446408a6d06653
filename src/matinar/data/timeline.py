"""Evenly spaced periods: their labels, what follows them, and their seasons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import Literal, get_args, overload

from epiweeks import Week

from matinar.errors import InputError
from matinar.support.text import counted

# A "week" is that of ISO 8601, from Monday. An "mmwr_week" is the US CDC's, from Sunday.
Unit = Literal[
    "minute",
    "hour",
    "day",
    "business_day",
    "week",
    "mmwr_week",
    "month",
    "quarter",
    "year",
    "index",
]

MINUTES = {"minute": 1, "hour": 60, "day": 1440}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_FIRST_WEEKDAY = {"mmwr_week": 0, "week": 1}  # In days after Sunday.
_INDICES = (-(10**16), 10**16)  # Wider than the 15 digits that a table may give a period.
_YEAR = 365.2425
_CYCLES = {
    "minute": (1440, 10080, 1440 * _YEAR),
    "hour": (24, 168, 24 * _YEAR),
    "day": (7, _YEAR),
    "business_day": (5, _YEAR * 5 / 7),
    "week": (_YEAR / 7,),
    "mmwr_week": (_YEAR / 7,),
    "month": (12,),
    "quarter": (4,),
}
# How long a period lasts on average. A business day takes its share of the weekend.
DAYS = {unit: _YEAR / cycles[-1] for unit, cycles in _CYCLES.items()} | {"year": _YEAR}


def ordinal(unit: Unit, when: date) -> int:
    """Number the period that holds `when`, so that consecutive periods differ by one."""
    day = when.toordinal()  # Day 1 of the proleptic calendar is a Monday.
    if unit in MINUTES:
        clock = when.hour * 60 + when.minute if isinstance(when, datetime) else 0
        return (day * 1440 + clock) // MINUTES[unit]
    if unit == "business_day":
        return (day - 1) // 7 * 5 + min((day - 1) % 7, 5)
    if unit in _FIRST_WEEKDAY:
        return (day - _FIRST_WEEKDAY[unit]) // 7
    return (when.year * 12 + when.month - 1) // _MONTHS.get(unit, 12)


def opening(unit: Unit, number: int) -> datetime:
    """The moment at which a period starts, which undoes `ordinal`."""
    try:
        if unit in MINUTES:
            day, clock = divmod(number * MINUTES[unit], 1440)
            return datetime.fromordinal(day) + timedelta(minutes=clock)
        if unit == "business_day":
            return datetime.fromordinal(number // 5 * 7 + number % 5 + 1)
        if unit in _FIRST_WEEKDAY:
            return datetime.fromordinal(7 * number + _FIRST_WEEKDAY[unit])
        year, month = divmod(number * _MONTHS.get(unit, 12), 12)
        return datetime(year, month + 1, 1)
    except (ValueError, OverflowError):
        raise InputError("The periods run outside the years 1 to 9999.") from None


def closing(unit: Unit, number: int) -> datetime:
    """The first moment after a period."""
    if unit == "business_day":
        return opening(unit, number) + timedelta(days=1)
    return opening(unit, number + 1)


def label(unit: Unit, number: int) -> str:
    """Spell a period: 2020-03-31T14:00, 2020-03-31, 2020-W14, 2020-03, 2020-Q1, or a number."""
    if unit in ("minute", "hour"):
        return opening(unit, number).isoformat(timespec="minutes")
    if unit in ("day", "business_day"):
        return opening(unit, number).date().isoformat()
    if unit in _FIRST_WEEKDAY:
        week = Week.fromdate(opening(unit, number).date(), "iso" if unit == "week" else "cdc")
        return f"{week.year:04d}-W{week.week:02d}"
    if unit == "month":
        return f"{number // 12:04d}-{number % 12 + 1:02d}"
    if unit == "quarter":
        return f"{number // 4:04d}-Q{number % 4 + 1}"
    return str(number)


def three_months(first: int) -> str:
    """Spell the quarter that starts with any month as an ISO 8601 interval: 2020-12/2021-02."""
    return f"{label('month', first)}/{label('month', first + 2)}"


@dataclass(frozen=True, repr=False)
class Timeline(Sequence[str]):
    """The labels of evenly spaced periods, such as "2020-03", "2020-04" and so on.

    The `time` of a series or a forecast is a timeline. It works like a tuple of strings: you can
    take its length, loop over it, index it and slice it. You seldom need to build one, since
    `read_counts` does that from your dates.

    Parameters
    ----------
    unit : str
        One of "minute", "hour", "day", "business_day", "week" (ISO weeks, from Monday),
        "mmwr_week" (US epidemiological weeks, from Sunday), "month", "quarter", "year", and
        "index" for periods that are only numbered.
    start : int
        The number of the first period, counted in that unit. For years it is the year, for months
        `12 * year + month - 1`, and for days `date.toordinal()`.
    length : int
        The number of periods.
    step : int, default 1
        How many units one period lasts. Weeks that are labelled by a date have the unit "day"
        and the step 7. Quarters that are not the calendar's, such as December to February, have
        the unit "month" and the step 3, and are labelled by their first month.

    Examples
    --------
    >>> time = matinar.read_counts("flights.csv", value="scheduled").time
    >>> len(time), time[0], time[-1]
    (365, '2013-01-01', '2013-12-31')
    >>> list(time[:2])
    ['2013-01-01', '2013-01-02']
    """

    unit: Unit
    start: int
    length: int
    step: int = 1

    def __post_init__(self) -> None:
        if self.unit not in get_args(Unit) or self.length < 0 or self.step < 1:
            raise InputError(
                f"{vars(self)} is not a run of periods. The length must be at least 0, the step at "
                f"least 1, and the unit one of: {', '.join(get_args(Unit))}."
            )
        first, last = _INDICES if self.unit == "index" else (0, ordinal(self.unit, datetime.max))
        if not first <= self.start <= last or self.step > last:
            raise InputError(
                f"The periods' start or step lies beyond any real date. In the unit {self.unit!r}, "
                f"the start must be from {first:,} to {last:,}, and the step no more than that."
            )

    def __repr__(self) -> str:
        labels = list(self) if len(self) <= 12 else [*self[:3], "...", *self[-3:]]
        return f"<Timeline: {', '.join(labels)} ({counted(len(self), 'period')})>"

    def __len__(self) -> int:
        return self.length

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> "Timeline": ...
    def __getitem__(self, index: int | slice) -> "str | Timeline":
        if isinstance(index, slice):
            part = self.ordinals[index]
            return Timeline(self.unit, part.start, len(part), part.step)
        return label(self.unit, self.ordinals[index])

    @property
    def ordinals(self) -> range:
        return range(self.start, self.start + self.length * self.step, self.step)

    def following(self, steps: int) -> "Timeline":
        """The `steps` periods after the last one."""
        return replace(self, start=self.start + self.length * self.step, length=steps)

    @property
    def seasons(self) -> tuple[float, ...]:
        """The lengths, in periods, of the calendar's cycles: the day, the week, then the year."""
        *short, year = _CYCLES.get(self.unit, (0,))
        cycles = [*(cycle for cycle in short if cycle % self.step == 0), year]
        return tuple(cycle / self.step for cycle in cycles if cycle >= 2 * self.step)


_PERIOD_NOUNS = {"business_day": "business day", "mmwr_week": "week", "index": "period"}


def period_noun(time: Timeline) -> str:
    """What one step of time is called, such as "month"."""
    return _PERIOD_NOUNS.get(time.unit, time.unit) if time.step == 1 else "period"


def periods(number: int, time: Timeline) -> str:
    """Such as "1 day" or "12 months"."""
    return counted(number, period_noun(time))


def the_last(number: int, time: Timeline) -> str:
    return f"the last {period_noun(time) if number == 1 else periods(number, time)}"


def span(time: Timeline) -> str:
    return time[0] if len(time) == 1 else f"{time[0]} to {time[-1]}"
