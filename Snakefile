# `snakemake --cores N` regenerates the paper; `snakemake --list-target-rules` names its parts.


configfile: "config/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/estimation.smk"
include: "workflow/rules/order_selection.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/application.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/targets.smk"


rule all:
    """Every table and figure, and the verdict on the paper."""
    default_target: True
    input:
        [PARTS[name] for name in ("estimation", "order_selection", "application", "figures", "experiments", "replication")],


onsuccess:
    closing_message()
