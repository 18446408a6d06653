# `snakemake --cores N` regenerates the paper; `snakemake --list-target-rules` names its parts.


configfile: "config/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/common.smk"
include: "workflow/simulation/helpers.smk"
include: "workflow/simulation/estimation.smk"
include: "workflow/simulation/order_selection.smk"
include: "workflow/simulation/theory.smk"
include: "workflow/simulation/figures.smk"
include: "workflow/application/helpers.smk"
include: "workflow/application/data.smk"
include: "workflow/application/analysis.smk"
include: "workflow/application/figures.smk"
include: "workflow/audit/helpers.smk"
include: "workflow/audit/experiments.smk"
include: "workflow/audit/data_experiments.smk"
include: "workflow/audit/figures.smk"
include: "workflow/audit/verdicts.smk"
include: "workflow/article/article.smk"
include: "workflow/parts.smk"
include: "workflow/targets.smk"


rule all:
    """The default: every table and figure of the paper, our own studies, and the article."""
    default_target: True
    input:
        passing_force_on("all"),
        requested(
            [
                PARTS[name]
                for name in ("estimation", "order_selection", "application", "replication")
            ]
        ),


onsuccess:
    closing_message()
