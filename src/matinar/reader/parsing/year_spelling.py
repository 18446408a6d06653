"""A year that may be a fiscal one, and a month, quarter or week within it, as people spell them."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from matinar.reader.parsing.column_names import unaccented

Kind = Literal["month", "quarter", "week"]
YEARS = range(1500, 2500)
_CENTURY_PIVOT = 50

_ENGLISH = "January February March April May June July August September October November December"
MONTHS = dict(enumerate(_ENGLISH.split(), 1))  # For messages, whatever the locale.
_LANGUAGES = ("en", "es", "pt", "fr", "de", "de_AT", "it", "nl")

_YEAR = re.compile(
    r"(?P<mark>(?:[fs]?fy|fiscal(?: year)?|financial year)[ _\-]?'?)?"
    r"(?P<year>[0-9]{4}|[0-9]{2})(?: ?[-/–_] ?(?P<next>[0-9]{4}|[0-9]{2})|\.0)?"
    r" ?(?P<remark>fy|f?ytd|[pr]|[*†]+|[(\[](?:[a-z .]+|[0-9])[)\]])?",
    re.IGNORECASE,
)
_QUARTER = r"(?:f?q|qtr|quarter|t)\.? ?([1-4])|([1-4])(?:st|nd|rd|th)? ?(?:q|qtr|quarter)"
_NUMBERED = re.compile(
    rf"{_QUARTER}|(?:w|wk|week|kw) ?([0-9]{{1,2}})|(m|month|p|fm|period) ?([0-9]{{1,2}})",
    re.IGNORECASE,
)
_NAMED = re.compile(
    r"(?:(?:(q)|[mp]|fm)?([0-9]{1,2})[\W_]*)?([^\W\d_]{3,})\.?"
    r"(?:(?: ?[-–] ?| to )([^\W\d_]{3,})\.?)?(?:[\W_]+([0-9]{1,2}))?\)?",
    re.IGNORECASE,
)
_TWO_DIGITS = re.compile(r"[0-9]{2}")
_BOUNDARY = re.compile(r"[ ,/_:\-–]+|(?<=[0-9])(?=[a-z])|(?<=q)(?=fy)", re.IGNORECASE)


class Year(NamedTuple):
    """`number` is the year as written: the first of the two, if it is split as in 2015/16."""

    number: int
    is_split: bool = False
    is_marked: bool = False  # As in FY2021.

    @property
    def is_fiscal(self) -> bool:
        return self.is_split or self.is_marked


class Part(NamedTuple):
    """A month, quarter or week. A name gives a calendar month, but a number may count from any."""

    kind: Kind
    number: int
    is_named: bool = False
    is_fiscal: bool = False  # As in P01 or FQ1.
    first_month: int | None = None  # Of the year, where a label such as "01 October" shows it.


@cache
def _month_names() -> dict[str, int]:
    from babel.dates import get_month_names

    meanings: dict[str, set[int]] = {}
    for language in _LANGUAGES:
        for width in ("wide", "abbreviated"):
            for number, name in get_month_names(width, locale=language).items():
                plain = unaccented(name).lower().rstrip(".")
                for spelling in (plain, plain[:3], plain[:4]):
                    meanings.setdefault(spelling, set()).add(number)
    extra = {"mrz": 3, "maerz": 3, "setiembre": 9}
    return {name: min(months) for name, months in meanings.items() if len(months) == 1} | extra


def month_number(text: str) -> int | None:
    plain = unaccented(text).lower().rstrip(".")
    return _month_names().get(plain) if 3 <= len(text) <= 12 else None


def full_year(digits: int) -> int:
    """The year that two digits stand for."""
    return digits + (1900 if digits >= _CENTURY_PIVOT else 2000)


@lru_cache(maxsize=4096)
def parse_year(text: str) -> Year | None:
    """Such as 2021, FY21, 2015/16 or 2025 (FYTD)."""
    match = _YEAR.fullmatch(text)
    if match is None:
        return None
    number = int(match["year"]) if len(match["year"]) == 4 else full_year(int(match["year"]))
    is_marked = bool(match["mark"]) or "fy" in (match["remark"] or "").lower()
    year = Year(number, bool(match["next"]), is_marked)
    follows = not year.is_split or (number + 1 - int(match["next"])) % 100 == 0
    is_evident = len(match["year"]) == 4 or year.is_fiscal
    return year if follows and is_evident and number in YEARS else None


@lru_cache(maxsize=4096)
def parse_part(text: str) -> Part | None:
    """Such as Oct, 01 October, Q1, W40, or Apr-Jun, which stands for its first month."""
    if match := _NUMBERED.fullmatch(text):
        quarter, quarter_first, week, marker, month = match.groups()
        if week:
            return Part("week", int(week))
        if not month:
            return Part("quarter", int(quarter or quarter_first), is_fiscal=text[0] in "fF")
        is_fiscal = marker.lower() not in ("m", "month")
        return Part("month", int(month), is_fiscal=is_fiscal) if 1 <= int(month) <= 12 else None
    match = _NAMED.fullmatch(text)
    if match is None or (number := month_number(match[3])) is None:
        return None
    if match[4] and (number % 3 != 1 or month_number(match[4]) != number + 2):
        return None
    if not (place := match[2] or match[5]):
        return Part("month", number, is_named=True)
    before = (int(place) - 1) * (3 if match[1] or match[4] else 1)
    first_month = (number - 1 - before) % 12 + 1
    is_sound = 0 <= before < 12 and not (match[2] and match[5])
    return Part("month", number, is_named=True, first_month=first_month) if is_sound else None


def are_numbered_months(texts: Iterable[str]) -> bool:
    """Whether labels such as "01 October" number the months, rather than give a day or a year."""
    parts = [parse_part(text) for text in texts if text[:1].isdigit() or text[-1:].isdigit()]
    return all(parts) and len({part.first_month for part in parts if part}) <= 1


@lru_cache(maxsize=4096)
def parse_in_year(text: str) -> tuple[Year, Part] | None:
    """A year and its part in either order: 2015/16 Q1, Q1 FY21, 2021 Oct or 2021-10."""
    pairs = []
    for gap in _BOUNDARY.finditer(text) if len(text) <= 40 else ():
        head, tail = text[: gap.start()], text[gap.end() :]
        for year, rest in ((parse_year(head), tail), (parse_year(tail), head)):
            # 2011-12-04 is a day, and no month of the year 2011-12.
            is_bare = rest.isdecimal() and year and (gap[0] == " " or not year.is_split)
            if year and (part := parse_part(f"m{rest}" if is_bare else rest)):
                pairs.append((year, part))
    return max(pairs, key=lambda pair: pair[0].is_split, default=None)


def is_fiscal_period(text: str) -> bool:
    pair = parse_in_year(text) if _TWO_DIGITS.search(text) else None
    return pair is not None and (pair[0].is_fiscal or pair[1].is_fiscal)
