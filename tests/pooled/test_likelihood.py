import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from matinar.pooled import likelihood as module
from matinar.pooled.kernels import Sample, layout_of
from matinar.pooled.likelihood import Likelihood
from matinar.pooled.settings import DECAYS
from matinar.pooled.shrinkage import EFFECTS, Hierarchy


def problem(m, n, level, seed, shocks=True):
    rng = np.random.default_rng(seed)
    counts = rng.poisson(level * rng.gamma(2, 0.5, (14, m * n))).astype(float)
    entering, importance = counts.copy(), rng.random(counts.shape)
    importance[0] = 0
    if shocks:
        entering[:3, -1], importance[:4, -1] = np.nan, 0
        counts[5] += 0.5
    restarts, hold = shocks & (rng.random(counts.shape) < 0.1), shocks * rng.random(counts.shape)
    sample = Sample(counts, importance, entering, restarts, hold)
    hierarchy = Hierarchy(counts.mean(axis=0).reshape(m, n), EFFECTS.start + 2)
    likelihood = Likelihood(rng.normal(size=(14, 2)), layout_of(m, n), hierarchy)
    return likelihood, sample, rng.normal(0, 0.2, hierarchy.length)


@pytest.mark.slow
@given(st.integers(1, 3), st.integers(1, 3), st.sampled_from([0.3, 5, 400]), st.integers(0, 99))
def test_the_gradient_equals_finite_differences(m, n, level, seed):
    likelihood, sample, point = problem(m, n, level, seed)
    precision = np.full(len(point), 2.0)

    def value(x):
        return likelihood.objective(x, sample, precision)[0]

    numerical = [(value(point + d) - value(point - d)) / 2e-5 for d in 1e-5 * np.eye(len(point))]
    gradient = likelihood.objective(point, sample, precision)[1]
    np.testing.assert_allclose(gradient, numerical, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("level", [0.3, 5, 400])
def test_the_value_equals_the_stated_formulas_with_scipys_law(level):
    likelihood, sample, point = problem(2, 3, level, 1, shocks=False)
    dynamics, effects = likelihood.parameters(point)
    y, S, total = sample.counts, np.exp(likelihood.terms @ effects.T), 0

    def contrasts(values, exposure):
        return -np.diff(values) / (values[:-1] + values[1:] + 4 / exposure[:-1])

    for t in range(1, len(y)):
        discounts = np.array(DECAYS) ** np.arange(t)[::-1, None]
        Y, D = y[:t].T @ discounts, S[:t].T @ discounts
        size = (dynamics.shares * Y / D).sum(axis=1)
        for c in range(6):
            averages, growth = [Y[c] / D[c]], [contrasts(Y[c] / D[c], D[c])]
            for pool in (np.arange(6) // 3 == c // 3, np.arange(6) % 3 == c % 3, np.full(6, True)):
                expected = size[pool] @ D[pool] + 0.1
                ratio = (Y[pool].sum(axis=0) + 0.1) / expected
                averages.append(size[c] * ratio)
                growth.append(contrasts(ratio, expected))
            mean = S[t, c] * (dynamics.floor[c] + (dynamics.weights[c] * averages).sum())
            mean *= np.exp((dynamics.growth[c] * growth).sum())
            variance = mean + dynamics.dispersion[c] @ [mean, mean**2]
            law = stats.nbinom(mean**2 / (variance - mean), mean / variance)
            total -= sample.importance[t, c] * (law.logpmf(y[t, c]) + special.gammaln(y[t, c] + 1))
    assert likelihood.objective(point, sample, 0 * point)[0] == pytest.approx(total, rel=1e-8)


def test_threads_over_blocks_of_periods_change_nothing(monkeypatch):
    likelihood, sample, point = problem(2, 3, 5, 1)
    value, gradient = likelihood.objective(point, sample, 0 * point)
    monkeypatch.setattr(module, "_LARGE", 0)
    in_blocks = likelihood.objective(point, sample, 0 * point)
    assert in_blocks[0] == pytest.approx(value)
    np.testing.assert_allclose(in_blocks[1], gradient, atol=1e-9)


def test_the_priors_are_normal():
    likelihood, sample, point = problem(2, 3, 5, 1)
    spread = np.linspace(0.1, 2, len(point))
    value, gradient = likelihood.objective(point, sample, spread**-2)
    plain, plain_gradient = likelihood.objective(point, sample, 0 * spread)
    prior = stats.norm(0, spread)
    assert value - plain == pytest.approx((prior.logpdf(0) - prior.logpdf(point)).sum())
    np.testing.assert_allclose(gradient - plain_gradient, point / spread**2)


def test_the_search_starts_near_the_true_dispersion():
    rng = np.random.default_rng(1)
    counts = rng.poisson(rng.gamma(50, 4, (5000, 3))).astype(float)
    assert np.exp(module._rough_dispersion(counts)) == pytest.approx(1 / 50, rel=0.1)
