"""Which columns hold the periods, and each line's period where it is spread over several."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from matinar.data.timeline import MINUTES
from matinar.errors import InputError, NoTimeColumnError, Remedy, TableError
from matinar.reader.grid.grid import Grid, matches
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.column_names import names_fiscal, suggests, words_of
from matinar.reader.parsing.fiscal_years import calendar_labels
from matinar.reader.parsing.number_spelling import to_number
from matinar.reader.parsing.period_inference import Periods, Place, evenly_spaced, read_periods
from matinar.reader.parsing.period_spelling import is_clock, looks_dated, parse_period
from matinar.reader.parsing.time_of_day import split_clocks
from matinar.reader.parsing.year_labels import Context
from matinar.reader.parsing.year_spelling import YEARS, are_numbered_months, parse_part, parse_year
from matinar.support.arrays import Ints
from matinar.support.options import option
from matinar.support.text import quoted

_LARGEST = {"quarter": 4, "month": 12, "week": 99, "day": 31, "hour": 24}
_ORDER = ["year", "date", "quarter", "month", "week", "day", "hour", "clock"]
_WITHIN_YEAR = ("month", "quarter", "week")


def part_of(text: str, kind: str) -> int | None:
    """The number in "3", "Mar", "Q3", "FY2021" and the like, as that part of a date."""
    if kind == "year" and (year := parse_year(text)):
        return year.number
    if kind in _WITHIN_YEAR and (part := parse_part(text)):
        return part.number if part.kind == kind else None
    value = to_number(text, ".")
    number = int(value) if value is not None and value.is_integer() else -1
    fits = number in YEARS if kind == "year" else 0 <= number <= _LARGEST[kind]
    return number if fits else None


def is_year(text: str) -> bool:
    return part_of(text, "year") is not None


def kind_of(grid: Grid, column: int) -> str | None:
    """Which part of a date a column holds, going by its name and its content together."""
    name = grid.header[column]
    is_fiscal = names_fiscal(name)

    def mostly(kind: str, share: float = 0.5) -> bool:
        if grid.share(column, lambda text: part_of(text, kind) is not None) <= share:
            return False
        # 10-Jan may be January 2010, which is more than a month.
        is_dated = kind == "month" and grid.share(column, looks_dated) > 0.5
        return not is_dated or are_numbered_months(grid.distinct(column))

    if (len(words_of(name)) <= 3 or is_fiscal) and not suggests(name, "count"):
        for kind in ("year", *_LARGEST):
            if (suggests(name, kind) or (is_fiscal and kind == "year")) and mostly(kind):
                return kind
    if grid.share(column, is_clock) > 0.5:
        return "clock"
    if grid.variety(column) > 1 and grid.share(column, _is_fiscal_year) > 0.9:
        return "year"
    if grid.share(column, lambda text: parse_part(text) is not None) <= 0.9:
        return None
    is_period = is_fiscal or suggests(name, "time")
    if is_period and mostly("quarter", 0.9):
        return "quarter"
    is_short = grid.share(column, _is_month_name) > 0.9 and 6 <= grid.variety(column) <= 13
    return "month" if (is_period or is_short) and mostly("month", 0.9) else None


def _is_month_name(text: str) -> bool:
    return (part := parse_part(text)) is not None and part.is_named


def _is_fiscal_year(text: str) -> bool:
    year = parse_year(text)
    return year is not None and (year.is_marked or (year.is_split and len(text) > len("15-16")))


def find_time(grid: Grid, options: Options, taken: set[int]) -> list[int]:
    """The column of periods, or those of a period's parts from the largest down."""
    free = [c for c in range(len(grid.header)) if c not in taken]
    kinds = {c: kind_of(grid, c) for c in free}
    parts = _parts(grid, kinds)
    if options.time is not None:
        given = options.time
        if isinstance(given, str):
            given = [given] if matches(given, grid.header) else given.split(",")
        named = [grid.find(name, option("time")) for name in given]
        if not named:
            raise InputError(f"{option('time')} is empty. Name at least one column.")
        if len(named) == 1 and kinds.get(named[0]) in ("month", "week", "quarter"):
            return [parts["year"], *named] if "year" in parts else named
        return named
    dated = [c for c in free if grid.share(c, looks_dated) > 0.5]
    if "year" in parts and _from_parts(parts):  # 2010/11 and 01 October only look like months.
        dated = [c for c in dated if kinds[c] not in ("year", "month")]
    if not dated and "year" in parts and (times := _from_parts(parts)):
        return _with_finer_parts(grid, times, parts, options)
    by_name = [c for c in dated or free if suggests(grid.header[c], "time")]
    if len(dated) > 1:  # A date of export never changes.
        dated = [c for c in dated if grid.variety(c) > 1]
    if not dated and len(by_name) != 1:
        dated = [c for c in by_name or free if _counts_periods(grid, c)]
    years = [c for c, kind in kinds.items() if kind == "year" and not dated and not by_name]
    for candidates in (dated, by_name, years):
        if len(candidates) == 1:
            return _with_finer_parts(grid, candidates, parts, options)
    choices = sorted(dated or by_name, key=lambda c: suggests(grid.header[c], "bookkeeping"))
    names = [grid.header[c] for c in choices]
    raise NoTimeColumnError(
        f"{grid.place(None)}: it is not clear which column holds the periods. Name it in "
        f"{option('time')}, choosing from {quoted(grid.header[c] for c in choices or free)}. If "
        "each period has a column of its own, give those columns names such as 2020-03.",
        *(Remedy(f"with the periods in {name!r}", {"time": name}) for name in names),
    )


