from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.files import load_frame, save_table
from matinar.replication.layout import Printed
from matinar.replication.simulation.tables import estimation_table

save_table(
    estimation_table(load_frame(snakemake.input.summary), Printed()), snakemake.output.tables
)
