"""Newton's method on many samples, with covariates, and under constraints."""

import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import minimize, minimize_scalar

import weibull as wb
from weibull.estimators import ESTIMATORS
from weibull.likelihood import Batch, Constraint, Likelihood, Peak
from weibull.likelihood.newton import maximise
from weibull.results import peak_of

FAMILIES = {"weibull": stats.weibull_min, "inverse": stats.invweibull}
each_model = pytest.mark.parametrize("model", FAMILIES)
TIGHT = {"method": "Nelder-Mead", "options": {"xatol": 1e-8, "fatol": 1e-13}}


def observe(lives, rng, inspected=True, late=True):
    """Lower and upper bounds, counts and entry ages, with every kind of row."""
    kind = rng.integers(4 if inspected else 2, size=lives.shape)
    early, later = lives * rng.uniform(0.5, 1, lives.shape), lives * 1.5
    lower = np.choose(kind, [lives, early, early, 0])
    upper = np.choose(kind, [lives, inf, later, later])
    entry = late * early * rng.choice([0, 0.3], lives.shape)
    return lower, upper, rng.integers(4, size=lives.shape).astype(float), entry


def by_scipy(model, columns, shape, scale):
    lower, upper, count, entry = columns
    life = FAMILIES[model](shape, scale=scale)
    with np.errstate(all="ignore"):
        between = life.sf(np.maximum(lower, entry)) - life.sf(upper)
        chance = np.where(lower == upper, life.pdf(lower), between) / life.sf(entry)
        return np.log(chance[count > 0]) @ count[count > 0]


@each_model
def test_a_regression_and_its_profile_agree_with_a_general_optimiser(model):
    rng = np.random.default_rng(0)
    x = np.column_stack([np.ones(60), rng.normal(size=60)])
    lives = FAMILIES[model].rvs(2, scale=np.exp(x @ [3, -0.7]), random_state=rng)
    columns = observe(lives, rng)

    def cost(p):
        return -by_scipy(model, columns, p[0], np.exp(x @ p[1:]))

    likelihood = Likelihood(Batch(*columns), model, x)
    theta, loglik, converged = maximise(likelihood, np.eye(3)[:1], np.eye(3))
    (shape, *effects), best = theta[0], minimize(cost, [2, 3, -0.7], **TIGHT)
    found = [shape, np.log(likelihood.scale(theta)[0]), effects[1] / shape]
    assert converged.all()
    assert_allclose(found, best.x, rtol=1e-6)
    assert_allclose(loglik, -best.fun, rtol=1e-12)

    # The coefficient of ln η is −1 where c + β = 0.
    held = minimize(lambda p: cost(np.r_[p, -1]), [2, 3], **TIGHT)
    constraint = Constraint(np.array([[1.0, 0, 1]]), np.zeros(1))
    root = Peak(likelihood, theta).signed_root(constraint)
    assert_allclose(root, np.sqrt(2 * (held.fun - best.fun)), rtol=1e-9)


@pytest.mark.parametrize(
    ("model", "method", "kinds", "options"),
    [
        *[
            (model, "mle", kinds, options)
            for model in FAMILIES
            for kinds in [(False, False), (True, False), (True, True)]
            for options in ({}, {"shape": 3})
        ],
        ("weibull", "least-squares", (False, False), {}),
        ("weibull", "least-squares", (False, False), {"shape": 3}),
        ("weibull3", "mle", (False, False), {}),
    ],
)
def test_a_batch_agrees_with_single_fits(model, method, kinds, options):
    rng = np.random.default_rng(1)
    lives = rng.weibull(3, (8, 25)) * np.geomspace(1e-9, 1e9, 8)[:, None]
    columns = observe(lives, rng, *kinds)
    columns[0][3], columns[1][3] = lives[3], inf  # no failures
    columns[2][5, 0] = 10**4
    with np.errstate(all="ignore"):
        found = ESTIMATORS[model][method].censored(Batch(*columns), **options)
    assert np.isfinite(found.parameters()[0]).sum() >= 4
    for row, *sample in zip(found.parameters().T, *columns, strict=True):
        try:
            fit = wb.fit(wb.LifeData.from_bounds(*sample), model, method, **options)
        except wb.NoEstimateError:
            assert np.isnan(row).all()
        else:
            assert_allclose(row, [fit.shape, fit.scale, fit.location], rtol=1e-8)


@each_model
@pytest.mark.parametrize("start", [(1e-4, 0), (40, 0), (1, 60), (1, -60)])
def test_a_poor_start_reaches_the_same_peak(model, start):
    rng = np.random.default_rng(2)
    columns = observe(rng.weibull(2, 30), rng, late=False)
    likelihood = Likelihood(Batch(*columns), model)
    theta, _, converged = maximise(likelihood, np.array([start], float), np.eye(2))
    best = minimize(lambda p: -by_scipy(model, columns, *p), [2, 1], **TIGHT)
    assert converged.all()
    assert_allclose([theta[0, 0], *likelihood.scale(theta)], best.x, rtol=1e-6)


def test_a_likelihood_that_only_keeps_rising_has_not_converged():
    for data in wb.LifeData([5], right=[2]), wb.LifeData(left=[1, 4], right=[2, 3]):
        summit = maximise(Likelihood(Batch.of(data)), np.eye(2)[:1], np.eye(2))
        assert not summit.converged.any()


@each_model
def test_the_fit_constrained_to_a_reliability(model):
    rng = np.random.default_rng(3)
    columns = observe(rng.weibull(2, 30), rng)
    peak = peak_of(wb.fit(wb.LifeData.from_bounds(*columns), model))
    # The age 0.4 lies at the height −1.
    row = np.array([[np.log(0.4 / peak.likelihood.reference[0]), -1]])
    theta, loglik = peak.constrained(Constraint(row, np.array([-1.0])))
    best = minimize_scalar(
        lambda shape: -by_scipy(model, columns, shape, 0.4 * np.exp(1 / shape)),
        bounds=(0.3, 8),
        options={"xatol": 1e-9},
    )
    assert_allclose([theta[0, 0], *loglik], [best.x, -best.fun], rtol=1e-6)
