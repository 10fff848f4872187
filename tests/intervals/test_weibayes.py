import numpy as np
import pytest
from scipy import stats

import weibull as wb


@pytest.mark.parametrize("shape", [0.02, 1, 2.5, 2000])
@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
def test_with_no_failures_all_survive_with_the_stated_risk(shape, unit):
    data = wb.LifeData(right=np.array([0, 800, 999, 1000]) * unit)
    scale = wb.weibayes(data, shape=shape, level=0.95)
    survival = stats.weibull_min.sf(data.lower, shape, scale=scale)
    assert survival.prod() == pytest.approx(0.05)


def test_failures_counts_and_entry_ages():
    lower, count = np.array([30, 70, 100, 500]), np.array([1, 2, 1e6, 0])
    entry = np.array([0, 20, 60, 0])
    data = wb.LifeData.from_bounds(lower, [30, 70, np.inf, 500], count, entry)
    scale = wb.weibayes(data, shape=2)
    expected_failures = count @ (lower**2 - entry**2) / scale**2
    assert stats.poisson.cdf(3, expected_failures) == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (wb.LifeData(left=[5], right=[9]), {}, "left- or interval-censored"),
        (wb.LifeData(right=[0, 5], entry=[0, 5]), {}, "no unit ran"),
        ([5], {"shape": -1}, "shape must be positive"),
        ([5], {"level": 90}, "level is 90"),
    ],
)
def test_refusals(data, options, message):
    with pytest.raises(ValueError, match=message):
        wb.weibayes(data, **{"shape": 2} | options)
