"""Intervals from refits: for the estimates, the decomposition and the impulse response."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from matinar.api.inar_estimation import estimate
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.errors import InputError, ModelWarning, quietly
from matinar.forecast.distribution import tails
from matinar.inar.bootstrap import Draw, draw_refits, hints_at, percentile_interval
from matinar.inar.carryover import Carryover, Product
from matinar.inar.effects import decompose_mean, impulse_responses
from matinar.inar.model import ThinningModel, innovation_means
from matinar.inar.requirements import default_max_order
from matinar.inar.significance import confounded_by_drift
from matinar.presentation import explanations
from matinar.presentation.explanations import PARTS, Decomposition, ImpulseResponse
from matinar.presentation.inar.description import plain_blocks
from matinar.presentation.model import DescribedModel
from matinar.presentation.summary import Block, aligned, wrapped
from matinar.support.arrays import Floats, Seed, as_json, generator, whole_number
from matinar.support.text import printable, readable

if TYPE_CHECKING:
    import pandas as pd

# A quantity in a draw, given its carry-over with or without the confounded effects.
_Measure = Callable[[Draw, Carryover], Floats]

_PRINTED_LEVEL = 0.95
_MOST_FAILURES = 0.1
_NUMBERS_AT_ONCE = 10_000_000
# What a draw without a trend or a season counts as. A season is a ratio, so none is 1.
_ABSENT = {"trend": 0.0, "season": 1.0}
_ENOUGH_DRAWS = 200
_FEW_DRAWS = (
    "With so few draws, the ends of the intervals are rough. Use 500 or more to rely on them."
)


class Bootstrap:
    """Intervals for a fit, from `Fit.bootstrap`. Printing it shows the 95% intervals.

    An interval spans the middle of the estimates from the simulated series, and is widened for
    their bias. Where an effect between cells could come from all cells rising and falling together,
    every interval allows for that effect being 0. The intervals also allow for weak lags
    and effects that the choice of the model dropped.

    Attributes
    ----------
    fit : Fit
        The fit that was bootstrapped.
    draws : int
        The number of simulated series behind the intervals.
    """

    _source: Draw | None = None  # The model that the series came from, if that is not `fit`.

    def __init__(
        self, fit: ThinningModel, refits: Sequence[Draw], source: Draw | None = None
    ) -> None:
        self.fit, self.draws, self._refits, self._source = fit, len(refits), refits, source

    def __repr__(self) -> str:
        return f"<Bootstrap: {self.draws} draws of {self.fit!r}>"

    def __str__(self) -> str:
        lines = [f"{_PRINTED_LEVEL:.0%} intervals, from {self.draws:,} bootstrap draws"]
        for block, ends in self._by_block(_PRINTED_LEVEL):
            # A trend or a covariate may have a tiny unit. Elsewhere a tiny number is just 0.
            lower, upper = ends if _is_signed(block) else np.round(ends, 3)
            body = [
                [name, *(f"{readable(a)} to {readable(b)}" for a, b in zip(*pairs, strict=True))]
                for name, *pairs in zip(block.rows, lower, upper, strict=True)
            ]
            lines += ["", printable(block.title), *aligned([["", *block.columns], *body])]
        if self.draws < _ENOUGH_DRAWS:
            lines += ["", wrapped(_FEW_DRAWS)]
        return "\n".join(lines)

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """List the estimates with their intervals.

        Parameters
        ----------
        level : float
            How often an interval should hold the true value, such as 0.95.

        Returns
        -------
        pandas.DataFrame
            The columns of `Fit.to_frame`, and the ends of each interval in `lower` and `upper`.
        """
        ends = np.hstack([np.reshape(pair, (2, -1)) for _, pair in self._by_block(level)])
        return cast(DescribedModel, self.fit).to_frame().assign(lower=ends[0], upper=ends[1])

    def to_record(self) -> dict[str, object]:
        """The intervals, as the command prints them in JSON."""
        intervals = [
            {"parameter": block.name, "lag": block.lag, "lower": as_json(lo), "upper": as_json(hi)}
            for block, (lo, hi) in self._by_block(_PRINTED_LEVEL)
        ]
        return {"draws": self.draws, "level": _PRINTED_LEVEL, "intervals": intervals}

    def decompose(self, level: float = 0.95) -> Decomposition:
        """Say where the events come from, with intervals.

        The intervals come from applying each draw's estimates to your own counts.

        Parameters
        ----------
        level : float
            How often an interval should hold the true value, such as 0.95.

        Returns
        -------
        Decomposition
            That of the fit, with `lower` and `upper` filled in.
        """
        fit, result = self.fit, explanations.decomposition(self.fit)
        counts, ends = fit.completed(fit.series), np.empty((2, *result.mean.shape))
        stride = max(_NUMBERS_AT_ONCE // (self.draws * fit.Lambda.size * len(PARTS)), 1)
        for first in range(0, len(result.mean), stride):
            span = slice(first, first + stride)
            periods = result.observed.time[span]
            before = counts[: fit.order + first + len(periods) - 1]
            parts = partial(_parts, before, periods)
            ends[:, span] = self._interval(result.mean[span], parts, level)
        return replace(result, lower=ends[0], upper=ends[1])

    def impulse_response(
        self, steps: int = 12, source: tuple[str, str] | None = None, level: float = 0.95
    ) -> ImpulseResponse:
        """Say how many further events to expect after one extra event, with intervals.

        Parameters
        ----------
        steps, source : optional
            As for `Fit.impulse_response`.
        level : float
            How often an interval should hold the true value, such as 0.95.

        Returns
        -------
        ImpulseResponse
            That of the fit, with `lower`, `upper`, `total_lower` and `total_upper` filled in.
        """
        response = explanations.impulse_response(self.fit, steps, source, copies=self.draws)

        def path(_: Draw, carryover: Carryover) -> Floats:
            return impulse_responses(carryover, response.cells, steps)

        def total(draw: Draw, carryover: Carryover) -> Floats:
            return path(draw, carryover).cumsum(axis=1)

        lower, upper = self._interval(response.mean, path, level)
        low, high = self._interval(response.total, total, level)
        return replace(response, lower=lower, upper=upper, total_lower=low, total_upper=high)

    def _by_block(self, level: float) -> Iterator[tuple[Block, tuple[Floats, Floats]]]:
        for block in plain_blocks(self.fit):
            floor = -np.inf if _is_signed(block) else _ABSENT.get(block.name, 0.0)
            ends = self._interval(block.values, partial(_values, block), level, floor)
            # MAT-INAR's A has norm 1, and the additive model's entries are probabilities.
            is_product = isinstance(self.fit.carryover, Product)
            if block.name == "A" or (block.name == "B" and not is_product):
                ends = ends[0].clip(min=-1), ends[1].clip(max=1)
            yield block, ends

    @cached_property
    def _unconfounded(self) -> list[tuple[Draw, Carryover]]:
        """Each refit, and its carry-over without the effects that a shared drift could explain."""
        in_A, in_B = (mask.all(axis=0) for mask in confounded_by_drift(self.fit))
        if not (in_A.any() or in_B.any()):
            return []
        return [
            (draw, replace(draw.carryover, A=draw.carryover.A * ~in_A, B=draw.carryover.B * ~in_B))
            for draw in self._refits
        ]

    def _interval(
        self, value: Floats, measure: _Measure, level: float, floor: float = 0.0
    ) -> tuple[Floats, Floats]:
        """The refits' interval, widened to hold `value` and the unconfounded refits."""
        source = self._source or _kept(self.fit)
        truth, *drawn = (measure(draw, draw.carryover) for draw in (source, *self._refits))
        lower, upper = percentile_interval(truth, drawn, level)
        if self._unconfounded:
            drawn = [measure(draw, carryover) for draw, carryover in self._unconfounded]
            ends = np.quantile(drawn, tails(level), axis=0, method="weibull")
            lower, upper = np.fmin(lower, ends[0]), np.fmax(upper, ends[1])
        lower, upper = np.minimum(lower, value), np.maximum(upper, value)
        if self.fit.method == "qmle":
            lower = np.maximum(lower, floor)
        return lower, upper


