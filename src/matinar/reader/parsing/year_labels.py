"""What the labels of a table, taken together, show about its years and their parts."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from matinar.data.timeline import label, three_months
from matinar.reader.parsing.column_names import names_fiscal, suggests, words_of
from matinar.reader.parsing.period_inference import evenly_spaced
from matinar.reader.parsing.year_spelling import Kind, Part, Year, month_number

# Fewer labels than this may fall into the order of a fiscal year by chance.
_FEWEST_IN_ORDER, _FEWEST_A_YEAR = 8, 2.5
# Around New Year, a calendar year itself may open with week 52 or close with week 1.
_OPENING_WEEKS = range(10, 49)


@dataclass(frozen=True)
class Context:
    """What a table says about its period labels. `year` and `part` name their columns."""

    year: str = ""
    part: str = ""
    in_parts: bool = False  # Whether those are two columns.
    is_calendar: bool = False  # Whether the column of years is known to hold calendar years.
    remarks: str = ""  # The titles and notes around the table.


@dataclass(frozen=True)
class YearLabels:
    """Labels of one kind, each a year and a part of it, in the order of the table."""

    pairs: list[tuple[Year, Part]]
    kind: Kind
    context: Context

    @property
    def months(self) -> int:
        """The number of months in a part."""
        return 3 if self.kind == "quarter" else 1

    @cached_property
    def has_fiscal_years(self) -> bool:
        return names_fiscal(self.context.year) or any(year.is_fiscal for year, _ in self.pairs)

    @cached_property
    def has_fiscal_parts(self) -> bool:
        return names_fiscal(self.context.part) or any(part.is_fiscal for _, part in self.pairs)

    @cached_property
    def has_names(self) -> bool:
        return any(part.is_named for _, part in self.pairs)

    @cached_property
    def is_spelt_fiscal(self) -> bool:
        return any(year.is_fiscal or part.is_fiscal for year, part in self.pairs)

    @cached_property
    def is_split(self) -> bool:
        return any(year.is_split for year, _ in self.pairs)

    @cached_property
    def is_named_by_start(self) -> bool:
        return self.is_split or suggests(self.context.year, "year_start")

    @cached_property
    def is_whole_dates(self) -> bool:
        """Whether they are such as Oct 2020, and nothing shows that they are meant otherwise."""
        if self.context.is_calendar:
            return self.has_names or not (self.has_fiscal_parts or self.opening)
        in_doubt = self.kind == "quarter" or (self.has_fiscal_parts and not self.has_names)
        return not (self.context.in_parts or self.is_spelt_fiscal or in_doubt or self.opening)

    @property
    def is_annual(self) -> bool:
        """Whether one month stands beside every year, as under the name "Year ending"."""
        is_one_month = self.has_names and len({part.number for _, part in self.pairs}) == 1
        return is_one_month and len(self.pairs) > 2 and not self.is_spelt_fiscal

    def runs_from(self, first: int) -> bool:
        """Whether each year's parts are listed from number `first` on, forwards or backwards."""
        by_year: dict[int, dict[tuple[bool, int], None]] = {}
        for year, part in self.pairs:
            by_year.setdefault(year.number, {})[part.number < first, part.number] = None
        return any(
            all(list(parts) == sorted(parts, reverse=backwards) for parts in by_year.values())
            for backwards in (False, True)
        )

    @cached_property
    def opening(self) -> int | None:
        """The number with which the lines open each year, if they run on across New Year."""
        years = len({year.number for year, _ in self.pairs})
        if len(self.pairs) < max(_FEWEST_IN_ORDER, _FEWEST_A_YEAR * years) or self.runs_from(1):
            return None
        numbers = {part.number for _, part in self.pairs}
        possible = numbers & set(_OPENING_WEEKS) if self.kind == "week" else numbers
        return next(filter(self.runs_from, sorted(possible)), None)

    @cached_property
    def shown_start(self) -> int | None:
        """The first month, as the labels, their order or a name like "Year to June" show it."""
        numbered = {part.first_month for _, part in self.pairs} - {None, 1}
        if len(numbered) == 1:
            return numbered.pop()
        if self.opening and self.kind == "week":
            return date.fromisocalendar(self.pairs[0][0].number, self.opening, 4).month
        if self.opening:
            months = (self.opening - 1) * self.months
            return (-months if self.context.is_calendar else months) % 12 + 1
        words = words_of(self.context.year)
        named = [month for word in words if (month := month_number(word))]
        if len(named) == 2 or (named and suggests(self.context.year, "year_start")):
            return named[0]
        return named[0] % 12 + 1 if named and {"ending", "ended", "to"} & set(words) else None

    def counts_from(self, start: int) -> bool:
        """Whether part 1 opens the fiscal year, rather than the calendar year."""
        if self.has_names or self.kind == "week":
            return False
        if self.opening:
            return self.has_calendar_years(start)
        if self.kind == "quarter" or self.has_fiscal_parts or not self.context.in_parts:
            return True
        if "period" in words_of(self.context.part):
            return True
        from_start, from_january = self.first_months(start, True), self.first_months(start, False)
        return evenly_spaced(from_start) and not evenly_spaced(from_january)

    def has_calendar_years(self, start: int) -> bool:
        """Whether only the parts are fiscal, so that each year opens with that of January."""
        if self.has_fiscal_years or self.has_names or self.kind == "week":
            return False
        if self.context.is_calendar:
            return True
        opens_in_january = self.opening == (1 - start) % 12 // self.months + 1
        return opens_in_january and (self.has_fiscal_parts or self.shown_start != start)

    def first_year(self, year: Year, start: int) -> int:
        """The calendar year in which a fiscal year starts."""
        return year.number if self.is_named_by_start or start == 1 else year.number - 1

    def first_months(self, start: int, counted_from_start: bool) -> list[int]:
        """The ordinal of the calendar month with which each label's period starts."""
        months, is_calendar = [], self.has_calendar_years(start)
        for year, part in self.pairs:
            month = (part.number - 1) * self.months
            if counted_from_start:
                month = (month + start - 1) % 12
            number = self.first_year(year, start) + (1 if month < start - 1 else 0)
            months.append(12 * (year.number if is_calendar else number) + month)
        return months

    def is_unbroken(self, start: int) -> bool:
        if self.kind == "week":
            return True
        return evenly_spaced(self.first_months(start, self.counts_from(start)))

    def spelt(self, start: int) -> list[str]:
        if self.kind == "week":
            first = self.opening if self.opening and start > 1 else 0
            return [
                f"{self.first_year(year, start) + (1 if part.number < first else 0)}"
                f"-W{part.number:02d}"
                for year, part in self.pairs
            ]
        months = self.first_months(start, self.counts_from(start))
        return [three_months(k) if self.kind == "quarter" else label("month", k) for k in months]
