"""Years that do not start in January: spell their months, quarters and weeks as the calendar does.

Any such year is called fiscal here. It is never taken for a calendar year in silence: its first
month comes from the user or from the table, or else the reader asks for it.
"""

from collections.abc import Sequence

from matinar.data.timeline import label
from matinar.errors import InputError, Remedy, TableError
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.column_names import names_fiscal, suggests
from matinar.reader.parsing.period_inference import Place
from matinar.reader.parsing.period_spelling import parse_either_order
from matinar.reader.parsing.year_labels import Context, YearLabels
from matinar.reader.parsing.year_spelling import MONTHS, Part, Year, parse_in_year, parse_year
from matinar.support.options import option

# Most likely first: the US, Australia, Britain and India, and schools.
_USUAL_STARTS = (10, 7, 4, 9)
_USUAL_FOR_SPLIT_YEARS = (4, 7, 10, 9)
_LABELS_TO_TRY = 20


def calendar_labels(
    texts: Sequence[str], context: Context, place: Place, options: Options, notes: Notes
) -> Sequence[str]:
    """`texts`, with those that name a part of a fiscal year spelt as calendar periods."""
    some = texts[:: max(len(texts) // _LABELS_TO_TRY, 1)]
    if not any(parse_year(text) or _parsed(text, context) for text in some):
        return texts
    if years := _whole_years(texts, context, options, notes):
        return years
    parsed = {k: pair for k, text in enumerate(texts) if (pair := _parsed(text, context))}
    kinds = {part.kind for _, part in parsed.values()}
    if 2 * len(parsed) <= len(texts) or len(kinds) > 1:
        return texts
    labels, first = YearLabels(list(parsed.values()), kinds.pop(), context), min(parsed)
    if labels.is_whole_dates or labels.is_annual:
        return texts
    start = options.year_starts or _find_start(labels, texts[first], place(first), options, notes)
    if start is None:
        return texts
    if labels.kind == "week" and start > 1 and not labels.opening:
        raise InputError(
            f"{place(first)}: {texts[first]!r} is a week of a fiscal year, and the table does not "
            "say when week 1 starts. Write each week as a date, such as 2020-10-04."
        )
    spelt = dict(zip(parsed, labels.spelt(start), strict=True))
    if start > 1:
        _explain(labels, start, texts[first], spelt[first], options, notes)
    return [spelt.get(k, text) for k, text in enumerate(texts)]


def _parsed(text: str, context: Context) -> tuple[Year, Part] | None:
    pair = parse_in_year(text)
    if context.in_parts or (pair and (pair[0].is_marked or pair[1].is_fiscal)):
        return pair
    period = parse_either_order(text)
    if period and period.unit == "quarter" and not pair and "q" in text.lower():  # As 1Q20.
        return Year(period.number // 4), Part("quarter", period.number % 4 + 1)
    return None if period and period.unit == "day" else pair


def _whole_years(
    texts: Sequence[str], context: Context, options: Options, notes: Notes
) -> list[str] | None:
    """An annual table keeps its labels, less any mark or remark as in FY2021 or 2025 (YTD)."""
    years = [year for text in texts if (year := parse_year(text))]
    if len(years) < len(texts) or len({year.is_split for year in years}) > 1:
        return None
    if partial := [text for text in texts if "ytd" in text.lower()]:
        notes.warn(
            f"The year {partial[0]!r} is not over, so its counts are too low to compare with the "
            f"others. To leave it out, give the year before it in {option('end')}."
        )
    if years[0].is_split:
        is_evident = len(years) > 1 and (len(texts[0]) > 5 or suggests(context.year, "year"))
        return [f"{year.number}-{year.number + 1}" for year in years] if is_evident else None
    is_fiscal = names_fiscal(context.year) or any(year.is_marked for year in years)
    if is_fiscal or (options.year_starts or 1) > 1:
        notes.tell("The periods are fiscal years, and keep the numbers that the table gives them.")
    return [str(year.number) for year in years]


def _find_start(
    labels: YearLabels, example: str, where: str, options: Options, notes: Notes
) -> int | None:
    """The first month of the year, where the user gave none. None leaves the labels as they are."""
    shown, is_declared = labels.shown_start, labels.has_fiscal_years or labels.has_fiscal_parts
    if shown and not labels.is_unbroken(shown) and labels.is_unbroken(1):
        shown = None
    if shown and labels.has_fiscal_years:
        return shown
    usual = _USUAL_FOR_SPLIT_YEARS if labels.is_split else _USUAL_STARTS
    unbroken = [start for start in usual if labels.is_unbroken(start)]
    remedy = f"give the number of the year's first month in {option('year_starts')}"
    is_like_dates = labels.kind == "month" and not labels.is_spelt_fiscal
    if is_declared and is_like_dates and not labels.context.in_parts and not shown:
        notes.warn(
            f"{where}: {example!r} was read as a calendar month. If it is a numbered month of a "
            f"fiscal year, {remedy}."
        )
        return None
    if is_declared:
        cause = f"{example!r} is part of a fiscal year, whose first month the table does not give"
    elif shown:
        cause = f"each year's lines start with {MONTHS[shown]}, so the years may be fiscal ones"
    elif unbroken and not labels.is_unbroken(1) and not labels.runs_from(1):
        cause = "the periods have gaps as calendar years, but none as fiscal years"
    else:
        if names_fiscal(labels.context.remarks):
            notes.warn(
                f"The text around the table speaks of fiscal years, but {example!r} was read as "
                f"part of a calendar year. If the years are fiscal, {remedy}."
            )
        return 1 if labels.context.in_parts else None
    starts = [shown] if shown else unbroken or list(usual)
    if not labels.is_split and (len(starts) == 1 and (labels.is_unbroken(1) or not is_declared)):
        starts.append(1)
    raise TableError(
        f"{where}: {cause}. To date the lines, {remedy}. For calendar years, give 1.",
        *(Remedy(_purpose(start), {"year_starts": start}) for start in starts),
    )


def _purpose(start: int) -> str:
    return "as calendar years" if start == 1 else f"with years that start in {MONTHS[start]}"


def _explain(
    labels: YearLabels, start: int, example: str, spelt: str, options: Options, notes: Notes
) -> None:
    """Say how the years were read, and warn where the table suggests another reading."""
    year = labels.pairs[0][0]
    first = 12 * labels.first_year(year, start) + start - 1
    name = f"{year.number}/{(year.number + 1) % 100:02d}" if year.is_split else str(year.number)
    text = f"Years start in {MONTHS[start]}"
    if options.year_starts is None:
        text += ", as the table shows"
    if not labels.has_calendar_years(start):
        which = "starts" if labels.is_named_by_start else "ends"
        text += (
            f". The year {name} is the one that {which} in {year.number}: "
            f"{label('month', first)} to {label('month', first + 11)}"
        )
    notes.years = f"{text}."
    notes.tell(f"{text}. So {example!r} was read as {spelt.replace('/', ' to ')}.")
    shown = labels.shown_start
    if shown not in (None, start) and labels.kind == "month" and labels.has_names:
        if labels.spelt(shown) != labels.spelt(start):
            notes.warn(
                f"The table's years seem to start in {MONTHS[shown]}, not in {MONTHS[start]}. "
                f"Check {option('year_starts')}."
            )
    elif labels.kind == "month" and not labels.opening and not labels.counts_from(start):
        _warn_of_calendar_order(labels, start, notes)
    if options.year_starts is None and not labels.is_named_by_start and start not in (7, 10):
        notes.warn(
            f"The fiscal year {name} was taken to be the one that ends in {name}. If it starts "
            f"then, rename the column of years to 'Year starting {MONTHS[start]}'."
        )


def _warn_of_calendar_order(labels: YearLabels, start: int, notes: Notes) -> None:
    if not labels.runs_from(1):
        return
    if not labels.has_names:
        notes.warn(
            f"Month 1 was read as January. If it means {MONTHS[start]}, the first month of the "
            "fiscal year, rename the column of months to 'Fiscal month'."
        )
    elif not labels.has_fiscal_years:
        notes.warn(
            "Each year's lines run from January to December. If those are calendar years, leave "
            f"out {option('year_starts')}, which has moved some of their months by a year."
        )
