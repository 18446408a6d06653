from matinar.replication.job import start_job

start_job(snakemake)

from matinar.replication.application.analysis import analyse
from matinar.replication.application.data import load_series, source_of
from matinar.replication.files import save_frame

series = load_series(snakemake.input.series, snakemake.params.settings)
for name, frame in analyse(series, snakemake.params.settings).items():
    save_frame(
        frame.assign(data=source_of(snakemake.wildcards.data)), snakemake.output[f"nsw_{name}"]
    )
