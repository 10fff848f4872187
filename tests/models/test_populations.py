"""Mixtures and limited failure, against references and a second optimiser."""

import json
import pickle
from dataclasses import FrozenInstanceError
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy.special import logit
from scipy.stats import chi2

import weibull as wb
from tests.models.many_starts import KINDS, climb, loglik, observe, starts
from weibull import plots
from weibull.models.populations import Populations

REFERENCE = json.loads(
    (Path(__file__).parents[1] / "reference/mixtures.json").read_text()
)
CIRCUITS = wb.datasets.load("integrated_circuits")
FITTERS = {1: wb.fit_limited, 2: wb.fit_mixture}
TRUTH = np.r_[logit(0.35), np.log([1.5, 100, 4, 700])]
both_models = pytest.mark.parametrize("parts", FITTERS)


def simulated(parts, kind, n=400):
    rng = np.random.default_rng(KINDS.index(kind))
    late = 700 * rng.weibull(4, n) if parts == 2 else np.inf
    lives = np.where(rng.random(n) < 0.35, 100 * rng.weibull(1.5, n), late)
    return observe(lives, kind, 450 * parts, rng)


def parameters(fit):
    life = fit.distribution
    lines = [(part.shape, part.scale) for part in life.parts]
    return np.r_[logit(life.weights[0]), np.log(lines).ravel()]


@pytest.mark.parametrize(("name", "right"), REFERENCE["mixtures"].items())
def test_reference_mixtures(name, right):
    ties = REFERENCE["ties"]
    rounded = np.repeat(ties["lower"], ties["count"])
    fit = wb.fit_mixture(rounded if name == "ties" else wb.datasets.load(name))
    assert_allclose(fit.weights, right["weights"], rtol=1e-8)
    assert_allclose([part.shape for part in fit.parts], right["shapes"], rtol=1e-8)
    assert_allclose([part.scale for part in fit.parts], right["scales"], rtol=1e-8)
    assert_allclose([fit.loglik, fit.aic], [right["loglik"], right["aic"]], rtol=1e-9)
    for life in right["lives"]:
        assert_allclose(fit.distribution.ppf(life["p"]), life["life"], rtol=1e-8)


@pytest.mark.parametrize(("stop", "right"), REFERENCE["circuits_stopped_at"].items())
def test_reference_circuits(stop, right):
    ages, failed = np.minimum(CIRCUITS.lower, int(stop)), CIRCUITS.upper <= int(stop)
    fit = wb.fit_limited(wb.LifeData.from_events(ages, failed, CIRCUITS.count))
    for name in "fraction", "shape", "scale", "loglik":
        assert_allclose(getattr(fit, name), right[name], rtol=1e-7)
    assert_allclose(fit.aic, 6 - 2 * right["loglik"])
    for method, used in (None, "likelihood"), ("wald", "wald"):
        bounds = wb.interval(fit, "fraction", method=method)
        ends = [end or 1 for end in right["fraction_bounds"][f"{used}90"]]
        assert_allclose(bounds, ends, rtol=1e-7)
        assert bounds.method == used


@both_models
@pytest.mark.parametrize("kind", KINDS)
def test_no_other_start_does_better(parts, kind):
    data = simulated(parts, kind)
    fit = FITTERS[parts](data)
    top, height, _ = climb(data, parameters(fit).round(2))
    assert_allclose(parameters(fit), top, atol=1e-5)
    assert_allclose(fit.loglik, height, rtol=1e-11)
    others = starts(data, parts, 2, np.random.default_rng(0))
    for start in TRUTH[: 1 + 2 * parts], *others:
        top, height, level = climb(data, start)
        if level and top[1::2].max() < np.log(30):
            assert height < fit.loglik + 1e-7


