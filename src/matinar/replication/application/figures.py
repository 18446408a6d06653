"""The paper's Figures 5 to 7 and G2, and those of our own studies of the NSW counts."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from matinar.data.series import CountSeries
from matinar.presentation.plots import style
from matinar.replication import plotting
from matinar.replication.application import placebo
from matinar.replication.settings import BASELINE, LEVEL
from matinar.replication.verdicts import records
from matinar.support.text import capital

_NEEDS_FILE = "this needs BOCSAR’s file, with enough areas"


def plot_criterion(criterion: pd.DataFrame) -> Figure:
    figure, ((axes,),) = style.panels(1, 1, 2.4)
    sns.lineplot(criterion, x="order", y="ic1", ax=axes, **plotting.model_look("MAT-INAR"))
    lowest = f"Lowest, at order {criterion.order.iloc[criterion.ic1.argmin()]}"
    axes.axhline(criterion.ic1.min(), color=style.INK, linestyle="--", lw=0.8, label=lowest)
    axes.set(xlabel="Order p", ylabel="IC1", xticks=criterion.order)
    return plotting.with_legend(figure, 1)


def plot_portmanteau(tests: pd.DataFrame) -> Figure:
    figure, ((axes,),) = style.panels(1, 1, 3)
    for name, rows in tests.groupby("model", sort=False):
        look = plotting.model_look(str(name))
        sns.lineplot(rows, x="lag", y="p_value", label=name, ax=axes, **look)
    axes.axhline(LEVEL, color=style.INK, linestyle="--", lw=0.8, label=f"{LEVEL:.0%} level")
    axes.set(xlabel="Lags tested", ylabel="p-value", ylim=(0, 1.03))
    axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    return plotting.with_legend(figure, 6)


def plot_cmpe(errors: pd.DataFrame) -> Figure:
    """The curves nearly coincide, so each rival gets a panel with its gap from MAT-INAR."""
    curves = errors.pivot(index="steps", columns="model", values="cmpe")
    matinar, *rivals = errors.model.unique()
    gaps = curves[rivals].div(curves[matinar], axis=0) - 1
    figure, grid = style.panels(2, 3, 3.7, sharex=True)
    first, *others = grid.flat
    sns.lineplot(curves[matinar], color=plotting.model_look(matinar)["color"], lw=1.6, ax=first)
    first.set(title=matinar, ylabel="Cumulative error (CMPE)", ylim=(0, None))
    widest = 1.5 * max(gaps.abs().max().max(), 0.1)
    for axes, name in zip(others, rivals, strict=True):
        axes.axhline(0, color=style.INK, linewidth=0.6)
        sns.lineplot(gaps[name], color=plotting.model_look(name)["color"], lw=1.6, ax=axes)
        axes.set(title=capital(name), ylabel="Above MAT-INAR’s")
        # The gaps run from tens of per cent down to nearly nothing.
        axes.set_yscale("symlog", linthresh=0.01)
        axes.set(yticks=[-0.1, -0.01, 0, 0.01, 0.1], ylim=(-widest, widest))
        axes.yaxis.set_major_formatter(PercentFormatter(1, 0))
    for axes in grid[-1]:
        axes.set_xlabel("Months ahead")
    return figure


def plot_paths(series: CountSeries, holdout: int, paths: pd.DataFrame) -> Figure:
    """`paths` holds each model's fitted values, where they are drawn, and then its forecasts."""
    _, m, n = series.shape
    by_model = paths.groupby("model", sort=False)["mean"]
    means = {str(name): path.to_numpy().reshape(-1, m, n) for name, path in by_model}
    split, end = len(series) - holdout, len(next(iter(means.values())))
    figure, grid = style.panels(
        m * n, 2, 0.9 + 1.3 * m * n, sharex="col", sharey="row", width_ratios=[4, 1.3]
    )
    for (left, right), (i, j) in zip(grid, np.ndindex(m, n), strict=True):
        for axes, part in ((left, slice(0, split)), (right, slice(split, end))):
            count = {"color": plotting.GREY, "lw": 0.7, "marker": "o" if axes is right else ""}
            axes.plot(series.values[part, i, j], label="Count", **count)
            for k, (name, mean) in enumerate(means.items()):
                line = {"color": plotting.model_look(name)["color"], "linestyle": style.DASHES[k]}
                axes.plot(mean[part, i, j], label=name, zorder=9 - k / 10, **line)
        left.set_title(series.cell_name(i, j), loc="left")
        left.set_ylim(bottom=0)
        right.spines["left"].set_linestyle(":")
        style.time_axis(left, series.time[:split], 6)
        right.set_xticks(range(end - split), map(str, range(1, end - split + 1)))
    grid[-1, 0].set_xlabel("Fitted one month ahead")
    grid[-1, 1].set_xlabel(f"Months after {series.time[split - 1]}")
    return plotting.with_legend(figure, 6)


