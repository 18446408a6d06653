"""MAT-INAR's estimates in words and labelled tables."""

import numpy as np

from matinar.errors import InputError
from matinar.estimation.covariance import StandardErrors
from matinar.estimation.inar.blocks import is_tied, lags_of, name_of_term, plain_blocks
from matinar.estimation.inar.effects import decomposition, impulse_response
from matinar.estimation.inar.evidence import Evidence, weigh, without_errors
from matinar.estimation.inar.sentences import opening
from matinar.estimation.inar.thinning_model import ThinningModel
from matinar.estimation.summary import Block, Explanation, Summary, describe_data, p_values
from matinar.model.carryover import Additive, Carryover, Product
from matinar.support.arrays import Floats

_METHODS = {
    "qmle": "Poisson quasi-likelihood over valid models (QMLE)",
    "icls": "iterated conditional least squares (ICLS)",
    "proj": "projection of the vector fit (PROJ)",
}
_DRAWN_PAIRS, _SHOWN_STEPS = 6, 12
_READING = (
    "In the matrices below, A passes events between your table's rows, and B between its columns. "
    "An effect runs from the label above an entry to the label at its left. {} "
    "Lambda is the mean of the new events."
)
_WORDS: dict[type[Carryover], tuple[str, str]] = {
    Product: (
        "MAT-INAR({})",
        _READING.format(
            "The effect of one cell on another is an entry of A times one of B, and the sentences "
            "above give such products."
        ),
    ),
    Additive: (
        "The additive model, of order {}",
        _READING.format(
            "Do not read the diagonals alone: a cell's effect on itself is its diagonal entry of A "
            "plus that of B. Only the sum is known, so the smallest diagonal entry of B is 0."
        ),
    ),
}
_SCALE_OF_A = (
    "Each A is rescaled so that its squares add to 1, so compare its entries only with each other. "
    "B carries the strength."
)
_POINTER = (
    "Use this model to describe the counts. To forecast them, run `matinar forecast` on the table, "
    "or call `matinar.fit_pooled`. Both use the pooled model, which usually forecasts better."
)


def summarise(fit: ThinningModel) -> Summary:
    try:
        se = fit.se
        notes = ["Standard errors are in brackets; * p < 0.1, ** p < 0.05, *** p < 0.01."]
    except InputError as refusal:
        se, notes = None, [str(refusal)]
    evidence = weigh(fit, se) if se else None
    blocks = [_with_tests(fit, block, se, evidence) for block in plain_blocks(fit)]
    notes += [*_lag_notes(fit, evidence), *_other_notes(fit, blocks, se is not None), _POINTER]
    title, guide = _WORDS[type(fit.carryover)]
    sentences = opening(fit, decomposition(fit), evidence)
    return Summary(title.format(fit.order), _facts(fit), guide, blocks, notes, sentences)


def explain(fit: ThinningModel, summary: Summary) -> Explanation:
    origin = "chosen from the data" if "order" in fit.chosen else "as requested"
    is_additive = isinstance(fit.carryover, Additive)
    busiest = np.unravel_index(np.nansum(fit.series.values, axis=0).argmax(), fit.Lambda.shape)
    source = fit.series.rows[busiest[0]], fit.series.columns[busiest[1]]
    return Explanation(
        choice=f"The model has {fit.spec.describe_lags()}, {origin}.",
        tried=fit.compared if fit.method == "qmle" else (),
        by_order=_by_order(fit),
        reading=summary.guide,
        findings={},
        drawn=2 * min(fit.spec.blocks, _DRAWN_PAIRS),
        caption="The matrices A and B." if is_additive else _SCALE_OF_A,
        parts=decomposition(fit),
        response=impulse_response(fit, _SHOWN_STEPS, source),
    )


def _by_order(fit: ThinningModel) -> Floats | None:
    searched = "order" in fit.chosen and fit.method != "qmle"
    return np.array([excess for _, excess in fit.compared]) if searched else None