@both_models
def test_derivatives_with_every_kind_of_row(parts):
    lower, upper = [3, 5, 0, 2, 6, 0, 4], [3, np.inf, 4, 7, 6, 9, np.inf]
    data = wb.LifeData.from_bounds(lower, upper, range(1, 8), [0, 0, 0, 1, 2, 3, 1])
    likelihood = Populations.of(data)
    theta = np.r_[[1.3, -0.4, 3, 0.2][: 2 * parts], 0.5]
    (value,), (gradient,), (hessian,) = likelihood.derivatives(theta[None])
    lines = [(part.shape, part.scale) for part in likelihood.parts(theta)]
    with np.errstate(all="ignore"):
        assert_allclose(value, loglik(np.r_[0.5, np.log(lines).ravel()], data))
    steps = 1e-6 * np.eye(theta.size)
    up, down = (likelihood.derivatives(theta + side * steps) for side in (1, -1))
    assert_allclose(gradient, (up[0] - down[0]) / 2e-6, atol=1e-6)
    assert_allclose(hessian, (up[1] - down[1]) / 2e-6, atol=1e-6)


@both_models
@pytest.mark.parametrize(
    ("kind", "unit", "power"),
    [("withdrawn", 1e-200, 1), ("inspected", 3e150, 9), ("late", 60, 1e-3)],
)
def test_units_and_order_do_not_matter(parts, kind, unit, power):
    data = simulated(parts, kind, n=150)
    mixed = data[np.random.default_rng(1).permutation(data.lower.size)]
    ages = (mixed.lower, mixed.upper, mixed.entry)
    lower, upper, entry = (unit * age**power for age in ages)
    found = parameters(
        FITTERS[parts](wb.LifeData.from_bounds(lower, upper, mixed.count / 7, entry))
    )
    found[1::2] += np.log(power)
    found[2::2] = (found[2::2] - np.log(unit)) / power
    assert_allclose(found, parameters(FITTERS[parts](data)), atol=1e-7)


def test_a_clear_mixture_is_the_same_for_any_seed_and_with_counts():
    waits = wb.datasets.load("geyser_waits")
    first = parameters(wb.fit_mixture(waits))
    assert_allclose(parameters(wb.fit_mixture(waits.failures, rng=5)), first)


def test_a_small_weak_batch_is_found_among_many_rows():
    rng = np.random.default_rng(2)
    lives = np.r_[5 * rng.weibull(2, 12), 900 * rng.weibull(3, 5000)]
    top, _, _ = climb(wb.LifeData(lives), np.log([0.002, 2, 5, 3, 900]))
    assert_allclose(parameters(wb.fit_mixture(lives)), top, atol=1e-5)


def test_a_pair_of_close_failures_is_not_a_part():
    lives = np.r_[wb.Weibull(shape=2).ppf((np.arange(30) + 0.5) / 30), 0.9, 0.90001]
    pair, rest = wb.Weibull(shape=2e5, scale=0.900007), wb.Weibull(shape=2)
    spike = np.log(0.06 * pair.pdf(lives) + 0.94 * rest.pdf(lives)).sum()
    assert spike > wb.fit(lives).loglik + 10
    with pytest.raises(wb.NoEstimateError, match="spike"):
        wb.fit_mixture(lives)


def test_a_needless_second_part_is_doubted():
    bearings = wb.datasets.load("ball_bearings")
    with pytest.warns(wb.FitWarning, match="one Weibull has the better AIC"):
        fit = wb.fit_mixture(bearings)
    assert fit.aic > wb.fit(bearings).aic
    assert fit.loglik > wb.fit(bearings).loglik


@pytest.mark.parametrize("kind", ["inspected", "late"])
def test_bounds_are_where_the_profile_has_fallen(kind):
    fit = wb.fit_limited(simulated(1, kind, n=100))
    lower, upper = wb.interval(fit, "fraction", level=0.8)
    for end in lower, upper:
        _, height, _ = climb(fit.data, np.r_[logit(end), parameters(fit)[1:]], held=1)
        assert_allclose(2 * (fit.loglik - height), chi2.ppf(0.8, 1), rtol=1e-6)
    assert_allclose(wb.interval(fit, "fraction", side="upper"), [0, upper])
    half = wb.interval(fit, "fraction", side="lower", level=0.5)
    assert_allclose(half, [fit.fraction, 1], rtol=1e-6)


