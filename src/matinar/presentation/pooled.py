"""The pooled model's estimates in words and labelled tables."""

import math
from collections.abc import Sequence

import numpy as np

from matinar.data.anomalies import incomplete_periods
from matinar.data.gaps import ended_cells
from matinar.data.series import CountSeries
from matinar.data.timeline import Timeline
from matinar.pooled import settings
from matinar.pooled.calendar_terms import is_daily
from matinar.pooled.candidates import CANDIDATES
from matinar.pooled.filter import Tracker
from matinar.pooled.kernels import POOLS
from matinar.pooled.model import PooledModel
from matinar.presentation.summary import Block, Summary, describe_data
from matinar.presentation.warnings import name_shocks
from matinar.support.arrays import Floats
from matinar.support.options import option
from matinar.support.text import counted, first_few, rounded

_MEMORIES = [counted(round(1 / (1 - decay)), "period") for decay in settings.DECAYS]
_RECENT = 2  # The moving average that the summary calls the recent level.
# By the unit of time and the cycle's length in it. Any other cycle of the calendar is the year.
_CYCLES = {
    ("minute", 1440): "daily",
    ("hour", 24): "daily",
    ("minute", 10080): "weekly",
    ("hour", 168): "weekly",
    ("day", 7): "weekly",
    ("business_day", 5): "weekly",
}
_IDEA = (
    "This model is made for forecasting. It takes averages of each cell's past counts, steadies "
    "them with the totals of its row, its column and the whole table (pooling), and allows for the "
    "season and for recent growth."
)
_GUIDE = (
    "These estimates only serve the forecasts, and have no standard errors. To learn how the cells "
    "affect each other, fit MAT-INAR instead."
)
_OWN_FACTS = {
    "Own season": "A cell has its own season if it clearly differs from the others', as when it "
    "alone is closed on Sundays.",
    "Changed season": "Where a cell's season has changed, the forecasts use the newer pattern.",
    "Very steady": "A very steady cell varies less than random events would, as in a timetable, so "
    "its intervals are narrower.",
}


class _Counts(Block):
    """A block of estimated counts, which are shown rounded."""

    def cell(self, i: int, j: int) -> str:
        return "n/a" if np.isnan(self.values[i, j]) else rounded(self.values[i, j])


class _Shares(Block):
    """A block of weights, which are shown as percentages."""

    def cell(self, i: int, j: int) -> str:
        return f"{self.values[i, j]:.0%}"


class _Ratios(Block):
    """A block of positive ratios."""

    def cell(self, i: int, j: int) -> str:
        ratio = self.values[i, j]
        if np.isnan(ratio):
            return "n/a"
        if ratio < 0.01:
            return "<0.01"
        return f"{ratio:.2f}" if ratio < 10 else rounded(ratio)


def describe_season(fit: PooledModel) -> str:
    if not fit.seasons:
        return "none"
    if not fit.design.calendar:
        return f"every {fit.seasons[0]:.4g} periods"
    time = fit.series.time
    lengths = [round(season * time.step) for season in fit.seasons]
    return " and ".join(_CYCLES.get((time.unit, length), "yearly") for length in lengths)


def summarise(fit: PooledModel, tracker: Tracker) -> Summary:
    """`tracker` has run through the fitted periods."""
    facts = {"Data": describe_data(fit.series), "Season": describe_season(fit)}
    if fit.covariates:
        facts["Covariates"] = ", ".join(fit.covariates.names)
    if fit.holidays:
        facts["Holidays"] = fit.holidays.place
    if fit.special:
        facts["Special days"] = first_few(fit.special)
    facts |= _own_facts(fit)
    facts["Outliers"] = f"{tracker.outliers.sum():,}"
    facts["Shifts in level"] = f"{tracker.restarts.sum():,}"
    facts["Method"] = "negative binomial likelihood, with the cells' estimates pulled together"
    opening = [_IDEA, *(f"- {finding}" for finding in _findings(fit))]
    return Summary("Pooled model", facts, _GUIDE, _blocks(fit, tracker), _notes(fit), opening)


