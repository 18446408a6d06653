"""Tables of the experiments that ask how far a verdict rests on a guess or on one panel.

As in `experiment_tables`, a table's first note is its finding, computed from the numbers.
"""

import pandas as pd

from matinar.replication.layout import CREDIT, plain_table, reconstruction_note
from matinar.replication.settings import BASELINE
from matinar.replication.verdicts import records
from matinar.reporting.tables import TextTable

_NEEDS_FILE = "Not run: this needs BOCSAR's whole file, with the offences and areas that it names."


def _points(changes: "pd.Series[float]") -> str:
    ends = dict.fromkeys(f"{round(100 * change):+d}" for change in (changes.min(), changes.max()))
    return f"{' to '.join(ends)} points"


def guesses(frame: pd.DataFrame) -> TextTable:
    varied, adopted = frame.dropna(subset="change"), frame[frame.change.isna()]
    moves = [
        f"{name} moves it by {_points(own.change)}"
        for name, own in varied.groupby("guess", sort=False)
    ]
    finding = (
        f"At T = {frame.length.iloc[0]}, IC1's correct rate averages {adopted.correct.mean():.2f}"
    )
    if adopted.paper.notna().all():
        finding += f", against {adopted.paper.mean():.2f} in the paper"
    if moves:
        finding += (
            f". Across the scenarios, {'; '.join(moves)}, each with a Monte Carlo error "
            f"of up to {100 * varied.change_mcse.max():.1f}"
        )
    notes = [
        f"{finding}. We adopt none of these settings.",
        "Rates are means over the true orders. The radius is the most that B is scaled to.",
        *reconstruction_note(frame),
    ]
    headings = {
        "scenario": "Scenario",
        "guess": "Setting",
        "replications": "Replications",
        "correct": "Correct",
        "change": "Change",
        "change_mcse": "Monte Carlo error",
        "paper": "Printed",
    }
    return plain_table(frame, "The order study under other guesses", notes, headings, 2)


def possible(frame: pd.DataFrame) -> "pd.Series[bool]":
    return frame.poisson_within | frame.overdispersed_within


def printed_model(frame: pd.DataFrame) -> TextTable:
    count, outside = frame.replications.iloc[0], frame[~possible(frame)]
    finding = (
        f"Of {len(frame)} printed errors and standard errors, {frame.poisson_within.sum()} lie in "
        f"the range of {count} series simulated from the printed model with Poisson innovations, "
        f"and {frame.overdispersed_within.sum()} with {frame.dispersion.iloc[0]:g} times "
        "that variance."
    )
    if len(outside):
        names = [
            f"{r.cell} ({r.paper:.3g}, against {min(r.poisson_low, r.overdispersed_low):.3g} to "
            f"{max(r.poisson_high, r.overdispersed_high):.3g})"
            for r in records(outside)
        ]
        more = f"; and {len(names) - 6} more" * (len(names) > 6)
        finding += f" Outside both: {'; '.join(names[:6])}{more}."
    notes = [
        finding,
        f"A number that the model does produce falls outside a range with probability "
        f"{2 / (count + 1):.1%}. "
        "ICLS has one start, as in the paper. Errors of A and B are sandwich ones, and the printed "
        "ones are rescaled to a normalised A, which is only approximate.",
    ]
    headings = {"table": "Table", "cell": "Cell", "paper": "Printed"}
    for name in ("poisson", "overdispersed"):
        headings |= {
            f"{name}_low": f"{name.capitalize()}: from",
            f"{name}_high": "to",
            f"{name}_within": "Within",
        }
    return plain_table(frame, "The printed errors against the printed model", notes, headings, 2)


def candidate(frame: pd.DataFrame) -> TextTable:
    title = "The application with a guess at the fourth series"
    if frame.empty:
        return TextTable(title, ["Question"], [], 1, [_NEEDS_FILE])
    moved = [
        f"“{r.question}” goes from “{r.described}” to “{r.guessed}”"
        for r in records(frame)
        if r.moves
    ]
    finding = f"With “{frame.offence.iloc[0]}” as the fourth series, which is a guess, " + (
        f"{'; '.join(moved)}. The other conclusions stay." if moved else "no conclusion moves."
    )
    notes = [finding, "No verdict rests on this. Its rolling fits have one start each.", CREDIT]
    headings = {
        "question": "Question",
        "printed": "Printed",
        "described": "As described",
        "guessed": "With the guess",
    }
    return plain_table(frame.fillna(""), title, notes, headings, 1)


def panels_finding(frame: pd.DataFrame) -> str:
    """Against the unrestricted model of the same order, and against the best rival."""
    rivals = frame[(frame.measure == "one_step") & (frame.model != BASELINE)]
    ends = [
        rivals[rivals["size"] == size] for size in dict.fromkeys(rivals["size"].agg(["min", "max"]))
    ]

    def excess(ratio: float) -> str:
        return f"{abs(ratio - 1):.1%} {'higher' if ratio > 1 else 'lower'}"

    vector = " and ".join(
        f"{excess(own.ratio.iloc[0])} at {own['size'].iloc[0]} x {own['size'].iloc[0]}"
        for own in ends
    )
    best = " and ".join(excess(own.ratio.min()) for own in ends)
    return (
        f"On {rivals.groupby('size').panels.first().sum()} random panels, an unrestricted model's "
        f"one-step error is {vector} than MAT-INAR's, and the best rival's is {best}."
    )


def _long_range_finding(frame: pd.DataFrame) -> str:
    far = frame[(frame.measure == "single_origin") & (frame["size"] == frame["size"].max())]
    rival = records(far)[0]
    return (
        f"From one origin at {rival.size} x {rival.size}, the error of {rival.model} is "
        f"{rival.ratio:.2f} times MAT-INAR's (median {rival.median:.2f}), and MAT-INAR wins on "
        f"{rival.wins:.0%} of the panels."
    )


def panels(frame: pd.DataFrame) -> TextTable:
    title = "The paper's comparison on random NSW panels"
    if frame.empty:
        return TextTable(title, ["Size"], [], 1, [_NEEDS_FILE])
    notes = [
        f"{panels_finding(frame)} {_long_range_finding(frame)}",
        "Ratio: the geometric mean of a model's error over MAT-INAR's, with a 95% interval for the "
        "draw of panels. The panels share their months, so it does not cover other years. Wins: "
        "the share of panels on which MAT-INAR does better. A ratio far from the median comes from "
        "a few panels with very large errors, as when a least-squares fit is not stationary.",
        CREDIT,
    ]
    headings = {
        name: name.capitalize()
        for name in ("size", "measure", "model", "panels", "ratio", "low", "high", "median", "wins")
    }
    return plain_table(frame, title, notes, headings, 3)
