"""Bring a grid to a plain form: unpack keys and headings, fill labels down, and stack counts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from matinar.reader.grid.grid import BLANK, Codes, Grid, clean, require_fields
from matinar.reader.grid.metadata import is_period
from matinar.reader.parsing.column_names import PERIOD_ABOVE, YEAR_ABOVE
from matinar.reader.parsing.number_spelling import bounds_of
from matinar.reader.parsing.year_spelling import parse_year
from matinar.support.arrays import Bools, Ints

_PACKED = re.compile(r"([^\s,\\]+(?:,[^\s,\\]+)*)(\\.+)?")
_JOINTS = (" / ", "_", " - ", ": ", ".", "-", " ")


def unpack_key(grid: Grid) -> Grid:
    r"""Split a first column such as Eurostat's `sex,unit,geo\time` into one for each name."""
    match = _PACKED.fullmatch(grid.header[0])
    if match is None or not (match[2] or "," in match[1]):
        return grid
    names, texts = match[1].split(","), grid.distinct(0)
    if any(text.count(",") != len(names) - 1 for text in texts):
        return grid
    words, parts = _coded(grid, [[clean(part) for part in text.split(",")] for text in texts])
    codes = np.hstack([np.array(parts)[grid.groups([0])], grid.codes[:, 1:]], dtype=np.int32)
    header = [*names, *grid.header[1:]]
    return replace(
        grid, header=header, codes=codes, words=words, orders={}, pairs={}, lettered=False
    )


def unpack_headings(grid: Grid) -> Grid:
    """Give a column to periods that head blocks of lines. Counts beside one are its total."""
    if not is_period(grid.text(0, 0)) or grid.share(0, is_period) > 0.5:
        return grid
    first, heads = grid.codes[:, 0], grid.has(0, filter(is_period, grid.distinct(0)))
    labels = first[~heads]
    # Labels come again under the next heading, which the lines of other layouts do not.
    recur = 1 < len(set(labels)) <= 0.75 * len(labels) and np.mean(labels == BLANK) < 0.5
    if heads.sum() < 2 or (heads[1:] & heads[:-1]).mean() > 0.1 or not recur:
        return grid
    has_counts = grid.codes[:, 1:].any(axis=1)
    codes = np.column_stack([grid.codes, first[heads][heads.cumsum() - 1]])
    codes[heads, 0] = len(grid.words)
    are_years = all(parse_year(grid.words[code]) for code in first[heads])
    name = YEAR_ABOVE if are_years else PERIOD_ABOVE
    grid = replace(grid, header=[*grid.header, name], codes=codes, words=[*grid.words, "Total"])
    return grid.keep(~heads | has_counts)


def _coded(grid: Grid, texts: Iterable[Sequence[str]]) -> tuple[list[str], list[list[int]]]:
    """The grid's words followed by these texts, and the codes that the texts have among them."""
    new = defaultdict(count(len(grid.words)).__next__, {"": BLANK})
    codes = [[new[text] for text in group] for group in texts]
    return [*grid.words, *filter(None, new)], codes


def crossed(names: Sequence[str]) -> list[tuple[str, str]] | None:
    """Names such as `Alpha_North` as two labels each, if every pair of those occurs once."""
    pairs = largest_crossing(names)
    return list(pairs.values()) if len(pairs) == len(names) else None


def largest_crossing(names: Sequence[str]) -> dict[str, tuple[str, str]]:
    """The most names that split into a full table of at least 2 x 2."""
    best: dict[str, tuple[str, str]] = {}
    for joint in _JOINTS:
        for split in (str.partition, str.rpartition):
            parts = {name: split(name, joint)[::2] for name in names}
            seconds: dict[str, set[str]] = {}
            for first, second in parts.values():
                seconds.setdefault(first, set()).add(second)
            for shared in {frozenset(ends) for ends in seconds.values() if len(ends) > 1}:
                crossing = {
                    name: (a, b)
                    for name, (a, b) in parts.items()
                    if a and b in shared and "" not in shared and seconds[a] >= shared
                }
                if len(crossing) > max(len(best), len(shared)):
                    best = crossing
    return best


