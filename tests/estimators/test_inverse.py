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
