"""Rows under the header that describe the columns: their units, kinds, codes and the like."""

import re
from collections import Counter

from matinar.reader.parsing.column_names import suggests
from matinar.reader.parsing.number_spelling import is_error, looks_like_count, looks_numeric
from matinar.reader.parsing.period_spelling import looks_dated, mostly_dates
from matinar.reader.parsing.year_spelling import parse_year

Row = list[str]

SCALE = re.compile(r"[(\[]?(in )?(['’]?000s?|thousands?|millions?|tsd\.?)[)\]]?", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].*[)\]]|#[a-z].*|.*\(labels\)|[%\-–]|n|no\.?|nr\.?|(number|count)s?( of .*)?"
    r"|persons?|people|cases|units?|per ?cent|rate|index|anzahl|personen|nombre|n[uú]mero|aantal"
    r"|text|string|name|category|integer|int|numeric|[ymd]{2,4}([-/.][ymd]{2,4})*",
    re.IGNORECASE,
)


def find_description(rows: list[Row]) -> tuple[int, int] | None:
    """The numbers of the header and of the first row of counts, if such rows lie between them."""
    late = rows[len(rows) * 3 // 4]
    time = next((k for k, field in enumerate(late) if is_period(field)), None)
    if time is None:
        return None

    def when(row: Row) -> str:
        return row[time] if time < len(row) else ""

    def describes(row: Row) -> bool:
        is_aside = not when(row) and 2 * sum(map(bool, row)) < len(late)
        if is_aside and not any(looks_like_count(field) or is_error(field) for field in row):
            return True
        return is_units(row) or (suggests(row[0], "metadata") and not (time and when(row)))

    def is_header(row: Row) -> bool:
        names_time = suggests(when(row), "time") and not suggests(when(row), "metadata")
        is_tag = when(row).startswith("#")
        return (names_time and not is_tag) or not (row[0] or describes(row))

    body = next(k for k, row in enumerate(rows) if is_period(when(row)))
    above = range(body - 1, -1, -1)
    if not body or is_header(rows[body - 1]) or not describes(rows[body - 1]):
        return None
    if mostly_dates(rows[body]):  # The periods run across.
        return None
    highest = next((k for k in above if is_header(rows[k])), 0)
    for header in range(highest, body - 1):
        between = rows[header + 1 : body]
        # Rows that we do not know may stand among those that we do.
        is_sound = describes(between[0]) and 2 * sum(map(describes, between)) >= len(between)
        if (is_sound or is_header(rows[header])) and _spans(rows, header, body):
            return header, body
    return None


def is_period(text: str) -> bool:
    return looks_dated(text) or parse_year(text) is not None


def _spans(rows: list[Row], header: int, body: int) -> bool:
    """Whether a row could name the columns of the body."""
    names = rows[header]
    has_names = 2 * sum(map(bool, names)) >= len(names) and not any(map(looks_dated, names))
    return has_names and len(names) >= len(rows[body])


def is_units(row: Row) -> bool:
    """Whether a row holds nothing but units, types or tags."""
    filled = [field for field in row if field]
    are_units = all(_UNIT.fullmatch(field) or SCALE.fullmatch(field) for field in filled)
    return are_units and not any(map(is_error, filled))


def distinct_names(header: Row, described: list[Row]) -> Row:
    """Add to a name what sets its column apart: "Trend", or else what its namesakes lack."""
    padded = [row + [""] * (len(header) - len(row)) for row in described]
    names = list(header)
    for row in padded:
        for k, text in enumerate(row[1 : len(header)], 1):
            is_short = len(text.split()) <= 2 and not text.lower().startswith(("not ", "non"))
            if names[k] and is_short and (text == "%" or suggests(text, "derived")):
                names[k] += f" ({text})"
    for name in [name for name, times in Counter(names).items() if name and times > 1]:
        alike = [k for k, other in enumerate(names) if other == name]
        for row in padded:
            texts = [row[k] for k in alike]
            if len(set(texts)) == len(alike) and not any(map(looks_numeric, texts)):
                for k, text in zip(alike, texts, strict=True):
                    names[k] = f"{name} ({text})" if text else name
                break
    return names
