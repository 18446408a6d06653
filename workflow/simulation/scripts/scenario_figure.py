from matinar.replication.job import start_job

start_job(snakemake)

from matinar.data.series import CountSeries
from matinar.presentation.plots.series_plots import plot_series
from matinar.presentation.plots.style import save, styled
from matinar.replication.plotting import plot_correlations
from matinar.replication.simulation.scenarios import stated_process, stream

LENGTH = 200

scenario = snakemake.params.scenario
rng = stream(snakemake.params.seed, f"figure of {scenario['name']}")
series = CountSeries(stated_process(scenario).simulate(LENGTH, rng, burn_in=scenario["burn_in"]))
with styled():
    if snakemake.rule == "figure1":
        save(plot_series(series), *snakemake.output)
    else:
        save(plot_correlations(series), *snakemake.output)
