import json
from pathlib import Path

import pandas as pd

from matinar.replication.application import panels
from matinar.replication.application.data import load_series, read_every_offence, source_of
from matinar.replication.audit import candidate
from matinar.replication.audit.experiment_tables import TABLES
from matinar.replication.files import load_frame, log_to, save_experiment

log_to(snakemake.log[0])
inputs, params, settings = snakemake.input, snakemake.params, snakemake.params.settings
found = {
    "candidate": pd.DataFrame(columns=candidate.COLUMNS),
    "panels": pd.DataFrame(columns=panels.COLUMNS),
}
if not snakemake.wildcards.data:
    every = read_every_offence(json.loads(Path(inputs.source).read_text())["path"], settings)
    found["panels"] = panels.compare_on_panels(
        every, params.panels, settings["orders"]["matinar"], settings["holdout"], params.seed
    )
    if guessed := candidate.with_candidate(
        load_series(inputs.series, settings), every, params.candidate
    ):
        frames = {
            name: load_frame(path)
            for name, path in inputs.items()
            if name not in ("source", "series")
        }
        printed = {name: frames[f"printed_{name}"] for name in ("errors", "coefficients")}
        found["candidate"] = candidate.compare_candidate(
            guessed, frames, printed, settings, params.rolling, params.candidate["offence"]
        )
for name, frame in found.items():
    frame = frame.assign(data=source_of(snakemake.wildcards.data))
    save_experiment(frame, TABLES[name](frame), snakemake.output[name])
