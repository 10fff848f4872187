import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import minimize

import weibull as wb


def sample(seed):
    rng = np.random.default_rng(seed)
    lives, limits = 50 + 100 * rng.weibull(2.2, 80), rng.uniform(10, 300, 80)
    return lives[lives <= limits], limits[lives > limits]


def parameters(data):
    result = wb.fit(data, "weibull3")
    return [result.shape, result.location, result.scale]


@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_a_general_optimiser(seed):
    failures, right = sample(seed)

    def cost(p):
        life = stats.weibull_min
        return -life.logpdf(failures, *p).sum() - life.logsf(right, *p).sum()

    options = {"xatol": 1e-6, "fatol": 1e-12}
    best = minimize(cost, [2.2, 45, 100], method="Nelder-Mead", options=options)
    data = wb.LifeData(failures, right=right)
    assert_allclose(parameters(data), best.x, rtol=1e-6)
    assert_allclose(wb.fit(data, "weibull3").loglik, -best.fun, rtol=1e-12)


def test_survivors_younger_than_the_location_add_nothing():
    failures, right = sample(0)
    expected = parameters(wb.LifeData(failures, right=right))
    at_risk = right > expected[1]
    assert not at_risk.all()
    assert_allclose(parameters(wb.LifeData(failures, right=right[at_risk])), expected)


def test_a_survivor_at_zero_adds_nothing_even_above_the_location():
    fibres = wb.datasets.load("glass_fibres").failures
    expected = parameters(fibres)
    assert expected[1] < 0
    assert_allclose(parameters(wb.LifeData(fibres, right=[0])), expected)


def test_counts_are_repeated_rows():
    data = wb.datasets.load("nist_censored")
    expected = parameters(wb.LifeData(data.failures, right=data.right))
    counted = wb.LifeData.from_bounds(
        [1, *data.lower], [1, *data.upper], [0, *data.count * 1e9]
    )
    assert_allclose(parameters(counted), expected)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (wb.LifeData(right=[1, 2, 3]), "no failures"),
        (wb.LifeData([3, 3], right=[1, 3]), "no unit outlived"),
        (wb.LifeData([1, 1.1, 2, 9], right=[50]), 'without bound.*model="weibull"'),
    ],
)
def test_refusals_suggest_only_what_takes_survivors(data, reason):
    with pytest.raises(wb.NoEstimateError, match=reason) as refusal:
        wb.fit(data, "weibull3")
    assert "modified" not in str(refusal.value)


@pytest.mark.parametrize(
    ("row", "kind"),
    [((0, 4, 0), "left-censored"), ((3, 4, 0), "interval"), ((4, inf, 1), "entry")],
)
def test_other_kinds_of_data_are_named(row, kind):
    lower, upper, entry = np.transpose([(1, 1, 0), (2, 2, 0), (5, 5, 0), row])
    with pytest.raises(ValueError, match=f"three-parameter fit needs .* {kind}"):
        wb.fit(wb.LifeData.from_bounds(lower, upper, entry=entry), "weibull3")
