from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.files import load_frame, save_frame

summaries = load_frame(*snakemake.input.summaries)
save_frame(summaries[summaries.method.isin(["proj", "icls"])], snakemake.output.tidy)
