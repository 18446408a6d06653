"""Each experiment's table. Its first note is the finding, computed from the numbers."""

from collections.abc import Callable

import pandas as pd

from matinar.replication.audit import robustness_tables
from matinar.replication.audit.experiments import MEAN_TOLERANCE
from matinar.replication.layout import on_data, plain_table, reconstruction_note
from matinar.replication.settings import STAND_IN
from matinar.replication.simulation.estimation_summary import KINDS
from matinar.replication.verdicts import records
from matinar.reporting.tables import TextTable

_NOTHING_PRINTED = "The paper prints no value for this run."


def _nearest(frame: pd.DataFrame, setting: str, method: str) -> str:
    known = frame.dropna(subset="paper")
    if known.empty:
        return _NOTHING_PRINTED
    best, other = records(known.loc[(known.se - known.paper).abs().sort_values().index])[:2]
    return (
        f"The printed {method} standard error of λ at T = {best.length} is {best.paper:.3f}. The "
        f"{getattr(best, setting)} {setting} gives {best.se:.3f}, the nearer; the "
        f"{getattr(other, setting)} {setting} gives {other.se:.3f}."
    )


def _thinning(frame: pd.DataFrame) -> TextTable:
    notes = [
        _nearest(frame, "thinning", "PROJ"),
        "Sequential thinning is the paper's equation (3) and kronecker thinning its equation (4).",
    ]
    headings = {
        "thinning": "Thinning",
        "length": "T",
        "variance": "Exact variance of a cell",
        "se": "SE of λ",
        "se_mcse": "Monte Carlo error",
        "paper": "Printed",
    }
    return plain_table(frame, "The two forms of thinning", notes, headings, 2, 4)


def _start(frame: pd.DataFrame) -> TextTable:
    headings = {
        "start": "Start",
        "length": "T",
        "se": "SE of λ",
        "se_mcse": "Monte Carlo error",
        "paper": "Printed",
    }
    return plain_table(
        frame, "Zero against stationary start", [_nearest(frame, "start", "ICLS")], headings, 2, 4
    )


def _standard_errors(frame: pd.DataFrame) -> TextTable:
    finding = (
        f"Mean coverage of 95% intervals is {frame.coverage_sandwich.mean():.1%} with sandwich "
        f"errors and {frame.coverage_theorem.mean():.1%} with the theorems'."
    )
    for method, own in frame.dropna(subset="paper").groupby("method", sort=False):
        gaps = {kind: (own[f"se_{kind}"] / own.paper - 1).abs().mean() for kind in KINDS}
        finding += (
            f" The printed {str(method).upper()} errors lie nearer the "
            f"{min(gaps, key=gaps.__getitem__)} kind."
        )
    headings = {
        "scenario": "Scenario",
        "method": "Method",
        "length": "T",
        "matrix": "Matrix",
        "sd": "SD",
        "se_theorem": "Theorem SE",
        "se_sandwich": "Sandwich SE",
        "paper": "Printed SE",
        "coverage_theorem": "Theorem coverage",
        "coverage_sandwich": "Sandwich coverage",
    }
    notes = [finding, "Means over each matrix's entries.", *reconstruction_note(frame)]
    return plain_table(frame, "Theorem against sandwich standard errors", notes, headings, 4, 4)


def _normalisation(frame: pd.DataFrame) -> TextTable:
    known, finding = frame.dropna(subset="paper"), _NOTHING_PRINTED
    if not known.empty:
        usual, variant = (
            (known[name] / known.paper - 1).abs().max() for name in ("normalised", "unnormalised")
        )
        finding = (
            f"Our SDs of A and B lie up to {usual:.0%} from the printed ones, and up to "
            f"{variant:.0%} when ICLS starts at the truth and never renormalises A. That the "
            "paper did so is a guess."
        )
    headings = {
        "length": "T",
        "parameter": "Parameter",
        "normalised": "SD, normalised",
        "unnormalised": "SD, not normalised",
        "paper": "Printed SD",
    }
    return plain_table(frame, "ICLS without normalisation", [finding], headings, 2)


def _stationarity(frame: pd.DataFrame) -> TextTable:
    shares = ", ".join(
        f"{share:.1%} at order {order}"
        for order, share in frame.groupby("order").share.max().items()
    )
    finding = (
        f"Drawn as the paper describes, the stationary share of models is at most {shares}. We "
        "scale B down."
    )
    headings = {
        "scenario": "Scenario",
        "shape": "Shape",
        "order": "Order",
        "draws": "Draws",
        "stationary": "Stationary",
        "share": "Share",
    }
    return plain_table(
        frame, "Stationary U(0,1) draws", [finding, *reconstruction_note(frame)], headings, 3
    )


def _common_sample(frame: pd.DataFrame) -> TextTable:
    means = frame.groupby("order")[["correct_printed", "correct_common"]].mean().reset_index()
    changes = ", and ".join(
        f"from {r.correct_printed:.2f} to {r.correct_common:.2f} at p = {r.order}"
        for r in records(means[means.order.isin([means.order.min(), means.order.max()])])
    )
    notes = [
        f"At T = {frame.length.iloc[0]}, a common sample moves the correct rate {changes}.",
        "As printed, IC1 sums one residual fewer for each further lag, yet always divides by T.",
        *reconstruction_note(frame),
    ]
    headings = {
        "scenario": "Scenario",
        "order": "p",
        "correct_printed": "Correct, as printed",
        "correct_common": "Correct, common",
        "over_printed": "Over, as printed",
        "over_common": "Over, common",
    }
    return plain_table(frame, "IC1 as printed against a common sample", notes, headings, 2)


def means_finding(frame: pd.DataFrame) -> str:
    if frame.implied.isna().any():
        return "This panel does not have the paper's shape."
    odd = [
        f"{r.implied:.1f} for {r.row} in {r.column}, where the counts average {r.observed:.1f}"
        for r in records(frame)
        if not r.matches
    ]
    matching = (
        f"The printed coefficients imply means within {MEAN_TOLERANCE:.0%} of the data for "
        f"{frame.matches.sum()} of {len(frame)} series"
    )
    cause = " A different series would explain that." * (not (frame.data == STAND_IN).any())
    return matching + (f", but {'; and '.join(odd)}.{cause}" if odd else ".")


def _means(frame: pd.DataFrame) -> TextTable:
    headings = {
        "row": "Offence",
        "column": "Area",
        "implied": "Implied by Tables 4–6",
        "observed": "Training mean",
        "matches": "Match",
    }
    return plain_table(
        frame,
        *on_data(frame, "Implied means against the data", [means_finding(frame)]),
        headings,
        2,
        2,
    )


TABLES: dict[str, Callable[[pd.DataFrame], TextTable]] = {
    "thinning": _thinning,
    "start": _start,
    "standard_errors": _standard_errors,
    "normalisation": _normalisation,
    "stationarity": _stationarity,
    "common_sample": _common_sample,
    "guesses": robustness_tables.guesses,
    "means": _means,
    "printed_model": robustness_tables.printed_model,
    "candidate": robustness_tables.candidate,
    "panels": robustness_tables.panels,
}
