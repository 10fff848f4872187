import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb


@pytest.mark.parametrize("shape", [0.3, 1, 8])
@pytest.mark.parametrize("n", [2, 5, 60])
def test_each_direction_against_a_general_solver(shape, n):
    sample = 40 * np.random.default_rng(n).weibull(shape, n)
    x = np.log(np.sort(sample))
    y = np.log(-np.log(1 - (np.arange(1, n + 1) - 0.3) / (n + 0.4)))
    axis = np.linalg.eigh(np.cov(x, y)).eigenvectors[:, -1]
    slopes = {
        "x": 1 / np.polyfit(y, x, 1)[0],
        "y": np.polyfit(x, y, 1)[0],
        "total": axis[1] / axis[0],
    }
    for direction, slope in slopes.items():
        fit = wb.fit(sample, method="least-squares", direction=direction)
        expected = slope, np.exp(x.mean() - y.mean() / slope)
        assert_allclose([fit.shape, fit.scale], expected, rtol=1e-10)
    assert wb.fit(sample, method="least-squares").shape == pytest.approx(slopes["x"])


def test_an_unknown_direction_lists_the_valid_ones():
    with pytest.raises(ValueError, match="'x', 'y', 'total'"):
        wb.fit([1, 2, 3], method="least-squares", direction="z")


@pytest.mark.parametrize("method", ["least-squares", "menon"])
def test_a_zero_is_refused(method):
    with pytest.raises(wb.NoEstimateError, match="exactly zero"):
        wb.fit([0, 2, 3], method=method)
