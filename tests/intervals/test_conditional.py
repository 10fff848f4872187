import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad, simpson

import weibull as wb
from tests.intervals import oracle
from tools.coverage.designs import DESIGNS
from tools.coverage.measure import misses

EXACT = [oracle.COMPLETE, oracle.FAILURE_CENSORED, oracle.PROGRESSIVE]


def mass(model, data, log_shapes, heights, age=50):
    """Integrate the likelihood over lines, which gives the conditional distribution.

    The measure is d(ln scale) d(ln shape), and a line is fixed by its height at `age`.
    """
    s, w = np.linspace(*log_shapes, 201)[:, None], np.linspace(*heights, 601)
    scale = age * np.exp(-w / np.exp(s))
    density = np.exp(oracle.log_likelihood(model, data, np.exp(s), scale) - s)
    return simpson(simpson(density, x=w), x=s[:, 0])


@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize("data", EXACT)
def test_bounds_match_a_double_integral(model, data):
    fit = wb.fit(data, model)
    shapes, heights = (-3, 3), (-22, 22)
    total = mass(model, data, shapes, (-6, 6))
    for bound, share in zip(wb.interval(fit, "shape"), (0.05, 0.95), strict=True):
        below = mass(model, data, (-3, np.log(bound)), (-6, 6))
        assert below / total == pytest.approx(share, abs=2e-5)
    for age, failed, early in oracle.points_on_bounds(fit, method="exact"):
        height = np.log(oracle.FAMILY[model].ppf(failed, 1))
        beyond = (height, heights[1]) if early else (heights[0], height)
        assert mass(model, data, shapes, beyond, age) / total == pytest.approx(
            0.05, abs=2e-5
        )


@pytest.mark.parametrize("level", [0.5, 0.9, 0.9999, 1 - 1e-9])
def test_two_failures_match_the_closed_form(level):
    # shape × ln(t₂/t₁) is the size of a standard logistic variable.
    expected = stats.halflogistic.interval(level) / np.log(3)
    found = wb.interval(wb.fit([1, 3]), "shape", level=level)
    assert found == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("data", [*EXACT, wb.LifeData([40.0])])
def test_a_fixed_shape_gives_chi_square_bounds(data):
    quantiles = stats.chi2.ppf([0.95, 0.05], 2 * data.failures.size)
    expected = (2 * np.sum(data.lower**1.7) / quantiles) ** (1 / 1.7)
    assert wb.interval(wb.fit(data, shape=1.7), "scale") == pytest.approx(expected)


def test_an_exponential_failure_at_zero_counts():
    expected = 2 * 30 / stats.chi2.ppf([0.95, 0.05], 6)
    assert wb.interval(wb.fit([0, 10, 20], shape=1), "scale") == pytest.approx(expected)


def test_the_correction_is_exact_for_the_shape_when_nearly_all_survive():
    # Given their number, the failures' values of shape × ln(stop/t) are exponential.
    times = oracle.TIMES[:5]
    data = wb.LifeData.from_bounds([*times, 60], [*times, np.inf], [1] * 5 + [1e9])
    expected = stats.gamma.interval(0.9, 5) / np.log(60 / times).sum()
    fit = wb.fit(data)
    assert wb.interval(fit, "shape") == pytest.approx(expected, rel=1e-6)
    expected_failures = stats.gamma.ppf([0.95, 0.05], 5.5)
    found = -1e9 * np.log(wb.interval(fit, "reliability", at=60))
    assert found == pytest.approx(expected_failures, rel=1e-6)


def corrected_masses(data, power, added):
    """The weighted likelihood on a grid of shapes, and of heights at age 50."""
    shape, w = np.exp(np.linspace(-4, 2.5, 801))[:, None], np.linspace(-9, 4, 801)
    scale = 50 * np.exp(-w / shape)
    exposure = np.sum((data.lower / 50) ** shape - (data.entry / 50) ** shape, axis=1)
    weight = shape ** (power - 1) * (exposure[:, None] * np.exp(w)) ** (added / 2)
    if data.entry.any():
        weight *= [[watched_spread(data, each)] for each in shape[:, 0]]
    mass = weight * np.exp(oracle.log_likelihood("weibull", data, shape, scale))
    return shape[:, 0], w, mass / mass.sum()


