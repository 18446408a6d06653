rule verdicts:
    """A verdict on every printed number, and on the paper's claims in words."""
    input:
        **NSW_RESULTS,
        **{f"printed_{name}": path for name, path in PRINTED.items()},
        ranges=tidy("experiment_printed_model"),
        estimation=[summary_file("main", name) for name in ESTIMATED],
        order_selection=tidy("order_selection"),
    output:
        numbers=captioned(tidy("replication{data}"), "replication", "Verdict"),
        claims=captioned(tidy("claims{data}"), "claims", "Verdict"),
        summary=table("replication{data}"),
    log:
        f"{LOGS}/verdicts{{data}}.log",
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
        **(NSW_RESULTS | FILE_EXPERIMENTS),
        **{f"figure_{name}": path for name, path in FIGURE_FILES.items()},
        **{name: tidy(f"{name}{{data}}") for name in ("replication", "claims")},
        **{name: tidy(name) for name in ("estimation", "order_selection")},
        **{
            name: tidy(f"experiment_{name}")
            for name in (*SIMULATION_EXPERIMENTS, "guesses", "printed_model")
        },
        source=rules.locate_data.output.source,
    output:
        page=captioned(f"{RESULTS}/report{{data}}.html", "page", "Verdict"),
        markdown=f"{RESULTS}/replication{{data}}.md",
        index=f"{TABLES}/README{{data}}.md",
    log:
        f"{LOGS}/findings{{data}}.log",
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
