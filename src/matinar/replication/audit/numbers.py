"""A verdict on every number in the paper's Tables 1 to 6, by rules that are fixed here."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from matinar.replication.printed import printed_matrix
from matinar.replication.settings import PAPER_REPLICATIONS
from matinar.replication.simulation.order_summary import OUTCOMES
from matinar.replication.verdicts import AGREES, DIFFERS, NOT_COMPARABLE, cell_name, records

ERRORS = 3
OUTSIDE = "outside both"
ROUNDING = 0.0005
# Of Table 2's scenarios only this one has its innovations stated in the main text.
RANGE_SCENARIO = "D"
UNNORMALISED = (
    "agrees once ICLS starts at the truth and never renormalises A (our guess at the cause)"
)

RULES = (
    f"Table 1: a number agrees within {ERRORS} combined Monte Carlo errors, the paper's and ours, "
    f"plus {ROUNDING} for print rounding.",
    f"Table 2: the paper's coefficient draws are unknown, so a rate of Scenario {RANGE_SCENARIO} "
    "agrees if it lies in the range over our draws, widened in the same way. The other scenarios "
    "are reconstructed and compared only in pattern.",
    "Tables 3 to 6: parameter counts must be equal. The other numbers are comparable only if the "
    "means that the printed coefficients imply match the data; they must then agree to print "
    "rounding, once the printed A is normalised. Apart from that, each error and standard error is "
    "set against its range over series simulated from the printed model.",
)


@dataclass(frozen=True)
class Row:
    table: int
    cell: str
    paper: float
    ours: float = math.nan
    tolerance: float = math.nan
    verdict: str = NOT_COMPARABLE
    reason: str = "not run with this config"
    paper_normalised: float = math.nan
    false_alarm_rate: float = math.nan


def audit(
    printed: dict[str, pd.DataFrame],
    estimation: pd.DataFrame,
    orders: pd.DataFrame,
    application: dict[str, pd.DataFrame] | None,
) -> pd.DataFrame:
    """`application` holds comparison, coefficients and means, or is None without data."""
    rows = [*audit_table1(printed["table1"], estimation), *_table2(printed["table2"], orders)]
    rows += [
        *_table3(printed["table3"], application),
        *_coefficients(printed["coefficients"], application),
    ]
    return pd.DataFrame(map(asdict, rows))


def with_model_check(numbers: pd.DataFrame, ranges: pd.DataFrame) -> pd.DataFrame:
    """Add whether a number lies in the ranges that the paper's own printed model gives."""
    words = {
        (True, True): "within both",
        (True, False): "within poisson only",
        (False, True): "within overdispersed only",
        (False, False): OUTSIDE,
    }
    checks = [words[r.poisson_within, r.overdispersed_within] for r in records(ranges)]
    ends = ranges.filter(regex="^(table|cell)$|_low$|_high$")
    return numbers.merge(ends.assign(model_check=checks), "left", ["table", "cell"])


def _verdict(paper: float, ours: float, tolerance: float) -> str:
    return AGREES if abs(ours - paper) <= tolerance else DIFFERS


def _reduced(replications: int) -> str:
    return f"; reduced run of {replications} replications" * (replications < PAPER_REPLICATIONS)


def audit_table1(printed: pd.DataFrame, estimation: pd.DataFrame) -> Iterator[Row]:
    found = {(r.scenario, r.method, r.length, r.parameter): r for r in records(estimation)}
    for paper in records(printed):
        key = paper.scenario, paper.method, paper.length, paper.parameter
        ours = found.get(key)
        variant = found.get((key[0], f"{key[1]}_unnormalised", *key[2:]))
        for measure in ("bias", "sd", "se"):
            cell, value = cell_name(*key, measure), getattr(paper, measure)
            if ours is None or ours.replications < 2:
                yield Row(1, cell, value)
                continue
            if ours.reconstructed:
                yield Row(1, cell, value, getattr(ours, measure), reason="reconstructed scenario")
                continue
            # The spread of one replication; in a small run the printed SD is the steadier.
            spread = {
                "bias": paper.sd,
                "sd": paper.sd / 2**0.5,
                "se": ours.se_mcse * ours.replications**0.5,
            }
            error = spread[measure] * math.sqrt(1 / ours.replications + 1 / PAPER_REPLICATIONS)
            tolerance = ERRORS * error + ROUNDING
            verdict = _verdict(value, getattr(ours, measure), tolerance)
            reason = (
                "within Monte Carlo error"
                if verdict == AGREES
                else "no experiment of ours explains it"
            )
            if (
                verdict == DIFFERS
                and variant
                and _verdict(value, getattr(variant, measure), tolerance) == AGREES
            ):
                reason = UNNORMALISED
            reason += _reduced(ours.replications)
            chance = math.erfc(ERRORS / 2**0.5)
            yield Row(
                1,
                cell,
                value,
                getattr(ours, measure),
                tolerance,
                verdict,
                reason,
                false_alarm_rate=chance,
            )


