from matinar.replication.application import figures
from matinar.replication.application.data import load_series
from matinar.replication.files import load_frame, log_to
from matinar.replication.settings import PAPER_ACF_LAGS
from matinar.reporting.model_plots import plot_criterion, plot_cross_acf
from matinar.reporting.series_plots import plot_series
from matinar.reporting.style import save

log_to(snakemake.log[0])
series, holdout = (
    load_series(snakemake.input.series, snakemake.params.panel),
    snakemake.params.holdout,
)
results = load_frame(*snakemake.input.results) if snakemake.input.results else None
draw = {
    "figure3": lambda: plot_series(series[:-holdout]),
    "figure4": lambda: plot_cross_acf(series[:-holdout], PAPER_ACF_LAGS),
    "figure5": lambda: plot_criterion(results.ic1.to_numpy(), "IC1"),
    "figure6": lambda: figures.plot_portmanteau(results),
    "figure7": lambda: figures.plot_cmpe(results),
    "figureG2": lambda: figures.plot_paths(series, holdout, results),
}[snakemake.wildcards.figure]
save(figures.credited(draw(), bool(snakemake.wildcards.data)), *snakemake.output)
