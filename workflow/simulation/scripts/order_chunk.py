from matinar.replication.files import log_to, save_records
from matinar.replication.simulation.order_study import run_chunk

log_to(snakemake.log[0])
params, wildcards = snakemake.params, snakemake.wildcards
indices = range(int(wildcards.first), int(wildcards.stop))
for length, path in zip(params.lengths, snakemake.output.records, strict=True):
    records = run_chunk(
        params.scenario, length, params.study, params.seed, indices, snakemake.threads
    )
    save_records(records, path)
