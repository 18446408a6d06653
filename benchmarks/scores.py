"""`make scores`: the pooled model against Chronos-2, standard methods, FluSight and MAT-INAR.

Name groups to run only those: `python -m benchmarks.scores peers`.
"""

import sys
import warnings
from collections.abc import Iterator
from functools import cache

import numpy as np
import yaml

import matinar
from benchmarks.ablation import ablation
from benchmarks.cells import cells, wandering
from benchmarks.chronos import chronos
from benchmarks.flusight import flusight
from benchmarks.panels import (
    HOLDOUT,
    PEERS,
    RIVALS,
    ROOT,
    at_hand,
    bocsar_file,
    random_panels,
    unseen_panels,
)
from matinar.forecast.distribution import assess_sample
from matinar.forecast.scores import corrected_coverage
from matinar.presentation.tables import TextTable
from matinar.replication.settings import scenario
from matinar.replication.simulation.scenarios import stated_process
from matinar.support.progress import track

Tables = Iterator[TextTable]

RANDOM_PANELS = 60
COVERAGES = ["Cells, 1 step", "Cells, horizon", "Total, 1 step", "Total, horizon"]


@cache
def panels() -> dict[str, matinar.CountSeries]:
    return at_hand(PEERS)


def _line(name: str, values, decimals: int = 3) -> list[str]:
    return [name, *(f"{value:.{decimals}f}" for value in values)]


def _geometric_mean(values) -> np.ndarray:
    return np.exp(np.log(values).mean(axis=0))


def _rps(y: matinar.CountSeries, holdout: int, horizon: int) -> np.ndarray:
    """The pooled model's and smoothing's, each at one step and at the horizon."""
    tested = [matinar.backtest(y, holdout, horizon=k, model="pooled").models for k in (1, horizon)]
    return np.array([[models[name].rps for models in tested] for name in ("pooled", "smoothing")])


def _coverages(y: matinar.CountSeries, holdout: int, horizon: int) -> list[float]:
    fit, coverages = matinar.fit_pooled(y[:-holdout]), []
    for k in (1, horizon):
        origins = range(len(y) - holdout, len(y) - k + 1)
        outlooks = fit.look_ahead(y, origins, k, 500, np.random.default_rng(0).spawn(len(origins)))
        draws, observed = (
            np.stack([outlook.draws for outlook in outlooks], 1),
            y.values[-len(origins) :],
        )
        for axes in ((), (-2, -1)):
            assessed = assess_sample(draws.sum(axes), np.zeros(()), observed.sum(axes), 0.9)
            coverages.append(corrected_coverage(assessed.below, assessed.up_to, 0.9))
    cells_near, total_near, cells_far, total_far = coverages
    return [cells_near, cells_far, total_near, total_far]


def rivals() -> Tables:
    """The best of six rivals is picked for each panel and horizon, after the fact."""
    rows, ratios = [], []
    for name, y in track(at_hand(RIVALS).items(), "Rivals"):
        panel, row = RIVALS[name], [name]
        ours = _rps(y, panel["holdout"], panel["horizon"])[0]
        for score, key in zip(ours, ("one_step", "at_horizon"), strict=True):
            best, rival = min((v[key], rival) for rival, v in panel.items() if isinstance(v, dict))
            ratios.append(score / best)
            row += [f"{score / best:.2f}", rival]
        rows.append(row)
    if rows:
        near, far = _geometric_mean(np.reshape(ratios, (-1, 2)))
        rows.append(["Geometric mean", f"{near:.3f}", "", f"{far:.3f}", ""])
        header = ["Panel", "1 step", "Best rival", "Horizon", "Best rival"]
        yield TextTable("The pooled model's RPS over the best rival's", header, rows)


def peers() -> Tables:
    ratios = {}
    for name, y in track(panels().items(), "Peers"):
        panel = PEERS[name]
        ours, smoothing = _rps(y, panel["holdout"], panel["horizon"])
        theirs = [[panel[p][k] for k in ("one_step", "at_horizon")] for p in ("hhh4", "autoets")]
        ratios[name] = (ours / [*theirs, smoothing]).ravel()
    rows = []
    for is_nsw in (False, True):
        group = {name: r for name, r in ratios.items() if name.startswith("nsw_") == is_nsw}
        rows += [_line(name, values, 2) for name, values in group.items()]
        if group:
            rows.append(
                _line(f"Geometric mean of {len(group)}", _geometric_mean([*group.values()]))
            )
    groups = [("", 1), ("hhh4", 2), ("AutoETS", 2), ("Smoothing", 2)]
    header = ["Panel", *["1 step", "horizon"] * 3]
    yield TextTable("The pooled model's RPS over each rival's", header, rows, groups=groups)


