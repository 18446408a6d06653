from matinar.replication.files import load_frame, log_to, save_frame

log_to(snakemake.log[0])
summaries = load_frame(*snakemake.input.summaries)
save_frame(summaries[summaries.method.isin(["proj", "icls"])], snakemake.output.tidy)