def require_no_part(grid: Grid, times: list[int], codes: list[int], options: Options) -> None:
    """Beside years, the numbers 1 to 12 or 1 to 52 may be months or weeks in any language."""
    if options.time is not None or len(times) > 1 or grid.share(times[0], is_year) < 0.9:
        return
    for column in codes:
        name, numbers = grid.header[column], {part_of(t, "week") for t in grid.distinct(column)}
        if not suggests(name, "code") and any(numbers == {*range(1, k)} for k in (13, 53, 54)):
            year = grid.header[times[0]]
            raise TableError(
                f"{grid.place(None)}: the numbers in {name!r} may be the months or weeks of each "
                f"year, or they may be labels. Name the columns of the period in {option('time')}.",
                Remedy(f"with {name!r} as a part of the period", {"time": [year, name]}),
                Remedy(f"with {name!r} as a label", {"time": year}),
            )


def _parts(grid: Grid, kinds: dict[int, str | None]) -> dict[str, int]:
    """The first column of each kind; of calendar and fiscal ones, those that belong together."""
    parts: dict[str, int] = {}
    fiscal = {c for c, kind in kinds.items() if kind and _is_fiscal(grid, c)}
    years = [c for c, kind in kinds.items() if kind == "year"]
    has_calendar_parts = any(kinds[c] in _WITHIN_YEAR and c not in fiscal for c in kinds)
    use_fiscal = not has_calendar_parts or fiscal.issuperset(years)
    for column in sorted(kinds, key=lambda c: (c in fiscal) != use_fiscal):
        if kind := kinds[column]:
            parts.setdefault(kind, column)
    if parts.get("year") in fiscal and parts.keys().isdisjoint(_WITHIN_YEAR):
        for column in kinds:  # Accounts call the months of a fiscal year its periods.
            is_named = "period" in words_of(grid.header[column]) and grid.variety(column) == 12
            if is_named and grid.share(column, lambda text: bool(part_of(text, "month"))) == 1:
                parts["month"] = column
    return parts


def _is_fiscal(grid: Grid, column: int) -> bool:
    return names_fiscal(grid.header[column]) or grid.share(column, _is_fiscal_year) > 0.5


def _has_calendar_years(grid: Grid, year: int) -> bool:
    """Whether a column says so, or stands beside one of fiscal years."""
    if _is_fiscal(grid, year):
        return False
    others = (c for c, name in enumerate(grid.header) if c != year and suggests(name, "year"))
    says_so = not {"calendar", "cy"}.isdisjoint(words_of(grid.header[year]))
    return says_so or any(_is_fiscal(grid, c) and kind_of(grid, c) == "year" for c in others)


def _from_parts(parts: dict[str, int]) -> list[int]:
    if "month" in parts and ("day" in parts or "week" not in parts):
        return [parts["year"], parts["month"]]
    return next(([parts["year"], parts[k]] for k in ("week", "quarter") if k in parts), [])


def _with_finer_parts(
    grid: Grid, times: list[int], parts: dict[str, int], options: Options
) -> list[int]:
    """Add the day to a month, and the hour to a day, where they tell lines apart."""
    first_label = " ".join(texts[0] for texts in _pieces(grid, times, [0]).values())
    first = parse_period(first_label, options.date_order or "dmy")
    unit = first.unit if first else "day"
    if times[0] == parts.get("year") and times[-1] == parts.get("month"):
        unit = "month"
    if unit == "month" and "day" in parts and grid.variety(parts["day"]) > 1:
        times, unit = [*times, parts["day"]], "day"
    hour = parts.get("clock", parts.get("hour"))
    if unit != "day" or hour is None or hour in times or ":" in grid.text(0, times[0]):
        return times
    # Fewer hours than fill a day stay labels, as they would leave the nights as gaps.
    slots = _times_of_day(grid, hour)
    is_full = grid.variety(*times, hour) > 0.5 * slots * grid.variety(*times)
    regular = slots in (24, 48, 96) and is_full
    wanted = options.every == "hour" if options.events else regular
    return [*times, hour] if wanted else times


