from matinar.replication.job import start_job

start_job(snakemake)

import json
from pathlib import Path

from matinar.replication.article.build import Article
from matinar.replication.article.facts.gather import gather_facts
from matinar.replication.article.index import index
from matinar.replication.audit.run import load_run
from matinar.support.atomic import replacing, write_text

inputs, outputs, params = snakemake.input, snakemake.output, snakemake.params
suffix = snakemake.wildcards.data
figures = {
    name.removeprefix("figure_"): list(paths)
    for name, paths in inputs.items()
    if name.startswith("figure_") and paths
}
run = load_run(params.settings, inputs, has_counts=not suffix)
source = json.loads(Path(inputs.source).read_text())
article = Article(gather_facts(run, source, params.papers_settings), figures, suffix)
with replacing(outputs.pdf) as scratch:
    scratch.write_bytes(article.pdf())
write_text(outputs.page, article.page())
write_text(outputs.markdown, article.summary())
folder = Path(outputs.index).parent
write_text(outputs.index, index(run.config, suffix, folder, Path(inputs.estimation).parent))
