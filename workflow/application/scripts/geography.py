from matinar.replication.job import start_job

start_job(snakemake)

from matinar.presentation.plots.style import save, styled
from matinar.replication.application.area_map import plot_map
from matinar.replication.application.boundaries import distances, read_outlines
from matinar.replication.files import save_frame

outlines = read_outlines(snakemake.input.boundaries)
save_frame(distances(outlines), snakemake.output.distances)
with styled():
    save(plot_map(outlines, snakemake.params.areas), snakemake.output.map, snakemake.output.pdf)
