"""Tests of what the paper's Sections 2 to 5 state. They use its own two models and no other."""

import numpy as np
from scipy.special import kolmogi, stdtrit

from matinar.replication.audit.claims.finding import Finding, holds_if, unless_it_flips
from matinar.replication.audit.run import Run, UntestedError
from matinar.replication.printed import printed_process
from matinar.replication.settings import (
    LEVEL,
    PAPER_APPLICATION,
    PAPER_ORDER_SCENARIO,
    PAPER_SCENARIO,
    PRINTED_SCENARIO,
)
from matinar.replication.simulation.scenarios import cell_variance, stated_process
from matinar.replication.simulation.theory import THINNINGS, arrangement_identities
from matinar.replication.verdicts import FAILS, HOLDS, NOT_SHOWN, PARTLY

# How far a standard error may lie from the right one, and count as exact or as nearly right.
EXACT, NEARLY = 0.01, 0.1
# The share of runs that we read as "approaches one".
NEARLY_ALWAYS = 0.9


def same_process(run: Run) -> Finding:
    facts = {form: cell_variance(run.scenario, thinning=form) for form in THINNINGS}
    # Equation (3) has no brackets. Thinning by B first is thinning the transposed table.
    process = stated_process(run.scenario)
    transposed = {"A": process.B, "B": process.A, "Lambda": process.Lambda.T, "normalise_A": False}
    facts["b_first"] = cell_variance(run.scenario, **transposed, thinning="sequential")
    same = np.isclose(facts["kronecker"], [facts["sequential"], facts["b_first"]])
    return Finding(unless_it_flips(same), facts)


def rescaling(run: Run) -> Finding:
    process = stated_process(run.scenario)
    factor = float(process.B.max())  # The smallest that leaves B a matrix of probabilities.
    moved = {**run.scenario, "A": process.A * factor, "B": process.B / factor, "normalise_A": False}
    variances = {
        form: [cell_variance(scenario, thinning=form) for scenario in (run.scenario, moved)]
        for form in THINNINGS
    }
    unchanged = [np.isclose(before, after) for before, after in variances.values()]
    return Finding(holds_if(unchanged), {"factor": factor, **variances})


def fewer_parameters(run: Run) -> Finding:
    m, n = (len(PAPER_APPLICATION[key]) for key in ("rows", "columns"))
    orders = PAPER_APPLICATION["orders"]
    matrix = orders["matinar"] * (m**2 + n**2) + m * n
    vector = orders["mginar"] * (m * n) ** 2 + m * n
    printed = run["printed_table3"].parameters.iloc[:2].tolist()
    facts = {"matrix": matrix, "vector": vector, "printed": printed}
    return Finding(holds_if([matrix, vector] == printed), facts)


def moments(run: Run) -> Finding:
    study = run["experiment_moments"]
    series, entries = study.replications.iloc[0], study.entries.sum()
    limit = stdtrit(series - 1, 1 - LEVEL / (2 * entries))
    facts = {"entries": entries, "gap": study.largest_gap.max(), "limit": limit}
    return Finding(holds_if(facts["gap"] <= limit), facts)


def arrangement(run: Run) -> Finding:
    facts = arrangement_identities(printed_process(run["printed_coefficients"]))
    # The paper does not say which of two columns comes first in their covariance.
    readings = ([facts[name], facts["lags"]] for name in ("blocks", "transposed"))
    return Finding(unless_it_flips(readings), facts)


def normality(run: Run) -> Finding:
    """Each error's distance from the normal must fall as 1 / √T, up to Monte Carlo noise."""
    study, keys = run["experiment_normality"], ["scenario", "method", "parameter"]
    by_length = study.sort_values("length").groupby(keys)
    short, long = by_length.first(), by_length.last()
    if (short.length == long.length).any() or study.scenario.nunique() < 2:
        raise UntestedError("lengths")
    noise = kolmogi(LEVEL / len(long)) / np.sqrt(long.replications)
    passed = long.distance <= short.distance * np.sqrt(short.length / long.length) + noise
    facts = {"passed": passed.sum(), "estimates": len(passed)}
    for name, scenario in (("first", PAPER_SCENARIO), ("second", PRINTED_SCENARIO)):
        facts[name] = {
            "short": short.length[scenario].max(),
            "short_distance": short.distance[scenario].max(),
            "short_coverage": short.coverage_theorem[scenario].min(),
        }
    return Finding(holds_if(passed.all()), facts)


def theorem_errors(run: Run) -> Finding:
    """Against the sandwich, which is right in the limit, and against the estimates' own SD."""
    study = run["experiment_normality"]
    study = study[study.scenario == PAPER_SCENARIO]
    if study.empty:
        raise UntestedError("scenario")
    study = study[study.length == study.length.max()]
    slopes = study[~study.parameter.str.startswith("lambda")]
    gap = (study.se_theorem / study.se_sandwich - 1).abs().max()
    facts = {
        "length": study.length.max(),
        "over_sandwich": (slopes.se_theorem / slopes.se_sandwich).mean(),
        "over_sd": (slopes.se_theorem / slopes.sd).mean(),
        "coverage": slopes.coverage_theorem.mean(),
    }
    return Finding(HOLDS if gap <= EXACT else PARTLY if gap <= NEARLY else FAILS, facts)


def order_consistent(run: Run) -> Finding:
    """Every rate must rise with the length. A slow rise does not refute a limit."""
    study = run["experiment_table2"]
    study = study[(study.scenario == PAPER_ORDER_SCENARIO) & (study.outcome == "correct")]
    if study.length.nunique() < 2:
        raise UntestedError("lengths")
    rates = study.sort_values("length").groupby(["radius", "start", "order"]).ours
    short, long = rates.first(), rates.last()
    # Weaker coefficients need longer series, so only the strongest must have come near one.
    lowest = long.groupby("radius").min()
    verdict = HOLDS if lowest.iloc[-1] >= NEARLY_ALWAYS else NOT_SHOWN
    facts = {
        "by_radius": lowest.to_dict(),
        "short": study.length.min(),
        "long": study.length.max(),
        "short_rates": (short.min(), short.max()),
        "long_rates": (long.min(), long.max()),
    }
    return Finding(verdict if (long >= short).all() else FAILS, facts)
