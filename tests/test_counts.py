"""Counts stand for repeated rows at no cost, and shares give point estimates."""

import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose
from scipy.special import gamma

import weibull as wb
from weibull import plots
from weibull.estimators import ESTIMATORS

bounds = wb.LifeData.from_bounds
METHODS = [(model, method) for model in ESTIMATORS for method in ESTIMATORS[model]]
AGES = 5 + 40 * np.random.default_rng(3).weibull(2.2, 30)
COUNT = np.arange(30) % 4

pytestmark = pytest.mark.filterwarnings("ignore::weibull.FitWarning")


def parameters(*arguments, **options):
    fit = wb.fit(*arguments, **options)
    return np.array([fit.shape, fit.scale, fit.location])


@pytest.mark.parametrize(("model", "method"), METHODS)
@pytest.mark.parametrize("more", [0, 1, 400])
def test_counts_are_repeated_rows(model, method, more):
    count = COUNT * (1 + more // 2) + more * (AGES[1] == AGES)
    expected = parameters(np.repeat(AGES, count), model, method)
    assert_allclose(
        parameters(bounds(AGES, AGES, count), model, method), expected, 1e-8
    )


@pytest.mark.parametrize(
    ("model", "method"),
    [run for run in METHODS if not run[1].startswith(("two-q", "modified-m"))],
)
def test_a_trillion_units_are_like_a_million(model, method):
    many, more = (bounds(AGES, AGES, COUNT * factor) for factor in (1e6, 1e12))
    assert_allclose(
        parameters(more, model, method), parameters(many, model, method), rtol=1e-4
    )


def test_the_smallest_of_a_trillion_units_is_matched():
    data = bounds(AGES, AGES, COUNT * 1e12)
    shape, scale, location = parameters(data, "weibull3", "modified-moments")
    smallest = location + scale * gamma(1 + 1 / shape) * data.n ** (-1 / shape)
    assert_allclose(smallest, AGES[COUNT > 0].min())


@pytest.mark.parametrize(
    ("data", "expected"),
    [  # from R's survreg
        (
            bounds(
                [0, 3, 6, 9, 12, 15],
                [3, 6, 9, 12, 15, inf],
                [14.2, 33.6, 30.1, 15.7, 5.2, 1.2],
            ),
            [2.085498, 7.380736],
        ),
        (
            bounds([0, 1, 2], [1, 2, 3], np.array([0.07, 0.58, 0.35]) * 100),
            [4.115478, 1.960467],
        ),
    ],
)
def test_percentages_as_counts(data, expected):
    assert_allclose(parameters(data)[:2], expected, rtol=1e-6)


@pytest.mark.parametrize("share", [0.37, 1e-3, 1e-30])
@pytest.mark.parametrize(
    ("model", "method", "options", "upper", "entry"),
    [
        ("weibull", "mle", {}, AGES, None),
        ("weibull", "mle", {"shape": 2}, AGES * 1.2, None),
        ("weibull", "mle", {}, AGES * 1.2, AGES / 3),
        ("inverse", "mle", {}, AGES, AGES / 3),
        ("weibull3", "mle", {}, AGES, None),
        ("weibull3", "cran", {}, AGES, None),
        ("weibull", "moments", {"ddof": 0}, AGES, None),
    ],
)
def test_only_the_ratios_of_shares_matter(model, method, options, upper, entry, share):
    whole, shares = (
        parameters(bounds(AGES, upper, COUNT * k, entry), model, method, **options)
        for k in (1, share)
    )
    assert_allclose(shares, whole, rtol=1e-9)


def test_shares_do_not_round_a_plateau_into_a_peak():
    times = np.exp([0.01, 0.02, 0.1, 3])
    for count in np.random.default_rng(0).uniform(0.9, 1.1, (6, 4)):
        with pytest.raises(wb.NoEstimateError, match="scale 0"):
            wb.fit(bounds(times, times, count, np.ones(4)), "inverse")


@pytest.mark.parametrize(
    "ask",
    [
        lambda data: wb.fit(data, method="least-squares"),
        lambda data: wb.fit(data, method="moments"),
        lambda data: wb.fit(data).standard_errors,
        lambda data: wb.fit(data).covariance,
        lambda data: wb.fit(data).aic,
        lambda data: wb.fit(data).bic,
        lambda data: plots.likelihood_plot(wb.fit(data)),
    ],
)
def test_what_needs_the_number_of_units_refuses_shares(ask):
    data = bounds(AGES, AGES, COUNT / 7)
    assert "shape" in repr(wb.fit(data))
    with pytest.raises(wb.DataError, match="needs the number of units"):
        ask(data)
