import json

from snakemake.logging import logger

from matinar.replication.settings import STAND_IN, find_data

APPLICATION = config["application"]
PANEL = {key: APPLICATION[key] for key in ("rows", "columns", "start", "end")}


wildcard_constraints:
    data="(_standin)?",


def on_data(patterns):
    """Files of the application, under the stand-in's names if the data cannot be had."""

    def resolve(wildcards):
        source = json.loads(Path(checkpoints.locate_data.get().output.source).read_text())
        suffix = "" if source["path"] else "_standin"
        return [pattern.replace("{data}", suffix) for pattern in patterns]

    return resolve


def nsw_figure_results(wildcards):
    fits = rules.nsw_fits.output
    needs = {
        "figure5": fits.criterion,
        "figure6": fits.portmanteau,
        "figure7": fits.cmpe,
        "figureG2": fits.paths,
    }
    return (
        [needs[wildcards.figure].format(data=wildcards.data)] if wildcards.figure in needs else []
    )


NSW_FIGURES = [f"figure{name}" for name in (3, 4, 5, 6, 7, "G2")]


def closing_message():
    record = Path(rules.locate_data.output.source)
    source = json.loads(record.read_text()) if record.exists() else {"path": "not needed"}
    if source["path"] is None:
        folder = (config["data_folders"] or ["a folder listed in data_folders"])[0]
        logger.warning(
            f"The application ran on a {STAND_IN} (files named *_standin*): {source['reason']}.\n"
            "results/replication_standin.md says which committed tables were not recomputed.\n"
            f"To use the real counts, put BOCSAR's RCI_offencebymonth file (.xlsm, .csv or .csv.gz) "
            f"in {folder}, or pass --config data_file=PATH, and run again. "
            "To retry the download, add --forcerun locate_data."
        )
