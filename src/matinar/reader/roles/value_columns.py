"""Which columns hold counts, which codes, which measurements, and which mere comments."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from matinar.errors import Remedy, TableError
from matinar.reader.grid.filters import DROP_REPEATS, repeated_lines
from matinar.reader.grid.grid import BLANK, Grid
from matinar.reader.grid.reshape import crossed, largest_crossing
from matinar.reader.parsing.column_names import hints_at, is_total, names_counts, suggests, words_of
from matinar.reader.parsing.number_spelling import (
    UNCALCULATED,
    looks_like_count,
    looks_numeric,
    to_number,
    unflagged,
)
from matinar.reader.parsing.period_spelling import is_clock
from matinar.reader.parsing.totals import are_running_totals
from matinar.support.arrays import Bools, Floats, Ints
from matinar.support.options import option
from matinar.support.text import first_of, quoted

_FRACTION = re.compile(r".*[.,](?!\d{3}$|\d{3}[.,])\d*[1-9]\d*|0[.,]\d{3}")
_EVENTS = Remedy("with each line as one event", {"events": True})
# With a larger share of blanks, a column is no mere label that was forgotten here and there.
_OFTEN_BLANK = 0.2


def _may_be_events(cause: str, *remedies: Remedy) -> TableError:
    return TableError(
        f"{cause} If each line is one event, count the lines with {option('events', True)}, and "
        f"choose the periods with {option('every')}. Otherwise name the column of counts in "
        f"{option('value')}.",
        *remedies,
    )


def is_numeric(grid: Grid, column: int) -> bool:
    def is_number(text: str) -> bool:
        return looks_numeric(unflagged(text)) or text == UNCALCULATED or grid.is_zero(text)

    if not grid.share(column, bool):  # Nothing but spreadsheet errors.
        return bool(grid.codes[:, column].any())
    counts = grid.share(column, lambda text: looks_like_count(text) or grid.is_zero(text))
    return counts > 0.5 and grid.share(column, is_number) > 0


def is_measurement(grid: Grid, column: int) -> bool:
    name = grid.header[column]
    named = suggests(name, "measurement") and _last_word(name) != "count"
    named = named or suggests(_last_word(name), "coordinate")  # Not "Long Beach".
    return named or "%" in name or _has_fractions(grid, column)


def _last_word(name: str) -> str:
    return "".join(words_of(name)[-1:])


def _has_fractions(grid: Grid, column: int) -> bool:
    return grid.share(column, lambda text: _FRACTION.fullmatch(text) is not None) > 0.1


def _cells_among_margins(names: list[str]) -> list[str]:
    """Names such as East_Theft that make a full table, if most others are totals, as Theft is."""
    cells = largest_crossing(names)
    halves = {half for pair in cells.values() for half in pair}
    others = [name for name in names if name not in cells]
    margins = sum(name in halves or any(map(is_total, words_of(name))) for name in others)
    are_margins = not others or 2 * margins > len(others)
    return list(cells) if are_margins and 2 * len(cells) > len(names) else []


@dataclass(frozen=True, eq=False)
class Columns:
    """The columns other than the periods', in a table whose lines have the periods `slots`."""

    grid: Grid
    slots: Ints
    texts: list[int]
    numbers: list[int]
    timed: bool = False  # Whether the periods have a time of day.
    dates: Callable[[], Ints] = lambda: np.zeros(1, np.int64)  # The periods' ordinals; costly.

    def is_dense(self) -> bool:
        """Whether the periods lie evenly, as in a table and unlike in a list of events."""
        gaps = np.diff(np.unique(self.dates()))
        return not len(gaps) or bool(np.mean(gaps == gaps.min()) > 0.5)

    @cached_property
    def is_told_apart(self) -> bool:
        """Whether the periods and the columns of text give each line a cell of its own."""
        return self.grid.variety(*self.texts, within=self.slots) == len(self.slots)

    @cached_property
    def is_regular(self) -> bool:
        """Whether, besides, most cells have a line in most periods."""
        cells = self.grid.variety(*self.texts) * (self.slots.max() + 1)
        return self.is_told_apart and bool(len(self.slots) > 0.7 * cells)

    @property
    def is_unlabelled(self) -> bool:
        return all(self.grid.variety(c) == 1 for c in self.texts)

    @cached_property
    def is_plain(self) -> bool:
        """Whether each period has one line, without a label, and few periods have none."""
        one_each = self.slots.max() + 1 == len(self.slots)
        return bool(one_each and self.is_unlabelled and self.is_dense())

    def keep(self, rows: Bools) -> "Columns":
        return replace(self, grid=self.grid.keep(rows), slots=self.slots[rows])

    def without_repeats(self) -> "Columns":
        """Drop repeated lines if they make a full table look like a list of events."""
        if self.is_told_apart or not self.numbers:
            return self
        single = self.keep(~repeated_lines(self.grid))
        return single if single.is_regular else self

    def warn_of_repeats(self, values: list[int]) -> None:
        """Warn of identical lines in a list of events with serial numbers, or in a full table."""
        grid = self.grid
        named = [c for c, name in enumerate(grid.header) if suggests(name, "serial")]
        if not (named or values) or not (repeats := repeated_lines(grid, events=True)).any():
            return
        single = self.keep(~repeats)
        has_serial = any(single.grid.variety(c) == len(single.slots) for c in named)
        if has_serial or (any(grid.variety(c) > 1 for c in values) and single.is_regular):
            grid.notes.warn(
                f"{grid.place(int(repeats.argmax()))} repeats an earlier {grid.row_word} in every "
                f"field, so an event may count twice.{first_of(int(repeats.sum()), 'repeats')} "
                f"To leave repeats out, use {option('drop_repeats', True)}.",
                DROP_REPEATS,
            )

    def warn_of_uncounted(self) -> None:
        for column in self.numbers:
            name = self.grid.header[column]
            if names_counts(name) and self.grid.distinct(column) != ["1"]:
                self.grid.notes.warn(
                    f"Each line was counted as one event, and the numbers in {name!r} were "
                    f"ignored. To add them up instead, also name that column in {option('value')}."
                )

    def comments(self, taken: set[int], events: bool = False) -> list[int]:
        """The columns of text that the lines do not need, as for "revised", unless `taken`."""
        grid = self.grid
        blank = {c: float(np.mean(grid.codes[:, c] == BLANK)) for c in self.texts}
        comments: list[int] = []
        for column in sorted(self.texts, key=lambda c: -blank[c]):
            name = grid.header[column]
            is_note = suggests(name, "note")
            is_label = hints_at(name, "across") or hints_at(name, "down")
            if column in taken or grid.variety(column) == 1:
                continue
            if events:
                if is_note and blank[column]:
                    comments.append(column)
            elif is_note or (blank[column] and not is_label):
                rest = replace(self, texts=[c for c in self.texts if c not in (column, *comments)])
                # Lines that lack a label are about to be refused or left out.
                named = [c for c in rest.texts if not suggests(grid.header[c], "note")]
                labelled = np.asarray(grid.codes[:, named].all(axis=1))
                if labelled.mean() >= 0.5:
                    rest = rest.keep(labelled)
                is_evident = blank[column] > (0 if is_note else _OFTEN_BLANK)
                if rest.is_regular or (rest.is_told_apart and is_evident):
                    comments.append(column)
        return comments

    def is_code(self, column: int) -> bool:
        """Whether a column of numbers names things: by its name, or by repeating every period."""
        grid, name = self.grid, self.grid.header[column]
        if names_counts(name) or is_measurement(grid, column):
            return False
        ends_in_code = suggests(_last_word(name), "code")
        named = ends_in_code or (suggests(name, "code") and not suggests(name, "count"))
        if named and not re.search(r"\d", name) and not self.is_regular:
            return True
        if self.slots.max() < 2 or suggests(name, "count") or grid.variety(column) == 1:
            return False
        return bool(grid.variety(*self.texts, column) <= np.bincount(self.slots).max())

    def codes(self, values: Sequence[int]) -> list[int]:
        """The columns of numbers that serve as labels, since the lines need them."""
        if self.is_told_apart:
            return []
        grid, others = self.grid, [c for c in self.numbers if c not in values]
        codes, lines = [c for c in others if self.is_code(c)], len(self.slots)
        if grid.variety(*self.texts, *codes, within=self.slots) == lines:
            return codes
        # In a sparse table codes do not repeat every period, but they still repeat.
        for c in others:
            if c in codes or is_measurement(grid, c) or suggests(grid.header[c], "count"):
                continue
            tells_apart = grid.variety(*self.texts, *codes, c, within=self.slots) == lines
            if tells_apart and 3 * grid.variety(*self.texts, c) <= lines:
                return [*codes, c]
        return codes

    def counts(self) -> list[int]:
        """The columns of counts, where that is evident."""
        grid = self.grid
        exact = [c for c in self.numbers if names_counts(grid.header[c])]
        # Beside S, E and W, the name N is no count.
        initials = sum(len(grid.header[c]) <= 2 for c in self.numbers) > 2
        exact = [c for c in exact if len(grid.header[c]) > 1 or not (initials and self.is_plain)]
        if len(exact) == 1 and not grid.all_counts:
            return exact
        plain = [c for c in self.numbers if not is_measurement(grid, c) and not self.is_code(c)]
        whole = [c for c in self.numbers if not _has_fractions(grid, c) and not self.is_code(c)]
        if not plain and len(whole) == 1 and (self.is_told_apart or self.codes(whole)):
            plain = whole
            grid.notes.warn(
                f"The counts were taken from {grid.header[whole[0]]!r}, but its name suggests a "
                f"rate or a measurement. If it does hold counts, name it in {option('value')}."
            )
        elif len(self.numbers) == 1 and self.is_regular:
            plain = self.numbers
        plain = self._without_constants(plain)
        names = [grid.header[c] for c in plain]
        alone = len(plain) == len(self.numbers) and self.is_unlabelled
        evident = all(map(str.isdigit, names)) or crossed(names) or grid.pairs.keys() >= set(plain)
        if len(plain) > 1 and alone and (evident or grid.all_counts):
            return plain
        worded = [c for c in plain if set(words_of(grid.header[c])) & {"count", "counts", "cases"}]
        for candidates in (plain, worded, exact):
            if len(candidates) == 1:
                self._require_no_events(candidates[0])
                return candidates
        if series := self._each_a_series(plain):
            return series
        raise self._no_evident_counts(plain) if plain else self._no_counts()

    def _without_constants(self, plain: list[int]) -> list[int]:
        """A number that never changes is a code, such as that of a route."""
        grid = self.grid
        fixed = [c for c in plain if grid.variety(c) == 1 and self._values(c)[0] > 0]
        if not 0 < len(fixed) < len(plain) or grid.all_counts or len(self.slots) < 12:
            return plain
        grid.notes.warn(
            f"Left out {quoted(grid.header[c] for c in fixed)}, because a constant number "
            f"is probably a code. To keep it, list all the columns of counts in {option('values')}."
        )
        return [c for c in plain if c not in fixed]

    def _each_a_series(self, plain: list[int]) -> list[int]:
        """The columns of counts beside a date and nothing else, less their totals."""
        grid, names = self.grid, [self.grid.header[c] for c in plain]
        totals = [c for c in plain if is_total(grid.header[c]) or self._is_running_total(c)]
        series = [c for c in plain if c not in totals]
        is_named = all(names) and len(set(names)) == len(names)
        if len(series) < 2 or not is_named or _cells_among_margins(names) or not self.is_plain:
            return []
        grid.notes.tell(
            f"No column holds labels, so each of {quoted((grid.header[c] for c in series), 4)} was "
            f"assumed to be a series of counts. To read only some, list them in {option('values')}."
        )
        if totals:
            grid.notes.warn(
                f"Left out {quoted(grid.header[c] for c in totals)}, because a total would count "
                f"the same events twice. To keep one, list all the columns in {option('values')}."
            )
        return series

    def _is_running_total(self, column: int) -> bool:
        counts = self._values(column)
        is_named = suggests(self.grid.header[column], "running")
        return is_named and (are_running_totals(counts) or are_running_totals(counts[::-1]))

    def _require_no_events(self, column: int) -> None:
        """Refuse to take counts from `column` if the table looks like a list of events."""
        grid, name = self.grid, self.grid.header[column]
        lines = len(self.slots)
        if self.is_regular:
            return
        numbered = not self.is_told_apart and any(
            suggests(grid.header[c], "serial") and grid.variety(c) == lines
            for c in self.numbers
            if c != column and not self.codes([column])
        )
        keys = [c for c in self.texts if grid.variety(c) == lines > 20]
        others = replace(self, texts=[c for c in self.texts if c not in keys])
        numbered = numbered or (bool(keys) and not others.is_regular)
        is_named = suggests(name, "count")
        if is_named and not numbered and (not self.timed or self.is_dense()):
            return
        serial = numbered or any(
            grid.share(c, is_clock) > 0.5 or grid.variety(c) > max(lines / 2, 20)
            for c in self.texts
        )
        repeats = grid.variety(*self.texts, *self.codes([column]), within=self.slots) < 0.9 * lines
        stamped = self.timed and self.slots.max() + 1 > lines / 2 and grid.variety(*self.texts) > 2
        if serial or repeats or stamped:
            remedies = [_EVENTS]
            if is_named:  # Large numbers are the events themselves, and not a detail of each.
                options = {"events": True, "value": name}
                added = Remedy(f"as events, with {name!r} added up", options)
                remedies.insert(0 if np.median(self._values(column)) > 2 else 1, added)
            doubt = f"so the numbers in {name!r} may only describe each event"
            raise _may_be_events(f"{grid.name} looks like a list of events, {doubt}.", *remedies)

    def _no_counts(self) -> TableError:
        grid = self.grid
        cause = f"{grid.name} has no column of numbers to take the counts from"
        if named := [c for c in self.texts if names_counts(grid.header[c])]:
            cause += f" ({grid.place(0, named[0])} has {grid.text(0, named[0])!r})"
        if not (self.is_regular or named):
            return _may_be_events(f"{cause}.", _EVENTS)
        if rates := quoted(grid.header[c] for c in self.numbers):
            cause += f". The numbers in {rates} look like rates, averages or codes"
        return _may_be_events(f"{cause}.")

    def _no_evident_counts(self, plain: list[int]) -> TableError:
        grid, names = self.grid, [self.grid.header[c] for c in plain]
        is_scattered = (self.timed and not self.is_regular) or not self.is_dense()
        if (not self.is_told_apart and not self.codes([])) or is_scattered:
            doubt = f"so the numbers in {quoted(names, 4)} may only describe each event"
            return _may_be_events(f"{grid.name} looks like a list of events, {doubt}.", _EVENTS)
        remedies = [
            Remedy(f"with the counts in {name!r}", {"value": name})
            for name in sorted(names, key=is_total)
        ]
        if len(parts := self._parts(plain)) > 1:
            several = Remedy(f"with the counts in {len(parts)} columns", {"values": parts})
            if len(names) > 2:
                remedies = [several]
            elif self.is_regular and sum(grid.variety(c) > 1 for c in self.texts) > 1:
                # The labels already make a matrix, so two names would be one dimension too many.
                remedies = [*remedies, several]
            else:
                remedies = [several, *remedies]
        return TableError(
            f"{grid.place(None)}: more than one column could hold the counts: {quoted(names)}. "
            f"Name one of them in {option('value')}. Or list several in {option('values')}, and "
            "their names become labels.",
            *remedies,
        )

    def _parts(self, plain: list[int]) -> list[str]:
        """The columns of counts that do not contain one another, as far as can be told."""
        by_name = {self.grid.header[c]: c for c in plain}
        if self.is_unlabelled and (cells := _cells_among_margins(list(by_name))):
            return cells
        totals = [self._values(c) for name, c in by_name.items() if is_total(name)]
        parts = {name: self._values(c) for name, c in by_name.items() if not is_total(name)}
        while totals and len(parts) > 1 and np.mean(sum(parts.values()) > totals[0]) > 0.5:
            del parts[max(parts, key=lambda name: parts[name].sum())]
        return list(parts)

    def _values(self, column: int) -> Floats:
        texts = self.grid.distinct(column)
        return np.array([to_number(text, ".") or 0.0 for text in texts])[self.grid.groups([column])]
