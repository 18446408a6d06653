rule nsw_figure:
    """Figures 3 to 7 and G2."""
    input:
        series=rules.nsw_series.output.series,
        results=nsw_figure_results,
    output:
        png=captioned(f"{FIGURES}/{{figure}}{{data}}.png", "figure", "Figures"),
        pdf=f"{FIGURES}/{{figure}}{{data}}.pdf",
    log:
        f"{LOGS}/{{figure}}{{data}}.log",
    wildcard_constraints:
        figure="figure([3-7]|G2)",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    params:
        panel=PANEL,
        holdout=APPLICATION["holdout"],
        caption=lambda wildcards: CAPTIONS[wildcards.figure],
        code=code("application/scripts/nsw_figure.py"),
    script:
        "scripts/nsw_figure.py"
