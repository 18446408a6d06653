"""A verdict on every number in the paper's Tables 1 to 6."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from matinar.presentation.tables import TextTable
from matinar.replication import templating
from matinar.replication.audit import table1, table2
from matinar.replication.audit.run import Run
from matinar.replication.printed import printed_matrix
from matinar.replication.settings import AS_ADOPTED, FROM_TRUTH, PAPER_ORDER_SCENARIO, start_name
from matinar.replication.simulation.order_summary import OUTCOMES
from matinar.replication.verdicts import (
    AGREES,
    COEFFICIENT_TABLES,
    DIFFERS,
    INCONCLUSIVE,
    NOT_COMPARABLE,
    cell_name,
    records,
)

_MEASURES = {"bias": "bias", "sd": "SD", "se": "SE"}
_OUTCOMES = {"correct": "the true order", "over": "too high an order", "under": "too low an order"}


class Row(NamedTuple):
    """`basis` is what a verdict assumes, and `alternative` another reading, with its own."""

    table: int
    cell: str
    paper: float
    ours: float = math.nan
    tolerance: float = math.nan
    verdict: str = NOT_COMPARABLE
    reason: str = ""
    paper_normalised: float = math.nan
    false_alarm_rate: float = math.nan
    quantity: str = ""
    basis: str = ""
    low: float = math.nan
    high: float = math.nan
    alternative: str = ""
    ours_alternative: float = math.nan
    tolerance_alternative: float = math.nan
    verdict_alternative: str = ""


def audit(run: Run) -> pd.DataFrame:
    return pd.DataFrame([*_table1(run), *_table2(run), *_table3(run), *_coefficients(run)])


def verdict_table(numbers: pd.DataFrame) -> TextTable:
    verdicts = AGREES, DIFFERS, INCONCLUSIVE, NOT_COMPARABLE
    rows = [
        [f"Table {table}", str(len(cells)), *(str((cells.verdict == v).sum()) for v in verdicts)]
        for table, cells in numbers.groupby("table")
    ]
    header = ["The paper’s", "Numbers", "Agree", "Differ", "Inconclusive", "Not comparable"]
    notes = [_words(f"rule_{name}") for name in ("table1", "table2", "application")]
    return TextTable("The printed numbers, one by one", header, rows, 1, notes)


def _words(key: str, **facts: object) -> str:
    return templating.sentence(templating.wording_beside(__file__)[key], **facts)


def _table1(run: Run) -> Iterator[Row]:
    printed, summary = run["printed_table1"], run["scenario_summary"]
    adopted, written, unnormalised = (
        {cell_name(*r[:5]): r for r in records(cells)}
        for cells in (
            table1.compare_cells(printed, summary),
            table1.compare_cells(printed, run["as_written"]),
            table1.compare_unnormalised(printed, summary, FROM_TRUTH),
        )
    )
    basis = _words("table1_basis", scenario=run.scenario, start=start_name(run.scenario), run=run)
    seeds = run["experiment_seeds"]
    at_other_seeds = seeds.differing[seeds.reading == AS_ADOPTED].fillna("")
    for paper in records(printed):
        symbol, method = templating.parameter_text(paper.parameter), paper.method.upper()
        estimate = f"{symbol} under {method} at T = {paper.length}"
        for measure in table1.MEASURES:
            cell = cell_name(paper.scenario, paper.method, paper.length, paper.parameter, measure)
            quantity = f"the {_MEASURES[measure]} of {estimate}"
            row = Row(1, cell, getattr(paper, measure), quantity=quantity)
            if cell not in adopted:
                yield row._replace(reason=_words("not_run"))
                continue
            ours = adopted[cell]
            verdict, reason = ours.verdict, f"table1_{ours.verdict}"
            if any((cell in names.split(";")) == ours.within for names in at_other_seeds):
                verdict, reason = INCONCLUSIVE, "moves_with_seed"
            elif not ours.within and cell in unnormalised and unnormalised[cell].within:
                reason = "unnormalised"
            yield row._replace(
                ours=ours.ours,
                tolerance=ours.tolerance,
                verdict=verdict,
                reason=_words(reason),
                false_alarm_rate=table1.FALSE_ALARM,
                basis=basis,
                alternative=_words("as_written"),
                ours_alternative=written[cell].ours,
                tolerance_alternative=written[cell].tolerance,
                verdict_alternative=written[cell].verdict,
            )


def _table2(run: Run) -> Iterator[Row]:
    rates = {
        (r.scenario, r.criterion, r.length, r.order): r for r in records(run["order_selection"])
    }
    tests = dict(list(run["experiment_table2"].groupby(["scenario", "length", "order", "outcome"])))
    for paper in records(run["printed_table2"]):
        key = paper.scenario, paper.criterion, paper.length, paper.order
        setting = f"Scenario {paper.scenario} at order {paper.order} and T = {paper.length}"
        for outcome in OUTCOMES:
            quantity = f"how often IC1 picks {_OUTCOMES[outcome]} in {setting}"
            row = Row(2, cell_name(*key, outcome), getattr(paper, outcome), quantity=quantity)
            tested = tests.get((paper.scenario, paper.length, paper.order, outcome))
            if key not in rates:
                yield row._replace(reason=_words("not_run"))
                continue
            row = row._replace(ours=getattr(rates[key], outcome))
            if tested is None:
                yield row._replace(reason=_words("reconstructed", name=PAPER_ORDER_SCENARIO))
                continue
            ours, other, *_ = records(tested)
            is_steady = tested.verdict.nunique() == 1
            reason = f"table2_{ours.verdict}" if is_steady else "moves_with_guesses"
            yield row._replace(
                verdict=ours.verdict if is_steady else INCONCLUSIVE,
                reason=_words(reason, widest=table2.WIDEST),
                false_alarm_rate=math.nan if ours.verdict == NOT_COMPARABLE else table2.FALSE_ALARM,
                basis=_words("table2_basis", start=ours.start, run=run),
                low=ours.low,
                high=ours.high,
                alternative=_words("table2_basis", start=other.start, run=run),
                ours_alternative=other.ours,
                verdict_alternative=other.verdict,
            )


def _on_counts(run: Run, row: Row, ours: float | None, tolerance: float) -> Row:
    """The one rule of the application: a number is judged on the published counts."""
    if not run.has_counts:
        return row._replace(reason=_words("no_counts"))
    if ours is None or not run.has_papers_application:
        return row._replace(reason=_words("not_run"))
    same = run["experiment_means"].matches.all()
    paper = row.paper if math.isnan(row.paper_normalised) else row.paper_normalised
    return row._replace(
        ours=ours,
        tolerance=tolerance,
        verdict=AGREES if abs(ours - paper) <= tolerance else DIFFERS,
        reason=_words("to_rounding" if tolerance else "a_count", same=same),
        basis=_words("counts_basis"),
    )


def _table3(run: Run) -> Iterator[Row]:
    scores = {r.model: r for r in records(run["nsw_comparison"])}
    for paper in records(run["printed_table3"]):
        for measure in ("mrss", "mspe", "parameters"):
            quantity = _words(measure, model=paper.model)
            cell = cell_name(paper.model, measure)
            row = Row(3, cell, getattr(paper, measure), quantity=quantity)
            tolerance = 0 if measure == "parameters" else table1.ROUNDING
            yield _on_counts(run, row, getattr(scores.get(paper.model), measure, None), tolerance)


def _coefficients(run: Run) -> Iterator[Row]:
    printed = run["printed_coefficients"]
    entries = {(r.matrix, r.lag, r.i, r.j): r for r in records(run["nsw_coefficients"])}
    left = printed_matrix(printed, "A")
    norms = np.linalg.norm(left, axis=(1, 2))
    for matrix, (table, power) in COEFFICIENT_TABLES.items():
        for paper in records(printed[printed.matrix == matrix]):
            key = matrix, paper.lag, paper.i, paper.j
            norm = norms[paper.lag - 1]
            for measure in ("estimate", "se"):
                value = getattr(paper, measure)
                # The norm is itself made of rounded entries.
                widening = 1 + abs(power) * value * left.shape[1] / norm
                row = Row(
                    table,
                    cell_name(*key, measure),
                    value,
                    paper_normalised=value * norm**power,
                    quantity=templating.coefficient_text(measure, *key),
                )
                ours = getattr(entries.get(key), measure, None)
                yield _on_counts(run, row, ours, table1.ROUNDING * norm**power * widening)
