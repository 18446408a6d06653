"""Which lines of a table make up each row, and each column, of the matrix."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from matinar.data.series import NO_LABEL
from matinar.errors import InputError, TableError
from matinar.reader.grid.filters import blank_reason, warn_of_errors
from matinar.reader.grid.grid import BLANK, Grid, clean, matches
from matinar.reader.options import Options, as_list
from matinar.reader.parsing.column_names import HEADER, PERIOD_ABOVE, YEAR_ABOVE, suggests
from matinar.reader.parsing.number_spelling import looks_numeric
from matinar.reader.parsing.period_spelling import is_clock, looks_dated
from matinar.reader.roles.assignment import Roles
from matinar.reader.roles.axis_ranking import likely_axes
from matinar.support.arrays import Ints
from matinar.support.options import option
from matinar.support.text import listed, quoted


@dataclass(frozen=True, eq=False)
class Axis:
    """Each of the sorted `lines` has a label in `positions`. A line may have several, or none."""

    labels: list[str]
    lines: Ints
    positions: Ints
    sources: list[int]


def find_axes(roles: Roles, options: Options) -> tuple[Axis, Axis]:
    grid, names = roles.grid, {"row": options.row, "column": options.column}
    sources = {k: grid.find(name, option(k)) for k, name in names.items() if name is not None}
    used, axes = set(sources.values()), {}
    if len(used) < len(sources):
        raise InputError(
            f"{option('row')} and {option('column')} both name {grid.header[used.pop()]!r}. Name "
            "a different column in each, or leave one of them out."
        )
    for kind, wanted in (("row", options.rows), ("column", options.columns)):
        if wanted is not None:
            axes[kind] = _axis_of_wanted(roles, kind, as_list(wanted), sources.get(kind), used)
            used |= set(axes[kind].sources)
    if open_kinds := [kind for kind in names if kind not in (*axes, *sources)]:
        sources |= _guess_axes(roles, used, open_kinds)
    spare = set(roles.labels) - used - set(sources.values())
    down, across = (
        axes.get(kind) or _axis_of_all(grid, sources.get(kind), spare) for kind in names
    )
    return down, across


def _guess_axes(roles: Roles, used: set[int], kinds: list[str]) -> dict[str, int]:
    grid = roles.grid
    free = _candidates(roles, used, len(kinds))
    signs_of_a_label: tuple[Callable[[int], bool], ...] = (
        lambda c: grid.variety(c) > 1,
        lambda c: bool(np.mean(grid.codes[:, c] != BLANK) > 0.5),
        lambda c: grid.share(c, looks_numeric) <= 0.5,
    )
    for keep in signs_of_a_label:
        if len(free) > len(kinds):
            kept = [c for c in free if keep(c)]
            free = kept if len(kept) >= len(kinds) or keep is signs_of_a_label[0] else free
    if len(free) > len(kinds):
        raise TableError(
            f"{grid.name} has several label columns: {quoted(grid.header[c] for c in free)}. "
            "A series has only two kinds of label, its rows and its columns. "
            f"Choose what gives {listed(f'the {kind}s' for kind in kinds)} with "
            f"{listed(map(option, kinds))}. Or list the labels that you want in "
            f"{listed(option(kind + 's') for kind in kinds)}.",
            *likely_axes(roles, free, kinds, used),
        )

    def goes_across(column: int) -> float:
        name = grid.header[column]
        if name == HEADER:  # Alone or in blocks, columns of counts stay columns.
            has_blocks = YEAR_ABOVE in grid.header or PERIOD_ABOVE in grid.header
            return 0.5 if len(free) == 1 or has_blocks else -0.5
        return suggests(name, "across") - suggests(name, "down")

    if len(free) == 1 and goes_across(free[0]) > 0:
        kinds = kinds[::-1]
    return dict(zip(kinds, sorted(free, key=goes_across), strict=False))


def _candidates(roles: Roles, used: set[int], wanted: int) -> list[int]:
    """The label columns that could make an axis: no notes, snapshots, subdivisions or twins."""
    grid = roles.grid

    def is_possible(column: int) -> bool:
        sparse = np.mean(grid.codes[:, column] == BLANK) >= 0.4 and len(roles.labels) > 1
        when = grid.share(column, lambda text: is_clock(text) or looks_dated(text)) > 0.9
        serial = not roles.values and grid.variety(column) > max(len(grid.codes) / 5, 50)
        ages = suggests(grid.header[column], "down")  # "5-14" is no date.
        return not (sparse or serial or (when and not ages and not roles.is_wide))

    def decides(one: int, other: int) -> bool:
        """Whether the label in `one` determines that in `other` (a functional dependency)."""
        repeats = roles.is_wide or grid.variety(one) < len(grid.codes)
        is_determined = grid.variety(other) > 1 and grid.variety(one, other) == grid.variety(one)
        return repeats and is_determined

    free = [c for c in roles.labels if c not in used and is_possible(c)]
    if len(used) == 1:
        (taken,) = used
        free = [c for c in free if not (decides(c, taken) or decides(taken, c))]
    # Of a name and its code, the name stays.
    for column in sorted(free, key=lambda c: -grid.share(c, lambda t: bool(re.search(r"\d", t)))):
        twins = (c for c in free if c != column and decides(c, column) and decides(column, c))
        if len(free) < 20 and next(twins, None) is not None:
            free.remove(column)
    varying = [c for c in free if grid.variety(c) > 1]
    if len(varying) == 2 == wanted and (decides(*varying) or decides(*varying[::-1])):
        return [max(varying, key=grid.variety)]
    return free


def _axis_of_all(grid: Grid, source: int | None, spare: set[int]) -> Axis:
    """Every label of a column, in natural order so that the order of lines does not matter."""
    lines = np.arange(len(grid.codes))
    if source is None:
        return Axis([NO_LABEL], lines, np.zeros(len(lines), np.int64), [])
    codes = grid.codes[:, source]
    if source - 1 in spare and _subdivides(grid, source, source - 1):
        # A category without subcategories stands for itself.
        codes = np.where(codes == BLANK, grid.codes[:, source - 1], codes)
    distinct, inverse = np.unique(codes, return_inverse=True)
    labels = [grid.words[code] for code in distinct]
    rank = {label: k for k, label in enumerate(grid.orders.get(source, []))}
    order = sorted(range(len(labels)), key=lambda k: (rank.get(labels[k], 0), _natural(labels[k])))
    return Axis([labels[k] for k in order], lines, np.argsort(order)[inverse], [source])


def _subdivides(grid: Grid, column: int, other: int) -> bool:
    """Whether a column with blanks holds subcategories of the other, rather than crossing it."""
    filled = grid.codes[:, column] != BLANK
    if filled.all() or not filled.any():
        return not filled.any()
    named = grid.keep(filled)
    is_nested = named.variety(column, other) < 2 * named.variety(column)
    is_apart = not np.isin(grid.codes[~filled, other], named.codes[:, other]).any()
    return is_apart or (is_nested and grid.variety(other) > 1)


def _natural(label: str) -> tuple[list[str], str]:
    """A sort key that puts "Area 2" before "Area 10"."""
    parts = re.split(r"(\d+)", label.casefold())
    return [part.zfill(20) if part.isdigit() else part for part in parts], label


def _axis_of_wanted(
    roles: Roles, kind: str, given: list[str], named: int | None, used: set[int]
) -> Axis:
    """The wanted labels, each from the `named` column or else whichever label column has it."""
    grid, setting = roles.grid, option(f"{kind}s")
    if not given:
        raise InputError(f"{setting} is empty. List at least one label.")
    candidates = [c for c in roles.labels if c == named or c not in used]
    known = {column: grid.distinct(column) for column in (*candidates, *roles.spare)}
    labels, members, sources = [], [], []
    for name in (clean(str(name)) for name in given):
        homes = {
            c: known[c][places[0]] for c in known if name and (places := matches(name, known[c]))
        }
        homes = {c: label for c, label in homes.items() if c in candidates} or homes
        if not homes:
            # The numbers in a column that is not used are no likely labels.
            filled = [(c, label) for c in known for label in known[c] if label]
            likely = [label for c, label in filled if c in candidates or not looks_numeric(label)]
            everything = likely or [label for c in known for label in known[c]]
            raise grid.lacks(f"label {name!r}", setting, name, everything)
        if named in homes:
            homes = {named: homes[named]}
        lines = [np.flatnonzero(grid.has(c, [homes[c]])) for c in homes]
        if any(not np.array_equal(other, lines[0]) for other in lines):
            for column in homes:  # No option could choose between two columns of one name.
                grid.find(grid.header[column], setting)
            raise InputError(
                f"{name!r} is a label in several columns: {quoted(grid.header[c] for c in homes)}. "
                f"Name the column that you mean in {option(kind)}."
            )
        source, label = next(iter(homes.items()))
        if label in labels:
            raise InputError(f"{setting} lists {label!r} twice. List it once.")
        labels.append(label)
        members.append(lines[0])
        sources.append(source)
    warn_of_errors(grid, sorted(set(sources)), f"{kind}s")
    positions = np.repeat(np.arange(len(members)), [len(lines) for lines in members])
    chosen = np.concatenate(members)
    in_file = np.argsort(chosen, kind="stable")
    return Axis(labels, chosen[in_file], positions[in_file], sorted(set(sources)))


def join(down: Axis, across: Axis) -> tuple[Ints, Ints, Ints]:
    """Every line that belongs to a cell, with that cell's row and column, in file order."""
    first = np.searchsorted(across.lines, down.lines, "left")
    repeats = np.searchsorted(across.lines, down.lines, "right") - first
    in_down = np.repeat(np.arange(len(down.lines)), repeats)
    in_across = np.arange(len(in_down)) + (first - (np.cumsum(repeats) - repeats))[in_down]
    return down.lines[in_down], down.positions[in_down], across.positions[in_across]


