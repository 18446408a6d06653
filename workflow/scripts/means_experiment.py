from matinar.replication.experiment_tables import TABLES
from matinar.replication.experiments import implied_means
from matinar.replication.files import load_frame, log_to, save_frame, save_table
from matinar.replication.nsw_data import load_series, source_of

log_to(snakemake.log[0])
training = load_series(snakemake.input.series, snakemake.params.panel)[: -snakemake.params.holdout]
found = implied_means(load_frame(snakemake.input.printed), training)
found = found.assign(data=source_of(snakemake.wildcards.data))
save_frame(found, snakemake.output.tidy)
save_table(TABLES["means"](found), snakemake.output.tables)
