SIMULATION_EXPERIMENTS = [
    "thinning",
    "start",
    "standard_errors",
    "normalisation",
    "stationarity",
    "common_sample",
]
FIGURE_FILES = {
    name: figure(f"{name}{{data}}" if name in (*NSW_FIGURES, "panels", "agreement") else name)[0]
    for name in CAPTIONS
}
NSW_RESULTS = {
    "means": tidy("experiment_means{data}"),
    **{
        name: tidy(f"nsw_{name}{{data}}")
        for name in ("comparison", "coefficients", "orders", "criterion", "portmanteau", "rolling")
    },
}
COMPARED = {
    "agreement": lambda data: [tidy(f"replication{data}")],
    "selection": lambda data: [tidy("order_selection"), PRINTED["table2"]],
    "panels": lambda data: [tidy(f"experiment_panels{data}")],
}
FILE_EXPERIMENTS = {name: tidy(f"experiment_{name}{{data}}") for name in ("candidate", "panels")}


def experiment(name):
    stem = f"experiment_{name}"
    return [captioned(tidy(stem), "experiment", "Experiments"), *table(stem)]


def capped(section, key):
    """A reduced run reduces the experiments too."""
    return {**config[section], key: min(config[section][key], config["replications"])}
