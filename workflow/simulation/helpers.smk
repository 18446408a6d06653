from matinar.replication.settings import PAPER_SCENARIO, scenario

LENGTHS = sorted(config["lengths"])
ESTIMATED, ORDER_STUDY = config["estimation"]["scenarios"], config["order_selection"]
# The experiments that rerun the paper's scenario with one setting flipped, and at which lengths.
VARIANTS = {"thinning": LENGTHS[-1:], "start": LENGTHS[:1]} if PAPER_SCENARIO in ESTIMATED else {}


wildcard_constraints:
    scenario="[A-Za-z][A-Za-z0-9_]*",
    variant="main|thinning|start|qmle",
    first="[0-9]+",
    stop="[0-9]+",


def workers(wildcards):
    """Two jobs side by side hide each other's start-up, which one wide job cannot."""
    return config["workers"] or min(max((workflow.resource_settings.cores or 1) // 2, 1), 8)


def chunk_minutes(seconds_per_replication):
    """A generous limit for a cluster, given the cost of one replication at T = 1000."""
    return lambda w: 10 + int(
        (int(w.stop) - int(w.first)) * seconds_per_replication * max(sum(LENGTHS) / 1000, 1) / 60
    )


def chunks(folder, lengths):
    """Named by the replications they hold, so that raising the count keeps the finished ones."""
    total, size = config["replications"], config["chunk_size"]
    return [
        Path(BUILD, folder, f"T{length}", f"{first}-{min(first + size, total)}.npz").as_posix()
        for length in lengths
        for first in range(0, total, size)
    ]


def chunk_files(folder, lengths):
    """One job writes all lengths, since starting Python costs as much as hundreds of fits."""
    return [
        Path(BUILD, folder, f"T{length}", "{first}-{stop}.npz").as_posix() for length in lengths
    ]


def estimation_chunks(variant, name):
    return chunks(Path("estimation", variant, name), VARIANTS.get(variant, LENGTHS))


def order_chunks():
    return [
        path
        for name in ORDER_STUDY["scenarios"]
        for path in chunks(Path("order_selection", name), LENGTHS)
    ]


def summary_file(variant, name):
    return Path(BUILD, "estimation", variant, f"{name}.csv").as_posix()


def varied_scenario(wildcards):
    settings = scenario(config, wildcards.scenario)
    if wildcards.variant == "thinning":
        settings["thinning"] = "sequential" if settings["thinning"] == "kronecker" else "kronecker"
    if wildcards.variant == "start":
        settings["burn_in"] = None if settings["burn_in"] == 0 else 0
    return settings


def simulated_settings(settings):
    """Relabelling a scenario must not simulate it again."""
    return {key: value for key, value in settings.items() if key != "reconstructed"}


def methods(wildcards):
    own = {"thinning": ["proj"], "start": ["icls"], "qmle": ["qmle", "icls"]}
    main = (
        ["proj", "icls", "icls_unnormalised"]
        if wildcards.scenario == PAPER_SCENARIO
        else ["proj", "icls"]
    )
    return own.get(wildcards.variant, main)


def estimation_stem(name):
    return "table1" if name == PAPER_SCENARIO else f"estimation_{name}"
