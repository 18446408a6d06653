from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.audit.claims.catalogue import claims_frame, judge_claims
from matinar.replication.audit.numbers import audit, verdict_table
from matinar.replication.audit.run import load_run
from matinar.replication.files import save_frame, save_table

run = load_run(snakemake.params.settings, snakemake.input, has_counts=not snakemake.wildcards.data)
numbers = audit(run)
save_frame(numbers, snakemake.output.numbers)
save_table(verdict_table(numbers), snakemake.output.summary)
save_frame(claims_frame(judge_claims(run)), snakemake.output.claims)
