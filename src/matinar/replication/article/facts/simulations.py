"""What the article says of the simulations."""

import pandas as pd

from matinar.replication.audit.claims.finding import Facts
from matinar.replication.audit.claims.simulations import free_estimates, relative_accuracy
from matinar.replication.audit.run import Run
from matinar.replication.audit.table1 import FALSE_ALARM
from matinar.replication.layout import with_shape_names
from matinar.replication.settings import (
    AS_ADOPTED,
    PAPER_ORDER_SCENARIO,
    PAPER_SCENARIO,
    VECTOR_CRITERIA,
    start_name,
)
from matinar.replication.verdicts import AGREES, DIFFERS, records

# IC1 "fails" on a shape if it is right less often than this, and "works" if at least that often.
_FAILING, _WORKING = 0.1, 0.9
_SETTING = ["thinning", "start", "proj_errors", "icls_errors"]


def table1(run: Run) -> Facts | None:
    grid, numbers = run["experiment_settings"], run["replication"]
    if grid.empty:
        return None
    by_setting = grid.set_index(_SETTING).agree.to_dict()
    kinds = run.config["estimation"]["standard_errors"]
    ours = run.scenario["thinning"], start_name(run.scenario), kinds["proj"], kinds["icls"]
    seeds, is_adopted = run["experiment_seeds"], run["experiment_seeds"].reading == AS_ADOPTED
    literal = grid[(grid.proj_errors == "theorem") & (grid.icls_errors == "theorem")]
    written = pd.concat([literal, seeds[~is_adopted]]) if len(seeds) else literal
    differing = numbers[(numbers.table == 1) & (numbers.verdict == DIFFERS)]
    misses = (differing.ours - differing.paper).abs() / differing.tolerance
    estimation = free_estimates(run["estimation"][run["estimation"].scenario == PAPER_SCENARIO])
    return {
        "grid": by_setting,
        "ours": ours,
        "lines": list(dict.fromkeys(zip(grid.thinning, grid.start, strict=True))),
        "compared": grid.compared.max(),
        "literal": literal.agree,
        "written": written,
        "adopted": [by_setting[ours], *seeds.agree[is_adopted]],
        "is_best": by_setting[ours] == grid.agree.max(),
        "is_usual": ours == ("kronecker", "zero", "theorem", "sandwich"),
        "by_chance": FALSE_ALARM * grid.compared.max(),
        "differing": records(differing),
        "all_icls_sds": differing.cell.str.fullmatch(r".* icls .* sd").all(),
        "worst": differing.iloc[misses.argmax()] if len(differing) else None,
        "mended": _mended(differing, run["experiment_normalisation"]),
        "accuracy": relative_accuracy(estimation),
    }


def table2(run: Run) -> Facts | None:
    """Only the free rates count: those of a setting add to 1, and none lies below order 1."""
    tested = run["experiment_table2"]
    is_free = (tested.outcome == "correct") | ((tested.outcome == "over") & (tested.order > 1))
    designs = []
    for (radius, start), rates in tested[is_free].groupby(["radius", "start"], sort=False):
        short = rates[(rates.outcome == "correct") & (rates.length == rates.length.min())]
        tally = {name: (rates.verdict == name).sum() for name in (AGREES, DIFFERS)}
        designs.append({"radius": radius, "start": start, **tally, "short": short.ours.tolist()})
    if not designs:
        return None
    always = (tested[is_free].verdict == DIFFERS).groupby(
        [tested.length, tested.order, tested.outcome]
    )
    return {
        "draws": tested.draws.max(),
        "each": tested.replications.max() // tested.draws.max(),
        "rates": len(rates),
        "designs": designs,
        "always": always.all().sum(),
        "short": short,
    }


def shapes(run: Run) -> Facts | None:
    """At the longest length that the paper itself studies."""
    study = run["experiment_shapes"]
    within = study[study.length <= run["printed_table2"].length.max()]
    if within.empty or run.is_reduced:
        return None
    named = with_shape_names(within[within.length == within.length.max()].sort_values("gain"))
    failing, square = named[named.correct < _FAILING], named[named.rows == named["columns"]]
    return {
        "length": within.length.max(),
        "runs": study.replications.max(),
        "failing": records(failing),
        "all_oblong": (failing.rows != failing["columns"]).all(),
        "square_works": len(square) > 0 and (square.correct >= _WORKING).all(),
        "square_rate": square.correct.min(),
        "exceeds_rule": (study.gain > study.expected_gain).all(),
    }


def order_study(run: Run) -> Facts:
    printed, draws = run["printed_table2"], run["experiment_stationarity"]
    totals = printed.assign(total=printed.correct + printed.over + printed.under)
    return {
        "stationary": records(draws[draws.scenario == PAPER_ORDER_SCENARIO].sort_values("order")),
        "common": run["experiment_common_sample"],
        "odd_rows": records(totals[(totals.total - 1).abs() > 0.0015]),
    }


def extension(run: Run) -> Facts | None:
    """Our own scenarios, on which no verdict rests."""
    if run.is_reduced:
        return None
    estimation, orders = free_estimates(run["estimation"]), run["order_selection"]
    ours = estimation[estimation.reconstructed.astype(bool)]
    short = orders.length.min()
    by_scenario = {}
    for name, rows in ours.groupby("scenario"):
        longest = rows[rows.length == rows.length.max()]
        by_scenario[name] = {"accuracy": relative_accuracy(rows), "longest": longest}
    rates = orders[orders.length == short].groupby("criterion").correct.mean()
    return {"estimation": by_scenario, "length": short, "rates": rates, "rivals": VECTOR_CRITERIA}


def _mended(differing: pd.DataFrame, sds: pd.DataFrame) -> Facts:
    """How many of them agree when ICLS never rescales A, from the truth and from PROJ."""
    names = [f"{PAPER_SCENARIO} icls {r.length} {r.parameter} sd" for r in records(sds)]
    own = sds[pd.Series(names, sds.index).isin(differing.cell)]
    return {"truth": own.unnormalised_agrees.sum(), "proj": own.unnormalised_proj_agrees.sum()}