def _times_of_day(grid: Grid, column: int) -> int:
    """How many a column holds. Those that differ by less than a minute are the same."""
    texts = grid.distinct(column)
    if not any(text.count(":") == 2 for text in texts):
        return len(texts)
    seconds = split_clocks([f"2000-01-01 {text}" for text in texts]).seconds
    return len(np.unique(np.rint(seconds / 60) % MINUTES["day"]))


def _counts_periods(grid: Grid, column: int) -> bool:
    if grid.share(column, lambda text: text.isdigit() and len(text) in (4, 6, 8)) < 1:
        return False
    try:
        periods = read_periods(grid.distinct(column), str, grid.header[column], Options(), Notes())
    except InputError:
        return False
    return periods.unit != "index" and evenly_spaced(periods.distinct)


def date_rows(grid: Grid, times: list[int], options: Options) -> tuple[Ints, Periods, Place]:
    """Each row's place among the distinct period labels, and those labels dated."""
    keys = grid.groups(times)
    first_rows = np.zeros(keys.max() + 1, np.int64)
    first_rows[keys[::-1]] = np.arange(len(keys))[::-1]
    order = np.argsort(first_rows)
    first_rows, slots = first_rows[order], np.argsort(order)[keys]

    def place(which: int) -> str:
        return grid.place(int(first_rows[which]), times[-1])

    pieces = _pieces(grid, times, first_rows.tolist())
    columns, fields = [grid.header[c] for c in pieces], list(pieces.values())
    in_parts = len(fields) > 1 and _kinds_in_order(grid, list(pieces))[0] == "year"
    is_calendar = in_parts and _has_calendar_years(grid, next(iter(pieces)))
    leading = 2 if in_parts else 1
    context = Context(columns[0], columns[leading - 1], in_parts, is_calendar, grid.remarks)
    texts = calendar_labels(_joined(fields[:leading]), context, place, options, grid.notes)
    texts = _joined([texts, *fields[leading:]])
    return slots, read_periods(texts, place, " ".join(columns), options, grid.notes), place


def line_dates(grid: Grid, times: list[int], options: Options) -> Ints:
    """The ordinal of each line's period, or all zeros if the periods cannot be read."""
    try:
        slots, periods, _ = date_rows(replace(grid, notes=Notes()), times, options)
    except InputError:  # That is for the proper reading to report.
        return np.zeros(len(grid.codes), np.int64)
    return np.where(periods.kept, periods.numbers, periods.distinct[0])[slots]


def _joined(pieces: Sequence[Sequence[str]]) -> Sequence[str]:
    if len(pieces) == 1:
        return pieces[0]
    return [" ".join(parts).strip() for parts in zip(*pieces, strict=True)]


def _pieces(grid: Grid, times: list[int], rows: Sequence[int]) -> dict[int, list[str]]:
    """Each column's texts in these rows, from the year down, spelt so that they can be joined."""
    columns = {c: [grid.words[code] for code in grid.codes[rows, c].tolist()] for c in times}
    if len(times) == 1:
        return columns
    kinds = dict(zip(times, _kinds_in_order(grid, times), strict=True))
    pieces = {}
    for column in sorted(times, key=lambda c: _ORDER.index(kinds[c])):
        spelt = {text: _spelt(text, kinds[column]) for text in set(columns[column])}
        pieces[column] = [spelt[text] for text in columns[column]]
    return pieces


def _spelt(text: str, kind: str) -> str:
    number = part_of(text, kind) if kind in ("year", *_LARGEST) else None
    year, part = parse_year(text), parse_part(text)
    says_more = (year and year.is_fiscal) or (part and (part.is_named or part.is_fiscal))
    if number is None or says_more:
        return text
    return {"quarter": "Q{}", "week": "W{}", "hour": "{}:00"}.get(kind, "{}").format(number)


def _kinds_in_order(grid: Grid, times: list[int]) -> list[str]:
    """Parts without a telling name go by their content and by what precedes them."""
    kinds: list[str] = []
    for column in times:
        kind = kind_of(grid, column)
        numbers = [int(text) for text in grid.distinct(column)[:500] if text.isdigit()]
        if kind is None and grid.share(column, lambda text: parse_year(text) is not None) > 0.9:
            kind = "year"
        elif kind is None and (not numbers or grid.share(column, looks_dated) > 0.5):
            part = parse_part(grid.text(0, column))
            kind = part.kind if part and are_numbered_months(grid.distinct(column)) else "date"
        elif kind is None and min(numbers) >= 1500:
            kind = "year"
        elif kind is None and {"month", "date"} & set(kinds):
            kind = "hour" if "day" in kinds or min(numbers) == 0 or "date" in kinds else "day"
        elif kind is None:
            kind = "week" if max(numbers) > 12 else "quarter" if max(numbers) == 4 else "month"
        kinds.append(kind)
    return kinds
