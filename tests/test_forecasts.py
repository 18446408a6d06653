import numpy as np
import pytest
from helpers import LAMBDA, A, B, asymmetric, monthly
from scipy import stats

import matinar
from matinar.evaluation.calibration import pit_histogram
from matinar.forecasting.law import CountLaw, assess_sample

COUNTS = np.arange(20_000)
# Mean, variance and thinning probability, then the probabilities that they should give.
LAWS = {
    "poisson": (0.2, 0.2, 0, stats.poisson.pmf(COUNTS, 0.2)),
    "negative binomial": (6, 18, 0, stats.nbinom.pmf(COUNTS, 3, 1 / 3)),
    "thinned": (
        9.5,
        3.1,
        0.8,
        np.convolve(stats.binom.pmf(range(11), 10, 0.8), stats.poisson.pmf(COUNTS, 1.5))[:-10],
    ),
    "wide": (5000, 250_000, 0, stats.nbinom.pmf(COUNTS, 5000 / 49, 1 / 50)),
    "wide and thinned": (5000, 2500, 0.5, stats.binom.pmf(COUNTS, 10_000, 0.5)),
}


@pytest.mark.parametrize("name", LAWS)
def test_scores_and_draws_match_scipy(name):
    mean, variance, chance, masses = LAWS[name]
    cdf, observed = masses.cumsum(), np.array([int(mean + k * variance**0.5) for k in (0, 1, 4)])

    def law(size):
        return CountLaw(np.full(size, float(mean)), np.full(size, float(variance)), chance)

    found = law(3).assess(observed, 0.9)
    np.testing.assert_allclose(
        found.rps, [((cdf - (y <= COUNTS)) ** 2).sum() for y in observed], rtol=1e-7
    )
    np.testing.assert_allclose(found.log_score, -np.log(masses[observed]), rtol=1e-7)
    np.testing.assert_allclose(
        [found.below, found.up_to], [cdf[observed] - masses[observed], cdf[observed]], atol=1e-9
    )
    assert [found.lower[0], found.upper[0]] == list(np.searchsorted(cdf, [0.05, 0.95]))

    draws = law(100_000).sample(*np.random.default_rng(1).standard_normal((2, 100_000)))
    assert np.abs(np.bincount(draws, minlength=len(cdf)).cumsum() / len(draws) - cdf).max() < 0.006
    sampled = assess_sample(np.tile(draws[:, None], 3), -found.log_score, observed, 0.9)
    np.testing.assert_allclose(sampled.rps, found.rps, rtol=0.03)


def test_counts_in_the_millions_are_scored_closely():
    exact, counts = stats.nbinom(1e6 / 99, 1 / 100), np.arange(900_000, 1_100_000)
    found = CountLaw(np.array([1e6]), np.array([1e8])).assess(np.array([1_012_000]), 0.9)
    rps = ((exact.cdf(counts) - (counts >= 1_012_000)) ** 2).sum()
    expected = (
        rps,
        -exact.logpmf(1_012_000),
        *exact.cdf([1_011_999, 1_012_000]),
        *exact.interval(0.9),
    )
    np.testing.assert_allclose(np.ravel(found), expected, rtol=1e-3)


def test_pit_spreads_each_count_over_its_own_step():
    np.testing.assert_allclose(
        pit_histogram(np.array([0.0, 0.5]), np.array([0.25, 1.0]), 4), [2, 0, 1, 1]
    )


@pytest.mark.parametrize(
    "process",
    [
        asymmetric(),
        asymmetric(innovations=matinar.NegativeBinomial(4)),
        matinar.Process(np.eye(2), 0.85 * np.eye(3), 3 * LAMBDA),
        matinar.Process(A, B, 0.03 * LAMBDA),
        matinar.Process(A, B, 400 * LAMBDA),
    ],
    ids=["poisson", "overdispersed", "underdispersed", "sparse", "thousands"],
)
def test_forecasts_are_calibrated_on_the_models_own_data(process):
    result = matinar.backtest(process.simulate(2300, 1), 800, order=process.order)
    assert np.abs(result.pit - 1).max() < 0.15
    assert result.models["matinar"].coverage > 0.885
    assert result.models["matinar"].rps < result.models["naive"].rps


