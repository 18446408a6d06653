import json
from pathlib import Path

from matinar.io.atomic import write_text
from matinar.replication.audit.findings import markdown
from matinar.replication.audit.index import index
from matinar.replication.audit.page import page
from matinar.replication.captions import CAPTIONS
from matinar.replication.files import load_frame, log_to

log_to(snakemake.log[0])
inputs, settings = snakemake.input, snakemake.params.settings
frames = {name: load_frame(path) for name, path in inputs.items() if str(path).endswith(".csv")}
source = json.loads(Path(inputs.source).read_text())
write_text(snakemake.output.index, index(settings, snakemake.wildcards.data))
write_text(snakemake.output.markdown, markdown(frames, settings, source))
write_text(
    snakemake.output.page,
    page(frames, {name: inputs[f"figure_{name}"] for name in CAPTIONS}, settings, source),
)