def _findings(fit: PooledModel) -> list[str]:
    weights, has_several_cells = _weights(fit), fit.series.values[0].size > 1
    findings = [
        f"Among those averages, the last one or two periods get {weights[:, :2].sum():.0%} of the "
        f"weight. Long averages, of 30 periods or more, get {weights[:, 3:].sum():.0%}."
    ]
    if has_several_cells:
        findings.append(
            f"A cell's own counts get {weights[0].sum():.0%} of the weight. The rest goes to its "
            "usual share of the totals."
        )
    if fit.blend is not None:
        near, far = 1 - fit.blend[[0, -1], :, 0].mean(axis=1)
        findings.append(
            "The result is blended with simple forecasts from the cell's own counts, such as its "
            f"trend. They make up {near:.0%} of the blend for the next period, and {far:.0%} far "
            "ahead."
        )
    if fit.slopes is not None:
        findings.append(
            "Where counts are large and noisy, the forecast leans most on the usual count for that "
            "time of the week, and on how far the latest counts have departed from theirs."
        )
    if has_several_cells:
        everywhere, in_row, in_column = fit.spread.correlation
        text = (
            "Cells may be high or low together, which widens the intervals of totals. Where counts "
            "vary more than random events would, the extra variation has a correlation of "
            f"{everywhere:.2f} between any two cells."
        )
        if max(in_row, in_column) >= 0.01:
            text += (
                f" It is {everywhere + in_row:.2f} within a row, and {everywhere + in_column:.2f} "
                "within a column."
            )
        findings.append(text)
    return findings


def _notes(fit: PooledModel) -> list[str]:
    """What the terms in the facts and tables mean."""
    notes = [
        "An outlier is one extreme count, whose effect on the forecasts is limited. A shift in "
        "level is a run of high or low counts, from which a cell's averages start afresh."
    ]
    notes += [_OWN_FACTS[fact] for fact in _own_facts(fit)]
    notes.append(
        "The weights are averages over the cells. A line such as 'total' stands for a cell's usual "
        "share of that total."
    )
    if fit.blend is not None:
        notes.append(
            "In the blend, a level is an average of the cell's counts and a trend is a line "
            "through them. 'Same slot' repeats the same point of recent seasons, such as the last "
            "few Mondays."
        )
    return notes


def _own_facts(fit: PooledModel) -> dict[str, str]:
    """The cells that the model treats apart from the rest."""
    patterned, changed = [], []
    for pattern in fit.patterns:
        patterned += pattern.cells.tolist()
        changed += pattern.cells[(pattern.now != pattern.before).any(axis=0)].tolist()
    steady = np.flatnonzero(fit.spread.underdispersed(len(fit.effects))).tolist()
    by_fact = {"Own season": patterned, "Changed season": changed, "Very steady": steady}
    width = len(fit.series.columns)
    return {
        fact: first_few([fit.series.cell_name(*divmod(cell, width)) for cell in sorted(set(cells))])
        for fact, cells in by_fact.items()
        if cells
    }


def _weights(fit: PooledModel) -> Floats:
    """The cells' mean weights. With one row or one column, the pools that coincide are added up."""
    _, m, n = fit.series.shape
    cell, row, column, total = range(len(POOLS))
    if m == n == 1:
        row = column = total = cell
    elif m == 1:
        row, column = total, cell
    elif n == 1:
        row, column = cell, total
    weights = np.zeros(fit.dynamics.weights.shape[1:])
    np.add.at(weights, [cell, row, column, total], fit.dynamics.weights.mean(axis=0))
    return weights


def _blocks(fit: PooledModel, tracker: Tracker) -> list[Block]:
    series, weights, blocks = fit.series, _weights(fit), []

    def add(
        kind: type[Block],
        name: str,
        title: str,
        values: Floats,
        rows: Sequence[str] = series.rows,
        columns: Sequence[str] = series.columns,
    ) -> None:
        values = values.reshape(len(rows), len(columns))
        at_boundary = np.zeros(values.shape, bool)
        blocks.append(kind(title, rows, columns, values, None, at_boundary, name=name))

    used = np.flatnonzero(weights.sum(axis=1) > 0)
    title = "Weight of each average, by whose counts it uses and how far back it looks"
    add(_Shares, "weight", title, weights[used], [POOLS[pool] for pool in used], _MEMORIES)
    exposure = np.where(tracker.counted, tracker.sums.exposure[:, _RECENT], np.nan)
    level = tracker.sums.counts[:, _RECENT] / exposure
    add(_Counts, "level", "Recent level: the typical count of late, without the season", level)
    title = "Noise at that level: variance divided by mean (1 for purely random events)"
    add(_Ratios, "variance ratio", title, fit.spread.ratio(tracker, level) / fit.spread.inflation)
    if fit.seasons:
        waves = [column.harmonic > 0 for column in fit.design.columns]
        periods = series.time[-math.ceil(max(fit.seasons)) :]
        factors = fit.design.factors(periods, fit.effects * waves, fit.patterns)
        title = "Strength of the season: its peak divided by its low point (1 for no season)"
        add(_Ratios, "season", title, factors.max(axis=0) / factors.min(axis=0))
    if fit.blend is not None:
        later = [f"{2**band} to {2 ** (band + 1) - 1}" for band in range(1, len(fit.blend))]
        title = "Weight of each forecast in the blend, by the number of periods ahead"
        add(_Shares, "blend", title, fit.blend.mean(axis=1).T, CANDIDATES, ["1", *later])
    if fit.covariates:
        names = fit.covariates.names
        per_unit = fit.effects[:, -len(names) :] / fit.covariates.during(series.time).std(axis=0)
        for name, effect in zip(names, per_unit.T, strict=True):
            title = f"Effect of one more unit of {name} on the log mean (0.01 is about 1% more)"
            add(Block, f"effect of {name}", title, effect)
    return blocks


