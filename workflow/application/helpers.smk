import json

from matinar.replication.destination import SOURCE_RECORDS, closing_messages, data_wildcards
from matinar.replication.settings import PANEL_KEYS, find_boundaries, find_data

APPLICATION = config["application"]
PANEL = {key: APPLICATION[key] for key in PANEL_KEYS}
NSW_FIGURES = [f"figure{name}" for name in (3, 4, 5, 6, 7, "G2")]
NSW_RESULTS = {
    f"nsw_{name}": tidy(f"nsw_{name}{{data}}")
    for name in (
        *("comparison", "coefficients", "orders", "criterion", "portmanteau", "cmpe"),
        *("description", "correlations", "same_order"),
    )
}
FROM_BOUNDARIES = {"distances": "results/tables/nsw_distances.csv", "map": "figures/figureG1.png"}

FETCH = {key: config[key] for key in ("download", "download_folder", "download_timeout")}
COUNTS_SOURCE = f"{BUILD}/nsw/{SOURCE_RECORDS['counts']}"
BOUNDARIES_SOURCE = f"{BUILD}/nsw/{SOURCE_RECORDS['boundaries']}"
# What the two checkpoints found, if this run's targets needed it. The closing message reads it.
SOURCES = {}


def failed_downloads(record):
    """As a parameter, this count reruns a rule after each failure, and not after a success."""
    return json.loads(Path(record).read_text()).get("failures", 0) if Path(record).exists() else 0


def source_of(kind):
    """Where the counts or the boundaries came from. This waits for their checkpoint."""
    finder = checkpoints.locate_data if kind == "counts" else checkpoints.locate_boundaries
    SOURCES[kind] = json.loads(Path(finder.get().output.source).read_text())
    return SOURCES[kind]


def destination_of(*kinds):
    """The wildcards `root` and `data` for what is made from these kinds of data."""
    return data_wildcards(config, {kind: source_of(kind) for kind in kinds}, OUTPUT)


def flatten(files):
    if isinstance(files, str):
        return [str(files)]
    return [path for each in files for path in flatten(each)]


def located(*patterns, made_from=("counts",)):
    """An input function that fills in where these files go, once the data are found."""

    def resolve(wildcards):
        values = destination_of(*made_from)
        return [pattern.format(**values) for pattern in flatten(patterns)]

    return resolve


def geography_file(name, root):
    """The map or the distances. Without the boundaries it is the committed copy, if any."""
    if source_of("boundaries")["path"] is not None:
        return [rooted(FROM_BOUNDARIES[name]).format(root=root)]
    # The detour keeps Snakemake from taking this file for an output of the rule `geography`.
    committed = Path(WORKFLOW, "..", FROM_BOUNDARIES[name])
    return [str(committed)] if committed.exists() else []


def distances(wildcards):
    return geography_file("distances", wildcards.root)


def area_map(wildcards):
    return geography_file("map", wildcards.root)


def located_map(*made_from):
    return lambda wildcards: geography_file("map", destination_of(*made_from)["root"])


def usable_boundaries(wildcards):
    """Refuse before the job starts, since Snakemake then deletes its committed outputs."""
    source = source_of("boundaries")
    if source["path"] is None:
        raise WorkflowError(f"The map needs the area boundaries, but {source['reason']}.")
    if destination_of("boundaries")["root"] and not wildcards.root:
        raise WorkflowError(
            f"The area boundaries in {source['path']} differ from those behind the results in "
            "git, so this run may not replace them. Ask for a target by its name, such as figureG1."
        )
    return rules.locate_boundaries.output.boundaries


def closing_message():
    """Say what is unusual about the run, after the list of jobs."""
    for message in closing_messages(config, SOURCES, OUTPUT):
        logger.warning(message)
    if DIVERTED:
        logger.warning(DIVERTED)
