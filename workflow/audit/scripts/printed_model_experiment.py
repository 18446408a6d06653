from matinar.replication.application.printed_model import model_ranges
from matinar.replication.audit.experiment_tables import TABLES
from matinar.replication.files import load_frame, log_to, save_experiment

log_to(snakemake.log[0])
params = snakemake.params
found = model_ranges(*map(load_frame, snakemake.input), params.settings, params.seed)
save_experiment(found, TABLES["printed_model"](found), snakemake.output.files)
