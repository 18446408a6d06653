from matinar.replication.job import start_job

start_job(snakemake)

from matinar.presentation.plots.style import save, styled
from matinar.replication.audit.figures import (
    plot_normality,
    plot_rate_test,
    plot_selection,
    plot_shapes,
)
from matinar.replication.files import load_frame

frames = {name: load_frame(path) for name, path in snakemake.input.items() if name != "stamp"}
with styled():
    drawn = {
        "selection": plot_selection(frames["orders"], frames["printed"]),
        "order_test": plot_rate_test(frames["tested"]),
        "shapes": plot_shapes(frames["shapes"]),
        "normality": plot_normality(frames["quantiles"]),
    }
    for name, figure in drawn.items():
        save(figure, *snakemake.output[name])
