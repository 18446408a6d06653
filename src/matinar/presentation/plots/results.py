"""The figure that each result's `plot()` returns."""

from matplotlib.figure import Figure

from matinar.data.series import CountSeries
from matinar.forecast.result import Forecast
from matinar.presentation.backtest import DescribedBacktest
from matinar.presentation.explanations import Decomposition
from matinar.presentation.model import DescribedModel
from matinar.presentation.plots import explanation_plots, forecast_plots, model_plots, series_plots
from matinar.presentation.plots.style import styled


@styled()
def plot(result: object) -> Figure:
    if isinstance(result, CountSeries):
        return series_plots.plot_series(result)
    if isinstance(result, Forecast):
        return forecast_plots.plot_fan(result)
    if isinstance(result, DescribedBacktest):
        return forecast_plots.plot_backtest(result)
    if isinstance(result, Decomposition):
        return explanation_plots.plot_decomposition(result)
    assert isinstance(result, DescribedModel)
    summary = result.summarise()
    if drawn := summary.blocks[: result.explain(summary).drawn]:
        return model_plots.plot_coefficients(drawn)
    return model_plots.plot_weights(summary.blocks[0])
