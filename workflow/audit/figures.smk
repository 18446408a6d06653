rule comparison_figure:
    """Our results against the printed ones."""
    input:
        results=lambda wildcards: COMPARED[wildcards.figure](wildcards.data),
    output:
        png=captioned(f"{FIGURES}/{{figure}}{{data}}.png", "figure", "Figures"),
        pdf=f"{FIGURES}/{{figure}}{{data}}.pdf",
    log:
        f"{LOGS}/{{figure}}{{data}}.log",
    wildcard_constraints:
        figure="agreement|selection|panels",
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
