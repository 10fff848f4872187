import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb
from tests.estimators.slow_search import quantile_estimate

DECILES = np.linspace(0.1, 0.9, 9)


@pytest.mark.parametrize("model", ["weibull", "weibull3"])
@pytest.mark.parametrize("p", [DECILES, (0.25, 0.5, 0.75), (0.05, 0.3, 0.55, 0.95)])
@pytest.mark.parametrize("shape", [0.6, 2, 12])
def test_both_steps_agree_with_the_full_weight_matrix(model, p, shape):
    samples = 50 * np.random.default_rng(1).weibull(shape, (8, 20))
    identity, optimal = (
        wb.fit_many(samples, model, "mqd", probabilities=p, weights=weights)
        for weights in ("identity", "optimal")
    )
    for i, sample in enumerate(samples):
        first = quantile_estimate(sample, p, model == "weibull3")
        second = first and quantile_estimate(sample, p, model == "weibull3", first[0])
        for fits, expected in (identity, first), (optimal, second):
            ours = fits.shape[i], fits.scale[i], fits.location[i]
            assert_allclose(ours, expected or [np.nan] * 3, rtol=1e-6)


@pytest.mark.parametrize("shape", [0.1, 1, 300])
@pytest.mark.parametrize(("model", "location"), [("weibull", 0), ("weibull3", -1e-11)])
def test_exact_quantiles_return_their_parameters(shape, model, location):
    sample = np.r_[location + 7 * (-np.log1p(-DECILES)) ** (1 / shape), 1e9]
    fit = wb.fit(sample, model, "mqd", probabilities=DECILES, weights="optimal")
    assert_allclose([fit.shape, fit.scale], [shape, 7], rtol=1e-8)


def test_three_quartiles_have_an_estimate_only_above_the_gumbel_ratio():
    assert wb.fit([0.9, 1.9, 1.9 + 0.7883, 9], "weibull3", "mqd").shape > 1000
    with pytest.raises(wb.NoEstimateError, match="shape grows"):
        wb.fit([0.9, 1.9, 1.9 + 0.7882, 9], "weibull3", "mqd")


@pytest.mark.parametrize(
    ("sample", "model", "reason"),
    [
        ([2, 2, 2, 5], "weibull", "quantiles tie"),
        ([2, 2, 2, 5], "weibull3", "quantiles tie"),
        ([0, 1, 2, 5], "weibull", "shape nears 0"),
        ([1, 1, 2, 5], "weibull3", "shape nears 0"),
        ([1, 2, 2, 5], "weibull3", "shape grows"),
        ([1, 2, 4], "weibull3", "more values than probabilities"),
    ],
)
def test_refusals(sample, model, reason):
    with pytest.raises(wb.NoEstimateError, match=reason):
        wb.fit(sample, model, "mqd")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": "best"}, "'identity', 'optimal'"),
        ({"probabilities": (0.2, 0.8)}, "at least 3"),
        ({"probabilities": (0.2, 0.8, 0.5)}, "increase"),
        ({"probabilities": (0.2, 0.5, 1)}, "between 0 and 1"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        wb.fit(np.arange(1, 20), "weibull3", "mqd", **options)
