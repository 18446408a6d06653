"""Many period labels to one timeline: their unit, their spacing, and day or month first."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np

from matinar.arrays import Ints
from matinar.errors import InputError, option
from matinar.io.tables.period_spelling import DateOrder, Period, parse_period
from matinar.timeline import Timeline, Unit, first_day, label, last_day, ordinal

_YEARS = range(1500, 2500)
_EXCEL_DAYS = range(20_000, 60_000)
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()
_EXAMPLES = "2020-03-31, 2020-W14, 2020-03, Mar 2020, 2020-Q1 or 2020"

log = logging.getLogger("matinar")

Place = Callable[[int], str]


@dataclass(frozen=True, eq=False)
class Periods:
    """The ordinal of each label, in the unit that they have in common."""

    unit: Unit
    numbers: Ints
    order: DateOrder | None

    @property
    def step(self) -> int:
        gaps = Counter(np.diff(np.unique(self.numbers)).tolist())
        usual = gaps.most_common(1)[0][0] if gaps else 1
        return int(usual) if len(gaps) == 1 or (self.unit == "day" and usual % 7 == 0) else 1

    @property
    def is_complete(self) -> bool:
        return len(set(np.diff(np.unique(self.numbers)).tolist())) <= 1

    def timeline(self, place: Place, start: object = None, end: object = None) -> Timeline:
        """All periods from the first label to the last, cut to `start` and `end`."""
        step = self.step
        offsets = self.numbers % step
        if (stray := offsets != Counter(offsets.tolist()).most_common(1)[0][0]).any():
            which = int(stray.argmax())
            raise InputError(
                f"{place(which)}: {label(self.unit, int(self.numbers[which]))} is out of step "
                f"with the other dates, which are {step} days apart. Correct it."
            )
        first, last = int(self.numbers.min()), int(self.numbers.max())
        whole = Timeline(self.unit, first, (last - first) // step + 1, step)
        low = first if start is None else self._bound(start, "start", first_day)
        high = last if end is None else self._bound(end, "end", last_day)
        kept = whole[max(-((first - low) // step), 0) : max((high - first) // step + 1, 0)]
        if not kept:
            raise InputError(
                f"No period lies from {start or whole[0]} to {end or whole[-1]}: the table runs "
                f"from {whole[0]} to {whole[-1]}. Change --start or --end."
            )
        return kept

    def _bound(self, given: object, name: str, edge: Callable[[Unit, int], date]) -> int:
        text = str(given).strip()
        readings = {parse_period(text, order) for order in _orders(self.order)} - {None}
        period = readings.pop() if len(readings) == 1 else None
        if period is not None and period.unit == "index" and self.unit != "index":
            period = _bare_numbers([period.number])[0]
        if period is None or (period.unit == "index") != (self.unit == "index"):
            example = label(self.unit, int(self.numbers.min()))
            raise InputError(f"{option(name)} is {text!r}; write it like {example}.")
        return period.number if self.unit == "index" else ordinal(self.unit, edge(*period))


def read_periods(texts: Sequence[str], place: Place, order: DateOrder | None) -> Periods:
    """Interpret distinct labels together. `place(k)` says where label `k` stands."""
    if order not in (None, "dmy", "mdy"):
        raise InputError(f"{option('date_order')} must be 'dmy' or 'mdy', not {order!r}.")
    spans = [re.fullmatch(r"(\d{4})[-/–](\d\d|\d{4})", text) for text in texts]
    if len(texts) > 1 and all(s and (int(s[1]) + 1 - int(s[2])) % 100 == 0 for s in spans):
        log.info("Read financial years such as %s by the year in which they start.", texts[0])
        return Periods("year", np.array([int(text[:4]) for text in texts]), order)

    readings = {each: [parse_period(text, each) for text in texts] for each in _orders(order)}
    whole = {each: [p for p in found if p] for each, found in readings.items() if all(found)}
    if not whole:
        which = min(readings.values(), key=lambda found: found.count(None)).index(None)
        what = repr(texts[which][:60]) if texts[which] else "a blank"
        raise InputError(
            f"{place(which)}: {what} is not a period{f' in the order {order}' if order else ''}. "
            f"Write it like {_EXAMPLES}."
        )
    if len(whole) == 1 or whole["dmy"] == whole["mdy"]:
        each = next(iter(whole))
        return _unify(whole[each], texts, place, each if len(whole) == 1 else None)

    complete = [d for each in whole if (d := _unify(whole[each], texts, place, each)).is_complete]
    which = next(k for k, (a, b) in enumerate(zip(*whole.values(), strict=True)) if a != b)
    if len(complete) != 1:
        raise InputError(
            f"{place(which)}: {texts[which]!r} is ambiguous, with the day first or the month "
            f"first. Give dmy or mdy in {option('date_order')}."
        )
    first = "day" if complete[0].order == "dmy" else "month"
    log.info(
        "Read dates such as %s with the %s first, which alone leaves no gaps.", texts[which], first
    )
    return complete[0]


def _orders(order: DateOrder | None) -> tuple[DateOrder, ...]:
    return (order,) if order else ("dmy", "mdy")


def _unify(
    periods: list[Period], texts: Sequence[str], place: Place, order: DateOrder | None
) -> Periods:
    bare = [k for k, period in enumerate(periods) if period.unit == "index"]
    periods = list(periods)
    for k, period in zip(bare, _bare_numbers([periods[k].number for k in bare]), strict=True):
        periods[k] = period
    units = Counter(period.unit for period in periods)
    unit: Unit = next((u for u, _ in units.most_common() if u != "day"), "day")
    # A date may stand for the week or month that holds it; other units do not mix.
    numbers = [
        ordinal(unit, first_day(*p)) if p.unit == "day" and unit != "index" else p.number
        for p in periods
    ]
    days = {p.number: number for p, number in zip(periods, numbers, strict=True) if p.unit == "day"}
    crowded = len(set(days.values())) < len(days) or (days and unit == "index")
    if crowded or set(units) - {unit, "day"}:
        usual = units.most_common(1)[0][0]
        odd = next(
            k for k, p in enumerate(periods) if p.unit != usual and (crowded or p.unit != "day")
        )
        example = texts[next(k for k, p in enumerate(periods) if p.unit == usual)]
        raise InputError(
            f"{place(odd)}: {texts[odd]!r} is not the same kind of period as {example!r}. "
            "Use one kind throughout, and remove subtotals."
        )
    if unit == "day" and _are_monthly(sorted(set(numbers))):
        unit, numbers = "month", [ordinal("month", date.fromordinal(number)) for number in numbers]
    gaps = np.diff(sorted(set(numbers)))
    if unit == "month" and len(gaps):
        if not (gaps % 12).any():
            unit, numbers = "year", [number // 12 for number in numbers]
        elif not (gaps % 3).any() and gaps.min() == 3:
            unit, numbers = "quarter", [number // 3 for number in numbers]
    return Periods(unit, np.array(numbers, np.int64), order)


def _are_monthly(days: list[int]) -> bool:
    months = {ordinal("month", date.fromordinal(day)) for day in days}
    gaps = [later - day for day, later in pairwise(days)]
    usually_monthly = bool(gaps) and float(np.median(gaps)) >= 28 and set(gaps) != {28}
    return usually_monthly and len(months) == len(days)


def _bare_numbers(numbers: list[int]) -> list[Period]:
    """Years, 202003, 20200331, spreadsheet day numbers, or else a plain index."""
    if all(number in _YEARS for number in numbers):
        return [Period("year", number) for number in numbers]
    for spelling in ("{}-{}", "{}-W{}", "{}-{}-{}"):
        width = 2 + 2 * spelling.count("{}")
        if all(len(str(number)) == width and int(str(number)[:4]) in _YEARS for number in numbers):
            texts = (spelling.format(n[:4], n[4:6], n[6:]) for n in map(str, numbers))
            found = [period for text in texts if (period := parse_period(text, "dmy"))]
            if len(found) == len(numbers):
                return found
    if all(number in _EXCEL_DAYS for number in numbers):
        log.info("Read periods such as %d as a spreadsheet's day numbers.", numbers[0])
        return [Period("day", _EXCEL_EPOCH + number) for number in numbers]
    return [Period("index", number) for number in numbers]
