"""How far the order study's rates move with the settings that we had to guess."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from matinar.replication.settings import Settings, other_start, start_name
from matinar.replication.simulation.order_study import run_chunk

_COLUMNS = ["scenario", "guess", "length", "replications", "correct", "change", "change_mcse"]


def vary_guesses(
    scenarios: Sequence[Settings],
    study: Settings,
    guesses: Settings,
    seed: int,
    main: pd.DataFrame,
    printed: pd.DataFrame,
) -> pd.DataFrame:
    """IC1's correct rate at the shortest length, averaged over the true orders."""
    length, rows = int(main.length.min()), []
    main, printed = (f[(f.criterion == "ic1") & (f.length == length)] for f in (main, printed))
    for scenario in scenarios:
        name, count = scenario["name"], guesses["replications"]
        adopted = main[main.scenario == name]
        base = adopted.correct.mean()
        base_variance = (adopted.correct_mcse**2).mean() / len(adopted)
        rows.append((name, "as adopted", length, adopted.replications.max(), base, np.nan, np.nan))
        variants: dict[str, tuple[Settings, Settings]] = {
            f"radius {r:g}": (scenario, {**study, "max_radius": r}) for r in guesses["radii"]
        }
        restarted = other_start(scenario)
        variants[f"{start_name(restarted)} start"] = restarted, study
        level = np.array(scenario["Lambda"])
        if level.shape != (2, 2) and min(level.shape) >= 2:
            variants["shape 2 x 2"] = {**scenario, "Lambda": level[:2, :2].tolist()}, study
        for guess, (settings, plan) in variants.items():
            records = run_chunk(settings, length, plan, seed, range(count), 1)
            by_ic1 = records["chosen"][..., 0]
            rates = (by_ic1 == records["orders"]).mean(axis=0)
            variance = (rates * (1 - rates)).mean() / by_ic1.size
            change = rates.mean() - base, np.sqrt(variance + base_variance)
            rows.append((name, guess, length, count, rates.mean(), *change))
    frame = pd.DataFrame(rows, columns=_COLUMNS)
    paper = printed[printed.order.isin(study["orders"])].groupby("scenario").correct.mean()
    reconstructed = {scenario["name"]: scenario["reconstructed"] for scenario in scenarios}
    return frame.assign(
        paper=frame.scenario.map(paper), reconstructed=frame.scenario.map(reconstructed)
    )
