"""A report's section on one model: what it found, its estimates, and checks of its errors."""

import numpy as np

from matinar.data.series import CountSeries
from matinar.data.timeline import period_noun
from matinar.errors import InputError
from matinar.inar.portmanteau import portmanteau
from matinar.presentation.backtest import DescribedBacktest
from matinar.presentation.model import DescribedModel
from matinar.presentation.pages.html import Folded, Item, Listing, Notice
from matinar.presentation.pages.pictures import picture, shown_cells
from matinar.presentation.pages.result_tables import block_table, prose
from matinar.presentation.plots import explanation_plots, model_plots, series_plots
from matinar.presentation.summary import Explanation
from matinar.presentation.tables import TextTable
from matinar.support.text import counted, fixed

_ABOUT = {  # The pooled model's summary introduces itself.
    "matinar": "MAT-INAR is made for explaining. It splits each count into new events and events "
    "that follow from earlier counts, in the same cell or in others.",
    "additive": "The additive model is made for explaining. It splits each count into new events "
    "and events that follow from earlier counts in the same row or the same column.",
}


def model_section(model: DescribedModel, tested: DescribedBacktest | str) -> list[Item]:
    summary = model.summarise()
    explanation = model.explain(summary)
    items: list[Item] = [_ABOUT[model.name]] if model.name in _ABOUT else []
    items += [*map(Notice, model.problems), *prose(summary.opening)]
    items += [*_effects(explanation, model.series), summary.guide]
    if drawn := summary.blocks[: explanation.drawn]:
        items.append(picture(model_plots.plot_coefficients(drawn), explanation.caption))
    items.append(Listing(summary.facts))
    items.append(Folded("All estimates", [*map(block_table, summary.blocks), *summary.notes]))
    if explanation.choice:
        items.append(Folded("How the model was chosen", _choice(explanation)))
    return [*items, *_diagnostics(model, tested)]


def _effects(explanation: Explanation, series: CountSeries) -> list[Item]:
    if explanation.parts is None or explanation.response is None:
        return []
    cells, shown = shown_cells(series)
    drift = "" if explanation.parts.drift is None else " The line is the drift in the new events."
    return [
        picture(
            explanation_plots.plot_decomposition(explanation.parts, cells),
            "Where the counts come from. The colours add up to the count that the model expected "
            f"for each {period_noun(series.time)}, and the dots are the actual counts."
            f"{drift}{shown}",
        ),
        picture(
            explanation_plots.plot_response(explanation.response, 0, cells),
            "What follows one extra event in the busiest cell. Each panel shows the further "
            "events to expect in one cell, so 0.1 means one further event for every ten extra "
            "ones. These are estimates, and the sentences above say which effects are "
            f"established.{shown}",
        ),
    ]


def _choice(explanation: Explanation) -> list[Item]:
    items: list[Item] = [explanation.choice]
    if len(explanation.tried) > 1:
        ranked = sorted(explanation.tried, key=lambda tried: tried.excess)
        rows = [[model, fixed(excess, 1)] for model, excess in ranked]
        note = (
            "The score is the Bayesian information criterion (BIC), which rewards a close fit and "
            "charges for each estimate. Lower is better, and the chosen model is set to 0. The "
            "search changed one choice at a time, and judged every model on the same periods. A "
            "lag is one earlier period that a count depends on."
        )
        items.append(TextTable("Models tried", ["Model", "Score"], rows, notes=[note]))
    if (values := explanation.by_order) is not None:
        caption = (
            "How many earlier periods the model should look back. The score rewards a close fit "
            "and charges for each estimate, and the lowest one was chosen."
        )
        items.append(picture(model_plots.plot_criterion(values), caption))
    return items


def _diagnostics(model: DescribedModel, tested: DescribedBacktest | str) -> list[Item]:
    has_laws = model.why_no_distribution is None
    cells, shown = shown_cells(model.series)
    residuals = model.pearson_residuals if has_laws else model.residuals
    caption = "The model's errors: each count minus the count that the model expected"
    if has_laws:
        caption += (
            ", in standard deviations (Pearson residuals). If the model suits the counts, about "
            "95% of them lie in the band."
        )
    else:
        caption += ". If the model suits the counts, they scatter around zero without a pattern."
    figure = series_plots.plot_residuals(model.series, residuals, has_laws, cells)
    checks = [picture(figure, caption + shown), *_portmanteau(model)]
    if isinstance(tested, DescribedBacktest) and model.name in tested.pits:
        caption = (
            "Whether the intervals have the right width (a PIT histogram). The bars show how often "
            "the actual counts fell low or high in their forecast range, in the test on past "
            "counts. Level bars are ideal. A U shape means that the intervals are too narrow, a "
            "hump that they are too wide, and a slope that the forecasts run too high or too low."
        )
        checks.append(picture(model_plots.plot_pit(tested.pits[model.name]), caption))
    return [Folded("Checks of the model's errors", checks)]


def _portmanteau(model: DescribedModel) -> list[Item]:
    untested = "The errors were not tested for a pattern that the model has missed."
    try:
        p_values = portmanteau(model, max(min(24, len(model.residuals) // 4), 1)).p_value
    except InputError as refusal:
        return [f"{untested} {refusal}"]
    if not len(defined := p_values[~np.isnan(p_values)]):
        return [f"{untested} There are too few periods, for a model that looks this far back."]
    failed = int((defined < model_plots.SIGNIFICANCE).sum())
    if failed:
        finding = (
            f"It found such a pattern in {failed} of {counted(len(defined), 'test')}. It also "
            "raises false alarms where the counts vary much more at some times than at others."
        )
    else:
        finding = "It found no such pattern."
    caption = (
        "Each point is one test, of the errors up to that many periods apart. A point below the "
        "red line suggests a pattern. No test is possible within the periods that the model "
        "itself looks back."
    )
    return [
        "If one period's errors help to predict later ones, the model has missed a pattern. The "
        f"portmanteau test looks for that. {finding}",
        picture(model_plots.plot_p_values(p_values), caption),
    ]
