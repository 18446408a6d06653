"""Tests of what the paper's Section 6 says, on its Scenario A and on its printed tables."""

import numpy as np
import pandas as pd

from matinar.replication.audit.claims.finding import Finding, holds_if, unless_it_flips
from matinar.replication.audit.run import Run, UntestedError
from matinar.replication.settings import (
    FIXED_SD,
    LEVEL,
    PAPER_ACF_LAGS,
    PAPER_REPLICATIONS,
    PAPER_SCENARIO,
)
from matinar.replication.simulation.scenarios import stated_process, stream
from matinar.replication.verdicts import ERRORS, FAILS, HOLDS, PARTLY

# Beyond Monte Carlo error, an SE may miss its SD by this share, and a bias be this share of an SD.
SE_SLACK, BIAS_SLACK = 0.05, 0.25
MOST = 0.9

_KEYS = ["scenario", "length", "parameter"]


def correlations_fade(run: Run) -> Finding:
    process = stated_process(run.scenario)
    spread = np.sqrt(process.autocovariance(0).diagonal())
    lags = range(1, PAPER_ACF_LAGS + 1)
    sizes = np.abs([process.autocovariance(lag) for lag in lags]) / np.outer(spread, spread)
    means = sizes.mean(axis=(1, 2))
    facts = {"radius": process.spectral_radius, "first": means[0], "last": means[-1], "lags": lags}
    return Finding(holds_if([(np.diff(means) < 0).all(), (sizes > 0).all()]), facts)


def dispersion(run: Run) -> Finding:
    """The paper speaks of one simulated series, so it holds if such a series is not unusual."""
    process, length = stated_process(run.scenario), int(run["printed_table1"].length.min())
    rng, burn_in = stream(run.config["seed"], "dispersion"), run.scenario["burn_in"]
    y = np.array(
        [process.simulate(length, rng, burn_in=burn_in) for _ in range(PAPER_REPLICATIONS)]
    )
    excess = y.var(axis=1, ddof=1) - y.mean(axis=1)
    mixed = ((excess.min(axis=(1, 2)) < 0) & (excess.max(axis=(1, 2)) > 0)).mean()
    exact = process.autocovariance(0).diagonal() / process.mean.ravel(order="F")
    return Finding(
        holds_if(mixed > LEVEL), {"mixed": mixed, "length": length, "exact": exact.min()}
    )


def errors_shrink(run: Run) -> Finding:
    rows = free_estimates(run["estimation"][run["estimation"].scenario == PAPER_SCENARIO])
    if rows.empty:
        raise UntestedError("scenario")
    return shrinkage(rows)


def errors_match_spread(run: Run) -> Finding:
    printed = run["printed_table1"]
    return calibration(printed.assign(sd_mcse=printed.sd / np.sqrt(2 * PAPER_REPLICATIONS)))


def icls_less_biased(run: Run) -> Finding:
    """The paper says "most". Ties may fall either way, since the table is rounded."""
    facts = compare_estimators(run["printed_table1"], "bias")
    wins = facts["wins"], facts["wins"] + facts["ties"]
    return Finding(unless_it_flips(k > facts["cases"] / 2 for k in wins), facts)


def icls_errors_closer(run: Run) -> Finding:
    """The paper may mean in most cases, or on average."""
    facts = compare_estimators(run["printed_table1"], "gap")
    readings = facts["wins"] > facts["cases"] / 2, facts["icls"] < facts["proj"]
    return Finding(unless_it_flips(readings), facts)


def ic1_in_short_series(run: Run) -> Finding:
    """The paper says so of each scenario. It holds in part if some single orders fall short."""
    short = run["printed_table2"].loc[lambda table: table.length == table.length.min()]
    rates, means = short.correct, short.groupby("scenario").correct.mean()
    facts = {"length": short.length.min(), "rates": len(rates), "means": means.tolist()}
    facts["below_half"] = (rates <= 0.5).sum()
    return Finding(holds_if([*(means > 0.5), rates.min() > 0.5]), facts)


def shrinkage(estimation: pd.DataFrame) -> Finding:
    short, long = estimation.length.min(), estimation.length.max()
    if short == long:
        raise UntestedError("lengths")
    both = estimation[estimation.length == long].merge(
        estimation[estimation.length == short],
        on=["scenario", "method", "parameter"],
        suffixes=("", "_short"),
    )
    falls = (both.sd < both.sd_short) & (both.se < both.se_short)
    passed = falls & (both.bias.abs() <= BIAS_SLACK * both.sd + ERRORS * both.bias_mcse)
    facts = {
        "short": short,
        "long": long,
        "ratio": (both.sd / both.sd_short).median(),
        "expected": (short / long) ** 0.5,
        "bias": (both.bias.abs() / both.sd).max(),
    }
    return Finding(holds_if(passed.all()), facts)


def calibration(estimation: pd.DataFrame) -> Finding:
    last = estimation[estimation.length == estimation.length.max()]
    close = (last.se - last.sd).abs() <= SE_SLACK * last.sd + ERRORS * last.sd_mcse
    facts = {
        "length": last.length.max(),
        "ratios": ((last.se / last.sd).min(), (last.se / last.sd).max()),
        "close": close.sum(),
        "cases": len(close),
    }
    return Finding(HOLDS if close.all() else PARTLY if close.mean() >= MOST else FAILS, facts)


def compare_estimators(table: pd.DataFrame, measure: str) -> dict[str, float]:
    """How often ICLS has the smaller "bias", or "gap" between SD and SE, and each one's mean."""
    # Rounding keeps a tie in the printed table from being broken by binary fractions.
    sizes = table.assign(bias=table.bias.abs(), gap=(table.sd - table.se).abs().round(9))
    both = _side_by_side(sizes)
    icls, proj = both[measure], both[f"{measure}_proj"]
    tally = {"wins": (icls < proj).sum(), "ties": (icls == proj).sum(), "cases": len(both)}
    return {**tally, "losses": (icls > proj).sum(), "icls": icls.mean(), "proj": proj.mean()}


def relative_accuracy(estimation: pd.DataFrame) -> dict[str, float]:
    """ICLS's root mean squared error over PROJ's, averaged over A and B, and over Lambda."""
    both = _side_by_side(estimation)
    ratio, is_lambda = both.rmse / both.rmse_proj, both.parameter.str.startswith("lambda")
    return {"slopes": float(ratio[~is_lambda].mean()), "levels": float(ratio[is_lambda].mean())}


def free_estimates(estimation: pd.DataFrame) -> pd.DataFrame:
    return estimation[estimation.sd > FIXED_SD]


def _side_by_side(table: pd.DataFrame) -> pd.DataFrame:
    icls, proj = (table[table.method == method] for method in ("icls", "proj"))
    return icls.merge(proj, on=_KEYS, suffixes=("", "_proj"))
