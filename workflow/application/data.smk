checkpoint locate_data:
    """Find or download BOCSAR's file, and record its checksum or why there is none."""
    input:
        found=find_data(config),
    output:
        source=f"{BUILD}/nsw/source.json",
    log:
        f"{LOGS}/locate_data.log",
    priority: 2
    localrule: True  # A cluster's nodes may have no network.
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=20,
    params:
        fetch={key: value for key, value in config.items() if key.startswith("download")},
        panel=PANEL,
        code=code("application/scripts/locate_data.py"),
    script:
        "scripts/locate_data.py"


rule nsw_series:
    """The paper's panel, cut from that file or simulated as a stand-in."""
    input:
        source=rules.locate_data.output.source,
        printed=PRINTED["coefficients"],
    output:
        series=f"{BUILD}/nsw/series{{data}}.csv",
    log:
        f"{LOGS}/nsw_series{{data}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        panel=PANEL,
        seed=lambda wildcards: config["seed"] if wildcards.data else None,
        code=code("application/scripts/nsw_series.py"),
    script:
        "scripts/nsw_series.py"
