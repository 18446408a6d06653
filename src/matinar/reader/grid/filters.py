"""Leave out the lines that the user does not want."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from matinar.errors import InputError, Remedy
from matinar.reader.grid.grid import Grid, clean, field_text, matches
from matinar.reader.options import as_list
from matinar.reader.parsing.column_names import is_total, names_row_numbers, shown_name
from matinar.reader.parsing.number_spelling import to_number
from matinar.support.arrays import Bools
from matinar.support.options import option
from matinar.support.text import first_of, quoted

DROP_REPEATS = Remedy("without the repeated lines", {"drop_repeats": True})


def filtered(grid: Grid, where: Mapping[str, Any]) -> Grid:
    """The lines that have one of the wanted values in each of the named columns."""
    kept = np.ones(len(grid.codes), bool)
    for name, wanted in where.items():
        column = grid.find(name, option("where"))
        known, chosen = grid.distinct(column), []
        for text in (clean(field_text(value)) for value in as_list(wanted)):
            if not (alike := _alike(text, known)):
                what = f"{text!r} in the column {grid.header[column]!r}"
                raise grid.lacks(what, option("where"), text, known)
            chosen += alike
        kept &= grid.has(column, chosen)
        warn_of_errors(grid, [column], "where")
    if not kept.any():
        raise InputError(
            f"No line of {grid.name} meets all the conditions in {option('where')} at once. "
            "Leave one of them out, or change it."
        )
    return grid.without(~kept, option("where"))


def warn_of_errors(grid: Grid, columns: Sequence[int], choice: str) -> None:
    """A label that a failed formula hides may be one of those that the option `choice` keeps."""
    if error := grid.first_error(columns):
        grid.notes.warn(
            f"{grid.place(*error)} holds the spreadsheet error {grid.text(*error)} in place of a "
            f"label, so {option(choice)} may have missed lines that you want. Repair its formula."
        )


def lines_without(grid: Grid, labels: Sequence[str], columns: Sequence[int]) -> Grid:
    """Leave out the lines with one of `labels`. A column that has nothing else does not count.

    The blank label has to wait until it is known which columns are used.
    """
    known = {c: texts for c in columns if len(texts := grid.distinct(c)) > 1}
    unwanted: dict[int, list[str]] = {}
    for label in filter(None, (clean(field_text(label)) for label in labels)):
        exact = {c: [label] for c, texts in known.items() if label in texts}
        homes = exact or {c: alike for c, texts in known.items() if (alike := _alike(label, texts))}
        if not homes:
            everything = [text for texts in known.values() for text in texts[:5000] if text]
            raise grid.lacks(f"label {label!r}", option("without"), label, everything)
        if len(homes) > 1 and not is_total(label):
            grid.notes.warn(
                f"Left out the lines with {label!r} in any of several columns: "
                f"{quoted(grid.header[c] for c in homes)}. To filter on one, use {option('where')}."
            )
        for column, matching in homes.items():
            unwanted.setdefault(column, []).extend(matching)
    for column, matching in unwanted.items():
        reason = f"{option('without')} {quoted(matching, 3)} in {shown_name(grid.header[column])}"
        grid = leaving_some(grid, grid.has(column, matching), reason)
    return grid


def blank_reason(grid: Grid, column: int) -> str:
    return f"{option('without')} '' in {grid.header[column]!r}"


def leaving_some(grid: Grid, rows: Bools, reason: str) -> Grid:
    if rows.all():
        raise InputError(
            f"{option('without')} leaves out every line of {grid.name}. Give it fewer labels."
        )
    return grid.without(rows, reason)


def repeated_lines(grid: Grid, events: bool = False) -> Bools:
    """The lines that equal an earlier one in every field, but for the row numbers of a program.

    In a list of events such a number may be all that tells two events apart, so there it counts.
    """
    keys = np.zeros(len(grid.codes), np.int64)
    for column, name in enumerate(grid.header):
        is_number = names_row_numbers(name) and grid.share(column, str.isdigit) == 1
        if events or not (is_number and 2 * grid.variety(column) > len(np.unique(grid.lines))):
            keys = grid.groups([column], keys)
        if keys.max() + 1 == len(keys):
            break
    repeats = np.ones(len(keys), bool)
    repeats[np.unique(keys, return_index=True)[1]] = False
    return repeats


def without_repeats(grid: Grid, events: bool) -> Grid:
    repeats = repeated_lines(grid, events)
    if repeats.any():
        lines, word = np.unique(grid.lines[repeats]), grid.row_word
        more = first_of(len(lines), "repeats that were left out")
        grid.notes.tell(f"Left out {word} {lines[0]}, which repeats an earlier {word}.{more}")
    return grid.without(repeats, option("drop_repeats"))


def _alike(text: str, known: Sequence[str]) -> list[str]:
    """The known labels that equal `text`, in any case or as a number."""
    same = [known[k] for k in matches(text, known)]
    number = to_number(text, ".")
    if same or number is None:
        return same
    return [other for other in known if to_number(other, ".") == number]
