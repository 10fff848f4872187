import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb
from tests.intervals import oracle


@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize("data", [oracle.COMPLETE, oracle.INSPECTED, oracle.TRUNCATED])
def test_the_covariance_inverts_the_curvature(model, data):
    fit = wb.fit(data, model)
    centre = np.array([fit.shape, fit.scale])
    steps = 1e-4 * np.diag(centre)

    def gradient(function, at):
        rises = np.array([function(at + h) - function(at - h) for h in steps])
        return (rises.T / (2e-4 * centre)).T

    def loglik(at):
        return oracle.log_likelihood(model, data, *at)

    expected = np.linalg.inv(-gradient(lambda at: gradient(loglik, at), centre))
    assert_allclose(fit.covariance, expected, rtol=1e-4)
    errors = fit.standard_errors
    assert_allclose(
        [errors["shape"], errors["scale"]], expected.diagonal() ** 0.5, 1e-4
    )


def test_a_fixed_shape_has_no_error():
    fit = wb.fit(wb.LifeData([3, 5, 9], right=[10, 10]), shape=2)
    error = fit.scale / (2 * np.sqrt(3))
    assert dict(fit.standard_errors) == pytest.approx({"shape": 0, "scale": error})
    assert_allclose(fit.covariance, [[0, 0], [0, error**2]])


@pytest.mark.parametrize(("unit", "location"), [(1e-300, 0), (1e300, 0), (1, 50)])
def test_units_and_a_known_location_carry_through(unit, location):
    ages = np.array([3.0, 5, 9, 14])
    plain = wb.fit(ages).standard_errors
    moved = wb.fit(unit * ages + location, location=location).standard_errors
    assert_allclose([moved["shape"], moved["scale"] / unit], list(plain.values()))


@pytest.mark.parametrize("choice", [{"method": "moments"}, {"model": "weibull3"}])
def test_other_fits_have_none(choice):
    fit = wb.fit(wb.datasets.load("ball_bearings"), **choice)
    with pytest.raises(ValueError, match="standard errors need a maximum-likelihood"):
        _ = fit.standard_errors
