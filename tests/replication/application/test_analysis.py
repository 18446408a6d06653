import json

import numpy as np
import pytest
from helpers import DATA

import matinar
from benchmarks.panels import named_panel
from matinar.replication.application.analysis import analyse

REFERENCE = json.loads((DATA / "nsw.json").read_text())


def close(ours, expected):
    np.testing.assert_allclose(ours, np.ravel(expected), atol=1e-4, rtol=0)


@pytest.mark.slow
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
