"""Many period labels to one timeline: their unit, their spacing, and day or month first."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import pairwise

import numpy as np

from matinar.data.timeline import Timeline, Unit, closing, label, opening, ordinal
from matinar.errors import InputError, Remedy, SpreadsheetError, TableError
from matinar.reader.options import DateOrder, Notes, Options
from matinar.reader.parsing import time_of_day, weeks
from matinar.reader.parsing.number_spelling import is_error
from matinar.reader.parsing.period_spelling import Period, first_of_three, parse_period
from matinar.reader.parsing.year_spelling import YEARS, are_numbered_months, month_number
from matinar.support.arrays import Bools, Ints
from matinar.support.options import option
from matinar.support.text import first_of

_EXCEL_DAYS = range(20_000, 60_000)
_EXCEL_EPOCH = date(1899, 12, 30).toordinal()
_EXAMPLES = "2020-03-31, 2020-W14, 2020-03, Mar 2020, 2020-Q1 or 2020"
_UNKNOWN_WEEK = re.compile(r"\d{4}\W?w99", re.IGNORECASE)
_DAY_AND_MONTH = re.compile(r"(\d\d?)\W*([^\W\d]+)\.?|([^\W\d]+)\W*(\d\d?)")

Place = Callable[[int], str]


@dataclass(frozen=True, eq=False)
class Periods:
    """The ordinal of each label that is `kept`, in the unit that they have in common."""

    unit: Unit
    numbers: Ints
    order: DateOrder | None
    kept: Bools
    unknown: Bools | None = None  # The labels, such as week 99, that name no period.
    spacing: int | None = None  # The step, where the labels themselves state it.
    year_starts: int = 1  # The first month of a year that is given as `start` or `end`.

    @property
    def distinct(self) -> Ints:
        return np.unique(self.numbers[self.kept])

    @property
    def step(self) -> int:
        if self.spacing:
            return self.spacing
        gaps = Counter(np.diff(self.distinct).tolist())
        usual = gaps.most_common(1)[0][0] if gaps else 1
        if self.unit in ("minute", "hour"):
            return int(np.gcd.reduce([usual, *gaps]))
        return int(usual) if len(gaps) == 1 or (self.unit == "day" and usual % 7 == 0) else 1

    def span(self, step: int | None = None) -> Timeline:
        """All periods from the first label to the last."""
        step, (first, last) = step or self.step, self.distinct[[0, -1]].tolist()
        return Timeline(self.unit, first, (last - first) // step + 1, step)

    def cut(self, whole: Timeline, start: object, end: object) -> Timeline:
        """The periods of `whole` that reach into the time from `start` to `end`."""
        numbers, unit = whole.ordinals, whole.unit
        first, stop = 0, len(whole)
        if start is not None:
            low = self.bound(start, "start")[0]
            first = bisect_right(numbers, low, key=lambda k: edges(unit, k)[1])
        if end is not None:
            high = self.bound(end, "end")[1]
            stop = bisect_left(numbers, high, key=lambda k: edges(unit, k)[0])
        if first >= stop:
            raise InputError(
                f"No period lies between {start or whole[0]} and {end or whole[-1]}: the table "
                f"runs from {whole[0]} to {whole[-1]}. Change {option('start')} or {option('end')}."
            )
        return whole[first:stop]

    def bound(self, given: object, name: str) -> tuple[float, float]:
        """When the period in `start` or `end` opens and closes, in minutes."""
        text = str(given).strip()
        if self.unit == "index" and re.fullmatch(r"-?\d+", text):
            return edges("index", int(text))
        calendar = {unit: key for key, unit in weeks.CALENDARS.items()}.get(self.unit)
        stamps = time_of_day.split_clocks([text])
        options = Options(date_order=self.order, weeks=calendar)
        try:
            period = _read(stamps.dates, str, "", options, Notes())
        except InputError:
            period = None
        if period is None or "index" in (period.unit, self.unit):
            example = label(self.unit, int(self.distinct[0]))
            raise InputError(
                f"{option(name)} is {text!r}, which is not a period of this table. Write it like "
                f"{example}."
            )
        if ":" in text and self.unit in ("minute", "hour"):
            return edges("minute", int(period.numbers[0] * 1440 + stamps.seconds[0] // 60))
        year_starts = 1 if self.unit == "year" else self.year_starts
        return edges(period.unit, int(period.numbers[0]), year_starts)


def _all_kept(unit: Unit, numbers: Ints, order: DateOrder | None) -> Periods:
    return Periods(unit, numbers, order, np.ones(len(numbers), bool))


def evenly_spaced(numbers: Sequence[int] | Ints) -> bool:
    """Whether these ordinals, in any order and with any repeats, leave no period out."""
    return len(set(np.diff(np.unique(numbers)).tolist())) <= 1


def lead(unit: Unit, year_starts: int | None) -> int:
    """By how many months a fiscal year starts before the calendar year of the same number."""
    return (13 - (year_starts or 1)) % 12 if unit == "year" else 0


def edges(unit: Unit, number: int, year_starts: int | None = None) -> tuple[int, int]:
    """When a period opens and closes, in minutes."""
    if unit == "index":
        return number, number + 1
    first = last = number
    if months := lead(unit, year_starts):
        unit, first, last = "month", 12 * number - months, 12 * number - months + 11
    return ordinal("minute", opening(unit, first)), ordinal("minute", closing(unit, last))


def read_periods(
    texts: Sequence[str], place: Place, name: str, options: Options, notes: Notes
) -> Periods:
    """Interpret distinct labels together, in file order. `place(k)` says where label `k` stands."""
    unknown = [k for k, text in enumerate(texts) if _is_unknown(text, options)]
    kept = np.ones(len(texts), bool)
    if 0 < len(unknown) < len(texts):
        kept[unknown] = False
        text = texts[unknown[0]]
        what = f"{text!r} stands for an unknown week" if text else "the period is blank"
        notes.warn(
            f"{place(unknown[0])}: {what}, so its counts were left out."
            + first_of(len(unknown), "such periods")
        )
    dated = kept

    def read(mask: Bools, into: Notes) -> Periods:
        index = np.flatnonzero(mask)
        labels = texts if mask.all() else [texts[k] for k in index.tolist()]
        periods = _read(labels, lambda k: place(int(index[k])), name, options, into)
        numbers = np.zeros(len(texts), np.int64)
        numbers[index] = periods.numbers
        return replace(periods, numbers=numbers, kept=mask, year_starts=options.year_starts or 1)

    if options.start is not None or options.end is not None:
        try:
            read(kept, Notes())
        except InputError:
            inside = kept & ~_outside(texts, options)
            kept = inside if inside.any() else kept
    return replace(read(kept, notes), unknown=~dated)


def read_period(text: str, where: str) -> Period:
    """The unit and the ordinal of one period that a user typed. `where` names it in an error."""
    try:
        periods = read_periods([text], lambda _: where, "", Options(), Notes())
    except TableError as problem:  # The reader's options are no remedy here.
        raise InputError(problem.cause) from None
    return Period(periods.unit, int(periods.numbers[0]))


def _is_unknown(text: str, options: Options) -> bool:
    """Whether a label names no period: week 99, or a blank where counts may be missing."""
    is_week_99 = text.endswith("99") and _UNKNOWN_WEEK.fullmatch(text) is not None
    return is_week_99 or (options.missing and not text)


def _outside(texts: Sequence[str], options: Options) -> Bools:
    """The labels that lie beyond `start` or `end`, going by their neighbours if unreadable."""

    def rough(text: object, side: int) -> float:
        period = parse_period(str(text), options.date_order or "dmy")
        period = period or parse_period(str(text), "mdy")
        if period and period.unit == "index":
            period = _bare_numbers([period.number], Notes())[0]
        if period and period.unit == "week":
            year, week = divmod(period.number, 100)
            return ordinal("minute", datetime(year, 1, 1) + timedelta(weeks=week - 1 + side))
        return edges(*period)[side] if period else np.nan

    low = -np.inf if options.start is None else rough(options.start, 0)
    high = np.inf if options.end is None else rough(options.end, 1)
    opens, closes = np.array([[rough(text, 0), rough(text, 1)] for text in texts]).T
    side = (opens >= high).astype(int) - (closes <= low)
    readable = np.flatnonzero(~np.isnan(opens))
    for k in np.flatnonzero(np.isnan(opens)).tolist():
        at = int(np.searchsorted(readable, k))
        around = set(side[readable[max(at - 1, 0) : at + 1]].tolist())
        if year := re.search(r"\b(19|20)\d\d", texts[k]):
            side[k] = (rough(year[0], 0) >= high) - (rough(year[0], 1) <= low)
        # Beside the first or last period kept, a label can only lie beyond it.
        side[k] = side[k] or (min(around, key=abs, default=0) if len(around) == 1 else sum(around))
    return np.asarray(side != 0)


def _read(texts: Sequence[str], place: Place, name: str, options: Options, notes: Notes) -> Periods:
    stamps = time_of_day.split_clocks(texts)
    date_of = stamps.which
    dates = _read_dates(stamps.dates, lambda k: place(list(date_of).index(k)), name, options, notes)
    unit, numbers = dates.unit, dates.numbers[date_of]
    if unit == "day":
        numbers, stamps = time_of_day.without_drift(numbers, stamps, options, notes)
        if finer := time_of_day.within_days(numbers, stamps, options, notes):
            return _all_kept(*finer, dates.order)
        example = texts[int(stamps.seconds.argmax())]
        numbers = time_of_day.calendar_days(numbers, stamps, example, options, notes)
    periods = _all_kept(unit, numbers, dates.order)
    in_threes = unit == "month" and first_of_three(texts[0]) is not None
    periods = replace(periods, spacing=3) if in_threes else _coarsest(periods, options)
    offsets = periods.numbers % (1 if options.events else periods.step)
    if (stray := offsets != np.bincount(offsets).argmax()).any():
        which = int(stray.argmax())
        raise InputError(
            f"{place(which)}: {label(periods.unit, int(periods.numbers[which]))} is out of step "
            f"with the other dates, which are {periods.step} days apart. Correct it."
        )
    if periods.unit == "business_day":
        notes.tell("No date is a Saturday or a Sunday, so the periods were read as business days.")
    return periods


def _read_dates(
    texts: Sequence[str], place: Place, name: str, options: Options, notes: Notes
) -> Periods:
    order = options.date_order
    spans = [re.fullmatch(r"(\d{4})[-/–](\d\d|\d{4})", text) for text in texts]
    if len(texts) > 1 and all(s and (int(s[1]) + 1 - int(s[2])) % 100 == 0 for s in spans):
        notes.tell(f"Labelled each fiscal year by its start, so {texts[0]} is {texts[0][:4]}.")
        return _all_kept("year", np.array([int(text[:4]) for text in texts]), order)
    _require_years(texts, place)
    spelt = weeks.marked_as_weeks(texts, name, options)
    orders: tuple[DateOrder, ...] = (order,) if order else ("dmy", "mdy")
    readings = {way: [parse_period(text, way) for text in spelt] for way in orders}
    whole = {way: [p for p in parsed if p] for way, parsed in readings.items() if all(parsed)}
    if not whole:
        which = min(readings.values(), key=lambda parsed: parsed.count(None)).index(None)
        raise _not_a_period(texts[which], place(which), order)
    numbered = {p.number for parsed in whole.values() for p in parsed if p.unit == "week"}
    calendar = weeks.choose_calendar(numbered, name, options, notes) if numbered else "week"

    def unify(way: DateOrder, settled: bool, into: Notes) -> Periods:
        unit, numbers = _unify(whole[way], texts, place, calendar, into)
        return _all_kept(unit, np.array(numbers), way if settled else None)

    if len(whole) == 1 or whole["dmy"] == whole["mdy"]:
        return unify(next(iter(whole)), len(whole) == 1, notes)
    trials = {way: _coarsest(unify(way, True, Notes()), options) for way in whole}
    complete = [way for way, periods in trials.items() if evenly_spaced(periods.numbers)]
    which = next(k for k, (a, b) in enumerate(zip(*whole.values(), strict=True)) if a != b)
    if len(complete) != 1:
        raise TableError(
            f"{place(which)}: {texts[which]!r} is ambiguous, since either the day or the month may "
            f"come first. In {option('date_order')}, give dmy for the day or mdy for the month.",
            Remedy("with the day first", {"date_order": "dmy"}),
            Remedy("with the month first", {"date_order": "mdy"}),
        )
    first = "day" if complete[0] == "dmy" else "month"
    notes.tell(
        f"Read dates such as {texts[which]} with the {first} first, because the other order would "
        "leave gaps between them."
    )
    return unify(complete[0], True, notes)


def _not_a_period(text: str, where: str, order: DateOrder | None) -> InputError:
    if errors := [word for word in text.split() if is_error(word)]:
        return SpreadsheetError(
            f"{where}: the period is the spreadsheet error {errors[0]}. Repair its formula, or "
            "delete it with its counts."
        )
    what = f"{text[:60]!r} is not a period" if text else "the period is blank"
    if text and order:
        what += f" with the {'day' if order == 'dmy' else 'month'} first"
    message = f"{where}: {what}. Write it like {_EXAMPLES}."
    if re.search("[0-9]", text):
        return InputError(message)
    return TableError(message, Remedy("without the lines that have no period", {"without": [text]}))


def _require_years(texts: Sequence[str], place: Place) -> None:
    """01-Mar is March 2001 in a run of months, but in a run of days it lacks its year."""
    matches = [_DAY_AND_MONTH.fullmatch(text) for text in texts]
    pairs = [(m[1] or m[4], month_number(m[2] or m[3])) for m in matches if m]
    if len(pairs) < len(texts) or not all(month and 0 < int(n) <= 31 for n, month in pairs):
        return
    days = {date(2000, month or 1, 1).toordinal() + int(n) for n, month in pairs}
    gaps = np.diff(sorted(days))
    in_one_month = len({month for _, month in pairs}) == 1
    fewest = 28 if in_one_month else 8
    is_days = len(pairs) >= fewest and np.isin(gaps, (1, 2, 3, 7)).mean() > 0.95
    is_numbered = len(pairs) > 2 and not in_one_month and are_numbered_months(texts)
    if is_days or is_numbered or any(len(n) == 1 for n, _ in pairs):
        raise InputError(
            f"{place(0)}: in {texts[0]!r} the year is missing. Write dates like 2020-03-31. If "
            f"another column holds the years, name both columns in {option('time')}."
        )


def _unify(
    periods: list[Period], texts: Sequence[str], place: Place, calendar: Unit, notes: Notes
) -> tuple[Unit, list[int]]:
    """One unit for all labels, and their ordinals in it. `calendar` is that of any weeks."""
    meant = iter(_bare_numbers([p.number for p in periods if p.unit == "index"], notes))
    periods = [next(meant) if p.unit == "index" else p for p in periods]
    for k in (k for k, period in enumerate(periods) if period.unit == "week"):
        if (number := weeks.numbered(calendar, periods[k].number)) is None:
            raise InputError(
                f"{place(k)}: {texts[k]!r} is not a period: that year has no such "
                f"{'ISO' if calendar == 'week' else 'US (MMWR)'} week. Correct it, or choose the "
                f"other calendar in {option('weeks')}: iso or mmwr."
            )
        periods[k] = Period(calendar, number)
    units = Counter(period.unit for period in periods)
    unit: Unit = next((u for u, _ in units.most_common() if u != "day"), "day")
    # A date may stand for the week or month that holds it; other units do not mix.
    numbers = [
        ordinal(unit, opening(*p)) if p.unit == "day" and unit != "index" else p.number
        for p in periods
    ]
    days = {p.number: number for p, number in zip(periods, numbers, strict=True) if p.unit == "day"}
    crowded = len(set(days.values())) < len(days) or (days and unit == "index")
    if crowded or set(units) - {unit, "day"}:
        usual = units.most_common(1)[0][0]
        allowed = (usual,) if crowded else (usual, "day")
        odd = next(k for k, p in enumerate(periods) if p.unit not in allowed)
        example = texts[next(k for k, p in enumerate(periods) if p.unit == usual)]
        raise InputError(
            f"{place(odd)}: {texts[odd]!r} is not the same kind of period as {example!r}. "
            "Use one kind throughout, and remove any subtotals, such as a year among its months."
        )
    return unit, numbers


def _coarsest(periods: Periods, options: Options) -> Periods:
    """Dates a month apart are months, and so on. Days without weekends are business days."""
    unit, numbers, distinct = periods.unit, periods.numbers, periods.distinct
    days = [date.fromordinal(day) for day in distinct.tolist()] if unit == "day" else []
    calendar_days = options.events or options.absent_as_zero or options.every == "day"
    are_scattered_events = options.events and len({day.day for day in days}) > 4
    if days and _are_monthly(distinct.tolist()) and not are_scattered_events:
        unit = "month"
    elif days and not calendar_days and _are_business_days(days):
        unit = "business_day"
    if unit != periods.unit:
        numbers = np.array([ordinal(unit, day) for day in days])[np.searchsorted(distinct, numbers)]
    gaps = np.diff(np.unique(numbers)).astype(np.int64)
    if unit == "month" and len(gaps):
        if not (gaps % 12).any():
            unit, numbers = "year", numbers // 12
        elif not (gaps % 3).any() and gaps.min() == 3:
            unit, numbers = "quarter", numbers // 3
    return replace(periods, unit=unit, numbers=numbers)


def _are_business_days(days: list[date]) -> bool:
    numbers = [ordinal("business_day", day) for day in days]
    dense = len(days) >= max(8, 0.8 * (numbers[-1] - numbers[0] + 1))
    return dense and all(day.weekday() < 5 for day in days)


def _are_monthly(days: list[int]) -> bool:
    months = {ordinal("month", date.fromordinal(day)) for day in days}
    gaps = [later - day for day, later in pairwise(days)]
    usually_monthly = bool(gaps) and float(np.median(gaps)) >= 28 and set(gaps) != {28}
    return usually_monthly and len(months) == len(days)


def _bare_numbers(numbers: list[int], notes: Notes) -> list[Period]:
    """Years, 202003, 20200331, spreadsheet day numbers, or else a plain index."""
    if all(number in YEARS for number in numbers):
        return [Period("year", number) for number in numbers]
    for width, spelling in ((6, "{}-{}"), (8, "{}-{}-{}")):
        if all(len(str(number)) == width and int(str(number)[:4]) in YEARS for number in numbers):
            texts = (spelling.format(n[:4], n[4:6], n[6:]) for n in map(str, numbers))
            periods = [period for text in texts if (period := parse_period(text, "dmy"))]
            if len(periods) == len(numbers):
                return periods
    if all(number in _EXCEL_DAYS for number in numbers):
        notes.tell(
            f"Read the periods as the numbers by which a spreadsheet stores dates, so {numbers[0]} "
            f"is {label('day', _EXCEL_EPOCH + numbers[0])}."
        )
        return [Period("day", _EXCEL_EPOCH + number) for number in numbers]
    return [Period("index", number) for number in numbers]
