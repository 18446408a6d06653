"""Against reference values on BOCSAR's counts. Skipped where that file is absent."""

import json

import numpy as np
from helpers import DATA

import matinar
from benchmarks.panels import named_panel
from matinar.replication.application import analyse

REFERENCE = json.loads((DATA / "nsw.json").read_text())
HHH4 = json.loads((DATA / "hhh4.json").read_text())["panels"]


def close(ours, expected):
    np.testing.assert_allclose(ours, np.ravel(expected), atol=1e-4, rtol=0)


def test_application_equals_the_reference(bocsar, config):
    settings = config["application"]
    series = named_panel(bocsar, settings["rows"], settings["columns"])
    found, expected = analyse(series, settings), REFERENCE["icls_order_2"]
    close(series.values[:241].mean(axis=0).ravel(), REFERENCE["training_mean"])
    close(found["criterion"].ic1, REFERENCE["ic1_orders_1_to_6"])
    for matrix, own in found["coefficients"].groupby("matrix"):
        close(own.estimate, expected[matrix])
        close(own.se_sandwich, expected["se_robust"][matrix])
        close(own.se_theorem, expected["se_theorem_4"][matrix])
    for row in found["comparison"].itertuples():
        scores = REFERENCE["comparison"][row.model.replace("MAR(4)", "MAR(4), mean removed")]
        close([row.mrss, row.mspe], [scores["mrss"], scores["mspe"]])
    assert list(found["comparison"].parameters) == [20, 68, 20, 20, 36, 4]
    assert list(found["orders"].selected) == [2, 2, 2, 1, 1, 3]
    close(
        matinar.mrss(matinar.fit_mar(series[:241], 4, demean=False)),
        REFERENCE["comparison"]["MAR(4), no mean"]["mrss"],
    )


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
