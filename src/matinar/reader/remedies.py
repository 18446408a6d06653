"""Read a table, and where that fails or leaves a doubt, find the options that would settle it.

A remedy is tried before it is offered, and followed through whatever it meets next, so that one
message gives all the options together.
"""

import logging
import warnings
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, islice

from matinar.errors import InputError, Remedy, SpreadsheetError, TableError, TableWarning
from matinar.reader.files.opening import OpenFile
from matinar.reader.grid.grid import Grid
from matinar.reader.grid.reshape import unpack_headings, unpack_key
from matinar.reader.options import Notes, Options, merged
from matinar.reader.pipeline import Reading, read_grid, refuse_early
from matinar.reader.sources import Source
from matinar.support.text import listed

_SHOWN = 3
# Each attempt is a whole reading, so a large table gets fewer.
_FEWEST_ATTEMPTS, _MOST_ATTEMPTS, _FIELDS_TO_TRY = 16, 60, 30_000_000
# Other sheets are tried only in a workbook that is no larger than this.
_MOST_SHEETS, _MOST_BYTES = 30, 5 * 2**20

log = logging.getLogger("matinar")


def read_table(source: Source, options: Options) -> Reading:
    """`read_counts`, with how the table was understood."""
    file, opening, grid = OpenFile(source), Notes(), None
    refuse_early(file, options)
    try:
        grid = unpack_headings(unpack_key(file.grid(options, opening)))
        announce(opening)
        reading = read_grid(grid, options)
    except InputError as problem:
        raise _with_remedies(problem, file, grid, options) from None
    notes = reading.roles.grid.notes
    notes.warnings = [(text, _working(offers, grid, options)) for text, offers in notes.warnings]
    announce(notes)
    return reading


def announce(notes: Notes) -> None:
    """Log the facts, and issue the warnings."""
    for fact in notes.facts:
        log.info("%s", fact)
    for text, remedies in notes.warnings:
        warnings.warn(TableWarning(text, *remedies), stacklevel=4)


def _with_remedies(
    problem: InputError, file: OpenFile, grid: Grid | None, options: Options
) -> InputError:
    cause, remedies = str(problem), []
    if isinstance(problem, TableError):
        cause, remedies = problem.cause, _working(problem.remedies, grid, options) if grid else []
    is_unexplained = not remedies and not isinstance(problem, SpreadsheetError)
    # A failed formula may be what hid the counts or the labels.
    if is_unexplained and grid and (error := grid.first_error(range(len(grid.header)))):
        where = grid.place(*error).removeprefix(f"{grid.name}, ")
        cause += f" The cause may be the spreadsheet error {grid.text(*error)} in {where}."
    if options.sheet is None:
        remedies += _from_other_sheets(file, grid, options)
    if isinstance(problem, TableError):
        return type(problem)(cause, *remedies)
    return TableError(cause, *remedies) if remedies else InputError(cause)


def _from_other_sheets(file: OpenFile, read: Grid | None, options: Options) -> list[Remedy]:
    """For each other sheet that holds a table of counts, its likeliest reading."""
    if not 1 < len(file.sheets) <= _MOST_SHEETS or len(file.content) > _MOST_BYTES:
        return []
    remedies = []
    for sheet in file.sheets:
        if read is not None and sheet == read.sheet:
            continue
        remedy = Remedy(f"from {sheet!r}", {"sheet": sheet})
        try:
            grid = unpack_headings(unpack_key(file.grid(options.plus(remedy.options), Notes())))
        except InputError:
            continue
        remedies += _working([remedy], grid, options, shown=1)
    # A sheet of notes or contents can be counted line by line, too.
    return [remedy for remedy in remedies if "events" not in remedy.options]


def _working(
    remedies: Sequence[Remedy], grid: Grid, options: Options, shown: int = _SHOWN
) -> list[Remedy]:
    """The remedies, each extended until the table reads without a doubt that an option settles."""
    most_attempts = min(max(_FIELDS_TO_TRY // grid.codes.size, _FEWEST_ATTEMPTS), _MOST_ATTEMPTS)
    attempts = 0

    def follow(remedy: Remedy, declined: Sequence[Remedy], *earlier: str) -> Iterator[Remedy]:
        """`declined` has the other choices on the way, which a warning must not bring back."""
        nonlocal attempts
        attempts += 1
        if attempts > most_attempts:
            return
        reading = None
        try:
            reading = read_grid(grid, options.plus(remedy.options))
            doubts = reading.roles.grid.notes.warnings
            choices = [offers for _, offers in doubts if offers and offers[0] not in declined]
        except TableError as problem:
            choices = [problem.remedies]
        except InputError:
            return
        for further in choices:
            is_settled = False
            for step in further:
                both = merged(remedy.options, step.options)
                if both != remedy.options:
                    others = [*declined, *(other for other in further if other != step)]
                    extended = Remedy(step.purpose, both)
                    for whole in follow(extended, others, *earlier, remedy.purpose):
                        is_settled = True
                        yield whole
            if is_settled:
                return
        if reading is not None:
            purpose = _in_one_phrase([*dict.fromkeys([*earlier, remedy.purpose])])
            if (lost := reading.ledger.share_lost()) > 0.5:
                purpose += f", which leaves out {lost:.0%} of the counts"
            if lost < 1:
                yield Remedy(purpose, remedy.options)

    # Each remedy gets its first ending before any gets a second.
    branches: list[Iterator[Remedy]] = []
    by_branch: list[list[Remedy]] = []
    for remedy in remedies:
        branch = follow(remedy, [other for other in remedies if other != remedy])
        if len(by_branch) < shown and (first := next(branch, None)):
            branches.append(branch)
            by_branch.append([first])
    for endings, branch in zip(by_branch, branches, strict=True):
        endings += islice(branch, shown - sum(map(len, by_branch)))
    backwards = list(chain.from_iterable(by_branch))[::-1]
    distinct = {repr(sorted(remedy.options.items())): remedy for remedy in backwards}
    return list(distinct.values())[::-1]


def _in_one_phrase(purposes: list[str]) -> str:
    """Such as "with this and that, and without the other", which says "with" once."""
    kinds = []
    for has_with, run in groupby(purposes, lambda purpose: purpose.startswith("with ")):
        parts = [purpose.removeprefix("with ") for purpose in run]
        kinds += [f"with {listed(parts)}"] if has_with else parts
    return f"{', '.join(kinds[:-1])}, and {kinds[-1]}" if len(kinds) > 1 else kinds[0]
