import json

import numpy as np
from helpers import DATA

HHH4 = json.loads((DATA / "hhh4.json").read_text())["panels"]


def test_default_forecasts_beat_hhh4_in_one_command(bocsar, run):
    ratios = []
    for panel in HHH4.values():
        labels = "--rows", *panel["rows"], "--columns", *panel["columns"]
        _, out, _ = run(
            "backtest",
            bocsar,
            *labels,
            "--sum-rest",
            "--start",
            "1996-08",
            "--end",
            "2019-08",
            "--holdout",
            36,
            "--json",
        )
        scores = json.loads(out)["models"]["matinar"]
        ratios.append(scores["rps"] / min(panel["plain"]["rps"], panel["trend_season"]["rps"]))
        assert 0.87 <= scores["coverage"] <= 0.95
    assert max(ratios) <= 1.02 and np.exp(np.log(ratios).mean()) <= 0.97
