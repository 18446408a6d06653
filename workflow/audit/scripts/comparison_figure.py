from matinar.replication.job import start_job

start_job(snakemake)

from matinar.presentation.plots.style import save, styled
from matinar.replication.application.data import load_series
from matinar.replication.application.figures import plot_means, plot_panels, plot_placebo
from matinar.replication.audit.figures import plot_agreement
from matinar.replication.files import load_frame
from matinar.replication.plotting import credited

inputs, params = snakemake.input, snakemake.params
frames = {name: load_frame(inputs[name]) for name in ("agreement", "placebo", "panels", "means")}
training = load_series(inputs.series, params.panel)[: -params.holdout]
stand_in = bool(snakemake.wildcards.data)
with styled():
    drawn = {
        "means": credited(plot_means(training, frames["means"]), stand_in),
        "agreement": plot_agreement(frames["agreement"]),
        "placebo": credited(plot_placebo(frames["placebo"]), stand_in),
        "panels": credited(plot_panels(frames["panels"]), stand_in),
    }
    for name, figure in drawn.items():
        save(figure, *snakemake.output[name])
