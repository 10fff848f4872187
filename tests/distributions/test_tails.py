"""Logs, upper quantiles and remaining life, far into the tails, against mpmath."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb

SHAPES = [0.05, 0.3, 1, 1.5, 3.6, 20, 1000]
LOG_EXPONENTS = [-2000, -600, -47, -45, -9, -1, 0, 1, 3.3, 3.5, 3.9, 4, 4.3, 7, 30, 200]
EACH = [
    wb.Weibull(shape=1.7, scale=3, location=0.5),
    wb.InverseWeibull(shape=4.5, scale=2),
    wb.ReflectedWeibull(shape=2, scale=3, location=5),
    wb.DoubleWeibull(shape=1.5, scale=2, location=1),
    wb.Zacks(rate=0.5, shape=2.5, onset=1),
]


@pytest.fixture(autouse=True)
def _many_digits():
    with mp.workdps(130):
        yield


def log_rest(u):
    return mp.log(-mp.expm1(-u)) if u < 1 else mp.log1p(-mp.exp(-u))


# Each gives ln F, ln S, and the integral of S from t on, for a scale of 1.
def weibull(t, b):
    u = t**b
    return log_rest(u), -u, lambda: mp.gammainc(1 / b, u) / b


def inverse(t, b):
    u = t**-b

    def area():
        return mp.gammainc(1 - 1 / b, 0, u) + t * mp.expm1(-u) if b > 1 else mp.inf

    return -u, log_rest(u), area


def reflected(t, b):
    u = max(-t, 0) ** b
    return -u, log_rest(u), lambda: t * mp.expm1(-u) - mp.gammainc(1 + 1 / b, 0, u)


def double(t, b):
    u = abs(t) ** b
    far, near = -u - mp.log(2), mp.log1p(-mp.exp(-u) / 2)
    logs = (far, near) if t < 0 else (near, far)
    return *logs, lambda: max(-t, 0) + mp.gammainc(1 / b, u) / (2 * b)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("family", "definition", "power", "side"),
    [
        (wb.Weibull, weibull, 1, 1),
        (wb.InverseWeibull, inverse, -1, 1),
        (wb.ReflectedWeibull, reflected, 1, -1),
        (wb.DoubleWeibull, double, 1, 1),
        (wb.DoubleWeibull, double, 1, -1),
    ],
)
def test_against_the_definition(family, definition, power, side, shape):
    life, b = family(shape=shape, scale=8), mp.mpf(shape)
    for log_u in LOG_EXPONENTS:
        if abs(log_u / shape) > 650:
            continue
        t = side * float(mp.exp(power * log_u / b))
        logcdf, logsf, area = definition(mp.mpf(t), b)
        assert_allclose(life.logcdf(8 * t), float(logcdf), rtol=2e-12, atol=1e-305)
        assert_allclose(life.logsf(8 * t), float(logsf), rtol=2e-12, atol=1e-305)
        remaining = float(8 * area() / mp.exp(logsf))
        assert_allclose(life.mean_residual_life(8 * t), remaining, rtol=2e-11)
        further = min(remaining / 8, abs(t)) / 2
        chance = mp.exp(definition(mp.mpf(t) + further, b)[1] - logsf)
        found = life.conditional_sf(8 * further, age=8 * t)
        assert_allclose(found, float(chance), rtol=2e-11)


@pytest.mark.parametrize("q", [1e-300, 1e-20, 0.1, 0.5, 0.9, 1 - 1e-13])
def test_isf(q):
    up, down = -mp.log(q), -mp.log1p(-q)
    gap = mp.sqrt(-mp.log(2 * min(q, 1 - q)))
    expected = {
        wb.Weibull(shape=2): mp.sqrt(up),
        wb.InverseWeibull(shape=2): 1 / mp.sqrt(down),
        wb.ReflectedWeibull(shape=2): -mp.sqrt(down),
        wb.DoubleWeibull(shape=2): gap if q < 0.5 else -gap,
        wb.Zacks(rate=1, shape=2, onset=0): (mp.sqrt(1 + 4 * up) - 1) / 2,
    }
    for life, age in expected.items():
        assert_allclose(life.isf(q), float(age), rtol=1e-12)


@pytest.mark.parametrize("age", [-1, 0, 0.5, 3, 1e3, 1e12])
def test_zacks(age):
    life = wb.Zacks(rate=1, shape=2, onset=1)

    def spent(t):
        return max(t, 0) + max(t - 1, 0) ** 2

    t = mp.mpf(age)
    # Completing the square in t + (t − 1)² gives a normal tail past the onset.
    area = mp.sqrt(mp.pi) / 2 * mp.exp(-0.75) * mp.erfc(max(t, 1) - 0.5)
    area += max(-t, 0) + max(mp.exp(-max(t, 0)) - mp.exp(-1), 0)
    remaining = float(area * mp.exp(spent(t)))
    assert_allclose(life.mean_residual_life(age), remaining, rtol=1e-10)
    chance = float(mp.exp(spent(t) - spent(t + remaining)))
    assert_allclose(life.conditional_sf(remaining, age=age), chance, rtol=1e-12)
    assert_allclose(life.logcdf(age), float(log_rest(spent(t))), rtol=1e-12)


@pytest.mark.parametrize("life", EACH, ids=repr)
def test_ends_and_arrays(life):
    assert_allclose(life.isf([1, 0]), life.ppf([0, 1]))
    assert_allclose(life.logcdf([-np.inf, np.inf]), [-np.inf, 0])
    assert_allclose(life.mean_residual_life(-100), life.mean() + 100)
    ages, further = np.array([[-1], [0.5], [2]]), np.array([0, 0.7, 2.5, np.inf])
    expected = life.sf(ages + further) / life.sf(ages)
    assert_allclose(life.conditional_sf(further, age=ages), expected, rtol=1e-12)
    assert (
        type(life.conditional_sf(1, age=1)) is type(life.mean_residual_life(1)) is float
    )
    both = type(life)(**vars(life) | {"shape": [2, life.shape]})
    assert_allclose(both.mean_residual_life(ages)[:, 1:], life.mean_residual_life(ages))


@pytest.mark.parametrize("life", EACH, ids=repr)
def test_refusals(life):
    for age in life.ppf(1), np.nan:
        with pytest.raises(wb.DataError, match="age must be one that units reach"):
            life.mean_residual_life(age)
    with pytest.raises(wb.DataError, match="further is -1"):
        life.conditional_sf(-1, age=1)
    with pytest.raises(wb.DataError, match="q is 2"):
        life.isf(2)
