# Snakemake applies these options to every run in this folder, without being asked.
rerun-incomplete: true
show-failed-logs: true
scheduler: greedy  # Snakemake's usual scheduler is slower to choose each next job.
