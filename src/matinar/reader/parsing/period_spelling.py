"""One period as people spell it."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from matinar.data.timeline import Unit, ordinal
from matinar.reader.options import DateOrder
from matinar.reader.parsing.column_names import unaccented
from matinar.reader.parsing.year_spelling import full_year, is_fiscal_period, month_number

_MARKERS = {
    **dict.fromkeys(["q", "qtr", "quarter", "trimestre", "quartal", "kwartaal"], "Q"),
    **dict.fromkeys(
        ["w", "wk", "week", "kw", "ew", "woche", "semana", "semaine", "settimana"], "W"
    ),
    "m": "M",
}
_FILLERS = {"st", "nd", "rd", "th", "of", "x", "de", "del", "er", "to"}
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b")
_HOUR = re.compile(r"(?:(.*?)(?:[ ,]+|(?<=[0-9])t))?([0-9]{1,2})", re.IGNORECASE)
_MINUTES = re.compile(
    r"([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]+))?)? ?([ap]m)? ?(z|[a-z]{3,4})?"
    r"(?:([+-])([0-9]{2}):?([0-9]{2})?)?",
    re.IGNORECASE,
)
_SPELLING = re.compile(r"[a-z0-9 .,/_'\-–]{1,40}")
_TOKEN = re.compile(r"[a-z]+|[0-9]+")
_EAST_ASIAN = re.compile(r"(\d{4})[年년] ?(\d\d?)[月월](?: ?(\d\d?)[日일])?")
_THREE_MONTHS = re.compile(r"([0-9]{4})-([0-9]{2})/([0-9]{4})-([0-9]{2})")


class Period(NamedTuple):
    """`number` is the period's `ordinal` in its unit.

    Only a week's is `100 * year + week`, since it takes its neighbours to show the calendar.
    """

    unit: Unit
    number: int


class Clock(NamedTuple):
    """What follows an hour's colon. `offset` is the zone's, in minutes, if one is given."""

    seconds: int
    half: str
    offset: int | None
    fraction: float = 0.0  # Of a second.


@lru_cache(maxsize=1024)
def split_hour(head: str) -> tuple[str, int] | None:
    """The date and the hour in what precedes a time's first colon."""
    match = _HOUR.fullmatch(head)
    return (match[1] or "", int(match[2])) if match and int(match[2]) <= 24 else None


def parse_clock(tail: str) -> Clock | None:
    match = _MINUTES.fullmatch(tail)
    if match is None or int(match[1]) > 59:
        return None
    minute, second, fraction, half, zone, sign, hours, minutes = match.groups("")
    offset = 0 if zone.lower() in ("z", "utc", "gmt") else None
    if sign:
        offset = int(f"{sign}1") * (60 * int(hours) + int(minutes or 0))
    return Clock(60 * int(minute) + int(second or 0), half.lower(), offset, float(f"0.{fraction}"))


def without_clock(text: str) -> str:
    head, _, tail = text.partition(":")
    parts = split_hour(head) if tail and parse_clock(tail) else None
    return text if parts is None else parts[0]


def is_clock(text: str) -> bool:
    return bool(text) and not without_clock(text)


def parse_either_order(text: str) -> Period | None:
    return parse_period(text, "dmy") or parse_period(text, "mdy")


def mostly_dates(row: list[str]) -> bool:
    return sum(map(looks_dated, row)) > max(len(row) / 2, 2)


def looks_dated(text: str) -> bool:
    """Whether the text names a day, week, month or quarter, and is more than a bare number."""
    period = parse_either_order(text)
    return is_fiscal_period(text) if period is None else period.unit != "index"


def first_of_three(text: str) -> int | None:
    """The ordinal of the first month, in three that are written as 2020-12/2021-02."""
    if match := _THREE_MONTHS.fullmatch(text):
        first, last = (12 * int(match[k]) + int(match[k + 1]) - 1 for k in (1, 3))
        return first if last == first + 2 else None
    return None


@lru_cache(maxsize=4096)
def parse_period(text: str, order: DateOrder) -> Period | None:
    """Read one label. A bare number gives an "index", which only its neighbours can interpret."""
    if (first := first_of_three(text)) is not None:
        return Period("month", first) if first % 3 else Period("quarter", first // 3)
    if east_asian := _EAST_ASIAN.fullmatch(text):
        text = "-".join(str(int(part)) for part in east_asian.groups() if part)
    text = _WEEKDAY.sub("", unaccented(without_clock(text)).lower()).strip()
    if number := re.fullmatch(r"x?(-?[0-9]{1,15})(?:[.,]0)?", text):
        return Period("index", int(number[1]))
    text = re.sub(r"^(\d{4}-\d\d-\d\d)/\d{4}-\d\d-\d\d$", r"\1", text)  # A week from pandas.
    if not _SPELLING.fullmatch(text) or not re.search("[0-9]", text):
        return None
    shape, numbers = "", []
    for token in _TOKEN.findall(text):
        if token.isdigit() and len(token) in (1, 2, 4):
            shape += "Y" if len(token) == 4 else "n"
            numbers.append(int(token))
        elif token in _MARKERS:
            shape += _MARKERS[token]
        elif token not in _FILLERS:
            if (month := month_number(token)) is None:
                return None
            shape += "b"
            numbers.append(month)
    if shape == "Yn" and re.fullmatch(r"\d{4}[.,]\d", text):
        return None  # A spreadsheet turns both 2020.1 and 2020.10 into this.
    if shape == "bn" and re.fullmatch(r"(set|gen|out|ago|mag|des)\W*\d", text):
        return None  # A label such as "Set 1".
    if shape in ("bbY", "Ybb"):  # Such as Apr-Jun 2020.
        first, last, year = numbers if shape == "bbY" else (*numbers[1:], numbers[0])
        is_quarter = first % 3 == 1 and last == first + 2
        return Period("quarter", 4 * year + first // 3) if is_quarter else None
    try:
        return _assemble(shape, numbers, order)
    except ValueError:
        return None


def _assemble(shape: str, numbers: list[int], order: DateOrder) -> Period | None:
    """`shape` has Y for four digits, n for one or two, b for a month's name, or a marker."""
    meanings = {
        "ymd": ("Ynn", "Ybn"),
        "dmy": ("nbY", "nbn", *(("nnY", "nnn") if order == "dmy" else ())),
        "mdy": ("bnY", "bnn", *(("nnY", "nnn") if order == "mdy" else ())),
        "ym": ("Yn", "Yb", "YMn", "nb"),
        "my": ("nY", "bY", "bn", "MnY"),
        "yq": ("YQn", "YnQ"),
        "qy": ("QnY", "Qnn", "nQY", "nQn"),
        "yw": ("YWn",),
        "ywd": ("YWnn",),
        "wy": ("WnY", "Wnn"),
    }
    fields = next((fields for fields, shapes in meanings.items() if shape in shapes), None)
    if fields is None:
        return None
    parts = dict(zip(fields, numbers, strict=True))
    year = parts["y"]
    if "Y" not in shape:
        year = full_year(year)
    if "w" in parts:
        return Period("week", 100 * year + parts["w"]) if year else None
    if "q" in parts:
        return Period("quarter", ordinal("quarter", date(year, 3 * parts["q"], 1)))
    unit: Unit = "day" if "d" in parts else "month"
    return Period(unit, ordinal(unit, date(year, parts["m"], parts.get("d", 1))))
