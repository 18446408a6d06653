import numpy as np
import pytest
from scipy import stats

from matinar.forecast import distribution
from matinar.forecast.distribution import (
    CountDistribution,
    assess_sample,
    draw_counts,
    from_moments,
)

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
        return CountDistribution(np.full(size, float(mean)), np.full(size, float(variance)), chance)

    scores = law(3).assess(observed, 0.9)
    np.testing.assert_allclose(
        scores.rps, [((cdf - (y <= COUNTS)) ** 2).sum() for y in observed], rtol=1e-7
    )
    np.testing.assert_allclose(scores.log_score, -np.log(masses[observed]), rtol=1e-7)
    np.testing.assert_allclose(
        [scores.below, scores.up_to], [cdf[observed] - masses[observed], cdf[observed]], atol=1e-9
    )
    assert [scores.lower[0], scores.upper[0]] == list(np.searchsorted(cdf, [0.05, 0.95]))

    draws = law(100_000).sample(*np.random.default_rng(1).standard_normal((2, 100_000)))
    assert np.abs(np.bincount(draws, minlength=len(cdf)).cumsum() / len(draws) - cdf).max() < 0.006
    sampled = assess_sample(np.tile(draws[:, None], 3), -scores.log_score, observed, 0.9)
    np.testing.assert_allclose(sampled.rps, scores.rps, rtol=0.03)


def test_counts_in_the_millions_are_scored_closely():
    exact, counts = stats.nbinom(1e6 / 99, 1 / 100), np.arange(900_000, 1_100_000)
    scores = CountDistribution(np.array([1e6]), np.array([1e8])).assess(np.array([1_012_000]), 0.9)
    rps = ((exact.cdf(counts) - (counts >= 1_012_000)) ** 2).sum()
    expected = (
        rps,
        -exact.logpmf(1_012_000),
        *exact.cdf([1_011_999, 1_012_000]),
        *exact.interval(0.9),
    )
    np.testing.assert_allclose(np.ravel(scores), expected, rtol=1e-3)


@pytest.mark.parametrize(
    ("mean", "variance"), [(2.97, 0.05), (3.2, 0.4), (990, 9), (1e5, 3e3), (5, 9)]
)
def test_a_steady_law_keeps_its_moments_and_rules_no_count_out(mean, variance):
    normals = np.random.default_rng(1).standard_normal((2, 40_000))
    draws = from_moments(np.full(40_000, float(mean)), np.full(40_000, float(variance))).sample(
        *normals
    )
    assert draws.mean() == pytest.approx(mean, abs=0.03 * variance**0.5)
    assert draws.var() == pytest.approx(variance, rel=0.08)
    beyond = np.array([round(mean + 5 * variance**0.5) + 1])
    assert (
        from_moments(np.array([float(mean)]), np.array([float(variance)])).log_probability(beyond)
        > -30
    )


@pytest.mark.parametrize(("mean", "variance"), [(0.7, 0.1), (3, 0), (2.6, 0)])
def test_a_variance_that_whole_numbers_cannot_have_is_raised(mean, variance):
    law = from_moments(np.full(3, float(mean)), np.full(3, float(variance)))
    trials = round(mean)
    binomial = stats.binom(trials, mean / trials)
    np.testing.assert_allclose(law.variance, binomial.var(), atol=1e-12)
    masses = np.exp(law.log_probability(trials + np.array([-1, 0, 1])))
    np.testing.assert_allclose(masses, binomial.pmf(trials + np.array([-1, 0, 1])), atol=1e-3)
    assert masses[-1] > 1e-6


@pytest.mark.parametrize(("mean", "ratio"), [(900, 2), (60, 8), (200, 60), (30, 40)])
def test_draws_from_a_wide_distribution_are_near_scipys_quantiles(mean, ratio):
    normals = np.linspace(-3, 3, 13)
    draws = draw_counts(np.full(13, float(mean)), np.full(13, float(ratio)), normals)
    exact = stats.nbinom.ppf(stats.norm.cdf(normals), mean / (ratio - 1), 1 / ratio)
    np.testing.assert_allclose(draws, exact, atol=1)
    assert (draws[0] == 0) == (exact[0] == 0)


@pytest.mark.parametrize(
    ("mean", "ratio", "observed"),
    [(40, 4000, 0), (40, 4000, 55), (3000, 5000, 900), (2e7, 1.5, 20_004_000)],
)
def test_a_vast_distribution_is_scored_as_if_count_by_count(mean, ratio, observed):
    exact = stats.nbinom(mean / (ratio - 1), 1 / ratio)
    counts = np.arange(min(exact.ppf(1e-7), observed), exact.isf(1e-7))
    rps = ((exact.cdf(counts) - (observed <= counts)) ** 2).sum()
    law = CountDistribution(np.array([float(mean)]), np.array([float(mean * ratio)]))
    found = law.assess(np.array([observed]), 0.9)
    assert found.rps[0] == pytest.approx(rps, rel=0.005, abs=0.01)
    np.testing.assert_allclose([*found.lower, *found.upper], exact.ppf([0.05, 0.95]), 0.001, 1)
    probabilities = exact.cdf([observed - 1, observed])
    np.testing.assert_allclose([*found.below, *found.up_to], probabilities, atol=0.005)


def test_draws_do_not_depend_on_how_threads_share_them(monkeypatch):
    rng = np.random.default_rng(0)
    arrays = rng.uniform(0, 300, (50, 7)), rng.uniform(1, 3, (50, 7)), rng.normal(size=(50, 7))
    whole = distribution.draw_counts(*arrays)
    monkeypatch.setattr(distribution, "_BLOCK", 16)
    np.testing.assert_array_equal(distribution.draw_counts(*arrays), whole)
