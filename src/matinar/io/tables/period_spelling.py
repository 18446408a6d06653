"""One period as people spell it."""

import re
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

from matinar.timeline import Unit, ordinal

DateOrder = Literal["dmy", "mdy"]

# The module calendar would give these in the user's locale.
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_MARKERS = {
    **dict.fromkeys(["q", "qtr", "quarter"], "Q"),
    **dict.fromkeys(["w", "wk", "week", "kw"], "W"),
    "m": "M",
}
_FILLERS = {"st", "nd", "rd", "th", "of", "x"}
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b")
_CLOCK = re.compile(
    r"[t ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m)?\s*(z|utc|gmt|[+-]\d\d(:?\d\d)?)?$"
)
_SPELLING = re.compile(r"[a-z0-9 .,/_'\-–]{1,40}")
_TOKEN = re.compile(r"[a-z]+|[0-9]+")
_CENTURY_PIVOT = 50


class Period(NamedTuple):
    unit: Unit
    number: int


def looks_dated(text: str) -> bool:
    """Whether the text names a day, week, month or quarter, and is more than a bare number."""
    found = parse_period(text, "dmy") or parse_period(text, "mdy")
    return found is not None and found.unit != "index"


@lru_cache(maxsize=4096)
def parse_period(text: str, order: DateOrder) -> Period | None:
    """Read one label. A bare number gives an "index", which only its neighbours can interpret."""
    text = _WEEKDAY.sub("", _CLOCK.sub("", text.lower())).strip()
    if number := re.fullmatch(r"x?(-?[0-9]{1,15})(?:[.,]0)?", text):
        return Period("index", int(number[1]))
    text = re.sub(r"^(\d{4}-\d\d-\d\d)/\d{4}-\d\d-\d\d$", r"\1", text)  # A week from pandas.
    if not _SPELLING.fullmatch(text):
        return None
    shape, numbers = "", []
    for token in _TOKEN.findall(text):
        if token.isdigit() and len(token) in (1, 2, 4):
            shape += "Y" if len(token) == 4 else "n"
            numbers.append(int(token))
        elif token in _MONTHS:
            shape += "b"
            numbers.append(_MONTHS[token])
        elif token in _MARKERS:
            shape += _MARKERS[token]
        elif token not in _FILLERS:
            return None
    if shape == "Yn" and re.fullmatch(r"\d{4}[.,]\d", text):
        return None  # A spreadsheet turns both 2020.1 and 2020.10 into this.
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
        year += 1900 if year >= _CENTURY_PIVOT else 2000
    if "w" in parts:
        return Period("week", ordinal("week", date.fromisocalendar(year, parts["w"], 1)))
    if "q" in parts:
        return Period("quarter", ordinal("quarter", date(year, 3 * parts["q"], 1)))
    unit: Unit = "day" if "d" in parts else "month"
    return Period(unit, ordinal(unit, date(year, parts["m"], parts.get("d", 1))))
