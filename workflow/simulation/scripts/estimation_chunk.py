from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.records import write_chunk
from matinar.replication.simulation.estimation_study import run_chunk

write_chunk(snakemake, run_chunk, snakemake.params.methods)
