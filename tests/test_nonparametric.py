"""The estimate of survival, against R's survfit, lifelines and its own definition."""

import dataclasses
import warnings

import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import isotonic_regression

import weibull as wb
from weibull import nonparametric

bounds = wb.LifeData.from_bounds
STAGGERED = bounds([0, 100, 200, 150, 300, 400], [150, 250, 300, 350, inf, inf])


def height(estimate, ages):
    return np.r_[1, estimate.survival][np.searchsorted(estimate.ages, ages, "right")]


def inspected(seed, size, late=False, exact=0.2):
    rng = np.random.default_rng(seed)
    life = 10 * rng.weibull(1.5, size)
    lower = np.floor(np.maximum(life - rng.exponential(4, size), 0))
    upper = np.ceil(life + rng.exponential(4, size))
    timed = rng.random(size) < exact
    lower[timed] = upper[timed] = np.ceil(life[timed])
    upper[rng.random(size) < 0.25] = inf
    entry = np.floor(lower * rng.random(size)) * (rng.random(size) < 0.5 * late)
    return bounds(lower, upper, rng.integers(1, 9, size), entry)


def test_late_entry_matches_r():
    data = wb.LifeData(
        [5, 7, 9.5, 12, 15], right=[8, 16, 18], entry=[0, 2, 3, 1, 6, 2, 9, 4]
    )
    estimate = wb.survival_estimate(data)
    survfit = [0.83333, 0.69444, 0.55556, 0.41667, 0.27778]
    assert_allclose(estimate.survival, survfit, atol=5e-6)
    assert_array_equal(estimate.at_risk, [6, 6, 5, 4, 3])


def test_turnbull_matches_r():
    estimate = wb.survival_estimate(STAGGERED)
    assert_allclose(1 - estimate.survival, [2 / 9, 2 / 3], rtol=1e-10)
    assert repr(estimate).splitlines()[:2] == [
        "After   By  Survival (Turnbull)",
        "  100  150               0.7778",
    ]
    assert estimate.at_risk is estimate.failed is None


@pytest.mark.parametrize("seed", range(4))
def test_kaplan_meier_matches_lifelines(seed):
    lifelines = pytest.importorskip("lifelines")
    rng = np.random.default_rng(seed)
    age, failed = rng.integers(3, 30, 200), rng.random(200) < 0.6
    entry = rng.integers(0, age) * (rng.random(200) < 0.5) * (seed % 2)
    count = rng.integers(1, 5, 200)
    estimate = wb.survival_estimate(
        bounds(age, np.where(failed, age, inf), count, entry)
    )
    theirs = lifelines.KaplanMeierFitter().fit(age, failed, entry=entry, weights=count)
    assert_allclose(estimate.survival, theirs.predict(estimate.ages), atol=1e-12)


def test_turnbull_matches_lifelines():
    npmle = pytest.importorskip("lifelines.fitters.npmle")
    rng = np.random.default_rng(1)
    lower = 10 * rng.random(25)  # no ties, since lifelines closes both ends
    upper = lower + 4 * rng.random(25)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        mass, cells = npmle.npmle(lower, upper, tol=1e-10)
    ours = height(wb.survival_estimate(bounds(lower, upper)), [c.right for c in cells])
    assert_allclose(ours, 1 - np.cumsum(mass), atol=1e-4)


def test_one_inspection_each_gives_the_isotonic_regression():
    data = wb.datasets.load("turbine_wheels")
    cracked = np.isfinite(data.upper)
    ages, group = np.unique(
        np.where(cracked, data.upper, data.lower), return_inverse=True
    )
    units = np.bincount(group, data.count)
    shares = np.bincount(group, data.count * cracked) / units
    expected = isotonic_regression(shares, weights=units).x
    assert_allclose(1 - height(wb.survival_estimate(data), ages), expected, atol=1e-11)


