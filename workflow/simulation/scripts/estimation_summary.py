from matinar.replication.files import load_records, log_to, save_frame
from matinar.replication.simulation.estimation_summary import summarise

log_to(snakemake.log[0])
chunks = load_records(snakemake.input.chunks)
save_frame(
    summarise(chunks, snakemake.params.scenario, snakemake.params.kinds), snakemake.output.summary
)
