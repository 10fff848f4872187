import numpy as np
import pytest
from scipy import stats
from scipy.integrate import simpson

import weibull as wb
from tests.intervals import oracle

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


@pytest.mark.parametrize("level", [0.5, 0.9, 0.9999])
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


@pytest.mark.parametrize("scheme", ["complete", "failure", "time"])
def test_the_default_holds_its_level_with_five_failures(scheme):
    rng, truth, trials = np.random.default_rng(3), wb.Weibull(shape=2), 400
    held = []
    while len(held) < trials:
        t = np.sort(truth.rvs(5 if scheme == "complete" else 20, rng))
        stop = truth.ppf(0.25) if scheme == "time" else t[4]
        if t[1] <= stop:
            fit = wb.fit(wb.LifeData(t[t <= stop], right=[stop] * np.sum(t > stop)))
            bound = wb.interval(fit, "life", at=0.01, level=0.8, side="lower").lower
            held.append(bound < truth.ppf(0.01))
    assert np.mean(held) == pytest.approx(0.8, abs=2.5 * np.sqrt(0.16 / trials))
