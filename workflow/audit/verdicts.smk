rule simulation_experiments:
    """The experiments behind our explanations of Tables 1 and 2."""
    input:
        **{
            name: [summary_file(name, PAPER_SCENARIO)] if VARIANTS else []
            for name in ("thinning", "start")
        },
        estimation=tidy("estimation"),
        main=[summary_file("main", PAPER_SCENARIO)] if VARIANTS else [],
        orders=tidy("order_selection"),
        printed=PRINTED["table1"],
    output:
        **{
            name: [
                captioned(tidy(f"experiment_{name}"), "experiment", "Experiments"),
                *table(f"experiment_{name}"),
            ]
            for name in SIMULATION_EXPERIMENTS
        },
    log:
        f"{LOGS}/simulation_experiments.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    params:
        scenario=scenario(config, PAPER_SCENARIO),
        drawn=[scenario(config, name) for name in ORDER_STUDY["scenarios"]],
        orders=ORDER_STUDY["orders"],
        draws=config["stationarity_draws"],
        seed=config["seed"],
        code=code("audit/scripts/simulation_experiments.py"),
    script:
        "scripts/simulation_experiments.py"


rule means_experiment:
    """The means that the paper's Tables 4 to 6 imply, against the data."""
    input:
        series=rules.nsw_series.output.series,
        printed=PRINTED["coefficients"],
    output:
        tidy=captioned(tidy("experiment_means{data}"), "experiment", "Experiments"),
        tables=table("experiment_means{data}"),
    log:
        f"{LOGS}/experiment_means{{data}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    params:
        panel=PANEL,
        holdout=APPLICATION["holdout"],
        code=code("audit/scripts/means_experiment.py"),
    script:
        "scripts/means_experiment.py"


rule verdicts:
    """A verdict on every printed number, and on the paper's claims in words."""
    input:
        unpack(on_data(NSW_RESULTS)),
        **{f"printed_{name}": path for name, path in PRINTED.items()},
        estimation=[summary_file("main", name) for name in ESTIMATED],
        order_selection=tidy("order_selection"),
    output:
        numbers=captioned(tidy("replication"), "replication", "Verdict"),
        claims=captioned(tidy("claims"), "claims", "Verdict"),
        summary=table("replication"),
    log:
        f"{LOGS}/verdicts.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    params:
        code=code("audit/scripts/verdicts.py"),
    script:
        "scripts/verdicts.py"


rule findings:
    """The findings, as one offline page and as Markdown."""
    input:
        unpack(on_data(NSW_RESULTS | FIGURE_FILES)),
        **{name: tidy(name) for name in ("replication", "claims", "estimation", "order_selection")},
        **{name: tidy(f"experiment_{name}") for name in SIMULATION_EXPERIMENTS},
        source=rules.locate_data.output.source,
    output:
        page=captioned(f"{RESULTS}/report.html", "page", "Verdict"),
        markdown=f"{RESULTS}/replication.md",
    log:
        f"{LOGS}/findings.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=700,
        runtime=10,
    params:
        settings={
            key: value for key, value in config.items() if key not in ("chunk_size", "workers")
        },
        code=code("audit/scripts/findings.py"),
    script:
        "scripts/findings.py"