def coverage() -> Tables:
    whole, short = {}, []
    for name, y in track(panels().items(), "Coverage"):
        holdout, horizon = PEERS[name]["holdout"], PEERS[name]["horizon"]
        whole[name] = _coverages(y, holdout, horizon)
        for end in np.linspace(60, len(y), 4).astype(int):
            short.append(_coverages(y[end - 54 : end], 18, min(horizon, 6)))
    if not whole:
        return
    values = np.array([*whole.values()])
    lowest = [f"{values[k, c]:.3f} ({[*whole][k]})" for c, k in enumerate(values.argmin(axis=0))]
    rows = [
        _line(f"Mean of {len(whole)} panels", values.mean(axis=0)),
        ["Lowest", *lowest],
        _line(f"Fitted on 36 periods: mean of {len(short)} windows", np.mean(short, axis=0)),
    ]
    yield TextTable("Coverage of 90% intervals", ["", *COVERAGES], rows)


def others() -> Tables:
    """Data on which the peers were not scored, against the smoothing baseline."""
    sets = {
        "The panels above, one holdout earlier": [
            (y[: -PEERS[name]["holdout"]], PEERS[name]["holdout"], PEERS[name]["horizon"])
            for name, y in panels().items()
        ]
    }
    if file := bocsar_file():
        sets["Random NSW panels"] = [(y, HOLDOUT, 6) for y in random_panels(file, RANDOM_PANELS, 2)]
    rows = []
    for name, cases in sets.items():
        if cases:
            ratios = np.array([np.divide(*_rps(*case)) for case in track(cases, name)])
            line = _line(f"{name} ({len(cases)})", [*_geometric_mean(ratios), *ratios.max(axis=0)])
            rows.append(line)
    groups = [("", 1), ("Geometric mean", 2), ("Worst", 2)]
    header = ["Panels", *["1 step", "horizon"] * 2]
    yield TextTable("The pooled model's RPS over smoothing's", header, rows, groups=groups)


def unseen() -> Tables:
    rows = []
    for name, y in unseen_panels():
        holdout = min(len(y) // 4, 52)
        tested = [matinar.backtest(y, holdout, horizon=k, model="pooled").models for k in (1, 4)]
        ratios = [
            t["pooled"].rps / t[rival].rps for rival in ("smoothing", "naive") for t in tested
        ]
        rows.append([*_line(name, ratios, 2), f"{tested[0]['pooled'].coverage:.2f}"])
    header = ["File", *["1 step", "4 steps"] * 2, "90% coverage"]
    groups = [("", 1), ("Smoothing", 2), ("Naive", 2), ("", 1)]
    yield TextTable(
        "RPS over each rival's, on files that chose nothing", header, rows, groups=groups
    )


def gaps() -> Tables:
    ratios = {}
    for name, y in track(panels().items(), "Gaps"):
        hidden = np.where(np.random.default_rng(0).random(y.shape) < 0.1, np.nan, y.values)
        last = np.s_[-PEERS[name]["holdout"] :]
        whole, gapped = (
            matinar.fit_pooled(counts[: last.start]).one_step_laws(counts).part(last)
            for counts in (y, matinar.CountSeries(hidden, y.time))
        )
        rps = [law.assess(y.values[last], 0.9).rps.mean() for law in (gapped, whole)]
        ratios[name] = rps[0] / rps[1]
    if ratios:
        worst = max(ratios, key=ratios.__getitem__)
        rows = [[f"{_geometric_mean([*ratios.values()]):.3f}", f"{ratios[worst]:.3f} ({worst})"]]
        title = "One-step RPS with a tenth of the counts hidden, over that with all"
        yield TextTable(title, ["Geometric mean", "Worst"], rows, labels=0)


def scenarios() -> Tables:
    config, rows = yaml.safe_load((ROOT / "config/config.yaml").read_text(encoding="utf-8")), []
    for name in "ABC":
        process, ratios = stated_process(scenario(config, name)), []
        for length in (200, 1000):
            tested = [matinar.backtest(process.simulate(length + 200, s), 200) for s in range(10)]
            ratios.append(
                np.mean([t.models["pooled"].rps / t.models["matinar"].rps for t in tested])
            )
        rows.append(_line(name, ratios))
    header = ["Scenario", "T = 200", "T = 1,000"]
    yield TextTable(
        "The pooled model's one-step RPS over MAT-INAR's, mean of 10 series", header, rows
    )


if __name__ == "__main__":
    every = (
        chronos,
        rivals,
        peers,
        flusight,
        cells,
        coverage,
        wandering,
        others,
        unseen,
        gaps,
        scenarios,
        ablation,
    )
    groups = {group.__name__: group for group in every}
    if unknown := set(sys.argv[1:]) - set(groups):
        raise SystemExit(f"No group {unknown.pop()!r}; choose from {', '.join(groups)}.")
    warnings.simplefilter("ignore", matinar.MatinarWarning)
    for chosen in sys.argv[1:] or groups:
        for table in groups[chosen]():
            print(table.markdown(), flush=True)