@pytest.mark.filterwarnings("ignore:these entry ages")
@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_moving_mass_to_any_age_cannot_raise_the_likelihood(seed, late):
    data = inspected(seed, 40, late)
    estimate = wb.survival_estimate(data)
    ages = np.arange(0.5, 100, 0.5)
    mass = -np.diff(np.r_[1, height(estimate, ages[:-1]), 0])
    lower, upper, entry = (x[:, None] for x in (data.lower, data.upper, data.entry))
    possible = ((ages > lower) & (ages <= upper)) | (ages == upper)
    watched = ages > entry
    slope = data.count / (possible @ mass) @ possible
    slope -= data.count / (watched @ mass) @ watched
    assert slope.max() < 1e-7
    assert abs(slope[mass > 0]).max() < 1e-7


@pytest.mark.parametrize("factor", [0.013, 1e12])
@pytest.mark.parametrize("data", [inspected(0, 60), wb.datasets.load("generator_fans")])
def test_units_order_and_the_size_of_counts_do_not_matter(data, factor):
    other = bounds(*(factor * x[::-1] for x in (data.lower, data.upper, data.count)))
    first, second = wb.survival_estimate(data), wb.survival_estimate(other)
    assert_allclose(second.ages, factor * first.ages)
    assert_allclose(second.survival, first.survival, atol=1e-10)


def test_a_few_failures_in_a_vast_fleet():
    # Cells (0, 1] and (1, 2] share the four failures as 1 to 2.
    data = bounds([0, 1, 0, 2], [1, 2, 2, inf], [1, 2, 1, 1e9])
    failed = (1 - wb.survival_estimate(data).survival) * (1e9 + 4)
    assert_allclose(failed, [4 / 3, 4], rtol=1e-6)


def test_ties_at_the_ends_of_a_watch():
    data = bounds([0, 0, 5, 5, 8, 9], [0, inf, 5, 5, inf, 9], entry=[0, 0, 0, 5, 0, 5])
    estimate = wb.survival_estimate(data)
    assert_array_equal(estimate.ages, [0, 5, 9])
    assert_array_equal(estimate.at_risk, [4, 3, 1])
    assert_array_equal(estimate.failed, [1, 2, 1])


def test_no_failures_give_no_rows():
    assert wb.survival_estimate(wb.LifeData(right=[3, 4])).ages.size == 0


def test_what_the_data_leave_open_is_said():
    with pytest.warns(wb.FitWarning, match="between ages 0 and 2"):
        estimate = wb.survival_estimate(wb.LifeData([5, 7], entry=[2, 3]))
    assert estimate.start == 2
    assert "Survival from 2" in repr(estimate)
    with pytest.warns(wb.FitWarning, match="between ages 4 and 6"):
        wb.survival_estimate(wb.LifeData([3, 9], right=[4], entry=[0, 6, 0]))
    with pytest.warns(wb.FitWarning, match="other estimates"):
        wb.survival_estimate(bounds([0, 6, 12], [10, inf, inf], entry=[0, 4, 0]))
    with pytest.raises(wb.NoEstimateError, match="failed by age 3"):
        wb.survival_estimate(wb.LifeData([3], right=[9], entry=[0, 6]))


def test_an_unsettled_iteration_is_refused(monkeypatch):
    monkeypatch.setattr(nonparametric, "_MOST_ROUNDS", 1)
    with pytest.raises(wb.NoEstimateError, match="did not settle"):
        wb.survival_estimate(STAGGERED)


def test_the_result_is_frozen_and_prints_briefly():
    estimate = wb.survival_estimate(np.arange(1, 1001))
    assert len(repr(estimate).splitlines()) == 42
    with pytest.raises(dataclasses.FrozenInstanceError):
        estimate.start = 1
    for name in "ages", "survival", "after", "at_risk", "failed":
        assert not getattr(estimate, name).flags.writeable


def test_the_product_takes_padded_batches():
    count = np.array([[1.0, 2, 1], [3, 1, 0]])
    leaving = count * [True, False, True]
    found = nonparametric.product_limit(leaving, nonparametric.from_here_on(count))
    assert_allclose(found, [[0.75, 0.75, 0], [0.25, 0.25, 0.25]])
