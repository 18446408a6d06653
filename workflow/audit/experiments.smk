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
        **{name: experiment(name) for name in SIMULATION_EXPERIMENTS},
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


rule guesses_experiment:
    """The order study under other values of what we had to guess."""
    input:
        orders=tidy("order_selection"),
        printed=PRINTED["table2"],
    output:
        files=experiment("guesses"),
    log:
        f"{LOGS}/experiment_guesses.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        scenarios=[scenario(config, name) for name in ORDER_STUDY["scenarios"]],
        study={key: value for key, value in ORDER_STUDY.items() if key != "scenarios"},
        guesses=capped("guesses", "replications"),
        seed=config["seed"],
        code=code("audit/scripts/guesses_experiment.py"),
    script:
        "scripts/guesses_experiment.py"


rule printed_model_experiment:
    """The printed errors against series simulated from the printed model."""
    input:
        errors=PRINTED["table3"],
        coefficients=PRINTED["coefficients"],
    output:
        files=experiment("printed_model"),
    log:
        f"{LOGS}/experiment_printed_model.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=capped("printed_model", "replications"),
        seed=config["seed"],
        code=code("audit/scripts/printed_model_experiment.py"),
    script:
        "scripts/printed_model_experiment.py"


rule file_experiments:
    """What needs BOCSAR's whole file: a guess at the fourth series, and random panels."""
    input:
        **{
            name: NSW_RESULTS[name]
            for name in ("means", "comparison", "criterion", "portmanteau", "rolling")
        },
        source=rules.locate_data.output.source,
        series=rules.nsw_series.output.series,
        printed_errors=PRINTED["table3"],
        printed_coefficients=PRINTED["coefficients"],
    output:
        candidate=experiment("candidate{data}"),
        panels=experiment("panels{data}"),
    log:
        f"{LOGS}/file_experiments{{data}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=APPLICATION,
        rolling=config["rolling"],
        candidate=config["candidate"],
        panels=capped("panels", "count"),
        seed=config["seed"],
        code=code("audit/scripts/file_experiments.py"),
    script:
        "scripts/file_experiments.py"
