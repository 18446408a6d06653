"""The rectangle in a file: its header and its body, without titles, blank rows and footnotes."""

import difflib
import logging
import re
import unicodedata
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np
from numpy.typing import NDArray

from matinar.arrays import Bools, Ints
from matinar.errors import InputError
from matinar.io.tables.file import Rows
from matinar.io.tables.number_spelling import looks_numeric
from matinar.io.tables.period_spelling import looks_dated

MAX_FIELDS = 40_000_000
BLANK = 0

Codes = NDArray[np.int32]

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_FOOTNOTE = re.compile(r"(sources?|notes?|footnotes?)\s*:|[#*©^†]", re.IGNORECASE)

log = logging.getLogger("matinar")


@dataclass(frozen=True, eq=False)
class Grid:
    """Each field is a code into `words`, so a repeated text is stored and parsed once."""

    name: str
    row_word: str
    separator: str
    header: list[str]
    header_line: int
    codes: Codes
    lines: Ints
    words: list[str]

    def text(self, row: int, column: int) -> str:
        return self.words[int(self.codes[row, column])]

    def distinct(self, column: int) -> list[str]:
        return [self.words[code] for code in np.unique(self.codes[:, column])]

    def share(self, column: int, test: Callable[[str], bool]) -> float:
        """The share of a sample of the column's filled fields that pass `test`."""
        sample = self.codes[:: max(len(self.codes) // 500, 1), column]
        filled = sample[sample != BLANK]
        return sum(test(self.words[code]) for code in filled) / max(len(filled), 1)

    def keep(self, rows: Bools) -> "Grid":
        return replace(self, codes=self.codes[rows], lines=self.lines[rows])

    def place(self, row: int | None, column: int | None = None) -> str:
        """Where a field is, for a message; no row means the header."""
        line = self.header_line if row is None else self.lines[row]
        where = f"{self.name}, " + ("header" if line < 0 else f"{self.row_word} {line}")
        if column is None:
            return where
        return f"{where}, column {repr(self.header[column]) if row is not None else column + 1}"

    def find(self, name: str, setting: str) -> int:
        """The column that a user names, whatever its case."""
        found = matches(clean(str(name)), self.header)
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{self.place(None)}: {len(found)} columns are called {name!r}. Rename one."
            )
        raise InputError(
            f"{self.name} has no column {name!r} for {setting}. "
            f"{suggestion(str(name), self.header)}"
        )


def clean(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(_CONTROL.sub(" ", text).split())


def matches(name: str, names: Sequence[str]) -> list[int]:
    """Where `name` stands in `names`: exactly, or else in another case."""
    exact = [k for k, other in enumerate(names) if other == name]
    return exact or [k for k, other in enumerate(names) if other.casefold() == name.casefold()]


def listed(names: Iterable[str], most: int = 8) -> str:
    shown = [repr(name[:60]) for name in names]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if shown[most:] else "")


def suggestion(name: str, names: Sequence[str]) -> str:
    close = difflib.get_close_matches(name, names[:5000], n=3)
    close += [
        other for other in names if name.casefold() in other.casefold() and other not in close
    ]
    return f"Did you mean {listed(close, 4)}?" if close else f"It has {listed(names)}."


def find_grid(source: Rows) -> Grid:
    words, fields, starts, lines = _encode(source)

    def row(index: int) -> list[str]:
        return [words[code] for code in fields[starts[index] : starts[index + 1]]]

    if len(lines) < 2:
        raise InputError(f"{source.name} holds no table: it needs a header and rows of counts.")
    top = _header_row([row(index) for index in range(min(len(lines), 200))])
    header, end = row(top), len(lines)
    if len(header) < 2:
        raise InputError(
            f"{source.name} has only one column ({header[0][:60]!r}). Separate its fields with "
            "commas, semicolons or tabs."
        )
    while end > top + 1 and _is_footnote(row(end - 1)):
        end -= 1
    if end < len(lines):
        log.info("Skipped the notes below the table, from %s %d.", source.row_word, lines[end])
    if end == top + 1:
        raise InputError(f"{source.name} has a header, but no rows of counts below it.")

    widths = np.diff(starts[top + 1 : end + 1])
    if widths.max() > len(header):
        first = top + 1 + int(np.argmax(widths > len(header)))
        raise InputError(
            f"{source.name}, {source.row_word} {lines[first]}: {len(row(first))} fields, but the "
            f"header has {len(header)}. Name every column, and put quotation marks around a label "
            "or number that holds the separator."
        )
    _require_fields(source.name, len(widths) * len(header))
    codes = np.zeros((len(widths), len(header)), np.int32)
    codes[np.arange(len(header)) < widths[:, None]] = fields[starts[top + 1] : starts[end]]
    grid = Grid(
        source.name,
        source.row_word,
        source.separator,
        header,
        int(lines[top]),
        codes,
        lines[top + 1 : end],
        words,
    )
    repeated_header = (codes == fields[starts[top] : starts[top + 1]]).all(axis=1)
    return (
        grid.keep(~repeated_header) if repeated_header.any() and not repeated_header.all() else grid
    )


def _encode(source: Rows) -> tuple[list[str], Codes, Ints, Ints]:
    """The words, every row's codes end to end, where each row starts, and its line number."""
    raw: defaultdict[str, int] = defaultdict(count().__next__)
    fields, starts, lines = array("i"), array("q", [0]), array("q")
    for line, row in source.rows:
        width = len(row)
        while width and not row[width - 1].strip():
            width -= 1
        if width:
            fields.extend(map(raw.__getitem__, row[:width]))
            starts.append(len(fields))
            lines.append(line)
            _require_fields(source.name, len(fields))
    cleaned = {"": BLANK}
    recode = np.array([cleaned.setdefault(clean(word), len(cleaned)) for word in raw], np.int32)
    return list(cleaned), recode[np.asarray(fields)], np.asarray(starts), np.asarray(lines)


def _require_fields(name: str, fields: int) -> None:
    if fields > MAX_FIELDS:
        raise InputError(
            f"{name} has more than the limit of {MAX_FIELDS:,} fields. "
            "Keep only the rows, columns and periods that you need."
        )


def _header_row(rows: list[list[str]]) -> int:
    """The first row that spans the table and is not just another line of the title."""
    widths = Counter(len(row) for row in rows if len(row) > 1 and any(map(looks_numeric, row)))
    usual = widths.most_common(1)[0][0] if widths else max(map(len, rows))
    full = [
        k for k, row in enumerate(rows) if len(row) >= usual and 2 * sum(map(bool, row)) >= usual
    ]

    def has_data(row: list[str]) -> bool:
        return any(looks_numeric(field) or looks_dated(field) for field in row)

    def is_dates(row: list[str]) -> bool:
        return sum(map(looks_dated, row)) > max(len(row) / 2, 2)

    for this, following in pairwise(full):
        if is_dates(rows[this]) or (has_data(rows[following]) and not is_dates(rows[following])):
            break
    else:
        this = full[0] if full else 0
    # Rows that are wider than their header are an error to report, not a header.
    above = rows[this - 1] if this else []
    is_short_header = len(above) > max(usual / 2, 2) and (is_dates(above) or not has_data(above))
    return (
        this - 1 if is_short_header and has_data(rows[this]) and not is_dates(rows[this]) else this
    )


def _is_footnote(row: list[str]) -> bool:
    filled = [field for field in row if field]
    if len(filled) <= 1:
        return not any(looks_dated(field) or looks_numeric(field) for field in filled)
    return bool(_FOOTNOTE.match(filled[0])) and (len(filled) == 2 or not looks_numeric(filled[-1]))
