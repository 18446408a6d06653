from matinar.replication.files import load_frame, log_to, save_table
from matinar.replication.layout import Printed
from matinar.replication.simulation.tables import estimation_table

log_to(snakemake.log[0])
save_table(
    estimation_table(load_frame(snakemake.input.summary), Printed()), snakemake.output.tables
)
