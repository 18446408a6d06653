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
