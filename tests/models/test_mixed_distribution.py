import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from weibull import Weibull
from weibull.models.mixed_distribution import MixedDistribution

EARLY, LATE = Weibull(shape=0.6, scale=10), Weibull(shape=5, scale=300)
MIXTURE = MixedDistribution((0.2, 0.8), (EARLY, LATE))
LIMITED = MixedDistribution((0.2,), (EARLY,), 0.8)
AGES = np.array([[1e-30, 0.5, 20], [250, 400, 900]])


@pytest.mark.parametrize(("life", "late"), [(MIXTURE, 0.8), (LIMITED, 0)])
def test_functions_of_age(life, late):
    parts = stats.weibull_min(0.6, scale=10), stats.weibull_min(5, scale=300)
    failed, density, alive = (
        0.2 * getattr(parts[0], name)(AGES) + late * getattr(parts[1], name)(AGES)
        for name in ("cdf", "pdf", "sf")
    )
    alive += 0.8 - late
    assert_allclose(life.cdf(AGES), failed)
    assert_allclose(life.logcdf(AGES), np.log(failed))
    assert_allclose(life.sf(AGES), alive)
    assert_allclose(life.pdf(AGES), density)
    assert_allclose(life.hazard(AGES), density / alive)
    assert_allclose(life.ppf(failed), AGES)
    assert_allclose(life.isf(alive[1]), AGES[1])
    assert_allclose(life.conditional_sf(380, age=20), alive[1, 1] / alive[0, 2])
    assert life.pdf([-1, 0, np.inf]).tolist() == [0, np.inf, 0]
    assert life.hazard(np.inf) == 0
    assert life.ppf([0, 1]).tolist() == [0, np.inf]
    assert_allclose(np.mean(life.rvs(4000, rng=1) < 250), failed[1, 0], atol=0.025)


def test_the_far_tail_is_that_of_the_least_shape():
    assert_allclose(MIXTURE.hazard([1e6, 1e200]), EARLY.hazard([1e6, 1e200]))
    assert_allclose(MIXTURE.isf(1e-200), EARLY.isf(5e-200))


def test_moments():
    mean = integrate.quad(MIXTURE.sf, 0, np.inf)[0]
    square = integrate.quad(lambda t: 2 * t * MIXTURE.sf(t), 0, np.inf)[0]
    assert_allclose([MIXTURE.mean(), MIXTURE.var()], [mean, square - mean**2])
    left = integrate.quad(MIXTURE.sf, 50, np.inf)[0] / MIXTURE.sf(50)
    assert_allclose(MIXTURE.mean_residual_life(50), left)


def test_units_that_never_fail():
    assert_allclose(LIMITED.cdf(np.inf), 0.2)
    assert LIMITED.median() == LIMITED.mean() == LIMITED.std() == np.inf
    assert LIMITED.ppf(0.2) == LIMITED.mean_residual_life(5) == np.inf