def test_the_profile_follows_a_narrow_peak():
    lower = [0.75, 1.64, 2.17, 0, 0.8, 1.01, 0.93, 0.52]
    upper = [1.57, np.inf, np.inf, 0.9, np.inf, np.inf, 1.8, 1.27]
    count, entry = [1, 40, 1, 5, 2, 40, 1, 40], [0.75, 0.81, 1.17, 0, 0, 0, 0.93, 0.52]
    fit = wb.fit_limited(wb.LifeData.from_bounds(lower, upper, count, entry))
    end = wb.interval(fit, "fraction").lower
    _, height, _ = climb(fit.data, np.r_[logit(end), parameters(fit)[1:]], held=1)
    assert_allclose(2 * (fit.loglik - height), chi2.ppf(0.9, 1), rtol=1e-4)


AT_1 = REFERENCE["fraction_at_1"]
NO_IMMUNITY = wb.LifeData.from_bounds(
    AT_1["lower"], [end or np.inf for end in AT_1["upper"]], AT_1["count"]
)
FOUR_BINS = wb.LifeData.from_bounds([0, 1, 2, 3], [1, 2, 3, np.inf], [30, 5, 40, 25])


@pytest.mark.parametrize(
    ("parts", "data", "reason"),
    [
        (1, NO_IMMUNITY, "fraction of 1"),
        (1, [3, 5, 9, 14], "fraction of 1"),
        (1, wb.LifeData([5, 5], right=[9, 9, 9]), "no peak"),
        (1, wb.LifeData(left=[5, 5], right=[5, 5, 5]), "no peak"),
        (1, wb.LifeData(left=[2] * 5, intervals=[(2, 4)], right=[4] * 9), "of 1"),
        (1, wb.LifeData(right=[5, 9]), "no failures"),
        (2, wb.LifeData(right=[5, 9]), "no failures"),
        (2, [0, 1, 2, 30, 40], "exactly zero"),
        (2, [10, 10, 10, 20, 20, 20], "spike"),
        (2, FOUR_BINS, "cannot tell two parts apart"),
        (2, CIRCUITS, r"use fit_limited\(data\)"),
    ],
)
def test_refusals(parts, data, reason):
    with pytest.raises(wb.NoEstimateError, match=reason):
        FITTERS[parts](data)


def test_only_a_fraction_has_bounds():
    fit = wb.fit_limited(CIRCUITS)
    with pytest.raises(ValueError, match="choose from 'fraction'"):
        wb.interval(fit, "shape")
    with pytest.raises(ValueError, match="'likelihood', 'wald'"):
        wb.interval(fit, "fraction", method="exact")
    with pytest.raises(ValueError, match="given= applies only"):
        wb.interval(fit, "fraction", given={"x": 1})


@both_models
def test_results_are_frozen_and_can_be_stored(parts):
    data = simulated(parts, "inspected")
    fit = FITTERS[parts](data)
    assert fit.data is data
    with pytest.raises(FrozenInstanceError):
        fit.loglik = 0
    copy = pickle.loads(pickle.dumps(fit))
    assert (repr(copy), copy.distribution) == (repr(fit), fit.distribution)
    assert ["Limited failure", "best interior maximum"][parts - 1] in repr(fit)


@both_models
def test_the_probability_plot_draws_the_curve(parts):
    fit = FITTERS[parts](simulated(parts, "inspected"))
    _, curve = plots.probability_plot(fit, ax=Figure().subplots()).lines
    ages, shares = curve.get_data()
    assert ages.min() < 10 < 450 < ages.max()
    assert_allclose(shares, fit.distribution.cdf(ages))
