from matinar.replication.job import start_job

start_job(snakemake)

import json

from matinar.io.atomic import write_text
from matinar.replication.application.data import locate
from matinar.replication.application.used_counts import select_counts
from matinar.replication.files import save_records

selection, records = snakemake.params.selection, {}
source = locate(snakemake.input.found, snakemake.params.fetch, selection["application"])
if source["path"] is not None:
    used = select_counts(source["path"], selection)
    source["checksum"], records = used.checksum(), used.records()
save_records(records, snakemake.output.counts)
write_text(snakemake.output.source, json.dumps(source, indent=1) + "\n")
