"""`make scores`: default forecasts against R's hhh4 on three panels, and naive rules on many."""

import json
import warnings

import numpy as np

import matinar
from benchmarks.panels import HOLDOUT, ROOT, bocsar_file, named_panel, random_panels
from matinar.progress import track
from matinar.reporting.tables import TextTable

PANELS = 200


def against_hhh4(file: str) -> TextTable:
    reference = json.loads((ROOT / "tests/data/hhh4.json").read_text(encoding="utf-8"))
    rows, ratios = [], []
    for name, panel in reference["panels"].items():
        ours = matinar.backtest(named_panel(file, panel["rows"], panel["columns"]), HOLDOUT).models[
            "matinar"
        ]
        rps, log_score = (
            min(panel[v][score] for v in ("plain", "trend_season"))
            for score in ("rps", "log_score")
        )
        ratios.append(ours.rps / rps)
        numbers = ours.rps, rps, ratios[-1], ours.log_score, log_score, ours.coverage
        rows.append([name, *(f"{number:.3f}" for number in numbers)])
    header = ["Panel", "RPS", "hhh4's", "Ratio", "Log score", "hhh4's", "90% coverage"]
    note = f"Geometric mean of the ratios: {np.exp(np.log(ratios).mean()):.3f}."
    return TextTable("Against the better hhh4 variant", header, rows, notes=[note])


def on_random_panels(file: str) -> TextTable:
    panels = list(random_panels(file, PANELS, seed=2))
    found = [matinar.backtest(y, HOLDOUT).models for y in track(panels, "Panels")]
    measures = {
        f"RPS over {name.replace('_', ' ')}'s": [m["matinar"].rps / m[name].rps for m in found]
        for name in ("naive", "seasonal_naive")
    }
    measures["90% coverage"] = [m["matinar"].coverage for m in found]
    rows = [
        [name, *(f"{v:.3f}" for v in (np.mean(values), *np.quantile(values, [0.05, 0.95])))]
        for name, values in measures.items()
    ]
    return TextTable(
        f"On {PANELS} random panels", ["Measure", "Mean", "5% of panels below", "5% above"], rows
    )


if __name__ == "__main__":
    if (data := bocsar_file()) is None:
        raise SystemExit("This needs BOCSAR's RCI_offencebymonth file in resources/.")
    warnings.simplefilter("ignore", matinar.MatinarWarning)
    print(against_hhh4(data).markdown(), on_random_panels(data).markdown(), sep="\n")
