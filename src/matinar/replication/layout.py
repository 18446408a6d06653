"""What the paper's tables share: marks, the printed value beside ours, and plain layouts."""

import math
from collections.abc import Mapping, Sequence

import pandas as pd

from matinar.presentation.tables import Flagged, Formula, TextTable
from matinar.replication.settings import PAPER_REPLICATIONS, RECONSTRUCTED, STAND_IN
from matinar.replication.templating import parameter_text
from matinar.replication.verdicts import DIFFERS, cell_name, records
from matinar.support.text import fixed, listed

CREDIT = "Data: NSW Bureau of Crime Statistics and Research (BOCSAR)."
MATRICES = {"a": "A", "b": "B", "l": "Λ"}  # By the first letter of a parameter's name.


class Printed:
    """The paper's numbers by cell, flagged where ours differ. Without an audit there are none."""

    def __init__(self, audit: pd.DataFrame | None = None) -> None:
        self._rows = {} if audit is None else {row.cell: row for row in records(audit)}

    def text(self, *cell: object, decimals: int = 3, normalised: bool = False) -> str:
        row = self._rows.get(cell_name(*cell))
        if row is None:
            return ""
        text = fixed(row.paper_normalised if normalised else row.paper, decimals)
        return Flagged(text) if row.verdict == DIFFERS else text


def with_source(frame: pd.DataFrame, title: str, notes: Sequence[str]) -> tuple[str, list[str]]:
    """The title and the notes of a table made from the NSW series, or from its stand-in."""
    if (frame.data == STAND_IN).any():
        caution = f"Computed from a {STAND_IN}, not from real counts."
        return f"{title} ({STAND_IN})", [*notes, caution]
    return title, [*notes, CREDIT]


def scenario_name(name: str, reconstructed: bool) -> str:
    return f"Scenario {name} ({RECONSTRUCTED})" if reconstructed else f"Scenario {name}"


def with_shape_names(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(shape=frame.rows.astype(str) + " × " + frame["columns"].astype(str))


def reconstruction_note(frame: pd.DataFrame) -> list[str]:
    names = frame.scenario[frame.reconstructed.astype(bool)].unique()
    if not len(names):
        return []
    noun = "Scenarios" if len(names) > 1 else "Scenario"
    return [f"{RECONSTRUCTED.capitalize()}: {noun} {listed(names)}."]


def run_note(runs: pd.DataFrame) -> str:
    """`runs` has a line for each set of replications."""
    attempted = int((runs.replications + runs.failed).max())
    is_reduced = attempted < PAPER_REPLICATIONS
    reduced = f" (a reduced run; the paper has {PAPER_REPLICATIONS})" if is_reduced else ""
    return (
        f"{attempted} replications each{reduced}. In all, {runs.failed.sum()} failed and are left "
        f"out, and {runs.unconverged.sum()} did not converge and are kept."
    )


def parameter_symbol(name: str) -> Formula:
    stem, i, j = name.split("_")
    if stem == "lambda":
        return Formula(parameter_text(name), rf"\lambda_{{{i},{j}}}")
    lag = f"({stem[1:]})" if stem[1:] else ""
    return Formula(parameter_text(name), f"{stem[0]}_{{{i},{j}}}^{{{lag}}}")


def plain_table(
    frame: pd.DataFrame,
    title: str,
    notes: Sequence[str],
    headings: Mapping[str, str],
    labels: int,
    decimals: int = 3,
) -> TextTable:
    """The columns named in `headings`, as they stand."""

    def text(column: str, value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return "" if math.isnan(value) else fixed(value, decimals)
        if column == "parameter":
            return parameter_symbol(str(value))
        return str(value).upper() if column in ("method", "criterion") else str(value)

    rows = [list(map(text, headings, line)) for line in records(frame[list(headings)])]
    return TextTable(title, list(headings.values()), rows, labels, notes)
