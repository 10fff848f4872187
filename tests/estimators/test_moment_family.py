"""Each estimate satisfies its own equations, and exists exactly when it should."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from scipy.special import gamma, zeta

import weibull as wb


@pytest.fixture(params=[(0.4, 200), (1, 5), (3, 12), (20, 30)], ids=str)
def samples(request):
    shape, n = request.param
    return 30 * np.random.default_rng(n).weibull(shape, (200, n))


def fitted(samples, method, exists):
    """The samples and fits with a moderate shape, for which SciPy is accurate."""
    fits = wb.fit_many(samples, "weibull3", method)
    assert_array_equal(~np.isnan(fits.shape), exists)
    keep = fits.shape < 50
    assert keep.sum() > 100
    return samples[keep], fits.shape[keep], fits.location[keep], fits.scale[keep]


def test_three_moments(samples):
    def skewness(rows):
        return stats.moment(rows, 3, axis=1) / rows.std(axis=1, ddof=1) ** 3

    exists = skewness(samples) > -12 * np.sqrt(6) * zeta(3) / np.pi**3
    rows, *parameters = fitted(samples, "moments", exists)
    expected = rows.mean(axis=1), rows.var(axis=1, ddof=1), skewness(rows)
    assert_allclose(stats.weibull_min.stats(*parameters, "mvs"), expected, rtol=1e-8)


def test_modified_moments(samples):
    n = samples.shape[1]
    lead = (samples.mean(axis=1) - samples.min(axis=1)) / samples.std(axis=1, ddof=1)
    exists = lead < np.sqrt(6) / np.pi * np.log(n)
    rows, shape, location, scale = fitted(samples, "modified-moments", exists)
    expected = rows.mean(axis=1), rows.var(axis=1, ddof=1)
    assert_allclose(stats.weibull_min.stats(shape, location, scale), expected, 1e-9)
    smallest = stats.weibull_min.mean(shape, location, scale * n ** (-1 / shape))
    assert_allclose(smallest, rows.min(axis=1), atol=1e-10)


def test_cran(samples):
    def area(rows, k):
        """The mean of the least of k draws from the sample, with replacement."""
        chances = -np.diff(np.linspace(1, 0, rows.shape[1] + 1) ** k)
        return np.sort(rows) @ chances

    exists = area(samples, 1) + area(samples, 4) > 2 * area(samples, 2)
    rows, shape, location, scale = fitted(samples, "cran", exists)
    for k in 1, 2, 4:
        model = location + scale * gamma(1 + 1 / shape) * k ** (-1 / shape)
        assert_allclose(model, area(rows, k), rtol=1e-9)


def test_menon(samples):
    fits, logs = wb.fit_many(samples, method="menon"), np.log(samples)
    model = stats.gumbel_l.stats(np.log(fits.scale), 1 / fits.shape)
    assert_allclose(model, [logs.mean(axis=1), logs.var(axis=1, ddof=1)], rtol=1e-10)


def test_menon_with_a_known_scale(samples):
    fits, mean = wb.fit_many(samples, method="menon", scale=30), np.log(samples).mean(1)
    expected = np.where(mean < np.log(30), mean, np.nan)
    assert_allclose(stats.gumbel_l.mean(np.log(30), 1 / fits.shape), expected, 1e-10)


@pytest.mark.parametrize(
    ("method", "reason"),
    [
        ("moments", "skewness"),
        ("cran", "survival moments"),
        ("modified-moments", "standard deviations below the mean"),
    ],
)
def test_data_that_lean_far_left_are_refused(method, reason):
    with pytest.raises(wb.NoEstimateError, match=reason):
        wb.fit([1, 95, 96, 97, 98, 99, 100, 100], "weibull3", method)


def test_a_known_scale_must_exceed_the_geometric_mean():
    with pytest.raises(wb.NoEstimateError, match="geometric mean"):
        wb.fit([1, 4, 16], method="menon", scale=3.9)
    assert wb.fit([1, 4, 16], method="menon", scale=4.1).free_parameters == 1
