import numpy as np
import pytest
from helpers import asymmetric, monthly

import matinar
from matinar.forecast.result import Forecast, checked_steps, path_count
from matinar.inar.linear_mean import LinearMean

PATHS = np.random.default_rng(1).integers(1000, size=(200, 2, 2, 3))


def test_summaries_are_seeded_and_agree_with_the_paths():
    result = matinar.fit(asymmetric().simulate(200, 1), 2)
    forecast = result.forecast(4, seed=3)
    np.testing.assert_array_equal(forecast.paths, result.forecast(4, seed=3).paths)
    assert (forecast.paths != result.forecast(4, seed=4).paths).any()
    lower, upper = forecast.interval(0.8)
    assert lower.dtype.kind == "i"
    assert (lower <= forecast.median).all() and (forecast.median <= upper).all()
    assert (forecast.probability_above(upper) <= 0.1).all()
    assert (forecast.probability_above(upper - 1) >= 0.1).all()


@pytest.fixture
def known():
    """A forecast with the paths `PATHS`, in which the first cell is blank."""
    mean, past = PATHS.mean(axis=0), monthly(PATHS[:5, 0])
    mean[:, 0, 0] = np.nan
    return Forecast(mean, past.time.following(2), past.rows, past.columns, PATHS.copy, past)


def test_summaries_are_order_statistics_and_shares_of_the_paths(known):
    ordered = np.where(np.isnan(known.mean), np.nan, np.sort(PATHS, axis=0))
    np.testing.assert_array_equal([*known.interval(), known.median], ordered[[9, 189, 99]])
    np.testing.assert_array_equal(known.quantile([0, 1]), ordered[[0, -1]])
    np.testing.assert_allclose(known.probability_above(500), np.sign(ordered - 500).clip(0).mean(0))
    frame = known.to_frame()[["lower", "upper", "median"]].to_numpy(float, na_value=np.nan)
    np.testing.assert_array_equal(frame.T, ordered[[9, 189, 99]].reshape(3, -1))


def test_a_frame_can_list_quantiles_or_paths(known):
    assert repr(known) == "<Forecast: 2 x 3, 2001-06 to 2001-07>"
    samples = known.to_frame(samples=True)
    assert samples["sample"][:201].tolist() == [*range(1, 201), 1]
    assert samples.value[-200:].tolist() == PATHS[:, -1, -1, -1].tolist()
    assert known.to_frame(quantiles=[1]).value.iloc[-1] == PATHS[:, -1, -1, -1].max()


@pytest.mark.parametrize(("by", "axes"), [("row", -1), ("column", -2), ("all", (-2, -1))])
def test_totals_add_up_the_paths_and_the_past_of_the_forecast_cells(known, by, axes):
    paths = PATHS.copy()
    paths[..., 0, 0] = 0
    sums, totals = paths.sum(axis=axes, keepdims=True), known.totals(by)
    np.testing.assert_array_equal(totals.paths, sums)
    np.testing.assert_allclose(totals.mean, sums.mean(axis=0))
    np.testing.assert_array_equal(totals.history.values, sums[:5, 0])


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda forecast: forecast.quantile([0.5, 1.01]), "probability.*1.01"),
        (lambda forecast: forecast.quantile(-0.01), "probability.*-0.01"),
        (lambda forecast: forecast.interval(1), "level"),
        (lambda forecast: forecast.interval(0), "level"),
        (lambda forecast: forecast.probability_above([1, 2]), r"threshold.*\(2, 3\)"),
        (lambda forecast: forecast.to_frame(quantiles=[0.5], samples=True), "quantiles.*samples"),
        (lambda _: checked_steps(10_001, 1), "10,001.*10,000.*`steps`"),
        (lambda _: checked_steps(101, 100_000), "101.*100.*`steps`"),
        (lambda _: path_count(101, 1_000_000), "101,000,000.*`paths`"),
    ],
)
def test_a_refusal_names_the_argument(known, call, named):
    with pytest.raises(matinar.InputError, match=named):
        call(known)


def test_larger_forecasts_get_fewer_paths_down_to_the_limits():
    sizes = 10, 3_000, 100_000, 500_000, 1_000_000
    assert [path_count(None, size) for size in sizes] == [5_000, 2_000, 500, 200, 100]
    assert path_count(7, 10) == 7 and checked_steps(100, 100_000) == 100


def test_the_mean_path_feeds_each_mean_to_the_next():
    past, levels = monthly(np.reshape([99, 8, 4], (3, 1, 1))), np.reshape([1.0, 2, 3], (3, 1, 1))
    mean = LinearMean(past, 2, lambda last: [last[0] / 4 + last[1] / 2], lambda _: levels)
    assert mean.ahead(3, past)[0].ravel().tolist() == [5, 5.5, 7]
    with pytest.raises(matinar.InputError, match="`steps`"):
        LinearMean(past, 1, lambda last: last * 1e200, lambda _: levels).ahead(3, past)
