from matinar.replication.job import start_job

start_job(snakemake)

from functools import partial

from matinar.replication.records import write_chunk
from matinar.replication.simulation.estimation_study import run_chunk
from matinar.replication.simulation.qmle_study import qmle_or_least_squares

write_chunk(snakemake, partial(run_chunk, estimator=qmle_or_least_squares), ["qmle", "icls"])