def test_longer_horizons_are_calibrated_too():
    result = matinar.backtest(asymmetric().simulate(1500, 2), 300, horizon=4, order=2)
    assert len(result.observed) == 297 and np.abs(result.pit - 1).max() < 0.3
    assert 0.9 < result.models["matinar"].coverage < 0.96


def test_paths_carry_the_dependence_between_cells():
    process = matinar.Process(A[0], B[0], np.full((2, 3), 6), innovations=matinar.CommonShock(5))
    forecast = matinar.fit(process.simulate(4000, 1), 1).forecast(20, paths=4000)
    total = forecast.totals()
    assert total.paths[:, -1].var() == pytest.approx(process.autocovariance(0).sum(), rel=0.12)
    np.testing.assert_allclose(forecast.paths.mean(axis=0), forecast.mean, rtol=0.03)
    np.testing.assert_array_equal(forecast.totals("row").paths[..., 0], forecast.paths.sum(axis=-1))


def test_summaries_are_seeded_and_agree_with_the_paths():
    result = matinar.fit(asymmetric().simulate(200, 1), 2)
    forecast = result.forecast(4, seed=3)
    np.testing.assert_array_equal(forecast.paths, result.forecast(4, seed=3).paths)
    assert (forecast.paths != result.forecast(4, seed=4).paths).any()
    lower, upper = forecast.interval(0.8)
    assert (
        lower.dtype.kind == "i"
        and (lower <= forecast.median).all()
        and (forecast.median <= upper).all()
    )
    assert (forecast.probability_above(upper) <= 0.1).all() and (
        forecast.probability_above(upper - 1) >= 0.1
    ).all()


def test_a_valid_fit_gives_back_its_process():
    process = asymmetric(1, innovations=matinar.NegativeBinomial([[1, 2, 3], [4, 1, 2]]))
    found = matinar.fit(process.simulate(40_000, 1), 1, trend=False).process()
    np.testing.assert_allclose(found.mean, process.mean, rtol=0.03)
    np.testing.assert_allclose(
        found.autocovariance(0).diagonal(), process.autocovariance(0).diagonal(), rtol=0.08
    )


def test_an_invalid_fit_gives_means_and_says_why_not_more():
    with pytest.warns(matinar.ModelWarning, match="not a valid count model"):
        result = matinar.fit(np.random.default_rng(0).poisson(5, (80, 2, 2)), 1, "icls")
    assert result.forecast(2).mean.shape == (2, 2, 2)
    for ask in (result.forecast(2).interval, result.process):
        with pytest.raises(matinar.InputError, match="negative"):
            ask()


@pytest.mark.parametrize("options", [{}, {"refit": 2}, {"horizon": 3, "refit": 4}], ids=str)
def test_later_values_cannot_change_an_earlier_forecast(options):
    y = asymmetric().simulate(90, 1)
    changed = y.copy()
    changed[-6:] += 40
    one, other = (matinar.backtest(monthly(z), 10, **options) for z in (y, changed))
    # The origins up to the last unchanged period.
    for name in ("mean", "lower", "upper"):
        np.testing.assert_array_equal(getattr(one, name)[:5], getattr(other, name)[:5])
    assert (other.mean[5] > one.mean[5]).all()


def test_baselines_repeat_earlier_counts():
    y = asymmetric().simulate(90, 1)
    models = matinar.backtest(monthly(y), 10, order=1).models
    assert models["naive"].mae == pytest.approx(np.abs(y[-10:] - y[-11:-1]).mean())
    assert models["seasonal_naive"].mae == pytest.approx(np.abs(y[-10:] - y[-22:-12]).mean())
