# Snakemake reads this profile by itself.
rerun-incomplete: true
show-failed-logs: true
scheduler: greedy  # The default solves an integer program each time a job ends.