def name_odd_counts(
    fit: PooledModel, series: CountSeries, tracker: Tracker, first: int
) -> list[str]:
    """Name the large outliers and the recent level shifts, from the period `first` on."""
    period, factor = np.arange(len(series))[:, None], settings.NAMED_OUTLIER
    large = (tracker.counts > factor * tracker.mean) | (tracker.counts < tracker.mean / factor)
    known = ~np.isnan(series.values).reshape(len(series), -1)
    spikes = tracker.outliers & large & known & (period >= first)
    shifts = tracker.restarts & (period >= max(first, len(series) - settings.RECENT_SHIFT))
    of_spikes = (
        "The model takes such a count for a one-off (an outlier), and limits its effect on "
        "the forecasts. Check that it is not a mistake in the table."
    )
    if is_daily(series.time) and fit.holidays is None:
        of_spikes += f" If it falls on a public holiday, fit with {option('holidays')}."
    if spikes[-1].any():
        of_spikes += (
            " There is one in the very last period: if it begins a new level, the forecasts "
            "will miss that."
        )
    of_shifts = (
        "The model forecasts such a cell from its new level, though in the first periods it may "
        "allow for a return. If you know that the change will not last, do not rely on that "
        "forecast."
    )
    return name_shocks(series, spikes, shifts, (of_spikes, of_shifts))


def name_unknown_years(fit: PooledModel, periods: Timeline) -> list[str]:
    if not fit.holidays or not (years := fit.holidays.unknown_years(periods)):
        return []
    runs = np.split(years, np.flatnonzero(np.diff(years) > 1) + 1)
    spans = [f"{run[0]} to {run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs]
    return [
        f"The calendar of holidays has none for {fit.holidays.place} in {' or '.join(spans)}, so "
        "the model takes the holidays of that time for ordinary days. A newer version of the "
        f"package holidays may have them, or you can mark them with {option('covariates')}."
    ]


def name_lost_holidays(fit: PooledModel) -> list[str]:
    if not fit.holidays:
        return []
    current = fit.holidays.current_names(fit.series.time)
    if not (lost := [name for name in fit.holidays.names if name not in current]):
        return []
    return [
        f"The installed calendar of holidays no longer has {first_few(lost)}, perhaps because of a "
        "new name. The forecasts lack what the model learnt of such a day, so fit the model again."
    ]


def name_regional_holidays(fit: PooledModel) -> list[str]:
    if not fit.holidays or not (names := fit.holidays.regional(fit.series.time)):
        return []
    place = fit.holidays.place
    return [
        f"Most regions of {place} have holidays that its national calendar lacks: "
        f"{first_few(names)}. The model takes them for ordinary days. To include them, add your "
        f"region's code to {option('holidays')}, after a dash. The codes are "
        f"{', '.join(fit.holidays.regions)}."
    ]


def name_doubtful_end(series: CountSeries, tracker: Tracker) -> list[str]:
    """Warn of last periods that are unknown, or that look incomplete."""
    gaps = np.where(tracker.counted, tracker.gap, 0).reshape(series.shape[1:]).astype(int)
    gaps[ended_cells(series) | series.informed[-1]] = 0
    texts = []
    if late := sorted(np.argwhere(gaps).tolist(), key=lambda cell: -gaps[*cell]):
        names = [f"{series.cell_name(i, j)} (from {series.time[-gaps[i, j]]})" for i, j in late]
        texts.append(
            f"The last counts are unknown for {first_few(names)}. Those forecasts start from "
            "older counts, so their intervals are wider."
        )
    if periods := incomplete_periods(tracker.counts, tracker.mean):
        known = ~np.isnan(tracker.counts[-1] + tracker.mean[-1])
        seen, due = tracker.counts[-1, known].sum(), tracker.mean[-1, known].sum()
        which = "period looks" if periods == 1 else f"{periods} periods look"
        texts.append(
            f"The last {which} incomplete: {series.time[-1]} has {rounded(seen)} in all, where the "
            f"model expected about {rounded(due)}. If counts are still to come, the forecasts will "
            f"be too low. To leave that time out, read the table with "
            f"{option('end', series.time[-periods - 1])}."
        )
    return texts
