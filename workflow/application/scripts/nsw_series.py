import json
from pathlib import Path

from matinar.io.atomic import write_text
from matinar.io.writer import counts_csv
from matinar.replication.application.data import read_panel, stand_in
from matinar.replication.files import log_to

log_to(snakemake.log[0])
source = json.loads(Path(snakemake.input.source).read_text())
if snakemake.wildcards.data:
    series = stand_in(snakemake.input.printed, snakemake.params.panel, snakemake.params.seed)
elif source["path"] is None:
    raise SystemExit(f"This output needs BOCSAR's file, but {source['reason']}.")
else:
    series = read_panel(source["path"], snakemake.params.panel)
write_text(snakemake.output.series, counts_csv(series))
