import mpmath as mp
import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose

import weibull as wb
from weibull.likelihood import Batch, Likelihood, log_likelihood
from weibull.likelihood.best_scale import BestScale

FAMILIES = {"weibull": wb.Weibull, "inverse": wb.InverseWeibull}
# Lower bound, upper bound, count, entry age.
ROWS = {
    "exact": (3, 3, 2, 0),
    "right": (4, inf, 3, 0),
    "left": (0, 2, 1, 0),
    "interval": (2, 5, 4, 0),
    "narrow": (3, 3 + 1e-14, 1, 0),
    "late exact": (3, 3, 1, 2),
    "exact on entry": (3, 3, 1, 3),
    "late right": (4, inf, 2, 3.5),
    "late left": (0, 4, 1, 3),
    "late interval": (2.5, 5, 1, 2),
}


def life_data(rows):
    return wb.LifeData.from_bounds(*np.transpose(list(rows)))


def by_definition(rows, model, shape, scale):
    """Densities and differences of survival, left to mpmath's many digits."""
    sign = 1 if model == "weibull" else -1

    def power(t):
        return (mp.mpf(t) / scale) ** (sign * shape)

    def survival(t):
        if t in (0, inf):
            return mp.mpf(t == 0)
        return mp.exp(-power(t)) if sign > 0 else -mp.expm1(-power(t))

    total = 0
    for lower, upper, count, entry in rows:
        if lower == upper:
            chance = shape * power(lower) * mp.exp(-power(lower)) / lower
        else:
            chance = survival(max(lower, entry)) - survival(upper)
        total += count * mp.log(chance / survival(entry))
    return total


@pytest.mark.parametrize("model", FAMILIES)
@pytest.mark.parametrize("row", ROWS.values(), ids=ROWS)
def test_each_kind_of_row_into_the_far_tails(model, row):
    sign = 1 if model == "weibull" else -1
    cases = [(1.7, 3), (0.02, 1e-9), (9, 3), (4, 1e3**sign), (120, 1e3**sign)]
    cases += [(4, 1e-3)] if sign > 0 else [(4, 10)]
    # After late entry, the inverse subtracts one log probability from another.
    floor = 1e-13 if sign < 0 and row[-1] else 0
    for shape, scale in cases:
        with mp.workdps(500):
            expected = float(by_definition([row], model, shape, scale))
        life = FAMILIES[model](shape=shape, scale=scale)
        found = log_likelihood(life, life_data([row]))
        assert_allclose(found, expected, rtol=1e-12, atol=floor)


def of_every_row(model, covariates=None):
    return Likelihood(Batch.of(life_data(ROWS.values())), model, covariates)


@pytest.mark.parametrize("model", FAMILIES)
@pytest.mark.parametrize("point", [(1.7, 0.3), (4, 30), (0.05, -2), (12, 1)])
def test_derivatives(model, point):
    likelihood = of_every_row(model)
    point = point[0], point[1] * likelihood.sign

    def value(shape, intercept):
        scale = likelihood.reference[0] * mp.exp(intercept / shape)
        return by_definition(ROWS.values(), model, shape, scale)

    with mp.workdps(60):
        orders = (1, 0), (0, 1), (2, 0), (1, 1), (1, 1), (0, 2)
        expected = [float(mp.diff(value, point, order)) for order in orders]
    _, gradient, hessian = likelihood.derivatives(np.array([point]))
    assert_allclose([*gradient.flat, *hessian.flat], expected, rtol=1e-11, atol=1e-13)


@pytest.mark.parametrize("model", FAMILIES)
def test_each_rows_value_and_derivatives_with_a_covariate(model):
    x = np.linspace(-1, 1, len(ROWS))
    likelihood = of_every_row(model, np.column_stack([np.ones(x.size), x]))
    point = 1.7, 0.3, -0.8
    (found,) = likelihood.by_row(np.array([point]), hessians=True)
    first = np.eye(3, dtype=int)
    orders = [0 * first[0], *first, *(first[:, None] + first).reshape(-1, 3)]
    for i, (lower, upper, _, entry) in enumerate(ROWS.values()):

        def value(shape, intercept, effect, row=(lower, upper, 1, entry), x=x[i]):
            scale = likelihood.reference[0] * mp.exp((intercept + effect * x) / shape)
            return by_definition([row], model, shape, scale)

        with mp.workdps(60):
            expected = [float(mp.diff(value, point, n.tolist())) for n in orders]
        assert_allclose(found[:, i], expected, rtol=1e-11, atol=1e-13)


@pytest.mark.parametrize("model", FAMILIES)
def test_the_best_scale_is_a_peak_at_each_shape(model):
    likelihood = of_every_row(model)
    theta, peaked = BestScale(likelihood, np.array([0.01, 1, 50, 2000])).solve()
    assert peaked.all()
    values = [likelihood.value(theta + np.array([0, h])) for h in (-1e-3, 0, 1e-3)]
    assert (np.argmax(values, axis=0) == 1).all()
    assert_allclose(likelihood.derivatives(theta)[1][:, 1], 0, atol=1e-9)


@pytest.mark.parametrize("model", FAMILIES)
def test_the_coordinates_describe_the_distribution(model):
    likelihood = of_every_row(model)
    theta = likelihood.parameters(1.7, 20)
    assert_allclose(likelihood.scale(theta), 20)
    life = FAMILIES[model](shape=1.7, scale=20)
    tail = life.sf(9) if model == "weibull" else life.cdf(9)
    row = np.array([[np.log(9 / likelihood.reference[0]), -1]])
    z = likelihood.sign * np.log(-np.log(tail))
    assert_allclose(np.vecdot(row, theta), z)


def test_a_location():
    life = wb.Weibull(shape=2, scale=3, location=10)
    data = wb.LifeData([12], right=[4, 13], intervals=[(8, 11)], entry=[5, 0, 11, 0])
    same = life.to_scipy()
    expected = same.logpdf(12) + same.logsf(13) - same.logsf(11) + same.logcdf(11)
    assert_allclose(log_likelihood(life, data), expected)
    for impossible in wb.LifeData([9, 12]), wb.LifeData([12], left=[10]):
        assert log_likelihood(life, impossible) == -inf


@pytest.mark.parametrize(
    ("life", "expected"),
    [
        (wb.Weibull(shape=0.5), inf),
        (wb.Weibull(shape=1, scale=2), -2 * np.log(2) - 1.5),
        (wb.Weibull(shape=2), -inf),
        (wb.InverseWeibull(shape=2), -inf),
    ],
)
def test_a_failure_at_zero(life, expected):
    assert_allclose(log_likelihood(life, wb.LifeData([0, 3])), expected)
