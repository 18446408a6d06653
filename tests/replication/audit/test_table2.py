import numpy as np
import pandas as pd
import pytest

from matinar.replication.audit.table2 import compare_rates, judge_rate, predict_rate
from matinar.replication.verdicts import AGREES, DIFFERS, INCONCLUSIVE, NOT_COMPARABLE


@pytest.mark.slow
@pytest.mark.parametrize(
    "draw_rates",
    [
        lambda rng, count: rng.beta(90, 10, count),
        lambda rng, count: 1 / (1 + np.exp(-rng.normal(1, 1, count))),  # Not a beta distribution.
    ],
)
def test_the_interval_holds_a_further_draw_95_times_in_100(draw_rates):
    rng, held = np.random.default_rng(1), []
    for _ in range(30):
        hits = rng.binomial(100, draw_rates(rng, 30))
        low, high = predict_rate(hits, np.full(30, 100), rng)
        further = rng.binomial(1000, draw_rates(rng, 500)) / 1000
        held.append(np.mean((low <= further) & (further <= high)))
    assert 0.92 < np.mean(held) < 0.98


def test_a_wide_interval_is_no_agreement():
    assert [judge_rate(0.8, *ends) for ends in ((0.75, 0.85), (0.85, 0.95), (0.3, 0.9))] == [
        AGREES,
        DIFFERS,
        INCONCLUSIVE,
    ]


def test_a_rate_ten_points_off_differs_and_a_certain_one_is_not_counted():
    chunk = {
        "length": np.array(200),
        "orders": np.array([1]),
        "criteria": np.array(["ic1"]),
        "draw": np.arange(3000) % 30,
        "chosen": 1 + (np.random.default_rng(2).random((3000, 1, 1)) < 0.1),
        "converged": np.ones((3000, 1, 1), bool),
    }

    def verdicts(correct):
        rates = {"correct": correct, "over": 1 - correct, "under": 0}
        printed = pd.DataFrame([{"scenario": "D", "length": 200, "order": 1, **rates}])
        return compare_rates([chunk], {"name": "D", "burn_in": 0}, 30, printed, 1).verdict.tolist()

    assert verdicts(0.9) == [AGREES, AGREES, NOT_COMPARABLE]
    assert verdicts(0.8) == [DIFFERS, DIFFERS, NOT_COMPARABLE]
