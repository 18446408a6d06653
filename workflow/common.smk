import os
from pathlib import Path

import yaml
from snakemake.exceptions import WorkflowError

from matinar.errors import InputError
from matinar.replication.captions import CAPTIONS
from matinar.replication.dependencies import source_digest
from matinar.replication.settings import as_typed, check_config

WORKFLOW = Path(workflow.basedir, "workflow")

SCHEMA = yaml.safe_load(Path(WORKFLOW, "schemas", "config.schema.yaml").read_text())
config.update(as_typed(config, SCHEMA))
try:
    check_config(config, SCHEMA)
except InputError as error:
    raise WorkflowError(str(error)) from None

RESULTS, FIGURES, BUILD = (
    Path(config["output"], name).as_posix() for name in ("results", "figures", "build")
)
TABLES, LOGS = Path(RESULTS, "tables").as_posix(), Path(BUILD, "logs").as_posix()
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))
PRINTED = {
    name: os.path.relpath(Path(workflow.basedir, "config", "paper", f"{file}.csv"))
    for name, file in dict(
        table1="table1", table2="table2", table3="table3", coefficients="tables4to6"
    ).items()
}


def code(script):
    """As a parameter, this reruns a rule when its script or a module that it imports is edited."""
    return source_digest(Path(WORKFLOW, script))


def table(stem, *endings):
    return [Path(TABLES, f"{stem}.{ending}").as_posix() for ending in endings or ("md", "tex")]


def figure(stem):
    return [Path(FIGURES, f"{stem}.{ending}").as_posix() for ending in ("png", "pdf")]


def tidy(stem):
    return table(stem, "csv")[0]


def captioned(path, caption, category):
    return report(path, caption=str(Path(WORKFLOW, "report", f"{caption}.rst")), category=category)
