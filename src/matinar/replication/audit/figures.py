"""The figures of the simulations: our results beside the printed ones, and our own studies."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from scipy.special import ndtri

from matinar.presentation.plots import style
from matinar.replication import plotting
from matinar.replication.layout import MATRICES, scenario_name, with_shape_names
from matinar.replication.settings import PRINTED_SCENARIO
from matinar.replication.verdicts import AGREES, DIFFERS, INCONCLUSIVE

_VERDICTS = {
    AGREES: (plotting.SKY, "o"),
    DIFFERS: ("black", "X"),
    INCONCLUSIVE: (plotting.BROWN, "s"),
}
_MEASURES = {"bias": "Biases", "sd": "SDs", "se": "SEs"}
_COLOURS = {"Entries of A": style.GREEN, "Entries of B": plotting.SKY, "Entries of Λ": style.ORANGE}
_AXIS_LIMITS = -4.2, 4.2


def _scatter_verdicts(axes: Axes, cells: pd.DataFrame, height: str, label: str, size: int) -> None:
    for verdict, (colour, marker) in _VERDICTS.items():
        if len(points := cells[cells.verdict == verdict]):
            look = {"color": colour, "marker": marker, "s": size, "linewidth": 0}
            sns.scatterplot(
                points, x="place", y=height, label=label.format(verdict), ax=axes, **look
            )


def plot_agreement(audit: pd.DataFrame) -> Figure:
    rows = audit[audit.table == 1].dropna(subset="tolerance")
    if rows.empty:
        return plotting.not_run("this run lacks the paper’s Scenario A at its lengths")
    words = rows.cell.str.split(expand=True)
    groups = words[1].str.upper() + "\n" + words[3].str[0].map(MATRICES)
    names = groups.unique().tolist()
    # Within a group, the points are spread from left to right in the order of the table.
    within = rows.groupby([groups, words[4]]).cumcount()
    rows = rows.assign(place=groups.map(names.index) + 0.6 * (within / max(within.max(), 1) - 0.5))
    figure, grid = style.panels(2, len(_MEASURES), 4.1, sharex=True, sharey="col")
    readings = {"Sequential, stationary,\ntheorems’ SEs": "_alternative", "Our settings": ""}
    # The figure shows one seed, so the verdicts that allow for the others do not apply.
    match = AGREES if (rows.verdict == AGREES).any() else INCONCLUSIVE
    for line, (reading, suffix) in zip(grid, readings.items(), strict=True):
        gap = (rows[f"ours{suffix}"] - rows.paper) / rows[f"tolerance{suffix}"]
        judged = rows.assign(gap=gap, verdict=np.where(gap.abs() > 1, DIFFERS, match))
        for axes, (measure, name) in zip(line, _MEASURES.items(), strict=True):
            cells = judged[words[4] == measure]
            axes.axhspan(-1, 1, color="#ececec", linewidth=0, label="tolerance", zorder=0)
            _scatter_verdicts(axes, cells, "gap", "{}", 15)
            title = f"{name}: {(cells.verdict == DIFFERS).sum()} of {len(cells)} differ"
            axes.set(title=title, xlabel="", ylabel="")
            axes.set_xticks(range(len(names)), names, fontsize=7)
        line[0].set_ylabel(reading, fontweight="bold")
    figure.supylabel("Our number minus the printed one, in tolerances")
    return plotting.with_legend(figure, 4)


def plot_rate_test(tested: pd.DataFrame) -> Figure:
    if tested.empty:
        return plotting.not_run("this run lacks the paper’s Scenario D at its lengths")
    outcomes = {"correct": "IC1 picks the true order", "over": "IC1 picks too high an order"}
    lengths, orders = np.unique(tested.length), np.unique(tested.order)
    stride = len(orders) + 1
    offsets = np.searchsorted(lengths, tested.length) * stride
    tested = tested.assign(place=offsets + np.searchsorted(orders, tested.order))
    designs = tested.groupby(["radius", "start"], sort=False)
    height = 0.9 + 1.15 * designs.ngroups
    figure, grid = style.panels(designs.ngroups, 2, height, sharex=True, sharey="col")
    for line, ((radius, start), runs) in zip(grid, designs, strict=True):
        for axes, (outcome, title) in zip(line, outcomes.items(), strict=True):
            rates = runs[runs.outcome == outcome]
            bars = {"color": "#d9d9d9", "linewidth": 7, "label": "our prediction interval"}
            axes.vlines(rates.place, rates.low, rates.high, zorder=0, **bars)
            _scatter_verdicts(axes, rates, "paper", "printed rate: {}", 28)
            axes.set(title=title if line[0] is grid[0, 0] else "", xlabel="", ylabel="")
            axes.set_xticks(rates.place, map(str, rates.order))
            axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
        line[0].set_ylabel(f"{str(start).capitalize()} start,\nradius {radius}")
    for axes in grid[-1]:
        below = axes.secondary_xaxis(-0.24)
        middles = np.arange(len(lengths)) * stride + (len(orders) - 1) / 2
        below.set_xticks(middles, [f"True order, T = {length}" for length in lengths], fontsize=7)
        below.tick_params(length=0)
        below.spines[:].set_visible(False)
    return plotting.with_legend(figure, 4)


def plot_selection(orders: pd.DataFrame, printed: pd.DataFrame) -> Figure:
    rows, columns = orders.scenario.nunique(), orders.order.nunique()
    figure, grid = style.panels(rows, columns, 1 + 1.4 * rows, sharex=True, sharey=True)
    own_colour, vector_colour = (
        plotting.model_look(name)["color"] for name in ("MAT-INAR", "MGINAR")
    )
    lines = {
        "ic1": ("IC1", own_colour, "o", "-"),
        "ic1_common": ("IC1, common sample", own_colour, "", "--"),
        "aic": ("MGINAR’s AIC", vector_colour, "s", "-"),
        "hq": ("MGINAR’s HQ", vector_colour, "^", "--"),
        "bic": ("MGINAR’s BIC", vector_colour, "v", ":"),
    }
    settings = orders.groupby(["scenario", "order"])
    for axes, ((name, order), runs) in zip(grid.flat, settings, strict=True):
        for criterion, (label, colour, marker, dashes) in lines.items():
            look = {"label": label, "color": colour, "marker": marker, "linestyle": dashes}
            rates = runs[runs.criterion == criterion]
            sns.lineplot(rates, x="length", y="correct", markersize=5, ax=axes, **look)
        paper = printed[(printed.scenario == name) & (printed.order == order)]
        axes.plot(paper.length, paper.correct, "x", color="black", ms=5, label="IC1, printed")
        axes.set(ylim=(-0.03, 1.05), xticks=orders.length.unique(), xlabel="Length T")
        axes.set_ylabel(scenario_name(str(name), runs.reconstructed.iloc[0]).replace(" (", "\n("))
        axes.label_outer()
    for axes, order in zip(grid[0], np.unique(orders.order), strict=True):
        axes.set_title(f"True order {order}")
    figure.supylabel("Share of runs with the true order")
    return plotting.with_legend(figure, 3)


def plot_normality(quantiles: pd.DataFrame) -> Figure:
    """A line for each estimate, at each model's shortest and longest length."""
    lines = quantiles.assign(
        normal=ndtri(quantiles.probability),
        matrix="Entries of " + quantiles.parameter.str[0].map(MATRICES),
        estimate=quantiles.method + quantiles.parameter,
    )
    lengths = lines.groupby("scenario").length
    ends = (lines.length == lengths.transform("min")) | (lines.length == lengths.transform("max"))
    shown = lines[ends].groupby(["scenario", "length"], sort=False)
    figure, (grid,) = style.panels(1, shown.ngroups, 2.5, sharex=True, sharey=True)
    for axes, ((name, length), rows) in zip(grid, shown, strict=True):
        look = {"hue": "matrix", "palette": _COLOURS, "linewidth": 0.6, "estimator": None}
        sns.lineplot(rows, x="normal", y="quantile", units="estimate", ax=axes, **look)
        axes.axline((0, 0), slope=1, color="black", ls="--", zorder=3, label="Exactly normal")
        model = "The NSW model" if name == PRINTED_SCENARIO else f"Scenario {name}"
        axes.set(title=f"{model}\nT = {length:,}", xlim=_AXIS_LIMITS, ylim=_AXIS_LIMITS)
        axes.set(xlabel="Normal quantile", ylabel="Quantile of error / SD")
        axes.label_outer()
    return plotting.with_legend(figure, 4)


