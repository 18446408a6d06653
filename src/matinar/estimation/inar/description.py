"""MAT-INAR's estimates in words and labelled tables."""

import math
import warnings
from typing import Any

import numpy as np

from matinar.arrays import Floats
from matinar.errors import InputError, MatinarWarning
from matinar.estimation.inar.estimates import Estimates
from matinar.estimation.least_squares.order import select_order
from matinar.estimation.summary import Block, Explanation, Summary, describe_data
from matinar.text import fixed

_METHODS = {
    "qmle": "Poisson quasi-likelihood over valid models (QMLE)",
    "icls": "iterated conditional least squares (ICLS)",
    "proj": "projection of the vector fit (PROJ)",
}
_DRAWN_PAIRS = 6


def summarise(fit: Estimates) -> Summary:
    guide = "In A and B, each line receives from the label above it."
    blocks, notes = _blocks(fit)
    pointer = (
        "MAT-INAR explains how counts pass between cells. The pooled model usually forecasts "
        "better: `matinar forecast` uses it on a table, and so does `matinar.fit_pooled`."
    )
    return Summary(f"MAT-INAR({fit.order})", _facts(fit), guide, blocks, [*notes, pointer])


def explain(fit: Estimates) -> Explanation:
    origin = "chosen from the data" if "order" in fit.chosen else "as requested"
    return Explanation(
        choice=f"The model has {fit.spec.describe_lags()}, {origin}.",
        tried=fit.compared if fit.method == "qmle" else (),
        ic1=_ic1(fit),
        reading="Each count is what carries over from earlier counts, plus new events. "
        "A passes counts between rows and B between columns: one more count in row k and "
        "column c adds A[i, k] × B[j, c] to the expected count in row i and column j, that many "
        "lags later. Lambda is the mean of the new events. These are associations, not causes.",
        findings=_findings(fit),
        drawn=_blocks(fit)[0][: 2 * min(fit.spec.blocks, _DRAWN_PAIRS)],
        caption="Each A is scaled to norm 1, so compare its entries with each other; B carries the "
        "strength.",
    )


def _ic1(fit: Estimates) -> Floats | None:
    if "order" in fit.chosen:
        return None if fit.method == "qmle" else np.array([excess for _, excess in fit.compared])
    if fit.series.has_gaps:
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", MatinarWarning)
        return select_order(fit.series).values


def _facts(fit: Estimates) -> dict[str, str]:
    series, spec = fit.series, fit.spec

    def origin(setting: str) -> str:
        criterion = "BIC" if fit.method == "qmle" else "IC1"
        return f"; chosen by {criterion}" if setting in fit.chosen else ""

    found = {
        "Data": describe_data(series),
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
        if fit.covariates:
            found["Covariates"] = ", ".join(fit.covariates.names)
    if fit.method != "proj":
        found["Converged"] = (
            f"{'yes' if fit.converged else 'NO'}, after {fit.iterations} iterations"
        )
    stationary = "stationary" if fit.spectral_radius < 1 else "NOT stationary"
    found["Spectral radius"] = f"{fit.spectral_radius:.3f} ({stationary})"
    found["Valid count model"] = "yes" if fit.is_valid else "NO"
    return found


def _blocks(fit: Estimates) -> tuple[list[Block], list[str]]:
    """The matrices of estimates, and the notes that a reader needs beside them."""
    notes = []
    try:
        se = fit.se
        notes.append("Sandwich standard errors in brackets; * p < 0.1, ** p < 0.05, *** p < 0.01.")
    except InputError as refusal:
        se = None
        notes.append(str(refusal))
    rows, columns, spec = fit.series.rows, fit.series.columns, fit.spec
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
    for k, term in enumerate(fit.term_set.columns):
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


def _swing(fit: Estimates) -> Floats:
    seasonal = [term.kind == "season" for term in fit.term_set.columns]
    cycle = fit.series.time[: math.ceil(max(fit.spec.seasons))]
    logs = fit.effects[..., seasonal] @ fit.term_set.design(cycle)[seasonal]
    return np.asarray(np.exp(np.ptp(logs, axis=-1)))


def _findings(fit: Estimates) -> dict[str, str]:
    def summed(own: Floats, other: Floats) -> Floats:
        return np.asarray(np.tensordot(other.diagonal(axis1=1, axis2=2).mean(axis=1), own, 1))

    down, across = summed(fit.A, fit.B), summed(fit.B, fit.A)
    text = f"One more count adds {fixed(down.diagonal().mean(), 2)} to its own cell"
    found = {"Persistence": f"{text}, summed over the lags and averaged over cells."}
    for kind, same, effects, labels in (
        ("rows", "column", down, fit.series.rows),
        ("columns", "row", across, fit.series.columns),
    ):
        if len(labels) > 1:
            between = effects - np.diag(effects.diagonal())
            to, source = divmod(int(np.abs(between).argmax()), len(labels))
            text = (
                f"The largest: one more count in “{labels[source]}” adds "
                f"{fixed(between[to, source], 2)} to “{labels[to]}” in the same {same}."
            )
            found[f"Between {kind}"] = (
                text if np.abs(between).max() >= 0.005 else "None to speak of."
            )
    return found
