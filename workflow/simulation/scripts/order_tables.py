from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.files import load_frame, save_table
from matinar.replication.layout import Printed
from matinar.replication.simulation.tables import criteria_table, order_table

summary = load_frame(snakemake.input.summary)
for criterion, paths in snakemake.output.items():
    own = criterion != "usual"
    save_table(
        order_table(summary, criterion, Printed()) if own else criteria_table(summary), paths
    )