def plot_shapes(shapes: pd.DataFrame) -> Figure:
    named = with_shape_names(shapes)
    longest = named[named.length == named.length.max()].sort_values("gain")
    rates = named.pivot(index="shape", columns="length", values="correct").loc[longest["shape"]]
    figure, ((left, right),) = style.panels(1, 2, 1.2 + 0.22 * len(rates), width_ratios=[1, 1.15])
    look = {"vmin": 0, "vmax": 1, "cmap": "Blues", "linewidths": 1, "cbar": False}
    sns.heatmap(rates, annot=True, fmt=".0%", ax=left, **look)
    left.set(title="How often IC1 picks the true order", xlabel="Length T", ylabel="Rows × columns")
    left.tick_params(length=0, labelrotation=0)
    places = [k + 0.5 for k in range(len(longest))]
    measured = f"Measured, at T = {named.length.max():,}"
    sns.scatterplot(x=longest.gain, y=places, color=plotting.BLUE, s=35, label=measured, ax=right)
    rule = {"color": style.INK, "marker": "|", "s": 60, "linewidth": 1.2, "label": "m/n + n/m + 1"}
    sns.scatterplot(x=longest.expected_gain, y=places, ax=right, **rule)
    penalties = named.groupby("length").penalty.first()
    for length, dashes in ((penalties.index[0], ":"), (penalties.index[-1], "--")):
        label = f"Penalty at T = {length:,}"
        right.axvline(penalties[length], color=plotting.GREY, linestyle=dashes, label=label)
    right.set_yticks(places, longest["shape"])
    right.set(title="What a needless lag gains", xlabel="Gain, times T", ylim=(len(places), 0))
    right.set_xlim(left=0)
    return plotting.with_legend(figure, 4)