def bootstrap(fit: ThinningModel, draws: int, seed: Seed, workers: int | None) -> Bootstrap:
    whole_number(draws, "draws", minimum=2)
    if workers is not None:
        whole_number(workers, "workers")
    if fit.spectral_radius >= 1:
        raise InputError(
            "The fitted model cannot be bootstrapped, because it is not stationary: series "
            "simulated from it would grow without limit (its spectral radius, "
            f"{fit.spectral_radius:.3f}, should be below 1). Try fitting with drift, or leaving "
            "out the early periods."
        )
    source = with_dropped_effects(fit)
    refits = draw_refits(source, partial(refit, source), draws, generator(seed), workers)
    if failed := draws - len(refits):
        problem = f"The bootstrap could not fit {failed:,} of its {draws:,} simulated series"
        if failed > _MOST_FAILURES * draws:
            raise InputError(
                f"{problem}, which is too many to give intervals. The counts may be too small for "
                "this model. Try a lower order, or leave out rows or columns that are mostly zero."
            )
        warnings.warn(f"{problem}. The intervals rest on the others.", ModelWarning, stacklevel=3)
    return Bootstrap(fit, refits, _kept(source))


def with_dropped_effects(fit: ThinningModel) -> ThinningModel:
    """The model to draw from. A draw cannot bring back an effect that its series lack.

    So it has no shrinkage that the data chose, and keeps every lag that the counts hint at. Its
    refits choose only the trend and the season again.
    """
    source = replace(fit, chosen=())
    settings = source.settings | ({"shrinkage": 0} if "shrinkage" in fit.chosen else {})
    longest = fit.order
    if "order" in fit.chosen and fit.spec.decay is None:
        longest = max(default_max_order(fit.series.shape, fit.method), fit.order)
    first = fit.order + 1 if settings == source.settings else fit.order
    for order in range(first, longest + 1):
        wider = _estimated(fit, fit.series, settings | {"order": order})
        added = order - fit.order
        if wider.spectral_radius >= 1 or (added and not hints_at(wider, source, added)):
            break
        source = wider
    source.chosen = tuple(name for name in fit.chosen if name in ("trend", "season"))
    if source.is_valid and fit.is_valid:
        same = source.spec == fit.spec
        power = fit.overdispersion.power
        source.overdispersion = (
            fit.overdispersion if same else source.estimate_overdispersion(power)
        )
    return source


