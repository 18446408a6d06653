from matinar.replication.job import start_job

start_job(snakemake)

from matinar.presentation.plots.series_plots import plot_series
from matinar.presentation.plots.style import save, styled
from matinar.replication.application import figures
from matinar.replication.application.data import load_series
from matinar.replication.files import load_frame
from matinar.replication.plotting import credited, plot_correlations

inputs, holdout = snakemake.input, snakemake.params.holdout
series = load_series(inputs.series, snakemake.params.panel)
with styled():
    drawn = {
        "figure3": plot_series(series[:-holdout]),
        "figure4": plot_correlations(series[:-holdout]),
        "figure5": figures.plot_criterion(load_frame(inputs.criterion)),
        "figure6": figures.plot_portmanteau(load_frame(inputs.portmanteau)),
        "figure7": figures.plot_cmpe(load_frame(inputs.cmpe)),
        "figureG2": figures.plot_paths(series, holdout, load_frame(inputs.paths)),
    }
    for name, figure in drawn.items():
        save(credited(figure, bool(snakemake.wildcards.data)), *snakemake.output[name])
