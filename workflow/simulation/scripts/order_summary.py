from matinar.replication.files import load_records, log_to, save_frame
from matinar.replication.simulation.order_summary import summarise

log_to(snakemake.log[0])
chunks = load_records(snakemake.input.chunks)
save_frame(
    summarise(chunks, snakemake.params.draws, snakemake.params.reconstructed), snakemake.output.tidy
)
