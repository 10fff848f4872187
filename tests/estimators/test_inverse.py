import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import weibull as wb

REFERENCE = json.loads(
    (Path(__file__).parents[1] / "reference/point_estimates.json").read_text()
)["inverse"]
each_method = pytest.mark.parametrize("method", ["mle", "btpe", "pce"])


@each_method
@pytest.mark.parametrize("case", REFERENCE.values(), ids=REFERENCE)
def test_reference_values(case, method):
    result = wb.fit(case["data"], "inverse", method)
    # The reference uses BTPE's constants as printed, to seven digits.
    tolerance = 1e-6 if method == "btpe" else 1e-9
    for name, value in case[method].items():
        assert_allclose(getattr(result, name), value, rtol=tolerance)


@pytest.mark.parametrize("n", [2, 3, 37, 38, 500])
@pytest.mark.parametrize("shape", [0.05, 2, 1000])
def test_against_other_routes(n, shape):
    sample = np.sort(1 / np.random.default_rng(n).weibull(shape, n))
    mle, btpe, pce = (wb.fit(sample, "inverse", m) for m in ("mle", "btpe", "pce"))

    powers = (mle.scale / sample) ** mle.shape
    scores = [np.mean(1 - powers), np.mean(1 + np.log(powers) * (1 - powers))]
    assert_allclose(scores, 0, atol=1e-10)

    levels = [0.02633648, 0.8326932]
    low, high = np.quantile(sample, levels, method="inverted_cdf")
    assert_allclose(btpe.shape, 2.988881 / np.log(high / low), rtol=1e-6)

    heights = np.log(-np.log(np.arange(1, n + 1) / (n + 1)))
    line = stats.linregress(np.log(sample), heights)
    expected = [-line.slope, np.exp(-line.intercept / line.slope)]
    assert_allclose([pce.shape, pce.scale], expected, rtol=1e-10)


@each_method
def test_zeros(method):
    with pytest.raises(wb.NoEstimateError, match="no density at zero"):
        wb.fit([0, 1, 2, 3], "inverse", method)


def test_tied_percentiles():
    with pytest.raises(wb.NoEstimateError, match='tie; try "mle"'):
        wb.fit([1] * 9 + [5], "inverse", "btpe")


@pytest.mark.parametrize("ages", [[7.0], [7.0, 7.0], [3.0, 4, 9, 21, 60]])
def test_a_held_shape_gives_the_closed_form(ages):
    scale = np.mean(np.power(ages, -1.5)) ** (-1 / 1.5)
    counted = wb.LifeData.from_bounds(ages, ages, [2] * len(ages))
    result = wb.fit(ages, "inverse", shape=1.5)
    assert (result.shape, result.free_parameters) == (1.5, 1)
    assert_allclose(result.scale, scale, rtol=1e-13)
    assert_allclose(wb.fit(counted, "inverse", shape=1.5).scale, scale, rtol=1e-10)
    assert_allclose(wb.fit_many([ages], "inverse", shape=1.5).scale, scale, rtol=1e-13)


def test_a_held_shape_still_refuses_a_zero():
    with pytest.raises(wb.NoEstimateError, match="no density at zero"):
        wb.fit([0, 1, 2], "inverse", shape=1)


@pytest.mark.parametrize(("method", "rtol"), [("exact", 1e-9), ("bootstrap", 0.02)])
def test_a_held_shape_has_chi_square_bounds(method, rtol):
    ages = np.array([3.0, 4, 9, 21, 60])
    expected = (stats.chi2.ppf([0.05, 0.95], 10) / 2 / np.sum(ages**-1.5)) ** (1 / 1.5)
    bounds = wb.interval(wb.fit(ages, "inverse", shape=1.5), "scale", method=method)
    assert_allclose(bounds, expected, rtol=rtol)


@pytest.mark.parametrize("method", ["likelihood", "wald"])
def test_a_held_shape_with_survivors_mirrors_the_reciprocals(method):
    ages = np.array([3.0, 4, 9, 21])
    inverse = wb.fit(wb.LifeData(ages, right=[30, 30]), "inverse", shape=1.5)
    mirror = wb.fit(wb.LifeData(1 / ages, left=[1 / 30] * 2), shape=1.5)
    upper, lower = np.reciprocal(wb.interval(mirror, "scale", method=method))
    assert_allclose(wb.interval(inverse, "scale", method=method), [lower, upper], 1e-7)


def test_a_held_shape_is_held_in_a_test_of_fit():
    ages = np.array([3.0, 4, 9, 21, 60, 75, 140])
    ours = wb.goodness_of_fit(wb.fit(ages, "inverse", shape=1.5))
    # Then ages ** -1.5 is exponential, with a scale to estimate.
    theirs = stats.goodness_of_fit(
        stats.expon, ages**-1.5, known_params={"loc": 0}, n_mc_samples=1
    )
    assert_allclose(ours.statistic, theirs.statistic, rtol=1e-10)
    right = wb.fit(ages, "inverse", shape=0.9)
    mirror = wb.fit(1 / ages, shape=0.9)
    pvalues = [wb.goodness_of_fit(each).pvalue for each in (right, mirror)]
    assert pvalues[0] == pytest.approx(pvalues[1], abs=0.03)