def refit(original: ThinningModel, series: CountSeries) -> Draw:
    """Fit a simulated series as the original was fitted."""
    # Scales of overdispersion compare only at one power of the mean.
    power = original.overdispersion.power if original.is_valid else 0.0
    return _kept(_estimated(original, series, original.settings), power)


def _estimated(like: ThinningModel, series: CountSeries, settings: dict[str, Any]) -> ThinningModel:
    with quietly():
        return estimate(type(like), series, **settings)


def _kept(fit: ThinningModel, power: float | None = None) -> Draw:
    by_cell = {block.name: block.values for block in plain_blocks(fit, power) if block.lag is None}
    return Draw(fit.carryover, fit.Lambda, fit.effects, fit.term_set, by_cell, fit.drift)


def _is_signed(block: Block) -> bool:
    return block.name.startswith(("trend", "effect of"))


def _values(block: Block, draw: Draw, carryover: Carryover) -> Floats:
    """A draw's estimates of the block. A lag that the draw leaves out counts as zero."""
    if block.lag is None:
        absent = np.full(block.values.shape, _ABSENT.get(block.name, np.nan))
        return draw.by_cell.get(block.name, absent)
    matrices: Floats = getattr(carryover, block.name)
    return np.array(matrices[block.lag - 1] if block.lag <= len(matrices) else 0 * matrices[0])


def _parts(before: Floats, periods: Timeline, draw: Draw, carryover: Carryover) -> Floats:
    """A draw's decomposition. What `carryover` leaves out of the draw's own counts as new."""
    new = innovation_means(draw.Lambda, draw.effects, draw.terms, draw.drift, periods)
    parts = decompose_mean(carryover, before, new)
    if carryover is not draw.carryover:
        parts[..., 0] += (decompose_mean(draw.carryover, before, new) - parts).sum(axis=-1)
    return parts
