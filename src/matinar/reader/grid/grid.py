"""A table as the later stages see it: a header, and a rectangle of fields."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matinar.errors import InputError
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.number_spelling import folded, is_error
from matinar.support.arrays import Bools, Ints
from matinar.support.text import quoted

MAX_FIELDS = 40_000_000
BLANK = 0

Codes = NDArray[np.int32]

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_NARROW = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_SPACE = re.compile(r"(?<!\d) | (?!\d)")  # Between digits, a space tells numbers apart.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


@dataclass(frozen=True, eq=False)
class Grid:
    """Each field is a code into `words`, so a repeated text is stored and parsed once."""

    name: str
    header: list[str]
    codes: Codes
    lines: Ints
    words: list[str]
    row_word: str = "row"
    separator: str = ""  # Only a text file has one.
    header_line: int = -1  # A frame's header is no line.
    orders: dict[int, list[str]] = field(default_factory=dict)  # Labels with an order of their own.
    pairs: dict[int, tuple[str, str]] = field(default_factory=dict)  # Names of two levels.
    implied: Options = field(default_factory=Options)  # What the source's structure settles.
    all_counts: bool = False  # Whether that structure makes each column of numbers a series.
    aliases: list[str] = field(default_factory=list)  # Such as codes, from under the header.
    remarks: str = ""  # The titles and notes around the table.
    zeros: str | None = None  # The mark that stands for 0, if the user names one.
    sheet: str | None = None
    lettered: bool = False  # Whether the columns are those of a sheet, from A on.
    notes: Notes = field(default_factory=Notes)
    # After `reshape.stack`: the column that each row's count, which comes last, was taken from.
    origins: Ints | None = None
    stacked: tuple[int, ...] = ()  # All such columns.
    width: int | None = None  # The number of columns before stacking.
    removals: tuple["Removal", ...] = ()

    def text(self, row: int, column: int) -> str:
        return self.words[int(self.codes[row, column])]

    def distinct(self, column: int) -> list[str]:
        return [self.words[code] for code in np.flatnonzero(np.bincount(self.codes[:, column]))]

    def variety(self, *columns: int, within: Ints | None = None) -> int:
        """The number of different combinations in these columns, and in `within`."""
        return int(self.groups(columns, within).max()) + 1

    def groups(self, columns: Iterable[int], within: Ints | None = None) -> Ints:
        """Number each row's combination in these columns, and in `within`, from 0 up."""
        keys = np.zeros(len(self.codes), np.int64) if within is None else _renumbered(within)
        for column in columns:
            codes = _renumbered(self.codes[:, column])
            keys = _renumbered(keys * (codes.max() + 1) + codes)
        return keys

    def has(self, column: int, texts: Iterable[str]) -> Bools:
        wanted = set(texts)
        codes = np.flatnonzero(np.bincount(self.codes[:, column]))
        return np.isin(self.codes[:, column], [c for c in codes if self.words[c] in wanted])

    def share(self, column: int, test: Callable[[str], bool]) -> float:
        """The share of a sample of the column's filled fields that pass `test`.

        A spreadsheet error says no more about a column than a blank does.
        """
        filled = self.codes[self.codes[:, column] != BLANK, column]
        if len(filled) > 500:  # At random, since a stride may keep meeting one label.
            filled = filled[np.random.default_rng(0).integers(len(filled), size=500)]
        texts = [text for code in filled.tolist() if not is_error(text := self.words[code])]
        return sum(map(test, texts)) / max(len(texts), 1)

    def is_zero(self, text: str) -> bool:
        return self.zeros is not None and folded(text) == folded(self.zeros)

    def first_error(self, columns: Iterable[int]) -> tuple[int, int] | None:
        """The row and the column of a spreadsheet error, if these columns hold one."""
        for column in columns:
            if errors := [text for text in self.distinct(column) if is_error(text)]:
                return int(self.has(column, errors).argmax()), column
        return None

    def keep(self, rows: Bools) -> "Grid":
        origins = None if self.origins is None else self.origins[rows]
        return replace(self, codes=self.codes[rows], lines=self.lines[rows], origins=origins)

    def without(self, rows: Bools, reason: str) -> "Grid":
        """Leave these rows out, and remember why, so that their counts can be accounted for."""
        if not rows.any():
            return self
        return replace(self.keep(~rows), removals=(*self.removals, Removal(reason, self, rows)))

    def place(self, row: int | None, column: int | None = None) -> str:
        """Where a field is, for a message; no row means the header."""
        line = self.header_line if row is None else self.lines[row]
        where = f"{self.name}, " + ("header" if line < 0 else f"{self.row_word} {line}")
        if column is None:
            return where
        if row is not None and self.origins is not None and column == len(self.header) - 1:
            column = int(self.origins[row])
        where += f", column {repr(self.header[column]) if row is not None else column + 1}"
        in_sheet = self.lettered and column < (self.width or len(self.header))
        return f"{where}, cell {cell_name(int(line) - 1, column)}" if in_sheet else where

    def find(self, name: str, setting: str) -> int:
        """The column that a user names, whatever its case."""
        columns = matches(clean(str(name)), self.header) or matches(str(name), self.aliases)
        if len(columns) == 1:
            return columns[0]
        if columns:
            raise InputError(
                f"{self.place(None)}: {len(columns)} columns are called {name!r}, so it is not "
                f"clear which one {setting} means. Give each a name of its own in the file."
            )
        raise self.lacks(f"column {name!r}", setting, str(name), self.header)

    def lacks(self, what: str, setting: str, name: str, known: Sequence[str]) -> InputError:
        """The error for a `name` that is not among those `known`, with any that are like it."""
        close = difflib.get_close_matches(name, known[:5000], n=3)
        close += [one for one in known if name.casefold() in one.casefold() and one not in close]
        hint = f"Did you mean {quoted(close, 4)}?" if close else f"It has {quoted(known)}."
        return InputError(f"{self.name} has no {what}, which {setting} asks for. {hint}")