def stack(grid: Grid, columns: Sequence[int], labels: Mapping[str, Sequence[str]]) -> Grid:
    """A line for each count in `columns`. New columns hold `labels`, and last the counts."""
    length, width, times = len(grid.codes), len(grid.header), len(columns)
    require_fields(grid.name, length * times * (width - times) // 2)
    # The stacked columns stay, so that the others keep their numbers. Empty, they take no memory.
    codes = np.zeros((length * times, width + len(labels) + 1), np.int32, order="F")
    for column in np.setdiff1d(np.flatnonzero(grid.codes.any(axis=0)), columns):
        codes[:, column] = np.repeat(grid.codes[:, column], times)
    words, label_codes = _coded(grid, labels.values())
    codes[:, width:-1] = np.tile(label_codes, length).T
    codes[:, -1] = np.column_stack([_flagged_counts(grid, column) for column in columns]).ravel()
    orders = {k: list(dict.fromkeys(texts)) for k, texts in enumerate(labels.values(), width)}
    return replace(
        grid,
        header=[*grid.header, *labels, "the counts"],
        codes=codes,
        lines=np.repeat(grid.lines, times),
        words=words,
        orders=grid.orders | orders,
        stacked=tuple(columns),
        width=width,
        origins=np.tile(columns, length),
    )


def is_flag_column(grid: Grid, column: int) -> bool:
    """Whether it only says why counts elsewhere are blank, as in "Suppressed (counts 1-9)"."""
    codes = grid.codes[:, column]
    says_why = grid.share(column, lambda text: text.casefold().startswith("suppress")) == 1
    return bool(says_why and (codes == BLANK).any())


def _flagged_counts(grid: Grid, column: int) -> Codes:
    """A column's counts, whose blanks take the bound that a column of flags gives them."""
    codes = grid.codes[:, column]
    blank: Bools = codes == BLANK
    if not blank.any():
        return codes
    only_beside_blanks = np.flatnonzero(~grid.codes[~blank].any(axis=0)).tolist()
    fitting = [
        grid.codes[:, other]
        for other in only_beside_blanks
        if is_flag_column(grid, other) and grid.share(other, lambda text: bool(bounds_of(text)))
    ]
    return np.where(blank, max(fitting, key=np.count_nonzero), codes) if fitting else codes


def with_flags(grid: Grid, column: int) -> Grid:
    counts = _flagged_counts(grid, column)
    if np.array_equal(counts, grid.codes[:, column]):
        return grid
    codes = grid.codes.copy()
    codes[:, column] = counts
    return replace(grid, codes=codes)


def filled_down(grid: Grid, labels: Sequence[int], slots: Ints | None) -> Grid:
    """Repeat a label that is written once above its group, if that gives a full table."""
    for column in labels:
        codes = grid.codes[:, column]
        if len(labels) < 2 or not _heads_groups(codes):
            continue
        filled, others = _repeated_down(grid, column), [c for c in labels if c != column]
        full = filled.variety(column) * grid.variety(*others, within=slots) == len(codes)
        if full and filled.variety(*labels, within=slots) == len(codes):
            grid.notes.tell(f"Read each blank in {grid.header[column]!r} as the label above it.")
            grid = filled
    return grid


def years_filled_down(grid: Grid, year: int) -> Grid:
    """Repeat a year that is written once, beside the first of its months or quarters."""
    if not _heads_groups(grid.codes[:, year]):
        return grid
    grid.notes.tell(f"Read each blank in {grid.header[year]!r} as the year above it.")
    return _repeated_down(grid, year)


def _heads_groups(codes: Codes) -> bool:
    return bool(codes[0] != BLANK and np.mean(codes == BLANK) >= 0.4)


def _repeated_down(grid: Grid, column: int) -> Grid:
    labels, codes = grid.codes[:, column], grid.codes.copy()
    codes[:, column] = labels[np.maximum.accumulate(np.arange(len(labels)) * (labels != BLANK))]
    return replace(grid, codes=codes)
