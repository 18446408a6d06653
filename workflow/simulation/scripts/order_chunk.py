from matinar.replication.files import log_to
from matinar.replication.simulation.chunks import write_chunk
from matinar.replication.simulation.order_study import run_chunk

log_to(snakemake.log[0])
write_chunk(snakemake, run_chunk, snakemake.params.study)
