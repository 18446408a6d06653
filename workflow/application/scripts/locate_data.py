import json

from matinar.io.atomic import write_text
from matinar.replication.application.data import locate
from matinar.replication.files import log_to

log_to(snakemake.log[0])
source = locate(snakemake.input.found, snakemake.params.fetch, snakemake.params.panel)
write_text(snakemake.output.source, json.dumps(source, indent=1) + "\n")
