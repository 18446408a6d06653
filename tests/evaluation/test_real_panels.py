import json

import numpy as np
import pytest
from helpers import DATA

import matinar
from benchmarks.panels import PEERS, peer_panel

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


@pytest.mark.parametrize("name", PEERS)
@pytest.mark.filterwarnings("ignore::matinar.errors.DataWarning")
def test_the_pooled_model_keeps_up_with_the_better_peer(name):
    if (y := peer_panel(name)) is None:
        pytest.skip("the panel's counts are not at hand")
    ours = matinar.backtest(y, PEERS[name]["holdout"], model="pooled").models["pooled"]
    assert ours.rps <= 1.15 * min(PEERS[name][peer]["one_step"] for peer in ("hhh4", "autoets"))
