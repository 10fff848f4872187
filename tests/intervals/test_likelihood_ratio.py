import numpy as np
import pytest
from scipy import stats
from scipy.optimize import minimize_scalar

import weibull as wb
from tests.intervals import oracle

CUT = stats.chi2.ppf(0.9, 1) / 2


def highest(function, low, high):
    grid = np.linspace(low, high, 400)
    peak = np.argmax(function(grid))
    ends = grid[[max(peak - 1, 0), min(peak + 1, 399)]]
    return -minimize_scalar(lambda x: -function(x), bounds=ends).fun


@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize(
    "data", [oracle.COMPLETE, oracle.TIME_CENSORED, oracle.INSPECTED, oracle.TRUNCATED]
)
def test_the_profile_has_dropped_by_the_right_amount_at_each_bound(model, data):
    fit = wb.fit(data, model)
    top = oracle.log_likelihood(model, data, fit.shape, fit.scale)
    shapes = wb.interval(fit, "shape", method="likelihood")
    assert shapes.lower < fit.shape < shapes.upper
    for shape in shapes:

        def at_scale(s, shape=shape):
            return oracle.log_likelihood(model, data, shape, np.exp(s))

        assert top - highest(at_scale, 1, 8) == pytest.approx(CUT, abs=1e-6)
    for age, failed, early in oracle.points_on_bounds(fit, method="likelihood"):

        def at_shape(s, age=age, failed=failed):
            scale = oracle.scale_through(model, np.exp(s), age, failed)
            return oracle.log_likelihood(model, data, np.exp(s), scale)

        assert top - highest(at_shape, -2, 2) == pytest.approx(CUT, abs=1e-6)
        assert (fit.distribution.cdf(age) < failed) == early


def test_a_fixed_shape_leaves_the_poisson_likelihood():
    fit = wb.fit(oracle.TIME_CENSORED, shape=1)
    ratios = fit.scale / np.array(wb.interval(fit, "scale", method="likelihood"))
    assert 6 * (ratios - 1 - np.log(ratios)) == pytest.approx([CUT, CUT])
    assert ratios[0] > 1 > ratios[1]


def test_bounds_that_the_data_leave_open():
    # Two inspections, whose shares failed could well be equal: shape 0 is plausible.
    lower, upper = [0, 10, 0, 20], [10, np.inf, 20, np.inf]
    fit = wb.fit(wb.LifeData.from_bounds(lower, upper, [3, 7, 4, 6]))
    shape = wb.interval(fit, "shape")
    assert shape.lower == 0
    assert fit.shape < shape.upper < np.inf
    assert wb.interval(fit, "life", at=0.01).lower == 0
    assert wb.interval(fit, "scale").upper == np.inf
    # At an inspection age the data speak directly, whatever the shape.
    low, high = wb.interval(fit, "reliability", at=10)
    assert 0.4 < low < 0.7 < high < 0.95


def test_a_one_sided_level_of_a_half_gives_the_estimate():
    fit = wb.fit(oracle.INSPECTED)
    options = {"level": 0.5, "side": "lower", "method": "likelihood"}
    assert wb.interval(fit, "shape", **options).lower == pytest.approx(fit.shape)
    assert wb.interval(fit, "scale", **options).lower == pytest.approx(fit.scale)
