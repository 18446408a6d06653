"""Numbers as people write them: 1,234 and 1.234,0 and 1 234 and 12.0."""

import logging
import re
from collections.abc import Collection

from matinar.errors import InputError, option
from matinar.series import MAX_COUNT

_NUMERIC = re.compile(r"'?[+\-−]?[.,]?[0-9]+(?:[.,'’ ][0-9]+)*[.,]?(?:[eE][+-]?[0-9]+)?")
_EITHER_WAY = re.compile(r"[+\-−]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FORMS = {
    mark: re.compile(
        r"'?([+\-−]?)"
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?:[{group}'’ ][0-9]{{2}})*(?:[{group}'’ ][0-9]{{3}})+)"
        rf"(?:[{mark}]([0-9]*))?([eE][+-]?[0-9]+)?"
    )
    for mark, group in (".,", ",.")
}
_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", ".", ".."}

log = logging.getLogger("matinar")


def looks_numeric(text: str) -> bool:
    return _NUMERIC.fullmatch(text) is not None


def decimal_mark(texts: Collection[str], separator: str, given: str | None, counts: bool) -> str:
    """Whether a dot or a comma starts the decimals, judging by all the numbers together."""
    if given is not None:
        if given not in _FORMS:
            raise InputError(f"{option('decimal')} must be '.' or ',', not {given!r}.")
        return given
    numbers = [text for text in texts if looks_numeric(text)]
    marked = [text for text in numbers if "." in text or "," in text]
    if not marked or not separator:  # Workbooks and DataFrames hold numbers as numbers.
        return "."
    fits = {mark: sum(to_number(text, mark) is not None for text in marked) for mark in _FORMS}
    if fits["."] != fits[","]:
        return max(fits, key=fits.__getitem__)
    doubtful = next((found for text in marked if (found := _EITHER_WAY.fullmatch(text))), None)
    if doubtful is None:
        return "."
    seen = doubtful[1]
    if not counts:
        mark = "," if separator == ";" and seen == "," else "."
    elif all(text.endswith(f"{seen}000") for text in numbers):
        mark = seen
    else:
        # A count has no decimals, and a file with semicolons comes from where dots group digits.
        mark = "," if separator == ";" and seen == "." else "."
    if mark != seen:
        log.info(
            "Read %s as %g; --decimal '%s' reads it otherwise.",
            doubtful[0],
            to_number(doubtful[0], mark),
            seen,
        )
    return mark


def to_number(text: str, mark: str) -> float | None:
    found = _FORMS[mark].fullmatch(text)
    if found is None or not (found[2] or found[3]):
        return None
    whole = re.sub("[^0-9]", "", found[2])
    value = float(f"{whole or 0}.{found[3] or 0}{found[4] or ''}")
    return -value if found[1] in ("-", "−") else value


def to_count(text: str, mark: str) -> int | str:
    """The count, or what is wrong with the text and what to do about it."""
    value = to_number(text, mark)
    if value is None:
        if text.casefold() in _MISSING:
            what = f"missing ({text!r})" if text else "blank"
            return (
                f"the count is {what}. Fill it in (0 if there were none), or leave it out with "
                "--start, --end, --rows or --columns"
            )
        return f"{text[:40]!r} is not a number. Replace it with the count"
    if value < 0:
        return f"the count {text} is negative. Correct it; a code for 'missing' cannot be used"
    if value > MAX_COUNT:
        return f"the count {text[:40]} is above the limit of {MAX_COUNT:.0e}. Correct it"
    if value != int(value):
        other = "," if mark == "." else "."
        hint = f" If {mark!r} groups thousands, give {other!r} in {option('decimal')}"
        remedy = f"the count {text} is not a whole number. Use counts, not rates or averages"
        return remedy + ("." + hint if _EITHER_WAY.fullmatch(text) else "")
    return int(value)