def plot_means(training: CountSeries, means: pd.DataFrame) -> Figure:
    _, m, n = training.shape
    figure, grid = style.panels(m, n, 0.6 + 1.45 * m, sharex=True, sharey=True)
    for (i, j), cell in zip(np.ndindex(m, n), records(means), strict=True):
        axes = grid[i, j]
        axes.plot(training.values[:, i, j], color="#b5b5b5", lw=0.7, label="Monthly count")
        axes.axhline(cell.observed, color=plotting.BLUE, lw=2, label="Mean of the counts")
        if np.isfinite(cell.implied):
            label = "Mean that the paper’s model implies"
            axes.axhline(cell.implied, color=plotting.RED, lw=1.6, ls="--", label=label)
            both = f"Counts {cell.observed:.1f}, paper {cell.implied:.1f}"
            weight = "normal" if cell.matches else "bold"
            axes.text(0.02, 0.97, both, transform=axes.transAxes, va="top", weight=weight)
        axes.set(title=training.cell_name(i, j), ylim=(0, 1.15 * training.values.max()))
        style.time_axis(axes, training.time, 5)
    return plotting.with_legend(figure, 3)


def plot_panels(ratios: pd.DataFrame) -> Figure:
    if ratios.empty:
        return plotting.not_run(_NEEDS_FILE)
    titles = {"one_step": "One month ahead", "single_origin": "From one origin"}
    # The training mean lies far above the models, and would flatten them.
    rivals, sizes = ratios[ratios.model != BASELINE], ratios["size"].unique()
    figure, grid = style.panels(len(titles), len(sizes), 3.5, sharex="row", sharey=True)
    for line, (measure, title) in zip(grid, titles.items(), strict=True):
        for axes, size in zip(line, sizes, strict=True):
            axes.axvline(1, color=style.INK, linewidth=0.7)
            for r in records(rivals[(rivals.measure == measure) & (rivals["size"] == size)]):
                bar = [[r.ratio - r.low], [r.high - r.ratio]]
                axes.errorbar(r.ratio, r.model, xerr=bar, ms=5, **plotting.model_look(r.model))
            axes.set_title(f"{title}\n{size} × {size}")
    grid[0, 0].set_ylim(rivals.model.nunique() - 0.5, -0.5)
    figure.supxlabel("The rival’s error, as a multiple of MAT-INAR’s")
    return figure


def plot_placebo(effects: pd.DataFrame) -> Figure:
    if effects.empty:
        return plotting.not_run(_NEEDS_FILE)
    lines = {
        placebo.PAPERS: ("The real counts", plotting.BLUE, "o"),
        placebo.SHIFTED: ("Control: one area shifted in time", plotting.GREY, "s"),
    }
    figure, ((left, right),) = style.panels(1, 2, 2.8, sharex=True)
    for name, (label, colour, marker) in lines.items():
        rows = effects[effects.fit == name]
        ticks = [
            f"{r.band.capitalize()}\n{r.pairs} pairs".replace(" to 3", "–3") for r in records(rows)
        ]
        look = {"color": colour, "marker": marker, "markersize": 5, "label": label}
        left.vlines(ticks, rows.low, rows.high, colour)
        left.plot(ticks, rows.effect, **look)
        right.plot(ticks, rows.share, **look)
    left.axhline(0, color=style.INK, linewidth=0.6)
    left.set_title("Size: the mean entry of B between the areas")
    right.set(title="Pairs with a significant entry", ylim=(0, 1))
    right.yaxis.set_major_formatter(PercentFormatter(1))
    for axes in (left, right):
        axes.tick_params("x", labelsize=7.5)
    return plotting.with_legend(figure, 2)
