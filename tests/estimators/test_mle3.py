import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import weibull as wb
from tests.estimators.slow_search import (
    LIKELIHOOD_METHODS,
    likelihood_estimates,
    third_equations,
)
from weibull.estimators.location_profile import Profile
from weibull.estimators.mle_three_parameters import highest_maximum

SPREAD = -np.log1p(-(np.arange(20) + 0.5) / 20)  # an ideal exponential sample


def shape_scale_gap(sample, method="mle"):
    fit = wb.fit(sample, "weibull3", method)
    return fit.shape, fit.scale, sample.min() - fit.location


@pytest.mark.parametrize("seed", range(40))
def test_every_method_agrees_with_a_dense_scan(seed):
    rng = np.random.default_rng(seed)
    sample = 10 * rng.weibull(rng.choice([0.5, 1.2, 2, 4, 20]), rng.integers(5, 40))
    if seed % 4 == 0:
        sample = np.round(3 * sample / sample.std())
    for method, expected in likelihood_estimates(sample).items():
        if expected is None:
            with pytest.raises(wb.NoEstimateError, match=r"no lo(cation|cal max)"):
                wb.fit(sample, "weibull3", method)
        else:
            assert_allclose(shape_scale_gap(sample, method), expected, rtol=1e-6)


def test_a_maximum_about_to_merge_with_its_saddle():
    gaps = np.geomspace(3e-4, 1e-1, 500)

    def deepest_dip(shape):
        equations, _ = third_equations(SPREAD ** (1 / shape), gaps)
        return equations["mle"].max()

    critical = optimize.brentq(deepest_dip, 1.0, 1.5, xtol=1e-9)
    sample = SPREAD ** (1 / (critical + 1e-5))
    inside = gaps[third_equations(sample, gaps)[0]["mle"] > 0]
    assert inside.max() < 1.1 * inside.min()  # far closer than the search's own grid
    assert shape_scale_gap(sample)[2] == pytest.approx(inside.max(), rel=0.02)
    with pytest.raises(wb.NoEstimateError, match=r"smallest failure.*modified-mle-1"):
        wb.fit(SPREAD ** (1 / (critical - 1e-4)), "weibull3")


def test_a_maximum_thousands_of_ranges_away():
    def sample(power):
        return 10 + (SPREAD**power - 1) / power

    def slope(power, gap):
        return third_equations(sample(power), np.array([gap]))[0]["mle"][0]

    # The power is nearly linear in 1/gap, so step on to a gap of about 20,000.
    first, second = (optimize.brentq(slope, -0.2, 0.3, gap) for gap in (400, 800))
    far = sample(second + 0.96 * (second - first))
    shape, _, gap = shape_scale_gap(far)
    assert gap > 1000 * np.ptp(far)

    def scores(c, trial):
        """The likelihood equations cancel badly here, so they get 40 digits."""
        ages = [mp.mpf(t) - far.min() + trial for t in far]
        total = sum(y**c for y in ages)
        return (
            sum((y**c / total - mp.mpf(1) / 20) * mp.log(y) for y in ages) * c - 1,
            sum((c - 1) / y / 20 - c * y ** (c - 1) / total for y in ages) * trial**2,
        )

    with mp.workdps(40):
        exact = mp.findroot(scores, (shape, gap), tol=1e-25)
    assert_allclose([shape, gap], [float(x) for x in exact], rtol=1e-7)


def test_a_maximum_a_hair_below_the_smallest_value():
    sample = (-np.log1p(-(np.arange(3000) + 0.5) / 3000)) ** (1 / 1.01)
    gap = shape_scale_gap(sample)[2]
    assert gap < 1e-6 * np.ptp(sample)
    before, after = third_equations(sample, gap * np.array([0.9999, 1.0001]))[0]["mle"]
    assert before > 0 > after


def test_a_small_shape_is_searched_for_nearer_than_usual():
    sample = SPREAD**7
    expected = likelihood_estimates(sample, narrowest=1e-20)["modified-mle-1"]
    assert expected[2] < 1e-10 * np.ptp(sample)
    assert_allclose(shape_scale_gap(sample, "modified-mle-1"), expected, rtol=1e-6)


def test_a_location_that_rounds_to_the_smallest_value_is_refused():
    sample = np.r_[0, 0, 1, 1, 2, 2, 3, 4, 6, 9, 15, 30, 60, 200]
    assert shape_scale_gap(sample, "modified-mle-1")[2] < 0.5
    with pytest.raises(wb.NoEstimateError, match="tell them apart"):
        wb.fit(sample + 2.0**52, "weibull3", "modified-mle-1")


@pytest.mark.parametrize("method", LIKELIHOOD_METHODS)
def test_shape_and_scale_maximise_the_likelihood_at_the_location(method):
    sample = 5 + SPREAD**0.5
    fit = wb.fit(sample, "weibull3", method)
    shape, _, scale = stats.weibull_min.fit(sample - fit.location, floc=0)
    assert_allclose([fit.shape, fit.scale], [shape, scale], rtol=1e-4)


def test_counts_act_as_repeated_values():
    values, count = 5 + SPREAD**0.4, np.arange(20) % 3 + 1
    found = highest_maximum(Profile(values[None], count=count.astype(float)))
    expected = likelihood_estimates(np.repeat(values, count))["mle"]
    ours = found.shape[0], found.scale[0], values.min() - found.location[0]
    assert_allclose(ours, expected, rtol=1e-6)


def test_survivors_before_and_after_the_location():
    failures, right = 5 + SPREAD[:16] ** 0.4, np.array([1, 5.2, 5.9, 6.3, 6.3, 6.3])
    times = np.r_[failures, right]
    found = highest_maximum(Profile(times[None], failed=np.arange(22) < 16))

    def loss(parameters):
        model = stats.weibull_min(*parameters)
        return -model.logpdf(failures).sum() - model.logsf(right).sum()

    options = {"xatol": 1e-7, "fatol": 1e-12}
    best = optimize.minimize(loss, [2.5, 5, 1], method="Nelder-Mead", options=options)
    assert_allclose(np.r_[found.shape, found.location, found.scale], best.x, rtol=1e-5)
