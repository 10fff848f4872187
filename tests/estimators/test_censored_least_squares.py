import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose
from scipy.special import exp1

import weibull as wb
from weibull.positions import plotting_positions

bounds = wb.LifeData.from_bounds


def line(data, direction):
    """The shape and scale from NumPy's regression, or from the principal axis."""
    times, shares = plotting_positions(data)
    x, y = np.log(times), np.log(-np.log1p(-shares))
    axis = np.linalg.eigh(np.cov(x, y)).eigenvectors[:, -1]
    slopes = {
        "x": 1 / np.polyfit(y, x, 1)[0],
        "y": np.polyfit(x, y, 1)[0],
        "total": axis[1] / axis[0],
    }
    return slopes[direction], np.exp(x.mean() - y.mean() / slopes[direction])


@pytest.mark.parametrize("direction", ["x", "y", "total"])
@pytest.mark.parametrize(
    "data",
    [
        wb.datasets.load("generator_fans"),
        bounds([1, 2, 3, 5, 8], [1, inf, 3, 5, 8], [351, 700, 350, 0, 1000]),
        bounds([1, 2, 3, 5], [1, 2, inf, 5], [100_000, 3, 50_000, 20_000]),
    ],
)
def test_the_line_goes_through_the_plotting_positions(data, direction):
    result = wb.fit(data, method="least-squares", direction=direction)
    assert_allclose([result.shape, result.scale], line(data, direction), rtol=1e-9)


def test_huge_counts_reach_the_limit_of_a_continuous_sample():
    # Half the units fail at each age. Over all shares the height has mean −γ_E,
    # and over the upper half its mean is 2 E₁(ln 2) + ln ln 2.
    upper_mean = 2 * exp1(np.log(2)) + np.log(np.log(2))
    data = bounds([1, np.e], [1, np.e], [1e12, 1e12])
    result = wb.fit(data, method="least-squares", direction="y")
    assert_allclose(result.shape, 2 * (upper_mean + np.euler_gamma), rtol=1e-8)


@pytest.mark.parametrize(
    ("data", "error", "reason"),
    [
        (wb.LifeData(right=[1, 2]), wb.NoEstimateError, "no failures"),
        (wb.LifeData([2, 2], right=[3]), wb.NoEstimateError, "two different ages"),
        (wb.LifeData([0, 2], right=[3]), wb.NoEstimateError, "exactly zero"),
        (wb.LifeData([1, 2], left=[3]), ValueError, "least squares .* left-censored"),
    ],
)
def test_refusals(data, error, reason):
    with pytest.raises(error, match=reason):
        wb.fit(data, method="least-squares")
