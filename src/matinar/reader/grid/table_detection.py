"""Find the table in a file: its header and its body, without titles, blank rows and footnotes."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from matinar.errors import InputError
from matinar.reader.grid import metadata
from matinar.reader.grid.factorize import Rows, factorize
from matinar.reader.grid.grid import Grid, require_fields
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.number_spelling import (
    bounds_of,
    is_error,
    looks_like_count,
    looks_numeric,
)
from matinar.reader.parsing.period_spelling import looks_dated, mostly_dates
from matinar.support.text import counted

_FOOTNOTE = re.compile(r"(sources?|notes?|footnotes?)\s*:|[#*©^†]", re.IGNORECASE)


def find_grid(source: Rows, notes: Notes) -> Grid:
    words, fields, starts, lines = factorize(source)

    def row(index: int) -> list[str]:
        return [words[code] for code in fields[starts[index] : starts[index + 1]]]

    if len(lines) < 2:
        raise InputError(
            f"{source.name} holds no table. It needs a header that names the columns, and lines "
            "of counts below it."
        )
    opening = [row(index) for index in range(min(len(lines), 200))]
    top, body = _header_and_body(opening)
    header, described, end = row(top), opening[top + 1 : body], len(lines)
    header_codes = fields[starts[top] : starts[top + 1]]
    if len(header) < 2 and not looks_dated(row(end - 1)[0]):  # Dates alone are a list of events.
        raise InputError(
            f"{source.name} has only one column ({header[0][:60]!r}). Separate its fields with "
            "commas, semicolons or tabs."
        )
    while end > body and _is_footnote(row(end - 1)):
        end -= 1
    sample = [row(k) for k in range(body, min(end, body + 200))]
    while end < len(lines) and lines[end] == lines[end - 1] + 1 and _is_label(row(end), sample):
        end += 1
    pairs = _two_levels(row(top - 1), header) if top else {}
    header = [" ".join(pairs[k]) if k in pairs else name for k, name in enumerate(header)]
    if pairs and not header[0] and end > body and len(row(body)) == 1:
        header[0], body = row(body)[0], body + 1  # pandas gives the index's name its own line.
    if described:
        header = metadata.distinct_names(header, described)
        _mention_description(source, described, int(lines[top + 1]), notes)
    if end < len(lines):
        notes.tell(f"Skipped the notes below the table, from {source.row_word} {lines[end]}.")
    if end == body:
        raise InputError(f"{source.name} has a header, but no lines of counts below it.")

    widths = np.diff(starts[body : end + 1])
    if widths.max() > len(header):
        first = body + int(np.argmax(widths > len(header)))
        raise InputError(
            f"{source.name}, {source.row_word} {lines[first]}: {len(row(first))} fields were "
            f"found, but the header has only {len(header)}. Name every column in the header. If a "
            'label or a number holds the separator, put it in quotation marks, as in "1,234".'
        )
    require_fields(source.name, len(widths) * len(header))
    codes = np.zeros((len(widths), len(header)), np.int32)
    codes[np.arange(len(header)) < widths[:, None]] = fields[starts[body] : starts[end]]
    around = [*range(top), *range(end, min(len(lines), end + 200))]
    grid = Grid(
        source.name,
        header,
        codes,
        lines[body:end],
        words,
        row_word=source.row_word,
        separator=source.separator,
        header_line=int(lines[top]),
        pairs=pairs,
        remarks=" ".join([source.sheet or "", *(word for k in around for word in row(k))]),
        aliases=described[-1] if described else [],
        sheet=source.sheet,
        lettered=source.sheet is not None,
    )
    grid = replace(grid, implied=_implied_by_own_layout(grid))
    is_header = (codes == header_codes).all(axis=1)
    return grid.keep(~is_header) if is_header.any() and not is_header.all() else grid


def _implied_by_own_layout(grid: Grid) -> Options:
    """The table that `matinar read -o` writes needs no guessing, whatever its labels look like."""
    time, *others = grid.header
    if time not in ("time", "mmwr_week") or others != ["row", "column", "count"]:
        return Options()
    has_bounds = any(" to " in text and bounds_of(text) for text in grid.distinct(3))
    return Options(time=time, row="row", column="column", value="count", missing=has_bounds)


def _header_and_body(rows: list[list[str]]) -> tuple[int, int]:
    """The number of the header among the first rows, and that of the first row of counts."""
    top = _header_row(rows)
    described = metadata.find_description(rows)
    is_second_level = described == (top - 1, top + 1) and _two_levels(rows[top - 1], rows[top])
    if described and (not is_second_level or len(set(rows[top][1:])) == 1):
        return described
    body = top + 1
    has_periods_across = sum(map(looks_dated, rows[top])) > 1
    while has_periods_across and body < len(rows) - 1 and metadata.is_units(rows[body]):
        body += 1
    return top, body


def _mention_description(source: Rows, described: list[list[str]], line: int, notes: Notes) -> None:
    notes.tell(
        f"Skipped {counted(len(described), source.row_word)} of text about the columns, such as "
        f"their units, starting at {source.row_word} {line}."
    )
    if scales := [unit for row in described for unit in row[1:] if metadata.SCALE.fullmatch(unit)]:
        notes.warn(
            f"{source.name} gives a unit as {scales[0]!r}, but its numbers were read without "
            "multiplying them. Look for a table that counts single events."
        )


def _header_row(rows: list[list[str]]) -> int:
    """The first row that spans the table and is not just another line of the title."""
    widths = Counter(len(row) for row in rows if len(row) > 1 and any(map(looks_numeric, row)))
    usual = widths.most_common(1)[0][0] if widths else max(map(len, rows))
    full = [
        k for k, row in enumerate(rows) if len(row) >= usual and 2 * sum(map(bool, row)) >= usual
    ]

    def has_data(row: list[str]) -> bool:
        return any(looks_numeric(field) or looks_dated(field) or is_error(field) for field in row)

    for this, following in pairwise(full):
        counts_follow = has_data(rows[following]) and not mostly_dates(rows[following])
        if mostly_dates(rows[this]) or counts_follow:
            break
    else:
        this = full[0] if full else 0
    # Rows that are wider than their header are an error to report, not a header.
    above = rows[this - 1] if this else []
    could_name = mostly_dates(above) or not has_data(above)
    holds_counts = has_data(rows[this]) and not mostly_dates(rows[this])
    return this - 1 if len(above) > max(usual / 2, 2) and could_name and holds_counts else this


def _is_footnote(row: list[str]) -> bool:
    filled = [field for field in row if field]
    if filled and all(map(is_error, filled)):
        return False
    if len(filled) <= 1:
        return not any(looks_dated(field) or looks_numeric(field) for field in filled)
    is_note = _FOOTNOTE.match(filled[0]) and not is_error(filled[0])
    return bool(is_note) and (len(filled) == 2 or not looks_numeric(filled[-1]))


def _is_label(row: list[str], sample: list[list[str]]) -> bool:
    """Whether a closing line of one text is a label without counts, and no footnote."""
    texts = [[k for k, f in enumerate(line) if f and not looks_like_count(f)] for line in sample]
    if not sample or any(line != [len(row) - 1] for line in texts) or any(row[:-1]):
        return False
    labels = [line[len(row) - 1] for line in sample]
    if looks_dated(labels[0]) or _FOOTNOTE.match(row[-1]) or not row[-1][-1].isalnum():
        return False
    return len(row[-1].split()) <= max(2, *(len(label.split()) for label in labels))


def _two_levels(above: list[str], header: list[str]) -> dict[int, tuple[str, str]]:
    """Where names repeat, the line above may tell them apart: years over months, for instance."""
    times = Counter(header)
    repeated = [k for k, name in enumerate(header) if name and times[name] > 1]
    if not repeated or len(above) > len(header):
        return {}
    uppers = [next(filter(None, above[: k + 1][::-1]), "") for k in range(len(header))]
    pairs = {k: (uppers[k], header[k]) for k in range(repeated[0], len(header)) if uppers[k]}
    return pairs if set(repeated) <= set(pairs) and len(set(pairs.values())) == len(pairs) else {}
