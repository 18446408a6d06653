"""Warn of a series that was read without fault, but is probably not what the user meant."""

import numpy as np

from matinar.data.series import CountSeries
from matinar.errors import Remedy
from matinar.reader.grid.grid import plain
from matinar.reader.options import Notes, Options
from matinar.reader.parsing.totals import are_running_totals
from matinar.reader.series.entries import Entries
from matinar.support.arrays import Floats
from matinar.support.options import option
from matinar.support.text import quoted

_NEGLIGIBLE = 0.02  # Rounding may leave this share of a total unexplained.
_NARROW = 20  # The middle of such a range is near enough to the count that it hides.


def warn_of_totals(bounds: Floats, entries: Entries, sources: list[int], options: Options) -> None:
    """`sources` has the columns of the file that give the rows and the columns."""
    notes, (low, high) = entries.roles.grid.notes, bounds
    values = np.where(high - low <= _NARROW, (low + high) / 2, np.nan)
    totals = {kind: found for kind, found in entries.totals(values).items() if found}
    if totals and not options.wants_totals:
        clauses = (
            f"{kind}s {quoted(labels)} look like totals"
            if len(labels) > 1
            else f"{kind} {quoted(labels)} looks like a total"
            for kind, labels in totals.items()
        )
        is_chosen = any(getattr(options, f"{kind}s") is not None for kind in totals)
        unwanted = {label: total for found in totals.values() for label, total in found.items()}
        purpose, worst = "without the totals", max(unwanted, key=lambda k: unwanted[k].unlisted)
        has_guesses = (values > low).any()  # The middles of ranges need not add up.
        if (share := unwanted[worst].unlisted) > _NEGLIGIBLE and not has_guesses:
            purpose += f" ({share:.0%} of {worst!r} is in none of its parts, and is lost)"
        remedy = Remedy(purpose, entries.leaving_out(list(unwanted), sources))
        notes.warn(
            f"The {', and the '.join(clauses)}. Keeping a total beside its parts counts the same "
            f"events twice. Leave it out with {option('without')}, or list the labels that you "
            f"want in {' or '.join(option(kind + 's') for kind in totals)}.",
            *([] if is_chosen else [remedy]),
        )
    if not options.cumulative and not options.events and are_running_totals(values):
        notes.warn(
            "The counts hardly ever fall, so they look like running totals. If they are, use "
            f"{option('cumulative', True)} to subtract each from the next.",
            Remedy("as running totals", {"cumulative": True}),
        )


def warn_of_spellings(series: CountSeries, notes: Notes) -> None:
    """Warn of two spellings that could not be merged, which filling in the gaps would hide."""
    for labels in (series.rows, series.columns):
        first: dict[str, str] = {}
        for label in labels:
            if (twin := first.setdefault(plain(label), label)) != label:
                notes.warn(
                    f"Are {twin!r} and {label!r} the same? They were read as two labels, because "
                    "the file gives them side by side. If they are one, add them up in the file."
                )
                break
