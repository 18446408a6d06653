"""Tables 3 to 6 and their companions, in the paper's layout."""

from typing import Any

import pandas as pd

from matinar.presentation.summary import stars
from matinar.presentation.tables import TextTable
from matinar.replication.layout import Printed, plain_table, with_source
from matinar.replication.settings import RECONSTRUCTED
from matinar.replication.verdicts import records
from matinar.support.text import fixed

_MATRICES = {
    "A": "Table 4. The left coefficient matrices A, by ICLS",
    "B": "Table 5. The right coefficient matrices B, by ICLS",
    "Lambda": "Table 6. The innovation mean Λ, by ICLS",
}


def comparison_table(comparison: pd.DataFrame, printed: Printed) -> TextTable:
    decimals = {"mrss": 3, "mspe": 3, "parameters": 0}
    names, lines = ["MRSS", "MSPE", "K"], records(comparison)
    rows, beside = [], []
    for r in lines:
        rows.append([r.model, *(fixed(getattr(r, m), places) for m, places in decimals.items())])
        beside.append([printed.text(r.model, m, decimals=places) for m, places in decimals.items()])
    notes = [
        "MRSS is the mean size of a month’s errors in training, and MSPE that of the forecasts."
    ]
    notes += [f"{r.model} did not converge." for r in lines if not r.converged]
    title, notes = with_source(comparison, "Table 3. Fit and forecast errors", notes)
    if not any(map(any, beside)):
        return TextTable(title, ["Model", *names], rows, 1, notes)
    rows = [[*ours, *theirs] for ours, theirs in zip(rows, beside, strict=True)]
    groups = [("", 1), ("Ours", 3), ("Printed", 3)]
    return TextTable(title, ["Model", *names * 2], rows, 1, notes, groups)


def coefficient_table(coefficients: pd.DataFrame, matrix: str, printed: Printed) -> TextTable:
    entries = coefficients[coefficients.matrix == matrix]
    versions = {"printed": False}
    if matrix != "Lambda":
        versions["printed, A normalised"] = True
    rows = []
    for _, block in entries.groupby("i"):
        line = records(block)
        rows.append([line[0].row, *map(_starred, line)])
        for name, normalised in versions.items():
            beside = [_as_printed(r, printed, normalised) for r in line]
            if any(beside):
                rows.append([name, *beside])
    notes = [
        f"{entries.se_kind.iloc[0].capitalize()} standard errors in brackets; * 10%, ** 5%, *** 1%."
    ]
    if (entries.estimate < 0).any():
        notes.append("With a negative entry the fit forecasts means, but is not a thinning model.")
    groups = [("", 1), *((f"Lag {lag}", int(entries.j.max())) for lag in entries.lag.unique())]
    title, notes = with_source(entries, _MATRICES[matrix], notes)
    header = ["", *entries.column[entries.i == 1]]
    return TextTable(title, header, rows, 1, notes, () if matrix == "Lambda" else groups)


def _starred(r: Any) -> str:
    return f"{fixed(r.estimate)} ({fixed(r.se)}){stars(r.p_value)}"


def _as_printed(r: Any, printed: Printed, normalised: bool) -> str:
    """The paper's estimate and standard error, flagged if the estimate is."""
    place = r.matrix, r.lag, r.i, r.j
    estimate, se = (printed.text(*place, m, normalised=normalised) for m in ("estimate", "se"))
    return type(estimate)(f"{estimate} ({se})") if estimate else ""


def orders_table(orders: pd.DataFrame) -> TextTable:
    headings = {"model": "Model", "criterion": "Criterion"}
    headings |= {"fitted": "Order fitted", "selected": "Order selected"}
    title, notes = with_source(orders, "Orders of the NSW models", [f"(E1) is {RECONSTRUCTED}."])
    return plain_table(orders, title, notes, headings, 2)


def rolling_table(rolling: pd.DataFrame) -> TextTable:
    rows = []
    for name, block in rolling.groupby("model", sort=False):
        row = [str(name)]
        for r in records(block):
            excess = f"{fixed(r.difference, 2)} ± {r.high - r.difference:.2f}"
            p = "<0.01" if r.p_adjusted < 0.01 else fixed(r.p_adjusted, 2)
            is_matinar = name == rolling.model.iloc[0]
            row += [fixed(r.error, 2), *(("", "") if is_matinar else (excess, p))]
        rows.append(row)
    horizons = records(rolling.drop_duplicates("horizon"))
    notes = [
        "Error is the mean size of the forecast errors, with every model refitted each month. "
        "Excess is over MAT-INAR’s error, with a 95% interval for that one comparison. The "
        "p-values are adjusted by Holm’s method, for the models and for the simple rules apart."
    ]
    title, notes = with_source(rolling, "Rolling-origin forecasts", notes)
    groups = [("", 1), *((f"{r.horizon} ahead ({r.origins} forecasts)", 3) for r in horizons)]
    header = ["Model", *["Error", "Excess", "p"] * len(horizons)]
    return TextTable(title, header, rows, 1, notes, groups)
