import mpmath as mp
import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose

import weibull as wb
from weibull.estimators import ESTIMATORS
from weibull.likelihood import Batch

bounds = wb.LifeData.from_bounds
MODELS = ["weibull", "inverse"]
# Lower and upper bounds, counts and entry ages, with a row of every kind.
MIXED = np.array(
    [
        [0.8, 1.1, 1.3, 0, 0.7, 0, 1.0],
        [0.8, 1.1, inf, 0.9, 1.2, 1.05, inf],
        [1, 2, 3, 1, 2, 1, 2],
        [0, 0.75, 0.9, 0, 0.7, 0.8, 0],
    ]
)


def estimates(data, model="weibull", **options):
    result = wb.fit(data, model, **options)
    return np.array([result.shape, result.scale])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("late", [0, 1])
@pytest.mark.parametrize(
    ("power", "unit"), [(1, 1e-300), (1, 1e300), (250, 1e9), (1e-3, 1e-9)]
)
def test_any_units_and_any_shape(model, late, power, unit):
    lower, upper, count, entry = MIXED * [[1], [1], [1], [late]]
    shape, scale = estimates(bounds(lower, upper, count, entry), model)
    lower, upper, entry = (unit * ages**power for ages in (lower, upper, entry))
    found = estimates(bounds(lower, upper, count, entry), model)
    assert_allclose(found, [shape / power, unit * scale**power], rtol=1e-10)


@pytest.mark.parametrize("model", MODELS)
def test_counts_are_repeated_rows_at_no_cost(model):
    lower, upper, count, entry = MIXED
    lower, upper, entry = (np.repeat(x, count.astype(int)) for x in MIXED[[0, 1, 3]])
    expected = estimates(bounds(lower, upper, entry=entry), model)
    for factor in 1, 1e12:
        data = bounds(*MIXED * [[1], [1], [factor], [1]])
        assert_allclose(estimates(data, model), expected, rtol=1e-10)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "row", [(0, 0, 0, 0), (1e99, inf, 0, 0), (0, inf, 5, 0), (70, inf, 5, 70)]
)
def test_rows_without_information_change_nothing(model, row):
    data = bounds(*np.column_stack([[[2, 3, 7], [2, 3, 7], [1, 1, 1], [0, 0, 0]], row]))
    result, plain = wb.fit(data, model), wb.fit([2, 3, 7], model)
    for name in "shape", "scale", "loglik":
        assert_allclose(getattr(result, name), getattr(plain, name), rtol=1e-10)


@pytest.mark.parametrize("model", MODELS)
def test_the_narrowest_intervals_act_as_exact_failures(model):
    times = np.array([2.0, 3, 7])
    narrow = bounds(times, np.nextafter(times, inf))
    assert_allclose(estimates(narrow, model), estimates(times, model), rtol=1e-11)


def test_the_inverse_is_the_weibull_of_the_reciprocals():
    shape, scale = estimates(wb.LifeData([2, 5], right=[4, 8]))
    mirrored = wb.LifeData([1 / 2, 1 / 5], left=[1 / 4, 1 / 8])
    assert_allclose(estimates(mirrored, "inverse"), [shape, 1 / scale], rtol=1e-11)


@pytest.mark.parametrize("survivors", [1, 999, 10**9, 10**15])
def test_a_single_failure_among_many_survivors(survivors):
    # With x = shape · ln(6/5), the profile equation is x = 1 + e^−x / survivors.
    x = 1 + mp.lambertw(1 / (mp.e * survivors))
    shape = x / mp.log(mp.mpf(6) / 5)
    expected = [float(shape), float(6 * (survivors + mp.exp(-x)) ** (1 / shape))]
    for upper in 5, np.nextafter(5, 6):
        data = bounds([5, 6], [upper, inf], [1, survivors])
        assert_allclose(estimates(data), expected, rtol=1e-11)


def test_a_fixed_shape_has_the_closed_forms():
    late = wb.LifeData([3, 5], right=[6], entry=[1, 0, 4])
    assert_allclose(wb.fit(late, shape=2).scale, np.sqrt((8 + 25 + 20) / 2))
    inspected = wb.LifeData(left=[5, 5], right=[5])
    assert_allclose(wb.fit(inspected, shape=3).scale, 5 / np.log(3) ** (1 / 3))
    with_zero = wb.fit(wb.LifeData([0, 3], right=[5]), shape=1)
    assert_allclose([with_zero.scale, with_zero.loglik], [4, -2 * np.log(4) - 2])


def test_a_fixed_shape_for_the_inverse():
    found = wb.fit(wb.LifeData(left=[5, 5], right=[5]), "inverse", shape=3)
    assert_allclose(found.scale, 5 * np.log(3 / 2) ** (1 / 3))


def test_a_fixed_shape_where_the_likelihood_rounds_to_one():
    # The score is zero where u = (10/scale)^2000 solves e^u − 1 = 10^2000.
    scale = wb.fit(wb.LifeData(left=[10], right=[1]), shape=2000).scale
    assert_allclose(scale, 10 / (2000 * np.log(10)) ** (1 / 2000), rtol=1e-13)


@pytest.mark.parametrize("shape", [0, -1, np.nan, "2", [1, 2]])
@pytest.mark.parametrize("kind", ["left", "right"])
def test_a_bad_fixed_shape_is_named(kind, shape):
    with pytest.raises(wb.DataError, match="shape"):
        wb.fit(wb.LifeData([1, 2], **{kind: [3]}), shape=shape)


def test_a_known_location_shifts_the_data():
    data = wb.LifeData([12, 15], right=[3, 20], left=[14], entry=[5, 11, 0, 0, 0])
    shifted = wb.LifeData([2, 5], right=[10], left=[4], entry=[0, 1, 0, 0])
    assert_allclose(estimates(data, location=10), estimates(shifted), rtol=1e-11)
    assert_allclose(wb.fit(data, location=10).loglik, wb.fit(shifted).loglik)


def test_a_batch_solves_each_rows_likelihood_equations():
    rng = np.random.default_rng(0)
    lives, limits = rng.weibull(1.5, (2, 500, 4))
    times, failed = np.minimum(lives, limits), lives <= limits
    with np.errstate(all="ignore"):
        batch = Batch(times, np.where(failed, times, inf))
        shape, scale, _ = ESTIMATORS["weibull"]["mle"].censored(batch).parameters()
    exists = (failed & (times < times.max(axis=-1, keepdims=True))).any(axis=-1)
    assert 0 < exists.sum() < len(times)
    assert (np.isnan(shape) == ~exists).all()

    z = (shape[:, None] * np.log(times / scale[:, None]))[exists]
    failed = failed[exists]
    assert_allclose(np.exp(z).sum(axis=-1), failed.sum(axis=-1), rtol=1e-10)
    assert_allclose((failed * (1 + z) - z * np.exp(z)).sum(axis=-1), 0, atol=1e-9)
