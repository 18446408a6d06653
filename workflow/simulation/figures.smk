rule scenario_figure:
    """Figures 1 and 2: a series from the paper's scenario."""
    output:
        png=captioned(f"{FIGURES}/{{figure}}.png", "figure", "Figures"),
        pdf=f"{FIGURES}/{{figure}}.pdf",
    log:
        f"{LOGS}/{{figure}}.log",
    wildcard_constraints:
        figure="figure[12]",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    params:
        scenario=simulated_settings(scenario(config, PAPER_SCENARIO)),
        seed=config["seed"],
        caption=lambda wildcards: CAPTIONS[wildcards.figure],
        code=code("simulation/scripts/scenario_figure.py"),
    script:
        "scripts/scenario_figure.py"
