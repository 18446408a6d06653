from matinar.replication.audit import experiments
from matinar.replication.audit.experiment_tables import TABLES
from matinar.replication.files import load_frame, log_to, save_experiment

log_to(snakemake.log[0])
inputs, params = snakemake.input, snakemake.params
estimation, printed = load_frame(inputs.estimation), load_frame(inputs.printed)


def runs(*variant):
    """The paper's scenario, with a variant of it; nothing where the config leaves it out."""
    return load_frame(*inputs.main, *variant) if inputs.main else estimation[:0]


found = {
    "thinning": experiments.thinning_forms(runs(*inputs.thinning), printed, params.scenario),
    "start": experiments.starting_values(runs(*inputs.start), printed),
    "standard_errors": experiments.standard_error_kinds(estimation, printed),
    "normalisation": experiments.normalisation(runs(), printed),
    "stationarity": experiments.stationary_share(
        params.drawn, params.orders, params.draws, params.seed
    ),
    "common_sample": experiments.common_sample(load_frame(inputs.orders)),
}
for name, frame in found.items():
    save_experiment(frame, TABLES[name](frame), snakemake.output[name])
