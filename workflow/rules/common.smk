import json
import os
from pathlib import Path

import yaml
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from matinar.errors import InputError
from matinar.replication.captions import CAPTIONS
from matinar.replication.dependencies import source_digest
from matinar.replication.settings import PAPER_SCENARIO, STAND_IN, check_config, find_data, scenario

WORKFLOW = Path(workflow.basedir, "workflow")

try:
    check_config(config, yaml.safe_load(Path(WORKFLOW, "schemas", "config.schema.yaml").read_text()))
except InputError as error:
    raise WorkflowError(str(error)) from None

RESULTS, FIGURES, BUILD = (Path(config["output"], name).as_posix() for name in ("results", "figures", "build"))
TABLES, LOGS = Path(RESULTS, "tables").as_posix(), Path(BUILD, "logs").as_posix()
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))
PRINTED = {
    name: os.path.relpath(Path(workflow.basedir, "config", "paper", f"{file}.csv"))
    for name, file in dict(table1="table1", table2="table2", table3="table3", coefficients="tables4to6").items()
}
LENGTHS = sorted(config["lengths"])
ESTIMATED, ORDER_STUDY, APPLICATION = config["estimation"]["scenarios"], config["order_selection"], config["application"]
PANEL = {key: APPLICATION[key] for key in ("rows", "columns", "start", "end")}
SIMULATION_EXPERIMENTS = ["thinning", "start", "standard_errors", "normalisation", "stationarity", "common_sample"]
# The experiments that rerun the paper's scenario with one setting flipped, and at which lengths.
VARIANTS = {"thinning": LENGTHS[-1:], "start": LENGTHS[:1]} if PAPER_SCENARIO in ESTIMATED else {}


wildcard_constraints:
    scenario="[A-Za-z][A-Za-z0-9_]*",
    variant="main|thinning|start|qmle",
    length="[0-9]+",
    first="[0-9]+",
    stop="[0-9]+",
    data="(_standin)?",


def code(script):
    """As a parameter, this reruns a rule when its script or a module that it imports is edited."""
    return source_digest(Path(WORKFLOW, "scripts", f"{script}.py"))


def workers(wildcards):
    """Two jobs side by side hide each other's start-up, which one wide job cannot."""
    return config["workers"] or min(max((workflow.resource_settings.cores or 1) // 2, 1), 8)


def chunk_minutes(seconds_per_replication):
    """A generous limit for a cluster, given the cost of one replication at T = 1000."""
    return lambda w: 10 + int((int(w.stop) - int(w.first)) * seconds_per_replication * max(int(w.length) / 1000, 1) / 60)


def chunks(folder, lengths):
    """Named by the replications they hold, so that raising the count keeps the finished ones."""
    total, size = config["replications"], config["chunk_size"]
    return [
        Path(BUILD, folder, f"T{length}", f"{first}-{min(first + size, total)}.npz").as_posix()
        for length in lengths
        for first in range(0, total, size)
    ]


def estimation_chunks(variant, name):
    return chunks(Path("estimation", variant, name), VARIANTS.get(variant, LENGTHS))


def order_chunks():
    return [path for name in ORDER_STUDY["scenarios"] for path in chunks(Path("order_selection", name), LENGTHS)]


def summary_file(variant, name):
    return Path(BUILD, "estimation", variant, f"{name}.csv").as_posix()


def varied_scenario(wildcards):
    settings = scenario(config, wildcards.scenario)
    if wildcards.variant == "thinning":
        settings["thinning"] = "sequential" if settings["thinning"] == "kronecker" else "kronecker"
    if wildcards.variant == "start":
        settings["burn_in"] = None if settings["burn_in"] == 0 else 0
    return settings


def simulated_settings(settings):
    """Relabelling a scenario must not simulate it again."""
    return {key: value for key, value in settings.items() if key != "reconstructed"}


def methods(wildcards):
    own = {"thinning": ["proj"], "start": ["icls"], "qmle": ["qmle", "icls"]}
    main = ["proj", "icls", "icls_unnormalised"] if wildcards.scenario == PAPER_SCENARIO else ["proj", "icls"]
    return own.get(wildcards.variant, main)


def table(stem, *endings):
    return [Path(TABLES, f"{stem}.{ending}").as_posix() for ending in endings or ("md", "tex")]


def figure(stem):
    return [Path(FIGURES, f"{stem}.{ending}").as_posix() for ending in ("png", "pdf")]


def tidy(stem):
    return table(stem, "csv")[0]


def captioned(path, caption, category):
    return report(path, caption=str(Path(WORKFLOW, "report", f"{caption}.rst")), category=category)


def estimation_stem(name):
    return "table1" if name == PAPER_SCENARIO else f"estimation_{name}"


def on_data(patterns):
    """Files of the application, under the stand-in's names if the data cannot be had."""

    def resolve(wildcards):
        source = json.loads(Path(checkpoints.locate_data.get().output.source).read_text())
        suffix = "" if source["path"] else "_standin"
        if isinstance(patterns, dict):
            return {name: pattern.replace("{data}", suffix) for name, pattern in patterns.items()}
        return [pattern.replace("{data}", suffix) for pattern in patterns]

    return resolve


def nsw_figure_results(wildcards):
    fits = rules.nsw_fits.output
    needs = {"figure5": fits.criterion, "figure6": fits.portmanteau, "figure7": fits.cmpe, "figureG2": fits.paths}
    return [needs[wildcards.figure].format(data=wildcards.data)] if wildcards.figure in needs else []


NSW_FIGURES = [f"figure{name}" for name in (3, 4, 5, 6, 7, "G2")]
FIGURE_FILES = {name: figure(f"{name}{{data}}" if name in NSW_FIGURES else name)[0] for name in CAPTIONS}
NSW_RESULTS = {
    "means": tidy("experiment_means{data}"),
    **{name: tidy(f"nsw_{name}{{data}}") for name in ("comparison", "coefficients", "orders", "criterion", "portmanteau", "rolling")},
}


def closing_message():
    record = Path(rules.locate_data.output.source)
    source = json.loads(record.read_text()) if record.exists() else {"path": "not needed"}
    if source["path"] is None:
        folder = (config["data_folders"] or ["a folder listed in data_folders"])[0]
        logger.warning(
            f"The application ran on a {STAND_IN} (files named *_standin*): {source['reason']}.\n"
            f"To use the real counts, put BOCSAR's RCI_offencebymonth file (.xlsm, .csv or .csv.gz) "
            f"in {folder}, or pass --config data_file=PATH, and run again. "
            "To retry the download, add --forcerun locate_data."
        )
