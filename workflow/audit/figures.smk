rule comparison_figure:
    input:
        results=lambda wildcards: (
            [tidy("replication")]
            if wildcards.figure == "agreement"
            else [tidy("order_selection"), PRINTED["table2"]]
        ),
    output:
        png=captioned(f"{FIGURES}/{{figure}}.png", "figure", "Figures"),
        pdf=f"{FIGURES}/{{figure}}.pdf",
    log:
        f"{LOGS}/{{figure}}.log",
    """Our results against the printed ones."""
    wildcard_constraints:
        figure="agreement|selection",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    params:
        caption=lambda wildcards: CAPTIONS[wildcards.figure],
        code=code("audit/scripts/comparison_figure.py"),
    script:
        "scripts/comparison_figure.py"
