SIMULATION_EXPERIMENTS = [
    "thinning",
    "start",
    "standard_errors",
    "normalisation",
    "stationarity",
    "common_sample",
]
FIGURE_FILES = {
    name: figure(f"{name}{{data}}" if name in NSW_FIGURES else name)[0] for name in CAPTIONS
}
NSW_RESULTS = {
    "means": tidy("experiment_means{data}"),
    **{
        name: tidy(f"nsw_{name}{{data}}")
        for name in ("comparison", "coefficients", "orders", "criterion", "portmanteau", "rolling")
    },
}
