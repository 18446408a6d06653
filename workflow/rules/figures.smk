rule scenario_figure:
    """Figures 1 and 2: a series from the paper's scenario."""
    wildcard_constraints:
        figure="figure[12]",
    output:
        png=captioned(f"{FIGURES}/{{figure}}.png", "figure", "Figures"),
        pdf=f"{FIGURES}/{{figure}}.pdf",
    params:
        scenario=simulated_settings(scenario(config, PAPER_SCENARIO)),
        seed=config["seed"],
        caption=lambda wildcards: CAPTIONS[wildcards.figure],
        code=code("scenario_figure"),
    log:
        f"{LOGS}/{{figure}}.log",
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../scripts/scenario_figure.py"


rule nsw_figure:
    """Figures 3 to 7 and G2."""
    wildcard_constraints:
        figure="figure([3-7]|G2)",
    input:
        series=rules.nsw_series.output.series,
        results=nsw_figure_results,
    output:
        png=captioned(f"{FIGURES}/{{figure}}{{data}}.png", "figure", "Figures"),
        pdf=f"{FIGURES}/{{figure}}{{data}}.pdf",
    params:
        panel=PANEL,
        holdout=APPLICATION["holdout"],
        caption=lambda wildcards: CAPTIONS[wildcards.figure],
        code=code("nsw_figure"),
    log:
        f"{LOGS}/{{figure}}{{data}}.log",
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../scripts/nsw_figure.py"


rule comparison_figure:
    """Our results against the printed ones."""
    wildcard_constraints:
        figure="agreement|selection",
    input:
        results=lambda wildcards: [tidy("replication")] if wildcards.figure == "agreement" else [tidy("order_selection"), PRINTED["table2"]],
    output:
        png=captioned(f"{FIGURES}/{{figure}}.png", "figure", "Figures"),
        pdf=f"{FIGURES}/{{figure}}.pdf",
    params:
        caption=lambda wildcards: CAPTIONS[wildcards.figure],
        code=code("comparison_figure"),
    log:
        f"{LOGS}/{{figure}}.log",
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    conda:
        ENVIRONMENT
    script:
        "../scripts/comparison_figure.py"
