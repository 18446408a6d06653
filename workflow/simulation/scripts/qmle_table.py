from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.files import load_frame, save_frame, save_table
from matinar.replication.simulation.tables import qmle_table

summaries = load_frame(*snakemake.input.summaries)
save_frame(summaries, snakemake.output.tidy)
save_table(qmle_table(summaries), snakemake.output.tables)
