"""MAT-INAR's estimates in words and labelled tables."""

import math

import numpy as np

from matinar.data.timeline import period_noun
from matinar.errors import InputError
from matinar.inar.carryover import Additive, Carryover, Product
from matinar.inar.model import ThinningModel
from matinar.inar.significance import Significance, p_values, significance_tests, unreliable_errors
from matinar.inar.terms import Term
from matinar.presentation.explanations import decomposition, impulse_response
from matinar.presentation.inar.sentences import (
    describe_lags,
    describe_season,
    describe_spread,
    opening,
)
from matinar.presentation.inar.warnings import why_invalid
from matinar.presentation.model import MODEL_NAMES
from matinar.presentation.summary import Block, Explanation, Summary, describe_data
from matinar.support.arrays import Floats
from matinar.support.options import function
from matinar.support.text import capital, counted, listed

_METHODS = {
    "qmle": "QMLE (quasi-maximum likelihood)",
    "icls": "ICLS (iterated conditional least squares)",
    "proj": "PROJ (projection)",
}
_DRAWN_PAIRS, _SHOWN_STEPS = 6, 12
_HOW_EFFECTS_COMBINE: dict[type[Carryover], str] = {
    Product: "A cell's effect on a cell is A's entry for their rows times B's for their columns.",
    Additive: "A cell's effect on itself is its diagonal entry of A plus that of B, so do not read "
    "either alone: the smallest diagonal entry of B is set to 0.",
}
_SCALE_OF_A = (
    "A holds the effects between rows, and B those between columns. Each A is rescaled so that its "
    "squared entries add up to 1, so compare them only with each other. The overall strength of "
    "the effects is in B."
)
_MARKS = (
    "Standard errors are in brackets. Stars mark a p-value below 0.1 (*), 0.05 (**) or 0.01 (***), "
    "and b an estimate on the boundary of what the model allows."
)
_LOG_SCALE = "(0.01 means about 1% more)"
_POINTER = "For forecasts, `matinar forecast` or `matinar.fit_pooled` usually does better."


def summarise(fit: ThinningModel) -> Summary:
    blocks = plain_blocks(fit)
    try:
        tests = significance_tests(fit, fit.se)
        blocks, notes = [_with_tests(fit, block, tests) for block in blocks], [_MARKS]
    except InputError as refusal:  # The fit is too large for standard errors.
        tests, notes = None, [str(refusal)]
    notes += _lag_notes(fit, tests) + _level_notes(fit)
    if tests is not None:
        notes += _error_notes(fit)
    title = f"{capital(MODEL_NAMES[fit.name])}, of order {fit.order}"
    sentences = opening(fit, decomposition(fit), tests)
    return Summary(title, _facts(fit), _guide(fit), blocks, [*notes, _POINTER], sentences)


def explain(fit: ThinningModel) -> Explanation:
    origin = "chosen from the data" if "order" in fit.chosen else "as requested"
    searched = "order" in fit.chosen and fit.method != "qmle"
    is_additive = isinstance(fit.carryover, Additive)
    busiest = np.unravel_index(np.nansum(fit.series.values, axis=0).argmax(), fit.Lambda.shape)
    source = fit.series.rows[busiest[0]], fit.series.columns[busiest[1]]
    return Explanation(
        choice=f"The model has {describe_lags(fit.spec)}, {origin}.",
        tried=fit.compared if fit.method == "qmle" else (),
        by_order=np.array([excess for _, excess in fit.compared]) if searched else None,
        drawn=2 * min(fit.spec.blocks, _DRAWN_PAIRS),
        caption="The matrices A and B." if is_additive else _SCALE_OF_A,
        parts=decomposition(fit),
        response=impulse_response(fit, _SHOWN_STEPS, source),
    )


def _guide(fit: ThinningModel) -> str:
    period = period_noun(fit.series.time)
    return (
        "An effect runs from the label above an entry to the label at its left, and lag 1 means "
        f"one {period} later. {_HOW_EFFECTS_COMBINE[type(fit.carryover)]}"
    )


def _facts(fit: ThinningModel) -> dict[str, str]:
    facts = {"Data": describe_data(fit.series), "Method": _METHODS[fit.method]}
    if fit.method == "qmle":
        facts |= _qmle_facts(fit)
    if fit.chosen:
        facts["Chosen from data"] = f"the {listed(fit.chosen)}"
    return facts | _checks(fit)


def _qmle_facts(fit: ThinningModel) -> dict[str, str]:
    spec = fit.spec
    facts = {
        "Shrinkage": f"{spec.shrinkage:g}, so weak effects between cells vanish"
        if spec.shrinkage
        else "none",
        "Drift": "yes; forecasts go on from the latest level" if spec.drift else "none",
        "Trend": "none",
        "Season": describe_season(spec) if spec.seasons else "none",
    }
    if spec.trend:
        facts["Trend"] = f"yes, {describe_spread(spec.trend_spread)}; forecasts let it level off"
    if fit.covariates:
        facts["Covariates"] = ", ".join(fit.covariates.names)
    return facts


def _checks(fit: ThinningModel) -> dict[str, str]:
    """Whether the fit can be trusted."""
    facts, iterations = {}, counted(fit.iterations, "iteration")
    if not fit.converged:
        facts["Converged"] = f"NO, after {iterations} the estimates were still changing"
    elif fit.method != "proj":
        facts["Converged"] = f"yes, after {iterations}"
    radius = f"the spectral radius, {fit.spectral_radius:.3f}, is"
    if fit.spectral_radius < 1:
        facts["Stationary"] = f"yes, the effect of an event dies out ({radius} below 1)"
    else:
        facts["Stationary"] = f"NO, the effect of an event never dies out ({radius} not below 1)"
    facts["Valid count model"] = "yes" if fit.is_valid else f"NO, {why_invalid(fit)}"
    return facts


