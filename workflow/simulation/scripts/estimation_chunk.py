from matinar.replication.files import log_to, save_records
from matinar.replication.simulation.estimation_study import run_chunk

log_to(snakemake.log[0])
params, wildcards = snakemake.params, snakemake.wildcards
indices = range(int(wildcards.first), int(wildcards.stop))
records = run_chunk(
    params.scenario, int(wildcards.length), params.methods, params.seed, indices, snakemake.threads
)
save_records(records, snakemake.output.records)