class Removal(NamedTuple):
    reason: str
    grid: Grid
    rows: Bools


def cell_name(row: int, column: int) -> str:
    """A spreadsheet's name, such as B7, for a position that is counted from 0."""
    letters = ""
    while column >= 0:
        column, letter = column // 26 - 1, column % 26
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def _renumbered(keys: NDArray[Any]) -> Ints:
    if keys.max() > 4 * len(keys) + 1000:
        return np.unique(keys, return_inverse=True)[1]
    return np.asarray((np.cumsum(np.bincount(keys) > 0) - 1)[keys])


def field_text(value: object) -> str:
    if isinstance(value, str) or value is None:
        return value or ""
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, Real) and not isinstance(value, bool | int | np.integer):
        return f"{float(value):.15g}"  # As a spreadsheet shows it, so 12.0 is "12".
    return str(value)


def clean(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
        if not any(map(str.isalpha, text)):  # A number or a date may have full-width digits.
            text = text.translate(_NARROW)
    return " ".join(_CONTROL.sub(" ", text).split())


def plain(label: str) -> str:
    """A label without its case, spacing, character width and final full stop."""
    text = unicodedata.normalize("NFKC", label).casefold().rstrip(".。")
    return _SPACE.sub("", text) or label


def matches(name: str, names: Sequence[str]) -> list[int]:
    """Where `name` stands in `names`: exactly, or else as it may also be typed."""
    exact = [k for k, other in enumerate(names) if other == name]
    return exact or [k for k, other in enumerate(names) if plain(other) == plain(name)]


def require_fields(name: str, fields: int) -> None:
    if fields > MAX_FIELDS:
        raise InputError(
            f"{name} has more than the limit of {MAX_FIELDS:,} fields. "
            "Make a smaller file, with only the lines and columns that you need."
        )