def without_blank_labels(roles: Roles, options: Options) -> Roles:
    """Drop the lines whose row or column is blank. If there are none, the blank parts of sums."""
    try:
        axes = find_axes(roles, options)
    except TableError:
        return roles
    grid, lines = roles.grid, np.arange(len(roles.slots))
    for axis in axes:
        if "" in axis.labels:
            blank = axis.positions[lines] == axis.labels.index("")
            roles, lines = roles.without(blank, blank_reason(grid, axis.sources[0])), lines[~blank]
    undated = [blank_reason(grid, column) for column in roles.times]
    if roles.grid is not grid or any(removal.reason in undated for removal in grid.removals):
        return roles
    used = {column for axis in axes for column in axis.sources}
    for column in sorted(roles.labels, key=lambda c: -np.count_nonzero(grid.codes[:, c])):
        blank = roles.grid.codes[:, column] == BLANK
        if blank.any() and (column in used or _tells_lines_apart(roles, column)):
            roles = roles.without(blank, blank_reason(roles.grid, column))
    return roles


def _tells_lines_apart(roles: Roles, column: int) -> bool:
    grid, others = roles.grid, [c for c in (*roles.times, *roles.labels) if c != column]
    lines = grid.variety(*others, column)
    return bool(roles.values) and lines == len(grid.codes) > grid.variety(*others)
