"""A fit in words and labelled tables, for the text summary and the report alike."""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from matinar.arrays import Bools, Floats
from matinar.errors import InputError

if TYPE_CHECKING:
    from matinar.estimation.result import Fit

_METHODS = {
    "qmle": "Poisson quasi-likelihood over valid models (QMLE)",
    "icls": "iterated conditional least squares (ICLS)",
    "proj": "projection of the vector fit (PROJ)",
}
_WIDEST_TABLE = 8
_LISTED = 15


class Block(NamedTuple):
    """One matrix of estimates with its labels."""

    title: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Floats
    errors: Floats | None
    at_boundary: Bools

    def cell(self, i: int, j: int) -> str:
        value = self.values[i, j]
        text = f"{value:.3f}" if abs(value) >= 0.01 or self.at_boundary[i, j] else f"{value:.2g}"
        error = None if self.errors is None else self.errors[i, j]
        if error is not None:
            text += (
                " (n/a)" if np.isnan(error) else f" ({error:{'.3f' if error >= 0.01 else '.2g'}})"
            )
        if self.at_boundary[i, j]:
            return text + "b"
        return text + ("" if error is None else stars(value, error))


def p_value(estimate: float, error: float) -> float:
    """Two-sided, against zero, from the normal distribution."""
    return math.erfc(abs(estimate / error) / math.sqrt(2)) if error > 1e-12 else math.nan


def stars(estimate: float, error: float) -> str:
    return "*" * sum(bool(p_value(estimate, error) < level) for level in (0.1, 0.05, 0.01))


def facts(fit: "Fit") -> dict[str, str]:
    series, spec = fit.series, fit._spec
    length, m, n = series.shape

    def origin(setting: str) -> str:
        criterion = "BIC" if fit.method == "qmle" else "IC1"
        return f"; chosen by {criterion}" if setting in fit.chosen else ""

    found = {
        "Data": f"{m} x {n} counts, {length} periods, {series.time[0]} to {series.time[-1]}",
        "Method": _METHODS[fit.method],
        "Lags": spec.describe_lags() + origin("order"),
    }
    if fit.method == "qmle":
        shrunk = f"lasso at {spec.shrinkage:g}" if spec.shrinkage else "none"
        found["Shrinkage"] = shrunk + origin("shrinkage")
        found["Trend"] = (
            spec.describe_trend() + ", damped in forecasts" * spec.trend + origin("trend")
        )
        found["Season"] = spec.describe_season() + origin("season")
        if fit._covariates:
            found["Covariates"] = ", ".join(fit._covariates.names)
    if fit.method != "proj":
        found["Converged"] = (
            f"{'yes' if fit.converged else 'NO'}, after {fit.iterations} iterations"
        )
    stationary = "stationary" if fit.spectral_radius < 1 else "NOT stationary"
    found["Spectral radius"] = f"{fit.spectral_radius:.3f} ({stationary})"
    found["Valid count model"] = "yes" if fit.is_valid else "NO"
    return found


def blocks(fit: "Fit") -> tuple[list[Block], list[str]]:
    """The matrices of estimates, and the notes that a reader needs beside them."""
    notes = []
    try:
        se = fit.se
        notes.append("Sandwich standard errors in brackets; * p < 0.1, ** p < 0.05, *** p < 0.01.")
    except InputError as refusal:
        se = None
        notes.append(str(refusal))
    rows, columns, spec = fit.series.rows, fit.series.columns, fit._spec
    free = np.zeros(fit.Lambda.shape, bool)

    def estimates(title: str, name: str, part: Any = ...) -> Block:
        labels = {"A": (rows, rows), "B": (columns, columns)}.get(name, (rows, columns))
        fixed_at_one = name == "A" and len(rows) == 1
        errors = None if se is None or fixed_at_one else getattr(se, name)[part]
        held = free if name == "effects" else getattr(fit.at_boundary, name)[part]
        return Block(title, *labels, getattr(fit, name)[part], errors, held)

    found = []
    for lag in range(spec.blocks):
        tied = spec.blocks < spec.order and lag == spec.blocks - 1
        when = f"lags {lag + 1} to {spec.order}" if tied else f"lag {lag + 1}"
        found += [estimates(f"{name}, {when}", name, lag) for name in "AB"]
        if tied:
            notes.append(
                f"The B of {when} is that of lag 2; each further lag has {spec.decay:g} times the "
                "one before."
            )
    found.append(estimates("Lambda", "Lambda"))
    for k, term in enumerate(fit._terms.columns):
        if term.kind != "season":
            per = "period" if term.kind == "trend" else "unit"
            title = f"Effect of {term.name} on log Lambda, per {per}"
            found.append(estimates(title, "effects", (..., k)))
    if spec.seasons:
        title = "Season: highest over lowest Lambda"
        found.append(Block(title, rows, columns, _swing(fit), None, free))
    if fit.is_valid:
        scale, power = fit.overdispersion
        found.append(Block("Overdispersion", rows, columns, scale, None, free))
        notes.append(f"A cell's variance is the model's plus its overdispersion × mean^{power:g}.")
    if any(block.at_boundary.any() for block in found):
        notes.append(
            "b: on the boundary of the valid models. The estimate is not normally distributed "
            "there, so it gets no test; read its standard error as a one-sided margin."
        )
    if se is not None and (spec.shrinkage or fit.chosen):
        notes.append(
            "Standard errors take the chosen model as given"
            + (", and ignore the pull of the lasso towards zero." if spec.shrinkage else ".")
        )
    return found, notes


def _swing(fit: "Fit") -> Floats:
    seasonal = [term.kind == "season" for term in fit._terms.columns]
    cycle = fit.series.time[: math.ceil(max(fit._spec.seasons))]
    logs = fit.effects[..., seasonal] @ fit._terms.design(cycle)[seasonal]
    return np.asarray(np.exp(np.ptp(logs, axis=-1)))


def summarise(fit: "Fit") -> str:
    lines = [f"MAT-INAR({fit.order})"]
    lines += [f"  {name + ':':<19}{printable(value)}" for name, value in facts(fit).items()]
    lines += ["", "In A and B, each line receives from the label above it."]
    found, notes = blocks(fit)
    for block in found:
        wide = len(block.columns) > _WIDEST_TABLE
        lines += ["", block.title, *_aligned(largest_entries(block) if wide else grid(block))]
    lines += ["", *(textwrap.fill(note, 100) for note in [*notes, *fit._problems])]
    return "\n".join(lines)


def grid(block: Block) -> list[list[str]]:
    cells = [[block.cell(i, j) for j in range(len(block.columns))] for i in range(len(block.rows))]
    return [
        ["", *block.columns],
        *([name, *line] for name, line in zip(block.rows, cells, strict=True)),
    ]


def largest_entries(block: Block) -> list[list[str]]:
    """A short list, for a matrix that is too wide to print."""
    order = np.argsort(-np.abs(block.values), axis=None, kind="stable")[:_LISTED]
    places = [divmod(int(place), len(block.columns)) for place in order]
    head = ["Line", "Column", f"Largest {len(places)} of {block.values.size:,}"]
    return [head, *([block.rows[i], block.columns[j], block.cell(i, j)] for i, j in places)]


def printable(text: str) -> str:
    """Keep a label's control characters from acting on a terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def _aligned(table: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [
        (
            "  " + "   ".join(printable(c).ljust(w) for c, w in zip(line, widths, strict=True))
        ).rstrip()
        for line in table
    ]
