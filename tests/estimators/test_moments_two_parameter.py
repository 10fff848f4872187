import json
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb

REFERENCE = json.loads(
    (Path(__file__).parents[1] / "reference/point_estimates.json").read_text()
)["two_parameter"]


@pytest.mark.parametrize("case", REFERENCE.values(), ids=REFERENCE)
def test_reference_values(case):
    result = wb.fit(case["data"], method="moments", ddof=0)
    for name, value in case["moments"].items():
        assert_allclose(getattr(result, name), value, rtol=1e-9)


@pytest.mark.parametrize("options", [{}, {"ddof": 0}])
@pytest.mark.parametrize("shape", [0.05, 1, 30, 1000])
def test_the_fit_has_the_sample_mean_and_variance(shape, options):
    sample = np.random.default_rng(0).weibull(shape, 200)
    result = wb.fit(sample, method="moments", **options)
    with mp.workdps(40):
        first, second = (
            mp.mpf(result.scale) ** k * mp.gamma(1 + k / mp.mpf(result.shape))
            for k in (1, 2)
        )
        got = [float(first), float(second - first**2)]
    expected = [sample.mean(), sample.var(ddof=options.get("ddof", 1))]
    assert_allclose(got, expected, rtol=1e-11)


def test_zeros_are_allowed():
    # The mean equals the standard deviation, as in an exponential.
    result = wb.fit([0, 2], method="moments", ddof=0)
    assert_allclose([result.shape, result.scale], 1, rtol=1e-13)


def test_bad_ddof():
    with pytest.raises(ValueError, match="ddof 2; choose from 0, 1"):
        wb.fit([1, 2, 3], method="moments", ddof=2)
