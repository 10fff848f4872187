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
    result = wb.fit(case["data"])
    for name, value in case["mle"].items():
        assert_allclose(getattr(result, name), value, rtol=1e-9)


@pytest.mark.parametrize(
    "sample",
    [
        *(
            np.random.default_rng(n).weibull(shape, n)
            for n in (2, 5, 60)
            for shape in (0.02, 1, 2000)
        ),
        [1e-300, 1, 1e300],
        [1] * 300 + [1e6],
        [1e-6] + [1] * 300,
    ],
)
def test_both_scores_vanish(sample):
    result = wb.fit(sample)
    with mp.workdps(40):
        z = [result.shape * mp.log(mp.mpf(t) / result.scale) for t in sample]
        scale_score = mp.fsum(mp.exp(x) - 1 for x in z)
        shape_score = mp.fsum(1 + x - x * mp.exp(x) for x in z)
    assert max(abs(scale_score), abs(shape_score)) < 1e-10 * len(sample)


@pytest.mark.parametrize(
    ("sample", "shape", "scale"),
    [([0, 1, 5], 1, 2), ([1, 7], 2, 5), ([3], 4, 3), ([1e200] * 2, 50, 1e200)],
)
def test_a_fixed_shape_gives_the_power_mean(sample, shape, scale):
    result = wb.fit(sample, shape=shape)
    assert_allclose([result.shape, result.scale], [shape, scale], rtol=1e-14)
    assert_allclose(result.aic, 2 - 2 * result.loglik)


@pytest.mark.parametrize(
    ("sample", "shape"), [([0, 1, 2], None), ([0, 1, 2], 2), ([0, 0], 1)]
)
def test_zeros(sample, shape):
    with pytest.raises(wb.NoEstimateError, match="zero"):
        wb.fit(sample, shape=shape)


@pytest.mark.parametrize("shape", [0, -1, np.inf, np.nan, "2", [1, 2], True])
def test_bad_fixed_shape(shape):
    with pytest.raises(wb.DataError, match="shape must"):
        wb.fit([1, 2, 3], shape=shape)
