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


@pytest.mark.parametrize("direction", ["x", "y", "total"])
def test_a_fixed_shape_gives_one_line_in_every_direction(direction):
    options = {"method": "least-squares", "direction": direction, "shape": 2}
    fit = wb.fit([210, 340, 455, 520, 690], **options)
    assert (fit.shape, fit.free_parameters) == (2, 1)
    assert fit.scale == pytest.approx(524.6953, rel=1e-7)
    # One failure is enough. After one of three units has left, its rank is 4/3.
    for data, share in ([50], 0.5), (wb.LifeData([50], right=[9, 80]), 31 / 102):
        expected = 50 / np.sqrt(-np.log(1 - share))
        assert wb.fit(data, **options).scale == pytest.approx(expected)
