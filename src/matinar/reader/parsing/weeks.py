"""Numbered weeks: whether labels are weeks at all, and of which calendar."""

import re
from collections.abc import Sequence

from epiweeks import Week

from matinar.data.timeline import Unit, ordinal
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.column_names import suggests
from matinar.support.options import option

CALENDARS: dict[str, Unit] = {"iso": "week", "mmwr": "mmwr_week"}

_YEAR_AND_NUMBER = re.compile(r"([12][0-9]{3})(?:[-/_ ]([0-9]{1,2})|([0-9]{2}))(?:\.0)?")


def marked_as_weeks(texts: Sequence[str], name: str, options: Options) -> Sequence[str]:
    """Spell 2021-07 or 202107 as a week, if the numbers, the name or an option say it is one."""
    matches = [_YEAR_AND_NUMBER.fullmatch(text) for text in texts]
    pairs = {(int(match[1]), int(match[2] or match[3])) for match in matches if match}
    if 2 * len(pairs) <= len(texts):
        return texts
    past_12 = sum(12 < number <= 53 for _, number in pairs)
    turns_at_12 = any((year + 1, 1) in pairs for year, number in pairs if number == 12)
    told = suggests(name, "week") or (options.weeks is not None and options.every is None)
    if past_12 < max(2, len(pairs) / 10) and not (told and (past_12 or not turns_at_12)):
        return texts
    return [
        f"{match[1]}-W{match[2] or match[3]}" if match else text
        for match, text in zip(matches, texts, strict=True)
    ]


def choose_calendar(weeks: set[int], name: str, options: Options, notes: Notes) -> Unit:
    """For weeks as `100 * year + week`. The calendars differ in which years have a week 53."""
    if options.weeks is not None:
        return CALENDARS[options.weeks]

    iso, mmwr = (sum(numbered(unit, w) is None for w in weeks) for unit in CALENDARS.values())
    # The 53rd weeks that would be missing, where week 1 follows week 52.
    turns = {week + 1 for week in weeks if week % 100 == 52 and week + 49 in weeks} - weeks
    skipped = [sum(numbered(unit, w) is not None for w in turns) for unit in CALENDARS.values()]
    text = (
        "Read the periods as the weeks of US health reports (MMWR), which start on Sunday. If they "
        f"are international (ISO) weeks, which start on Monday, add {option('weeks', 'iso')}."
    )
    if mmwr < iso or (mmwr == iso and suggests(name, "us_week")):
        notes.tell(text)
    elif mmwr == iso and skipped[1] < skipped[0]:
        notes.warn(f"The table has no week 53 in a year that has an international one. {text}")
    else:
        return "week"
    return "mmwr_week"


def numbered(unit: Unit, week: int) -> int | None:
    """The ordinal of a week, or None if its year has no such week in that calendar."""
    try:
        system = "iso" if unit == "week" else "cdc"
        return ordinal(unit, Week(*divmod(week, 100), system).startdate())
    except (ValueError, OverflowError):
        return None
