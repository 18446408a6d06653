from matinar.replication.job import start_job

start_job(snakemake)

import json
from pathlib import Path

from matinar.io.atomic import write_text
from matinar.io.writer import counts_csv
from matinar.replication.application.data import stand_in
from matinar.replication.application.used_counts import load_counts
from matinar.replication.destination import data_wildcards

params = snakemake.params
source = json.loads(Path(snakemake.input.source).read_text())
if snakemake.wildcards.data:
    series = stand_in(snakemake.input.printed, params.panel, params.seed)
elif source["path"] is None:
    raise SystemExit(f"This output needs BOCSAR's file, but {source['reason']}.")
elif data_wildcards(params.guard, source, params.folder)["root"] and not snakemake.wildcards.root:
    raise SystemExit(
        f"The counts in {source['path']} are not those behind the committed results, so they may "
        "not replace this file. Ask for the part by its name, such as table3."
    )
else:
    series = load_counts(snakemake.input.counts, params.panel).panel
write_text(snakemake.output.series, counts_csv(series))
