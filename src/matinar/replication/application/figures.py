"""The application's figures."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from matinar.replication.layout import CREDIT
from matinar.replication.settings import BASELINE, STAND_IN
from matinar.reporting import model_plots, series_plots, style
from matinar.series import CountSeries


@style.styled
def credited(figure: Figure, stand_in: bool) -> Figure:
    if stand_in:
        figure.suptitle(
            f"{STAND_IN.capitalize()}: not real counts", color=style.RED, fontweight="bold"
        )
    else:
        figure.suptitle(CREDIT, x=0.995, ha="right", fontsize=6.5, color="#666666")
    return figure


def plot_portmanteau(tests: pd.DataFrame) -> Figure:
    by_model = tests.groupby("model", sort=False)
    return model_plots.plot_p_values({str(name): own.p_value.to_numpy() for name, own in by_model})


def plot_paths(series: CountSeries, holdout: int, paths: pd.DataFrame) -> Figure:
    by_model = paths.groupby("model", sort=False)["mean"]
    means = {str(name): own.to_numpy().reshape(-1, *series.shape[1:]) for name, own in by_model}
    return series_plots.plot_fitted(
        series[: len(next(iter(means.values())))], len(series) - holdout, means
    )


@style.styled
def plot_cmpe(errors: pd.DataFrame) -> Figure:
    figure, ((plain, logarithmic),) = style.panels(1, 2, 3.4)
    for k, (name, own) in enumerate(errors.groupby("model", sort=False)):
        look = style.series_style(k) | ({"color": "black"} if name == BASELINE else {})
        plain.plot(own.steps, own.cmpe, label=name, **look)
        logarithmic.plot(own.steps, np.log(own.cmpe), **look)
    plain.set(xlabel="Steps S", ylabel="CMPE")
    logarithmic.set(xlabel="Steps S", ylabel="log CMPE")
    style.legend_below(figure, plain)
    return figure


@style.styled
def plot_panels(found: pd.DataFrame) -> Figure:
    titles = {
        "one_step": "One step ahead",
        "single_origin": "All steps from one origin, as in the paper",
    }
    figure, (grid,) = style.panels(1, len(titles), 3.9)
    for axes, (measure, title) in zip(grid, titles.items(), strict=True):
        axes.axhline(1, color=style.INK, linewidth=0.8)
        # The training mean lies far above the models, and would flatten them.
        rivals = found[(found.measure == measure) & (found.model != BASELINE)]
        for k, (name, own) in enumerate(rivals.groupby("model", sort=False)):
            places, ends = own["size"] + 0.06 * (k - 2), [own.ratio - own.low, own.high - own.ratio]
            look = {"marker": style.MARKERS[k], "elinewidth": 0.8, **style.series_style(k)}
            axes.errorbar(places, own.ratio, ends, label=name, **look)
        sizes = found["size"].unique()
        axes.set_xticks(sizes, [f"{size} x {size}" for size in sizes])
        axes.set(title=title, xlabel="Offences x areas")
    grid[0].set_ylabel("Error over MAT-INAR's (above 1, it does better)")
    if found.empty:
        figure.text(0.5, 0.6, "Not run: this needs BOCSAR's file.", ha="center")
    else:
        style.legend_below(figure, grid[0], 5)
    return figure