def watched_spread(data, shape):
    """The spread of ln t under each unit's hazard since entry, over that since new."""
    power = (np.arange(2000) + 0.5) / 2000  # under the hazard, t^shape is uniform
    ends, starts = data.lower[:, None] ** shape, data.entry[:, None] ** shape
    weights = np.repeat(ends - starts, power.size)
    watched, from_new = (
        np.cov(np.log(first + (ends - first) * power).ravel(), aweights=weights)
        for first in (starts, 0)
    )
    return np.sqrt(watched / from_new)


@pytest.mark.parametrize(
    ("data", "stopped"),
    [
        (oracle.TIME_CENSORED, None),
        (oracle.MULTIPLY_CENSORED, None),
        (oracle.MULTIPLY_CENSORED, "failure"),
        (wb.LifeData(oracle.TIMES[:5], right=[30, 41.5, 41.5, 44]), None),
        (oracle.FAILURE_CENSORED, "time"),
        (oracle.INSPECTED, None),
        (oracle.TRUNCATED, None),
    ],
)
def test_corrected_bounds_match_a_double_sum(data, stopped):
    fit = wb.fit(data)
    hazard = data.lower**fit.shape - data.entry**fit.shape
    timed = np.isinf(data.upper)
    if stopped != "time":
        timed &= ~np.isin(data.lower, data.failures)
    power = added = hazard[timed].sum() / hazard.sum()
    if stopped == "failure":
        power, added = (hazard * (1 - hazard / hazard.max())) @ timed / hazard.sum(), 0
    shapes, heights, mass = corrected_masses(data, power, added)
    reliabilities = wb.interval(fit, "reliability", at=50, stopped=stopped)
    for grid, marginal, bounds in (
        (shapes, mass.sum(axis=1), wb.interval(fit, "shape", stopped=stopped)),
        (heights, mass.sum(axis=0), np.log(-np.log(reliabilities))[::-1]),
    ):
        below = np.interp(bounds, grid, marginal.cumsum() - marginal / 2)
        assert below == pytest.approx([0.05, 0.95], abs=2e-4)


def test_a_timed_test_whose_last_failure_rounds_to_the_stop():
    tied, apart = (
        wb.fit(wb.LifeData([300, 700, last], right=[1000] * 47))
        for last in (1000, 999.999)
    )
    timed = wb.interval(tied, "life", at=0.01, stopped="time")
    assert timed == pytest.approx(wb.interval(apart, "life", at=0.01), rel=1e-4)
    counted = wb.interval(apart, "life", at=0.01, stopped="failure")
    assert counted == pytest.approx(wb.interval(tied, "life", at=0.01), rel=1e-3)
    assert timed.lower > 10 * counted.lower
    with pytest.raises(ValueError, match="failure-censored"):
        wb.interval(tied, "shape", method="exact", stopped="time")


@pytest.mark.parametrize("design", DESIGNS)
def test_the_default_holds_on_both_sides(design):
    # At 60% a few samples tell the most: each side should miss one time in five.
    row = misses(design, 5, 250, level=0.6)
    for name in "shape", "B1", "B50":
        for side in "lower", "upper":
            assert row[f"{name}_{side}"] / 250 == pytest.approx(0.2, abs=0.08)


def test_a_bound_far_down_the_tail_matches_adaptive_quadrature():
    # The foot of a probability plot's band, where small slopes decide the bound.
    failures, failed = np.array([31, 47, 58, 76, 90, 104]), -np.expm1(-np.exp(-8))
    fit = wb.fit(wb.LifeData(failures, right=[104] * 9))
    bound = wb.interval(fit, "life", at=failed).lower
    logs = np.log(np.append(failures, [104] * 9) / 104)

    def density(shape, life):
        total = np.exp(shape * logs).sum()
        spent = np.exp(-8) * total * (104 / life) ** shape if life else np.inf
        chance = stats.gamma.cdf(spent, 6)
        return shape**4 * np.exp(shape * logs.sum()) / total**6 * chance

    held, total = (
        quad(density, 0, 40, (life,), epsabs=0, epsrel=1e-12, points=[0.5, 1, 3])[0]
        for life in (bound, 0)
    )
    assert held / total == pytest.approx(0.95, abs=1e-10)