def _table2(printed: pd.DataFrame, orders: pd.DataFrame) -> Iterator[Row]:
    found = {(r.scenario, r.criterion, r.length, r.order): r for r in records(orders)}
    for paper in records(printed):
        key = paper.scenario, paper.criterion, paper.length, paper.order
        ours, total = found.get(key), paper.correct + paper.over + paper.under
        remark = f"; the printed row sums to {total:.3f}" * (abs(total - 1) > 3 * ROUNDING)
        for outcome in OUTCOMES:
            cell, value = cell_name(*key, outcome), getattr(paper, outcome)
            if ours is None or not ours.replications:
                yield Row(2, cell, value)
                continue
            rate, low, high = (getattr(ours, outcome + end) for end in ("", "_low", "_high"))
            span = (
                f"{low:.3f} to {high:.3f} over {ours.draws} "
                f"draws{remark}{_reduced(ours.replications)}"
            )
            if ours.draws < 2:
                yield Row(
                    2,
                    cell,
                    value,
                    rate,
                    reason=f"one coefficient draw, and not the paper's{remark}",
                )
            elif ours.reconstructed and paper.scenario != RANGE_SCENARIO:
                yield Row(2, cell, value, rate, reason=f"reconstructed scenario; {span}")
            else:
                error = math.sqrt(
                    value * (1 - value) * (1 / PAPER_REPLICATIONS + 1 / ours.replications)
                )
                tolerance = (
                    (high - rate if value > rate else rate - low) + ERRORS * error + ROUNDING
                )
                verdict = _verdict(value, rate, tolerance)
                reason = f"{'within' if verdict == AGREES else 'outside'} the widened range, {span}"
                # A fresh draw is the highest or the lowest of all with this probability.
                yield Row(
                    2,
                    cell,
                    value,
                    rate,
                    tolerance,
                    verdict,
                    reason,
                    false_alarm_rate=2 / (ours.draws + 1),
                )


def _on_data(
    row: Row, ours: float | None, tolerance: float, application: dict[str, pd.DataFrame] | None
) -> Row:
    """Judge a number that depends on the counts; a tolerance of 0 marks one that does not."""
    if application is None:
        return replace(row, reason="data unavailable")
    if ours is None:
        return row
    if tolerance and not application["means"].matches.all():
        reason = "other data: the printed coefficients imply means that these counts do not have"
        return replace(row, ours=ours, reason=reason)
    paper = row.paper if math.isnan(row.paper_normalised) else row.paper_normalised
    reason = "compared to print rounding" if tolerance else "a count, compared exactly"
    verdict = _verdict(paper, ours, tolerance)
    return replace(row, ours=ours, tolerance=tolerance, verdict=verdict, reason=reason)


def _table3(printed: pd.DataFrame, application: dict[str, pd.DataFrame] | None) -> Iterator[Row]:
    found = {r.model: r for r in records(application["comparison"])} if application else {}
    for paper in records(printed):
        for measure, tolerance in (("mrss", ROUNDING), ("mspe", ROUNDING), ("parameters", 0)):
            row = Row(3, cell_name(paper.model, measure), getattr(paper, measure))
            yield _on_data(
                row, getattr(found.get(paper.model), measure, None), tolerance, application
            )


def _coefficients(
    printed: pd.DataFrame, application: dict[str, pd.DataFrame] | None
) -> Iterator[Row]:
    found = (
        {(r.matrix, r.lag, r.i, r.j): r for r in records(application["coefficients"])}
        if application
        else {}
    )
    left = printed_matrix(printed, "A")
    norms = np.linalg.norm(left, axis=(1, 2))
    for table, matrix, power in ((4, "A", -1), (5, "B", 1), (6, "Lambda", 0)):
        for paper in records(printed[printed.matrix == matrix]):
            key = matrix, paper.lag, paper.i, paper.j
            norm = norms[paper.lag - 1]
            for measure in ("estimate", "se"):
                value = getattr(paper, measure)
                # The norm is itself made of rounded entries.
                tolerance = ROUNDING * norm**power * (1 + abs(power) * value * left.shape[1] / norm)
                row = Row(
                    table, cell_name(*key, measure), value, paper_normalised=value * norm**power
                )
                yield _on_data(row, getattr(found.get(key), measure, None), tolerance, application)
