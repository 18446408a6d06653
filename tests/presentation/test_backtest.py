import pytest

from matinar.forecast.scores import Scores
from matinar.presentation.backtest import DescribedBacktest


def record(**models):
    return DescribedBacktest(models, *[None] * 6, horizon=1, level=0.9)


def test_the_best_has_the_lowest_rps_unless_one_model_has_none():
    models = {"near": Scores(3.0, 1.0, 4.0, 0.9), "sharp": Scores(2.0, 2.0, 5.0, 0.9)}
    assert record(**models).best == "sharp"
    assert record(**models, means=Scores(None, None, 4.5, None)).best == "near"


@pytest.mark.parametrize(("coverage", "narrow"), [(0.82, True), (0.84, False), (None, False)])
def test_intervals_are_too_narrow_only_by_a_clear_margin(coverage, narrow):
    assert record(model=Scores(1.0, 1.0, 1.0, coverage)).is_too_narrow("model") is narrow
