"""Edges, arrays, sampling and bad arguments."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import weibull as wb

inf = np.inf
FUNCTIONS = ["pdf", "logpdf", "cdf", "sf", "hazard", "cumulative_hazard", "ppf"]
LAWS = [
    wb.Weibull(shape=1.7, scale=2, location=-1),
    wb.InverseWeibull(shape=9, scale=2),
    wb.ReflectedWeibull(shape=1.7, scale=2, location=1),
    wb.DoubleWeibull(shape=1.7, scale=2, location=1),
    wb.Zacks(rate=0.5, shape=1.7, onset=0.2),
]
each_law = pytest.mark.parametrize("life", LAWS, ids=lambda life: type(life).__name__)


@pytest.mark.parametrize(("shape", "limit"), [(0.5, inf), (1, 0.25), (3, 0)])
def test_at_and_below_the_location(shape, limit):
    life = wb.Weibull(shape=shape, scale=4, location=10)
    ages = [-inf, 0, np.nextafter(10, 0), 10]
    assert_allclose(life.pdf(ages), [0, 0, 0, limit])
    assert_allclose(life.hazard(ages), [0, 0, 0, limit])
    assert_array_equal(life.cdf(ages), 0)
    assert_array_equal(life.sf(ages), 1)
    assert_array_equal(life.cumulative_hazard(ages), 0)
    assert_array_equal(life.ppf([0, 1]), [10, inf])
    assert (life.mode() == 10) == (shape <= 1)


def test_inverse_has_nothing_at_or_below_zero():
    life = wb.InverseWeibull(shape=0.5)
    for function in (life.pdf, life.cdf, life.hazard, life.cumulative_hazard):
        assert_array_equal(function([-inf, -1, -0.0, 0]), 0)


@each_law
def test_the_ends_and_nan(life):
    ages = [-inf, inf, np.nan]
    assert_array_equal(life.cdf(ages), [0, 1, np.nan])
    assert_array_equal(life.pdf(ages), [0, 0, np.nan])


@each_law
def test_each_parameter_broadcasts(life):
    for name, value in vars(life).items():
        values = [value, value + 0.25]
        batch = dataclasses.replace(life, **{name: values})
        singles = [dataclasses.replace(life, **{name: v}) for v in values]
        for function in FUNCTIONS:
            expected = [[getattr(s, function)(t) for s in singles] for t in (0.1, 0.9)]
            assert_allclose(getattr(batch, function)([[0.1], [0.9]]), expected, 1e-13)
        for summary in ("mean", "var", "std", "median", "mode", "skewness", "kurtosis"):
            if hasattr(life, summary):
                expected = [getattr(single, summary)() for single in singles]
                assert {type(x) for x in expected} == {float}
                assert_allclose(getattr(batch, summary)(), expected, 1e-13, strict=True)


@each_law
def test_draws_follow_the_law(life):
    draws = life.rvs(20_000, rng=1)
    assert_array_equal(draws, life.rvs(20_000, rng=np.random.default_rng(1)))
    assert stats.kstest(draws, life.cdf).pvalue > 0.01
    assert abs(draws.mean() - life.mean()) < 4 * life.std() / np.sqrt(draws.size)
    assert_allclose(draws.var(), life.var(), rtol=0.08)


def test_draws_for_array_parameters_are_never_shared():
    twins = wb.Weibull(shape=[2, 2])
    assert len(set(twins.rvs(rng=0))) == 2
    assert len(set(twins.rvs((3, 2), rng=0).flat)) == 6
    for size in (1, 3, (3, 1)):
        with pytest.raises(wb.DataError, match=r"size must end in .* \(2,\)"):
            twins.rvs(size)


@pytest.mark.parametrize("life", LAWS[:2])
def test_to_scipy(life):
    assert_allclose(life.to_scipy().cdf([1.5, 3]), life.cdf([1.5, 3]), rtol=1e-13)


@each_law
def test_equal_only_with_the_same_family_and_parameters(life):
    assert [other for other in LAWS if other == life] == [life]
    for name, value in vars(life).items():
        settings = [value, [value], [value, value + 1], [value, value + 2]]
        first, second = (
            [dataclasses.replace(life, **{name: x}) for x in settings] for _ in range(2)
        )
        assert_array_equal([[a == b for a in first] for b in second], np.eye(4))
        assert len({*first, *second}) == 4


def test_parameters_cannot_change():
    shapes = np.array([1.0, 2.0])
    life = wb.Weibull(shape=shapes)
    shapes[0] = 9
    assert life.shape[0] == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        life.scale = 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wb.Weibull(shape=0), "shape must be positive; shape is 0"),
        (lambda: wb.Weibull(shape=1, scale=[1, -2]), r"scale\[1\] is -2"),
        (lambda: wb.Weibull(shape=1, location=inf), "location must be finite"),
        (lambda: wb.InverseWeibull(shape=np.nan), "shape must be finite"),
        (lambda: wb.Weibull(shape="2"), "string '2'"),
        (lambda: wb.Weibull(shape=[1, 2], scale=[1, 2, 3]), "must broadcast"),
        (lambda: wb.Weibull(shape=1).ppf(10), "between 0 and 1; p is 10"),
        (lambda: wb.Weibull(shape=1, location=1).moment(0.5), "k is 0.5"),
        (lambda: wb.Zacks(rate=1, shape=0.5, onset=0), "shape must be at least 1"),
        (lambda: wb.Zacks(rate=1, shape=2, onset=-1), "onset must not be negative"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(wb.DataError, match=message):
        call()
