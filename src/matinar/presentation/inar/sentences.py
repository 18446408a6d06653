"""Plain sentences on a fit: which model it is, and what it finds, in the table's own labels."""

from typing import NamedTuple

import numpy as np

from matinar.data.timeline import period_noun, periods
from matinar.inar.model import ThinningModel
from matinar.inar.significance import Significance
from matinar.inar.specification import SHARED_SPREAD, Specification
from matinar.presentation.explanations import Decomposition
from matinar.support.text import counted, listed

_LISTED, _LISTED_UNTESTED = 6, 3
_SMALLEST = 0.005  # Less than one event in a hundred is not worth a sentence.
_LEVEL = 0.05

_CLOSING = "These say what tends to follow what, which need not be cause and effect."
CLEAR = "This is unlikely to be chance."


class _Effect(NamedTuple):
    size: float
    text: str
    is_clear: bool


def describe(spec: Specification) -> str:
    parts = [describe_lags(spec)]
    if spec.shrinkage > 0:
        parts.append("weak effects shrunk towards 0")
    if spec.drift:
        parts.append("drift")
    if spec.trend:
        parts.append(f"a trend ({describe_spread(spec.trend_spread)})")
    if spec.seasons:
        parts.append(f"a season ({describe_season(spec)})")
    return ", ".join(parts)


def describe_lags(spec: Specification) -> str:
    if spec.blocks == spec.order:
        return counted(spec.order, "lag")
    return f"{spec.order} lags (from lag 3 on, each is {spec.decay:g} times the one before)"


def describe_season(spec: Specification) -> str:
    lengths = listed(f"{round(period, 1):,g}" for period in spec.seasons)
    return f"repeats every {lengths} periods, {describe_spread(spec.season_spread)}"


def describe_spread(spread: float) -> str:
    return "nearly the same in all cells" if spread == SHARED_SPREAD else "different in each cell"


def opening(fit: ThinningModel, parts: Decomposition, tests: Significance | None) -> list[str]:
    """Paragraphs. Those that start with a dash are the items of a list."""
    introduction = _carry_over(fit, parts, tests)
    if fit.drift:
        cycle = periods(round(fit.drift.shortest_cycle), fit.series.time)
        introduction += (
            f" The number of new events drifts: any rise and fall that takes {cycle} or more "
            "counts as drift, not as carry-over."
        )
    if fit.Lambda.size == 1:
        return [introduction]
    effects = _effects(fit, tests)
    if tests is None and effects:
        lead = "These are the strongest effects between cells. The fit is too large to test them:"
        items = [f"- {effect.text}" for effect in effects[:_LISTED_UNTESTED]]
    elif clear := [effect for effect in effects if effect.is_clear]:
        lead = "Some cells affect others:"
        items = [f"- {effect.text} {CLEAR}" for effect in clear[:_LISTED]]
        if (rest := len(clear) - _LISTED) > 0:
            items.append(
                f"- The matrices below hold {rest} more that chance is unlikely to explain."
            )
    else:
        return [f"{introduction} No effect of one cell on another is established."]
    return [introduction, lead, *items, _CLOSING]


def _carry_over(fit: ThinningModel, parts: Decomposition, tests: Significance | None) -> str:
    period, carried = period_noun(fit.series.time), 1 - parts.shares["new"]
    if tests is not None and tests.empty.all():
        return f"The counts show no clear carry-over from one {period} to the next."
    own = fit.carryover.own().mean(axis=(1, 2))
    text = (
        f"After 100 extra events in an average cell of the table, expect about {_more(own[0])} in "
        f"the same cell the next {period}"
    )
    text += ", though that could be chance." if tests is not None and tests.empty[0] else "."
    if fit.order > 1:
        text += f" Earlier {period}s count too: the model looks back {fit.order} {period}s."
    if 0 <= carried <= 1:  # Least squares can give a negative part.
        text += (
            f" About {carried:.0%} of all events follow from earlier ones, and the rest are new."
        )
    return text


def _effects(fit: ThinningModel, tests: Significance | None) -> list[_Effect]:
    """Summed over the lags, and the largest first."""
    series, (_, m, n) = fit.series, fit.series.shape
    level = _LEVEL / (fit.spec.blocks * (m * (m - 1) + n * (n - 1)))  # Bonferroni's correction.
    period = period_noun(series.time)
    when = f"the next {period}" if fit.order == 1 else f"over the next {fit.order} {period}s"
    sides = zip(
        fit.carryover.between,
        (None, None) if tests is None else (tests.A, tests.B),
        ((series.rows, n, "column"), (series.columns, m, "row")),
        strict=True,
    )
    effects = []
    for by_lag, p_values, (labels, across, kind) in sides:
        where = f", in the same {kind} (averaged over the {across} {kind}s)" if across > 1 else ""
        sizes = by_lag.sum(axis=0) * ~np.eye(len(labels), dtype=bool)
        for to, source in np.argwhere(np.abs(sizes) >= _SMALLEST):
            text = (
                f"After 100 extra events in “{labels[source]}”, expect about "
                f"{_more(sizes[to, source])} in “{labels[to]}” {when}{where}."
            )
            is_clear = p_values is not None and (p_values[:, to, source] < level).any()
            effects.append(_Effect(abs(sizes[to, source]), text, bool(is_clear)))
    return sorted(effects, reverse=True)


def _more(effect: float) -> str:
    return f"{abs(100 * effect):.0f} {'more' if effect >= 0 else 'fewer'}"
