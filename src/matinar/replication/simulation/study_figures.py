"""Figures of the studies that the paper does not have: normality, and the shape of the matrix."""

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from scipy.special import ndtri

from matinar.presentation.plots import style
from matinar.replication import plotting
from matinar.replication.layout import MATRICES, with_shape_names
from matinar.replication.settings import PRINTED_SCENARIO

_COLOURS = {"Entries of A": style.GREEN, "Entries of B": plotting.SKY, "Entries of Λ": style.ORANGE}
_AXIS_LIMITS = -4.2, 4.2


@style.styled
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


@style.styled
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
