# The parts that run by name. Each also asks for the uncommitted files behind it: Snakemake would
# otherwise take a fresh clone's committed tables as up to date, and compute nothing.

NSW_SOURCES = [rules.nsw_series.output.series, rules.nsw_fits.output.paths]
MAIN_CHUNKS = [estimation_chunks("main", name) for name in ESTIMATED]

PARTS = {
    "table1": [table("table1"), estimation_chunks("main", PAPER_SCENARIO)],
    "table2": [table("table2"), order_chunks()],
    **{f"table{k}": [on_data(table(f"table{k}{{data}}") + NSW_SOURCES)] for k in (3, 4, 5, 6)},
    **{name: figure(name) for name in ("figure1", "figure2")},
    **{name: [on_data(figure(f"{name}{{data}}") + NSW_SOURCES)] for name in NSW_FIGURES},
    "estimation": [
        tidy("estimation"),
        [table(estimation_stem(name)) for name in ESTIMATED],
        MAIN_CHUNKS,
    ],
    "order_selection": [list(rules.order_tables.output), order_chunks()],
    "rolling": [on_data(list(rules.nsw_rolling.output) + NSW_SOURCES)],
    "qmle": [
        list(rules.qmle_table.output),
        [estimation_chunks("qmle", name) for name in ESTIMATED],
    ],
}
PARTS["application"] = [
    on_data(list(rules.nsw_tables.output)),
    [PARTS[name] for name in ("rolling", *NSW_FIGURES)],
]
PARTS["figures"] = [PARTS[name] for name in ("figure1", "figure2", *NSW_FIGURES)]
PARTS["experiments"] = [
    [table(f"experiment_{name}") for name in (*SIMULATION_EXPERIMENTS, "guesses", "printed_model")],
    on_data(list(FILE_EXPERIMENTS.values()) + figure("panels{data}")),
    on_data(table("experiment_means{data}") + NSW_SOURCES),
    [estimation_chunks(variant, PAPER_SCENARIO) for variant in VARIANTS],
    MAIN_CHUNKS,
    order_chunks(),
]
PARTS["replication"] = [
    on_data(list(rules.findings.output) + table("replication{data}") + figure("agreement{data}")),
    figure("selection"),
    PARTS["figures"],
    PARTS["experiments"],
]


for part, files in PARTS.items():

    rule:
        name:
            part
        input:
            files,
