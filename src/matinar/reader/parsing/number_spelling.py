"""Numbers as people write them: 1,234 and 1.234,0 and 1 234 and 12.0."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from matinar.reader.options import Notes
from matinar.support.arrays import MAX_COUNT
from matinar.support.options import option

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
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−─ー"), "-")
_NILS = {"-", "--", "---", ".", "·", "・", "nil", "none"}
_BLANKS = {"na", "n/a", "#n/a", "nan", "null", "..", "...", "…", ":", "*", "x", *_NILS}
# Eurostat's letters, such as p for provisional, and marks of footnotes.
_FLAG = re.compile(r"(?<=[0-9:])(?: [bcdefnprsuz]{1,3}| ?[(\[][a-z][)\]]| ?[*†]+)$")
_BOUND = r"([0-9]{1,3}(?:,[0-9]{3}){1,4}|[0-9]{1,15})"
_BELOW = re.compile(rf"(<=?|≤|less than|fewer than|under) ?{_BOUND}", re.IGNORECASE)
_BETWEEN = re.compile(rf"(?:[a-z (]+ )?\(?{_BOUND}(?: ?[-–] ?| to ){_BOUND}\)?", re.IGNORECASE)

# Such as #REF! and #DIV/0!, also in other languages; and the #### of a column that is too narrow.
_ERROR = re.compile(
    r"#[¡¿]?[A-ZÀ-ÝА-Я][A-ZÀ-ÝА-Я/0_.]+[!?]|#N/[AD]|#NV|#GETTING_DATA|Err:\d{3}|#{3,}"
)

# Stands for a workbook's formula whose result was never stored.
UNCALCULATED = "=uncalculated formula"


class Count(NamedTuple):
    """What a field says: a count from `low` to `high`, or nothing of use, for the reason given."""

    problem: str = ""
    may_be_missing: bool = False
    low: float = 0
    high: float = math.inf
    is_fraction: bool = False


def looks_numeric(text: str) -> bool:
    return _NUMERIC.fullmatch(text) is not None


def is_error(text: str) -> bool:
    """Whether the text is what a spreadsheet shows for a formula that failed."""
    return text.startswith(("#", "Err:")) and _ERROR.fullmatch(text) is not None


def unflagged(text: str) -> str:
    return _FLAG.sub("", text)


def bounds_of(text: str) -> tuple[int, int] | None:
    """The smallest and largest count that a text such as "<5" or "1-9" allows."""
    if below := _BELOW.fullmatch(text):
        limit = int(below[2].replace(",", ""))
        return 0, limit if below[1] in ("<=", "≤") else max(limit - 1, 0)
    if between := _BETWEEN.fullmatch(text):
        low, high = (int(bound.replace(",", "")) for bound in between.groups())
        return (low, high) if low < high else None
    return None


def looks_like_count(text: str) -> bool:
    """Whether the text is a number, or what publishers write in place of one."""
    text = unflagged(text)
    if looks_numeric(text) or _BELOW.fullmatch(text) or text == UNCALCULATED:
        return True
    return folded(text) in _BLANKS or folded(text).startswith("suppress")


def may_mean_zero(text: str) -> bool:
    return not text or folded(text) in _NILS


def folded(mark: str) -> str:
    """Dashes of different lengths look alike, so they count as one mark."""
    return mark.casefold().translate(_DASHES)


def decimal_mark(
    texts: Collection[str], separator: str, given: str | None, counts: bool, notes: Notes
) -> str:
    """Whether a dot or a comma starts the decimals, judging by all the numbers together."""
    if given is not None:
        return given
    numbers = [text for text in texts if looks_numeric(text)]
    marked = [text for text in numbers if "." in text or "," in text]
    if not marked or not separator:  # Workbooks and DataFrames hold numbers as numbers.
        return "."
    fits = {mark: sum(to_number(text, mark) is not None for text in marked) for mark in _FORMS}
    if fits["."] != fits[","]:
        return max(fits, key=fits.__getitem__)
    doubtful = next((match for text in marked if (match := _EITHER_WAY.fullmatch(text))), None)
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
        read = to_number(doubtful[0], mark)
        notes.tell(
            f"Read {doubtful[0]} as {read:g}. If {seen!r} is the decimal mark in this file, add "
            f"{option('decimal', seen)}."
        )
    return mark


def to_number(text: str, mark: str) -> float | None:
    match = _FORMS[mark].fullmatch(text)
    if match is None or not (match[2] or match[3]):
        return None
    whole = re.sub("[^0-9]", "", match[2])
    value = float(f"{whole or 0}.{match[3] or 0}{match[4] or ''}")
    return -value if match[1] in ("-", "−") else value


def to_count(text: str, mark: str) -> Count:
    value = to_number(text, mark)
    if value is None:
        return _in_place_of_a_count(text)
    if value < 0:
        return Count(f"the count {text} is negative. Correct it", may_be_missing=True)
    if value > MAX_COUNT:
        return Count(f"the count {text[:40]} is above the limit of {MAX_COUNT:,.0f}. Correct it")
    if value != int(value):
        problem = f"the count {text} is not a whole number. Use counts, not rates or averages"
        if _EITHER_WAY.fullmatch(text):
            other = option("decimal", "," if mark == "." else ".")
            problem += f". If {mark!r} separates the thousands, add {other}"
        return Count(problem, is_fraction=True)
    return Count(low=value, high=value)


def _in_place_of_a_count(text: str) -> Count:
    if text == UNCALCULATED:
        return Count(
            "the count is a formula that was never calculated. Open the workbook in a spreadsheet "
            "program and save it, which stores the results"
        )
    if is_error(text):
        return Count(f"the count is the spreadsheet error {text}. Repair its formula", True)
    if not text or text.casefold() in _BLANKS:
        what = f"missing ({text!r})" if text else "blank"
        return Count(f"the count is {what}. Fill it in (0 if there were none)", True)
    problem = f"{text[:40]!r} is not a number"
    if bounds := bounds_of(text):
        problem += f", and only says that the count is from {bounds[0]:,} to {bounds[1]:,}"
        return Count(f"{problem}. Replace it with the count", True, *bounds)
    # Digits among other signs are more likely a slip than a mark for an unknown count.
    is_mark = text.startswith((">", "≥")) or not re.search(r"\d", text)
    return Count(f"{problem}. Replace it with the count", is_mark)