def _facts(fit: ThinningModel) -> dict[str, str]:
    series, spec = fit.series, fit.spec

    def origin(setting: str) -> str:
        return "; chosen from the data" if setting in fit.chosen else ""

    found = {
        "Data": describe_data(series),
        "Method": _METHODS[fit.method],
        "Lags": spec.describe_lags() + origin("order"),
    }
    if fit.method == "qmle":
        shrunk = f"lasso at {spec.shrinkage:g}" if spec.shrinkage else "none"
        found["Shrinkage"] = shrunk + origin("shrinkage")
        damped = ", damped in forecasts" if spec.trend else ""
        found["Trend"] = spec.describe_trend() + damped + origin("trend")
        found["Season"] = spec.describe_season() + origin("season")
        if fit.covariates:
            found["Covariates"] = ", ".join(fit.covariates.names)
    if fit.method != "proj":
        found["Converged"] = (
            f"{'yes' if fit.converged else 'NO'}, after {fit.iterations} iterations"
        )
    stationary = "stationary" if fit.spectral_radius < 1 else "NOT stationary"
    found["Spectral radius"] = f"{fit.spectral_radius:.3f} ({stationary}); below 1, effects die out"
    found["Valid count model"] = "yes" if fit.is_valid else "NO"
    return found


def _with_tests(
    fit: ThinningModel, block: Block, se: StandardErrors | None, evidence: Evidence | None
) -> Block:
    if se is None or evidence is None:
        return block
    if block.lag is not None:
        lag = block.lag - 1
        # A product's A has norm 1 whatever the counts say.
        is_arbitrary = isinstance(fit.carryover, Product) and block.name == "A"
        if is_arbitrary and (evidence.empty[lag] or len(block.rows) == 1):
            return block
        errors, tests = getattr(se, block.name)[lag], getattr(evidence, block.name)[lag]
    else:
        names = [name_of_term(term) for term in fit.term_set.columns]
        known = {
            "Lambda": se.Lambda,
            **dict(zip(names, np.moveaxis(se.effects, -1, 0), strict=True)),
        }
        if block.name not in known or block.name in without_errors(fit):
            return block
        errors = known[block.name]
        tests = p_values(block.values, errors)
    return block._replace(errors=errors, p_values=np.where(block.at_boundary, np.nan, tests))


def _lag_notes(fit: ThinningModel, evidence: Evidence | None) -> list[str]:
    notes, is_product = [], isinstance(fit.carryover, Product)
    for block in range(fit.spec.blocks):
        when = lags_of(fit, block)
        if evidence is not None and evidence.empty[block]:
            why = " A is rescaled all the same, so its entries mean nothing." if is_product else ""
            notes.append(
                f"Nothing is shown to carry over at {when}, so no entry there is tested.{why}"
            )
        if is_tied(fit, block):
            notes.append(
                f"The matrices shown for {when} are those of lag 2. Each further lag has "
                f"{fit.spec.decay:g} times the effect of the one before."
            )
    if evidence is not None and evidence.explained:
        notes.append(
            f"Stars are withheld from {evidence.explained} of the effects between cells, although "
            "they are large beside their standard errors. Good and bad spells, or a season, that "
            "all cells share would explain them as well."
        )
    return notes


def _other_notes(fit: ThinningModel, blocks: list[Block], has_errors: bool) -> list[str]:
    notes = []
    if fit.is_valid:
        notes.append(
            "Overdispersion is how much more a cell varies than the model alone implies, and the "
            "errors allow for it. The extra variance is that number times the mean to the power "
            f"{fit.overdispersion.power:g}."
        )
    if any(block.at_boundary.any() for block in blocks):
        notes.append(
            "b marks an estimate on the boundary of what a count model allows, which is usually 0. "
            "It gets no stars, and its standard error says how far off that limit the truth may be."
        )
    if has_errors and (withheld := without_errors(fit)):
        notes.append(
            f"No standard errors are shown for {' or the '.join(withheld)}, because they would be "
            "far too small after what was chosen from the data."
        )
    if has_errors and (fit.spec.shrinkage or fit.chosen):
        notes.append(
            "The standard errors ignore shrinkage and what was chosen from the data, so they may "
            "be too small. For intervals that allow for it, use --bootstrap 500, or "
            "fit.bootstrap() in Python."
        )
    return notes
