"""Tests of what the paper's Section 7 says. Each is judged on the published counts, or the map."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from matinar.inar.significance import p_values
from matinar.replication.application.placebo import EXCESS, FAR, NEAR, PAPERS, TOUCHING
from matinar.replication.application.places import Distances, Separation
from matinar.replication.audit.claims.finding import Finding, holds_if, unless_it_flips
from matinar.replication.audit.run import Run, UntestedError
from matinar.replication.settings import BASELINE, LEVEL, PAPER_APPLICATION
from matinar.replication.verdicts import ERRORS, FAILS, HOLDS, NOT_SHOWN, records

# The places of the models in Table 3, and of the paper's labels in its matrices.
MATINAR, MGINAR, MINAR_ROWS, MINAR_COLUMNS, MAR = range(5)
DOMESTIC, SEXUAL = WAVERLEY, RYDE = 1, 2
# A model does "poorly" if its error is this much above MAT-INAR's.
POOR = 0.05
# About how far the end of the placebo's bootstrap interval moves with the seed.
SEED_MARGIN = 0.03


def adjacent(run: Run) -> Finding:
    apart = _apart(run)
    return Finding(holds_if(apart.km == 0), {"km": apart.km})


def sides_of_the_river(run: Run) -> Finding:
    north = _apart(run).north_km
    return Finding(holds_if(north < 0), {"north_km": north})


def series_as_named(run: Run) -> Finding:
    means = run["experiment_means"]
    facts = {"series": len(means), "odd": records(means[~means.matches])}
    return Finding(holds_if(means.matches.all()), facts)


def no_trend(run: Run) -> Finding:
    series = run["nsw_description"]
    risen = series.iloc[(series.test_mean / series.training_mean - 1).abs().argmax()]
    adjusted = series.kpss_p_adjusted.min(), series.kpss_wide_p_adjusted.min()
    facts = {"series": len(series), "adjusted": adjusted, "moved": risen}
    return Finding(unless_it_flips(p >= LEVEL for p in adjusted), facts)


def dispersions_differ(run: Run) -> Finding:
    series = run["nsw_description"].sort_values("dispersion")
    low, high = series.iloc[0], series.iloc[-1]
    gap = (high.dispersion - low.dispersion) / np.hypot(low.dispersion_se, high.dispersion_se)
    facts = {"low": low.dispersion, "high": high.dispersion, "gap": gap}
    return Finding(HOLDS if gap > ERRORS else NOT_SHOWN, facts)


def interdependent(run: Run) -> Finding:
    pairs = run["nsw_correlations"]
    clear = pairs.p_adjusted < LEVEL
    facts = {"pairs": len(pairs), "clear": clear.sum(), "largest": pairs.correlation.abs().max()}
    both_ways = (clear & pairs.across_rows).any() and (clear & pairs.across_columns).any()
    return Finding(HOLDS if both_ways else NOT_SHOWN, facts)


def chosen_order(run: Run) -> Finding:
    criterion = run["nsw_criterion"]
    facts = {"order": int(criterion.ic1.argmin()) + 1, "orders": len(criterion)}
    return Finding(holds_if(facts["order"] == PAPER_APPLICATION["orders"]["matinar"]), facts)


def fit_ranking(run: Run) -> Finding:
    """With an intercept MAR holds MAT-INAR as a special case, so it may also go without one."""
    models = _models(run)
    ranks = models.mrss.rank(method="min").astype(int).tolist()
    facts = {"vector": ranks[MGINAR], "own": ranks[MATINAR], "models": len(ranks)}
    plain = [*models.mrss.iloc[:MAR], run["nsw_same_order"].mrss.iloc[-1]]
    best = (np.argsort(errors)[:2].tolist() for errors in (models.mrss, models.mrss_common, plain))
    return Finding(unless_it_flips(two == [MGINAR, MATINAR] for two in best), facts)


def vector_overfits(run: Run) -> Finding:
    return _forecasts_better_than(run, [MGINAR])


def continuous_model_worse(run: Run) -> Finding:
    """The paper does not say whether its MAR has an intercept."""
    own, same_order, plain = records(run["nsw_same_order"])
    centred = _models(run).iloc[MAR]
    readings = (mar.mrss > own.mrss and mar.mspe > own.mspe for mar in (centred, plain))
    facts = {"own": own, "same_order": same_order, "plain": plain, "centred": centred}
    return Finding(unless_it_flips(readings), facts)


def minar_poor(run: Run) -> Finding:
    own, rivals = _models(run).iloc[MATINAR], _models(run).iloc[[MINAR_ROWS, MINAR_COLUMNS]]
    poor = {name: rivals[name] > (1 + POOR) * own[name] for name in ("mrss", "mrss_common", "mspe")}
    readings = ([*poor[fit], *poor["mspe"]] for fit in ("mrss", "mrss_common"))
    return Finding(unless_it_flips(readings), {"own": own, "rivals": records(rivals)})


def forecasts_best(run: Run) -> Finding:
    return _forecasts_better_than(run, [MGINAR, MINAR_ROWS, MINAR_COLUMNS, MAR])


def white_residuals(run: Run) -> Finding:
    tests = run["nsw_portmanteau"].p_value.dropna()
    if tests.empty:
        raise UntestedError("portmanteau")
    facts = {"tests": len(tests), "rejected": (tests < LEVEL).sum(), "smallest": tests.min()}
    return Finding(holds_if(facts["rejected"] == 0), facts)


def violence_drives_offences(run: Run) -> Finding:
    effect = _coefficient(run, "A", 1, SEXUAL, DOMESTIC)
    return Finding(_direction(effect.estimate, effect.se), {"effect": effect})


def areas_depend(run: Run) -> Finding:
    joint, largest = run["experiment_dependence"].p_value
    return Finding(HOLDS if joint < LEVEL else NOT_SHOWN, {"joint": joint, "largest": largest})


def waverley_leads(run: Run) -> Finding:
    """At lag 1, where the printed gap is. The two estimates are taken as uncorrelated."""
    outward, back = (_coefficient(run, "B", 1, *to) for to in ((RYDE, WAVERLEY), (WAVERLEY, RYDE)))
    verdict = _direction(outward.estimate - back.estimate, np.hypot(outward.se, back.se))
    later = [
        [_coefficient(run, "B", lag, *to).estimate for to in ((RYDE, WAVERLEY), (WAVERLEY, RYDE))]
        for lag in range(2, run.config["application"]["orders"]["matinar"] + 1)
    ]
    return Finding(verdict, {"outward": outward.estimate, "back": back.estimate, "later": later})


def proximity_explains(run: Run) -> Finding:
    """If nearness were the main reason, less than half of the effect would remain far away."""
    lines = {(r.fit, r.band): r for r in records(run["experiment_placebo"])}
    if not {(PAPERS, TOUCHING), (PAPERS, FAR)} <= set(lines):
        raise UntestedError("pairs")
    readings = [lines[key] for key in product((PAPERS, EXCESS), (TOUCHING, NEAR)) if key in lines]
    lowest = min(r.remaining_low for r in readings) - SEED_MARGIN
    highest = max(r.remaining_high for r in readings) + SEED_MARGIN
    facts = {"touching": lines[PAPERS, TOUCHING], "far": lines[PAPERS, FAR], "readings": readings}
    return Finding(unless_it_flips(end < 0.5 for end in (lowest, highest)), facts)


def lowest_cumulative_error(run: Run) -> Finding:
    """The paper may mean lower than all the others at once, or than each in turn."""
    errors = _cumulative_errors(run).to_numpy()
    lower = errors[:, [MATINAR]] < np.delete(errors, MATINAR, axis=1)
    facts = {"lowest": lower.all(axis=1).sum(), "steps": len(errors), "share": lower.mean()}
    readings = lower.all(axis=1).mean() > 0.5, lower.mean() > 0.5
    return Finding(unless_it_flips(readings), facts)


def cumulative_error_falls(run: Run) -> Finding:
    """From the first step to the last, or by the slope of a straight line."""
    errors = _cumulative_errors(run)
    first, last = errors.iloc[0], errors.iloc[-1]
    facts = {"first": first.iloc[MATINAR], "last": last.iloc[MATINAR], "steps": len(errors)}
    readings = last < first, np.polyfit(errors.index, errors, 1)[0] < 0
    return Finding(unless_it_flips(readings), facts | {"falling": (last < first).sum()})


def _apart(run: Run) -> Separation:
    if apart := Distances(run["nsw_distances"]).between(*PAPER_APPLICATION["columns"]):
        return apart
    raise UntestedError("no_boundaries")


def _models(run: Run) -> pd.DataFrame:
    return run["nsw_comparison"][run["nsw_comparison"].model != BASELINE]


def _cumulative_errors(run: Run) -> pd.DataFrame:
    by_model = run["nsw_cmpe"].pivot(index="steps", columns="model", values="cmpe")
    return by_model[_models(run).model.tolist()]


def _coefficient(run: Run, matrix: str, lag: int, i: int, j: int) -> Any:
    entries = {(r.matrix, r.lag, r.i, r.j): r for r in records(run["nsw_coefficients"])}
    return entries[matrix, lag, i, j]


def _direction(estimate: float, error: float) -> str:
    """For a claim that something is positive."""
    return holds_if(estimate > 0) if p_values(estimate, error) < LEVEL else NOT_SHOWN


def _forecasts_better_than(run: Run, places: list[int]) -> Finding:
    """It must beat each rival at some horizon, and lose to none, after Holm's adjustment."""
    models, rolling = _models(run), run["nsw_rolling"]
    rivals = rolling[rolling.model.isin(models.model.iloc[places])]
    clear = rivals[rivals.p_adjusted < LEVEL]
    wins, losses = clear[clear.difference > 0], clear[clear.difference < 0]
    facts = {
        "own": models.iloc[MATINAR],
        "rivals": records(models.iloc[places]),
        "rank": int(models.mspe.rank(method="min").iloc[MATINAR]),
        "comparisons": len(rivals),
        "wins": len(wins),
        "losses": len(losses),
        "gap": (rivals.difference / (rivals.error - rivals.difference)).abs().max(),
    }
    if len(losses):
        return Finding(FAILS, facts)
    return Finding(HOLDS if wins.model.nunique() == len(places) else NOT_SHOWN, facts)