def plain_blocks(fit: ThinningModel, power: float | None = None) -> list[Block]:
    """The estimates before any test. A `power` has the overdispersion estimated afresh at it."""
    rows, columns, spec = fit.series.rows, fit.series.columns, fit.spec
    period, blocks = period_noun(fit.series.time), []
    for lag in range(spec.blocks):
        for name, kind, labels in (("A", "rows", rows), ("B", "columns", columns)):
            values, held = getattr(fit, name)[lag], getattr(fit.at_boundary, name)[lag]
            title = f"{name}, {_lags_of(fit, lag)}: effects between {kind}"
            blocks.append(Block(title, labels, labels, values, None, held, None, name, lag + 1))

    def add(name: str, title: str, values: Floats) -> None:
        held = fit.at_boundary.Lambda & (name == "Lambda")
        blocks.append(Block(title, rows, columns, values, None, held, None, name))

    add("Lambda", f"Lambda: mean number of new events per {period}", fit.Lambda)
    for k, term in enumerate(fit.term_set.columns):
        if term.kind == "trend":
            title = f"Trend in new events, per {period} {_LOG_SCALE}"
        elif term.kind == "covariate":
            title = f"Effect of {term.name} on new events, per unit {_LOG_SCALE}"
        else:
            continue
        add(_name_of_term(term), title, fit.effects[..., k])
    if spec.seasons:
        add("season", "Season: new events at its peak, divided by those at its low", _swing(fit))
    if fit.is_valid:
        extra = fit.overdispersion if power is None else fit.estimate_overdispersion(power)
        title = "Overdispersion: variation beyond what the model implies (0 means none)"
        add("overdispersion", title, extra.scale)
    return blocks


def _name_of_term(term: Term) -> str:
    return "trend" if term.kind == "trend" else f"effect of {term.name}"


def _lags_of(fit: ThinningModel, block: int) -> str:
    return f"lags {block + 1} to {fit.order}" if _is_tied(fit, block) else f"lag {block + 1}"


def _is_tied(fit: ThinningModel, block: int) -> bool:
    return fit.spec.blocks < fit.order and block == fit.spec.blocks - 1


def _swing(fit: ThinningModel) -> Floats:
    seasonal = [term.kind == "season" for term in fit.term_set.columns]
    cycle = fit.series.time[: math.ceil(max(fit.spec.seasons))]
    logs = fit.effects[..., seasonal] @ fit.term_set.design(cycle)[seasonal]
    return np.asarray(np.exp(np.ptp(logs, axis=-1)))


def _with_tests(fit: ThinningModel, block: Block, tests: Significance) -> Block:
    se = fit.se
    if block.lag is not None:
        lag = block.lag - 1
        # A product's A has norm 1 whatever the counts say.
        is_arbitrary = isinstance(fit.carryover, Product) and block.name == "A"
        if is_arbitrary and (tests.empty[lag] or len(block.rows) == 1):
            return block
        errors, p = getattr(se, block.name)[lag], getattr(tests, block.name)[lag]
    else:
        names = [_name_of_term(term) for term in fit.term_set.columns]
        known = dict(zip(names, np.moveaxis(se.effects, -1, 0), strict=True), Lambda=se.Lambda)
        if block.name not in known or block.name in unreliable_errors(fit):
            return block
        errors = known[block.name]
        p = p_values(block.values, errors)
    return block._replace(errors=errors, p_values=np.where(block.at_boundary, np.nan, p))


def _lag_notes(fit: ThinningModel, tests: Significance | None) -> list[str]:
    notes = []
    for block in range(fit.spec.blocks):
        when = _lags_of(fit, block)
        if tests is not None and tests.empty[block]:
            ignore = ", so ignore that A" if isinstance(fit.carryover, Product) else ""
            notes.append(f"The counts show no clear carry-over at {when}{ignore}.")
        if _is_tied(fit, block):
            notes.append(
                f"The matrices shown for {when} are those of lag 2. Each further lag has "
                f"{fit.spec.decay:g} times the effect of the one before."
            )
    if tests is not None and tests.explained:
        notes.append(
            f"Stars are withheld from {counted(tests.explained, 'effect')} between cells, which "
            "could come from all cells rising and falling together."
        )
    return notes


def _level_notes(fit: ThinningModel) -> list[str]:
    notes, conditions = [], []
    if fit.spec.trend:
        conditions.append(f"at the end of the trend ({fit.series.time[-1]})")
    if fit.spec.seasons:
        conditions.append("at an average point of the season")
    if fit.covariates:
        conditions.append("with each covariate at its mean")
    if fit.drift:
        notes.append("The number of new events drifts. Lambda is its mean over the fitted periods.")
    elif conditions:
        notes.append(f"The number of new events varies. Lambda gives it {listed(conditions)}.")
    if fit.is_valid:
        power = fit.overdispersion.power
        notes.append(
            f"A cell's extra variance is its overdispersion times its mean to the power {power:g}."
        )
    return notes


def _error_notes(fit: ThinningModel) -> list[str]:
    withheld = unreliable_errors(fit)
    if not (withheld or fit.spec.shrinkage or fit.chosen):
        return []
    note = "The standard errors take the model as given, so they may be too small"
    if withheld:
        note += f", and none are shown for {' or the '.join(withheld)}"
    return [f"{note}. For safer intervals, use {function('bootstrap')}."]
