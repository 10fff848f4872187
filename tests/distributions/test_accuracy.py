"""Every distribution against its definition, evaluated by mpmath."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb

SHAPES = [0.05, 0.3, 1, 1.5, 3.6, 20, 1000]
# Values of the exponent u in exp(-u), from deep in one tail to deep in the other.
EXPONENTS = [1e-280, 1e-100, 1e-14, 1e-5, 0.3, 1, 2.5, 40, 600]


@pytest.fixture(autouse=True)
def _many_digits():
    with mp.workdps(60):
        yield


def weibull(t, b, scale):
    u = (t / scale) ** b
    return -mp.expm1(-u), mp.exp(-u), b / t * u * mp.exp(-u)


def inverse(t, b, scale):
    u = (scale / t) ** b
    return mp.exp(-u), -mp.expm1(-u), b / t * u * mp.exp(-u)


def reflected(t, b, scale):
    failed, working, density = weibull(-t, b, scale)
    return working, failed, density


def double(t, b, scale):
    _, beyond, density = (x / 2 for x in weibull(abs(t), b, scale))
    return (beyond, 1 - beyond, density) if t < 0 else (1 - beyond, beyond, density)


def check_functions(life, t, failed, working, density):
    spent = -mp.log1p(-failed) if failed < 0.5 else -mp.log(working)
    expected = {
        "cdf": failed,
        "sf": working,
        "pdf": density,
        "hazard": density / working,
        "cumulative_hazard": spent,
    }
    # exp(-600) multiplies the rounding error in its argument by 600.
    for name, value in expected.items():
        got = getattr(life, name)(t)
        assert_allclose(got, float(value), rtol=2e-12, atol=1e-305, err_msg=name)
    assert_allclose(life.logpdf(t), float(mp.log(density)), rtol=1e-13, atol=1e-13)


@pytest.mark.parametrize("scale", [1e-9, 7.3, 1e9])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("family", "definition", "power", "side"),
    [
        (wb.Weibull, weibull, 1, 1),
        (wb.InverseWeibull, inverse, -1, 1),
        (wb.ReflectedWeibull, reflected, 1, -1),
        (wb.DoubleWeibull, double, 1, -1),
        (wb.DoubleWeibull, double, 1, 1),
    ],
)
def test_functions_in_both_tails(family, definition, power, side, shape, scale):
    life = family(shape=shape, scale=scale)
    ages = [float(side * scale * mp.mpf(u) ** (power / shape)) for u in EXPONENTS]
    for t in (t for t in ages if 1e-300 < abs(t) < 1e300):
        check_functions(life, t, *definition(*map(mp.mpf, (t, shape, scale))))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("p", [1e-300, 1e-12, 0.1, 0.5, 0.9, 1 - 1e-15])
def test_quantiles(shape, p):
    early, late = -mp.log1p(-mp.mpf(p)), -mp.log(p)
    folded = -mp.log(2 * min(mp.mpf(p), 1 - mp.mpf(p)))
    power = 1 / mp.mpf(shape)
    expected = {
        wb.Weibull: early**power,
        wb.InverseWeibull: late**-power,
        wb.ReflectedWeibull: -(late**power),
        wb.DoubleWeibull: mp.sign(p - 0.5) * folded**power,
    }
    for family, value in expected.items():
        got = family(shape=shape, scale=3).ppf(p)
        assert_allclose(got, float(3 * value), rtol=1e-13, atol=1e-305)


@pytest.mark.parametrize("shape", [*SHAPES, 4.01, 5.99, 6.01, 7.99, 8.01, 1e6])
@pytest.mark.parametrize(("family", "sign"), [(wb.Weibull, 1), (wb.InverseWeibull, -1)])
def test_moments(family, sign, shape):
    exists = [sign > 0 or k < shape for k in range(5)]
    m = [
        3**k * mp.gamma(1 + sign * k / mp.mpf(shape)) if exists[k] else mp.nan
        for k in range(5)
    ]
    var = m[2] - m[1] ** 2
    third = m[3] - 3 * m[1] * m[2] + 2 * m[1] ** 3
    fourth = m[4] - 4 * m[1] * m[3] + 6 * m[1] ** 2 * m[2] - 3 * m[1] ** 4
    life = family(shape=shape, scale=3)
    for order, got, value in [
        (1, life.mean(), m[1]),
        (2, life.var(), var),
        (2, life.std(), mp.sqrt(var)),
        (3, life.moment(3), m[3]),
        (3, life.skewness(), third / var**1.5),
        (4, life.kurtosis(), fourth / var**2 - 3),
    ]:
        expected = float(value) if exists[order] else np.inf
        # Skewness and excess kurtosis pass through zero, hence the absolute part.
        assert_allclose(got, expected, rtol=1e-12, atol=5e-12 * (order > 2))


def test_the_moment_whose_order_equals_the_shape_never_exists():
    for shape in range(1, 200):
        assert wb.InverseWeibull(shape=shape).moment(shape) == np.inf
        assert wb.Weibull(shape=shape).moment(-shape) == np.inf


@pytest.mark.parametrize("location", [-4, 2.5])
def test_raw_moment_with_a_location(location):
    expected = mp.quad(
        lambda x: (x + location) ** 3 * weibull(x, 1.5, 2)[2], [0, 2, mp.inf]
    )
    life = wb.Weibull(shape=1.5, scale=2, location=location)
    assert_allclose(life.moment(3), float(expected), rtol=1e-13)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_standard_deviation_outlives_the_variance(scale):
    expected = scale * np.sqrt(1 - np.pi / 4)
    assert_allclose(wb.Weibull(shape=2, scale=scale).std(), expected, rtol=1e-14)


def test_moments_too_large_for_a_float_are_infinite():
    assert wb.Weibull(shape=2, location=1e200).moment(2) == np.inf
    assert wb.Weibull(shape=0.001, location=-1).moment(3) == np.inf
    assert wb.Zacks(rate=1e-200, shape=2, onset=1).mean() > 1e199


@pytest.mark.parametrize(
    ("family", "definition"), [(wb.Weibull, weibull), (wb.InverseWeibull, inverse)]
)
@pytest.mark.parametrize("shape", [1.2, 3.6, 50])
def test_density_is_flat_at_the_mode(family, definition, shape):
    mode = family(shape=shape, scale=3).mode()
    slope = mp.diff(lambda t: mp.log(definition(t, shape, 3)[2]), mode)
    assert abs(slope) < 1e-12


@pytest.mark.parametrize("shape", [1, 1.5, 4, 60])
@pytest.mark.parametrize("onset", [0, 0.7, 9])
def test_zacks(shape, onset):
    life = wb.Zacks(rate=0.5, shape=shape, onset=onset)

    def spent(t):
        return t / 2 + (max(0, t - onset) / mp.mpf(2)) ** shape

    for t in [1e-9, 0.3, 1.1, onset + 2.05]:
        u = spent(mp.mpf(t))
        density = mp.diff(spent, t) * mp.exp(-u)
        check_functions(life, t, -mp.expm1(-u), mp.exp(-u), density)
    for p in [1e-200, 0.1, 0.9, 1 - 1e-12]:
        assert_allclose(float(spent(life.ppf(p))), -np.log1p(-p), rtol=1e-12)
    with mp.workdps(20):
        pieces = [0, *(onset + 2 * u ** (1 / shape) for u in (0, 1e-3, 1, 60))]
        mean = mp.quad(lambda t: mp.exp(-spent(t)), pieces)
        square = mp.quad(lambda t: 2 * t * mp.exp(-spent(t)), pieces)
    expected = [float(mean), float(square - mean**2)]
    assert_allclose([life.mean(), life.var()], expected, rtol=1e-8)
