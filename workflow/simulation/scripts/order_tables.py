from matinar.replication.files import load_frame, log_to, save_table
from matinar.replication.layout import Printed
from matinar.replication.simulation.tables import criteria_table, order_table

log_to(snakemake.log[0])
summary = load_frame(snakemake.input.summary)
for criterion, paths in snakemake.output.items():
    own = criterion != "usual"
    save_table(
        order_table(summary, criterion, Printed()) if own else criteria_table(summary), paths
    )
