from matinar.replication.application.tables import coefficient_table, comparison_table, orders_table
from matinar.replication.files import load_frame, log_to, save_table
from matinar.replication.layout import Printed

log_to(snakemake.log[0])
inputs, outputs = snakemake.input, snakemake.output
save_table(comparison_table(load_frame(inputs.comparison), Printed()), outputs.comparison)
save_table(orders_table(load_frame(inputs.orders)), outputs.orders)
for matrix in ("A", "B", "Lambda"):
    save_table(
        coefficient_table(load_frame(inputs.coefficients), matrix, Printed()), outputs[matrix]
    )
