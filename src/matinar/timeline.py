"""Evenly spaced periods: their labels, what follows them, and their seasons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal, get_args, overload

from matinar.errors import InputError

Unit = Literal["day", "week", "month", "quarter", "year", "index"]

_PER_YEAR = {"day": 365.2425, "week": 365.2425 / 7, "month": 12.0, "quarter": 4.0}


def ordinal(unit: Unit, day: date) -> int:
    """Number the period that holds `day`, so that consecutive periods differ by one."""
    if unit == "day":
        return day.toordinal()
    if unit == "week":
        return (day.toordinal() - 1) // 7  # Day 1 of the proleptic calendar is a Monday.
    if unit == "month":
        return day.year * 12 + day.month - 1
    if unit == "quarter":
        return day.year * 4 + (day.month - 1) // 3
    return day.year


def first_day(unit: Unit, number: int) -> date:
    """Undo `ordinal`."""
    if unit in ("day", "week"):
        return date.fromordinal(number if unit == "day" else 7 * number + 1)
    per_year = {"month": 12, "quarter": 4}.get(unit, 1)
    return date(number // per_year, number % per_year * (12 // per_year) + 1, 1)


def last_day(unit: Unit, number: int) -> date:
    return first_day(unit, number + 1) - timedelta(days=1)


def label(unit: Unit, number: int) -> str:
    """Spell a period: 2020-03-31, 2020-W14, 2020-03, 2020-Q1, 2020, or a plain number."""
    if unit in ("day", "week"):
        try:
            day = first_day(unit, number)
        except (ValueError, OverflowError):
            raise InputError("The periods run outside the years 1 to 9999.") from None
        year, week, _ = day.isocalendar()
        return day.isoformat() if unit == "day" else f"{year:04d}-W{week:02d}"
    if unit == "month":
        return f"{number // 12:04d}-{number % 12 + 1:02d}"
    if unit == "quarter":
        return f"{number // 4:04d}-Q{number % 4 + 1}"
    return str(number)


@dataclass(frozen=True)
class Timeline(Sequence[str]):
    """A sequence of period labels.

    Period `i` has the ordinal `start + i * step` in `unit`. Weekly data labelled by a date
    have the unit "day" and the step 7.
    """

    unit: Unit
    start: int
    length: int
    step: int = 1

    def __post_init__(self) -> None:
        if self.unit not in get_args(Unit) or self.length < 0 or self.step < 1:
            raise InputError(f"{self!r} is not a run of periods.")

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
        """The lengths, in periods, of the calendar's cycles: the week, then the year."""
        if self.unit not in _PER_YEAR:
            return ()
        week = (7.0,) if self.unit == "day" and self.step == 1 else ()
        year = _PER_YEAR[self.unit] / self.step
        return (*week, year) if year >= 2 else week
