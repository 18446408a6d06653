"""The pooled model's estimates in words and labelled tables."""

import math

import numpy as np

from matinar.estimation.pooled.estimates import PooledModel
from matinar.estimation.pooled.kernels import POOLS
from matinar.estimation.pooled.means import CANDIDATES
from matinar.estimation.pooled.settings import DECAYS
from matinar.estimation.summary import Block, Explanation, Summary, describe_data, first_few
from matinar.support.arrays import Floats

_MEMORIES = [f"{1 / (1 - decay):.0f} periods" if decay else "1 period" for decay in DECAYS]
_RECENT = 2  # The moving average that the summary calls the recent level.
_GUIDE = (
    "The pooled forecast is a weighted mean of moving averages, times a season and a growth factor."
)


def describe_season(fit: PooledModel) -> str:
    periods = " and ".join(f"{period:.4g}" for period in fit.seasons)
    if not periods:
        return "none"
    return f"period {periods}, with the calendar" if fit.design.calendar else f"period {periods}"


def summarise(fit: PooledModel) -> Summary:
    everywhere, in_row, in_column = fit.spread.correlation
    facts = {
        "Data": describe_data(fit.series),
        "Method": "negative binomial likelihood, with estimates shrunk together",
        "Season": describe_season(fit),
        **({"Covariates": ", ".join(fit.covariates.names)} if fit.covariates else {}),
        **({"Holidays": fit.holidays.place} if fit.holidays else {}),
        **_own_facts(fit),
        "Outliers": f"{fit.tracked.spikes.sum():,}",
        "Shifts in level": f"{fit.tracked.restarts.sum():,}",
    }
    if fit.series.values[0].size > 1:
        facts["Correlation"] = (
            f"{everywhere:.2f} between any two cells' overdispersion; {in_row:.2f} more within a "
            f"row, {in_column:.2f} within a column"
        )
    notes = [
        "The weights are means over the cells. A pool other than the cell gives the cell its usual "
        "share of that pool's total. These estimates serve forecasts and carry no tests; for "
        "effects between cells with standard errors, fit MAT-INAR."
    ]
    return Summary("Pooled model", facts, _GUIDE, _blocks(fit), notes)


def _own_facts(fit: PooledModel) -> dict[str, str]:
    """The cells that the model treats apart from the rest."""
    by_fact = {
        "Own season": [cell for pattern in fit.patterns for cell in pattern.cells.tolist()],
        "Changed season": [
            cell
            for pattern in fit.patterns
            for cell in pattern.cells[(pattern.now != pattern.before).any(axis=0)].tolist()
        ],
        "Below Poisson": np.flatnonzero(fit.spread.steady(len(fit.effects))).tolist(),
    }
    width = len(fit.series.columns)
    return {
        fact: first_few([fit.series.cell_name(*divmod(cell, width)) for cell in sorted(set(cells))])
        for fact, cells in by_fact.items()
        if cells
    }


def explain(fit: PooledModel) -> Explanation:
    weights = _weights(fit)
    findings = {
        "Memory": f"{weights[:, :2].sum():.0%} of the weight lies on the last one or two periods, "
        f"and {weights[:, 3:].sum():.0%} on averages over 30 periods or more."
    }
    if fit.series.values[0].size > 1:
        findings["Pooling"] = (
            f"{weights[0].sum():.0%} of the weight lies on the cell's own counts, and the rest on "
            "its share of the totals."
        )
    if fit.blend is not None:
        near, far = 1 - fit.blend[[0, -1], :, 0].mean(axis=1)
        findings["Own forecasts"] = (
            f"Simple forecasts from a cell's own counts get {near:.0%} of the weight one step "
            f"ahead, and {far:.0%} far ahead. The pooled forecast gets the rest."
        )
    return Explanation(
        choice="",
        tried=(),
        by_order=None,
        reading=_GUIDE,
        findings=findings,
        drawn=0,
        caption="",
    )


def _weights(fit: PooledModel) -> Floats:
    """With one row or one column, the pools that coincide are added up."""
    _, m, n = fit.series.shape
    same_as = [0, 0 if n == 1 else 3 if m == 1 else 1, 0 if m == 1 else 3 if n == 1 else 2]
    found = np.zeros(fit.dynamics.weights.shape[1:])
    np.add.at(found, [*same_as, 0 if m * n == 1 else 3], fit.dynamics.weights.mean(axis=0))
    return found


def _blocks(fit: PooledModel) -> list[Block]:
    series, weights = fit.series, _weights(fit)

    def by_cell(name: str, title: str, values: Floats) -> Block:
        values = values.reshape(series.shape[1:])
        return Block(
            title,
            series.rows,
            series.columns,
            values,
            None,
            np.zeros(values.shape, bool),
            name=name,
        )

    used = weights.sum(axis=1) > 0
    pools = [name for name, is_used in zip(POOLS, used, strict=True) if is_used]
    title = "Weight of each moving average, by pool and memory"
    sums = fit.tracked.sums
    level = sums.counts[:, _RECENT] / np.where(
        fit.tracked.counted, sums.exposure[:, _RECENT], np.nan
    )
    found = [
        Block(
            title,
            pools,
            _MEMORIES,
            weights[used],
            None,
            np.zeros(weights[used].shape, bool),
            name="weight",
        ),
        by_cell("level", "Recent level, without the season", level),
        by_cell(
            "variance ratio",
            "Variance over mean, at that level",
            fit.spread.ratio(fit.tracked, level) / fit.spread.inflation,
        ),
    ]
    columns = fit.design.columns
    if fit.seasons:
        waves = [column.harmonic > 0 for column in columns]
        periods = series.time[-math.ceil(max(fit.seasons)) :]
        factors = fit.design.factors(periods, fit.effects * waves, fit.patterns)
        swing = factors.max(axis=0) / factors.min(axis=0)
        found.append(by_cell("season", "Season: highest over lowest factor", swing))
    if fit.blend is not None:
        bands = [
            f"{2**band} to {2 ** (band + 1) - 1}" if band else "1" for band in range(len(fit.blend))
        ]
        blend = fit.blend.mean(axis=1).T
        title = "Weight of each forecast in the blend, by steps ahead"
        found.append(
            Block(title, CANDIDATES, bands, blend, None, np.zeros(blend.shape, bool), name="blend")
        )
    if fit.covariates:
        names = fit.covariates.names
        per_unit = fit.effects[:, -len(names) :] / fit.covariates.during(series.time).std(axis=0)
        for name, effect in zip(names, per_unit.T, strict=True):
            found.append(
                by_cell(f"effect of {name}", f"Effect of {name} on the log mean, per unit", effect)
            )
    return found
