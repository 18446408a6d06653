"""MAT-INAR's estimates in words and labelled tables."""

import math

import numpy as np

from matinar.arrays import Bools, Floats
from matinar.errors import InputError
from matinar.estimation.covariance import StandardErrors
from matinar.estimation.inar.estimates import Estimates
from matinar.estimation.inar.evidence import weigh, without_errors
from matinar.estimation.summary import Block, Explanation, Summary, describe_data, p_values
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


def explain(fit: Estimates, summary: Summary) -> Explanation:
    origin = "chosen from the data" if "order" in fit.chosen else "as requested"
    return Explanation(
        choice=f"The model has {fit.spec.describe_lags()}, {origin}.",
        tried=fit.compared if fit.method == "qmle" else (),
        ic1=_ic1(fit),
        reading="Each count is what carries over from earlier counts, plus new events. "
        "A passes counts between rows and B between columns: one more count in row k and "
        "column c adds A[i, k] × B[j, c] to the expected count in row i and column j, that many "
        "lags later. Lambda is the mean of the new events. These are associations, not causes.",
        findings=_findings(fit, summary.blocks),
        drawn=2 * min(fit.spec.blocks, _DRAWN_PAIRS),
        caption="Each A is scaled to norm 1, so compare its entries with each other; B carries the "
        "strength.",
    )


def _ic1(fit: Estimates) -> Floats | None:
    searched = "order" in fit.chosen and fit.method != "qmle"
    return np.array([excess for _, excess in fit.compared]) if searched else None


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
    try:
        se = fit.se
        notes = ["Sandwich standard errors in brackets; * p < 0.1, ** p < 0.05, *** p < 0.01."]
    except InputError as refusal:
        se, notes = None, [str(refusal)]
    rows, columns, spec = fit.series.rows, fit.series.columns, fit.spec
    free, withheld = np.zeros(fit.Lambda.shape, bool), without_errors(fit)

    def by_cell(name: str, title: str, values: Floats, errors: Floats | None = None) -> Block:
        errors = None if name in withheld else errors
        held = fit.at_boundary.Lambda if name == "Lambda" else free
        tests = None if errors is None else np.where(held, np.nan, p_values(values, errors))
        return Block(title, rows, columns, values, errors, held, tests, name)

    found = _lag_blocks(fit, se, notes)
    found.append(by_cell("Lambda", "Lambda", fit.Lambda, se.Lambda if se else None))
    for k, term in enumerate(fit.term_set.columns):
        if term.kind != "season":
            per = "period" if term.kind == "trend" else "unit"
            title = f"Effect of {term.name} on log Lambda, per {per}"
            name = "trend" if term.kind == "trend" else f"effect of {term.name}"
            found.append(
                by_cell(name, title, fit.effects[..., k], se.effects[..., k] if se else None)
            )
    if spec.seasons:
        found.append(by_cell("season", "Season: highest over lowest Lambda", _swing(fit)))
    if fit.is_valid:
        scale, power = fit.overdispersion
        found.append(by_cell("overdispersion", "Overdispersion", scale))
        notes.append(f"A cell's variance is the model's plus its overdispersion × mean^{power:g}.")
    if any(block.at_boundary.any() for block in found):
        notes.append(
            "b: on the boundary of the valid models. The estimate is not normally distributed "
            "there, so it gets no test; read its standard error as a one-sided margin."
        )
    if se is not None and withheld:
        notes.append(
            f"{' and the '.join(withheld)} {'have' if withheld[1:] else 'has'} no standard errors "
            "here: after shrinkage or a choice of lags, their intervals would cover far too "
            "little. For Lambda's, give the order, with no trend and no shrinkage."
        )
    if se is not None and (spec.shrinkage or fit.chosen):
        notes.append(
            "Standard errors take the chosen model as given"
            + (
                ", and ignore the pull of the lasso towards zero: they serve the tests, and give "
                "no intervals."
                if spec.shrinkage
                else "."
            )
        )
    return found, notes


def _lag_blocks(fit: Estimates, se: StandardErrors | None, notes: list[str]) -> list[Block]:
    spec, evidence, found = fit.spec, weigh(fit, se) if se else None, []
    for lag in range(spec.blocks):
        tied = spec.blocks < spec.order and lag == spec.blocks - 1
        when = f"lags {lag + 1} to {spec.order}" if tied else f"lag {lag + 1}"
        empty = evidence is not None and evidence.empty[lag]
        for name, labels in (("A", fit.series.rows), ("B", fit.series.columns)):
            meaningless = name == "A" and (empty or len(labels) == 1)
            errors = None if se is None or meaningless else getattr(se, name)[lag]
            held = getattr(fit.at_boundary, name)[lag]
            tests = None if errors is None else np.where(held, np.nan, getattr(evidence, name)[lag])
            values = getattr(fit, name)[lag]
            found.append(
                Block(f"{name}, {when}", labels, labels, values, errors, held, tests, name, lag + 1)
            )
        if empty:
            notes.append(
                f"Nothing is shown to carry over at {when}: no entry of B ⊗ A stands out. "
                "A has norm 1 all the same, so its entries mean nothing and get no tests."
            )
        if tied:
            notes.append(
                f"The B of {when} is that of lag 2; each further lag has {spec.decay:g} times the "
                "one before."
            )
    if evidence is not None and evidence.explained:
        notes.append(
            f"Stars are withheld from {evidence.explained} of the effects between cells: a "
            "drifting level or a season that all cells share explains them as well."
        )
    return found


def _swing(fit: Estimates) -> Floats:
    seasonal = [term.kind == "season" for term in fit.term_set.columns]
    cycle = fit.series.time[: math.ceil(max(fit.spec.seasons))]
    logs = fit.effects[..., seasonal] @ fit.term_set.design(cycle)[seasonal]
    return np.asarray(np.exp(np.ptp(logs, axis=-1)))


def _findings(fit: Estimates, blocks: list[Block]) -> dict[str, str]:
    def summed(own: Floats, other: Floats) -> Floats:
        return np.asarray(np.tensordot(other.diagonal(axis1=1, axis2=2).mean(axis=1), own, 1))

    def stands_out(name: str) -> Bools:
        tests = [b.p_values < 0.01 for b in blocks if b.name == name and b.p_values is not None]
        return np.asarray(np.any(tests, axis=0))

    tested = {"rows": stands_out("A"), "columns": stands_out("B")}
    down, across = summed(fit.A, fit.B), summed(fit.B, fit.A)
    text = f"One more count adds {fixed(down.diagonal().mean(), 2)} to its own cell"
    found = {"Persistence": f"{text}, summed over the lags and averaged over cells."}
    for kind, same, effects, labels in (
        ("rows", "column", down, fit.series.rows),
        ("columns", "row", across, fit.series.columns),
    ):
        if len(labels) > 1:
            between = effects - np.diag(effects.diagonal())
            # Only effects that keep their stars are worth a sentence.
            between = np.where(tested[kind], between, 0)
            to, source = divmod(int(np.abs(between).argmax()), len(labels))
            text = (
                f"The largest: one more count in “{labels[source]}” adds "
                f"{fixed(between[to, source], 2)} to “{labels[to]}” in the same {same}."
            )
            found[f"Between {kind}"] = text if np.abs(between).max() >= 0.005 else "None is shown."
    return found
