from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.application.tables import coefficient_table, comparison_table, orders_table
from matinar.replication.files import load_frame, save_table
from matinar.replication.layout import Printed

inputs, outputs = snakemake.input, snakemake.output
save_table(comparison_table(load_frame(inputs.comparison), Printed()), outputs.comparison)
save_table(orders_table(load_frame(inputs.orders)), outputs.orders)
for matrix in ("A", "B", "Lambda"):
    save_table(
        coefficient_table(load_frame(inputs.coefficients), matrix, Printed()), outputs[matrix]
    )
