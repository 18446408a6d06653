from matinar.replication.files import load_frame, log_to, save_frame, save_table
from matinar.replication.simulation.tables import qmle_table

log_to(snakemake.log[0])
summaries = load_frame(*snakemake.input.summaries)
save_frame(summaries, snakemake.output.tidy)
save_table(qmle_table(summaries), snakemake.output.tables)
