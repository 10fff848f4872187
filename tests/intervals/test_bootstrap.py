import numpy as np
import pytest
from scipy import stats

import weibull as wb
from tests.intervals import oracle
from tools.coverage.measure import misses
from weibull.resampling import Experiment


def test_two_failures_match_the_closed_form():
    found = wb.interval(wb.fit([1, 3]), "shape", method="bootstrap", replicates=99999)
    assert stats.halflogistic.cdf(np.log(3) * np.array(found)) == pytest.approx(
        [0.05, 0.95], abs=0.002
    )


@pytest.mark.parametrize("data", [oracle.COMPLETE, oracle.PROGRESSIVE])
def test_a_fixed_shape_matches_chi_square(data):
    fit = wb.fit(data, shape=3)
    scales = np.array(wb.interval(fit, "scale", method="bootstrap", replicates=99999))
    shares = stats.gamma.sf(np.sum(data.lower**3) / scales**3, data.failures.size)
    assert shares == pytest.approx([0.05, 0.95], abs=0.002)


@pytest.mark.parametrize(
    ("model", "method"),
    [("weibull", "least-squares"), ("weibull", "menon"), ("inverse", "pce")],
)
def test_equivariant_estimators_get_exact_bounds(model, method):
    # The bound's place on the fitted line is the same for all samples: find it once.
    family = oracle.FAMILY[model]
    samples = family.rvs(0.7, scale=9, size=(20000, 6), random_state=1)
    fit, many = wb.fit(samples[0], model, method), wb.fit_many(samples, model, method)
    bounds = np.array(wb.interval(fit, "life", at=0.1))[:, None]
    lives = many.scale * (bounds / fit.scale) ** (fit.shape / many.shape)
    above = np.mean(lives > family.ppf(0.1, 0.7, scale=9), axis=1)
    assert above == pytest.approx([0.05, 0.95], abs=0.008)


def test_failure_censoring_is_repeated():
    experiment = Experiment(wb.fit(oracle.PROGRESSIVE), keep_ties=False)
    failed, count = experiment.failed, experiment.count
    assert (count[failed].tolist(), count[~failed].tolist()) == ([1] * 7, [2, 1, 2])
    for ages in next(experiment.repeat(20, 0))[0]:
        assert np.array_equal(ages[~failed], np.sort(ages[failed])[[1, 3, 6]])


@pytest.mark.parametrize("stop", [60, oracle.TIMES[4]])
def test_a_timed_test_with_a_billion_survivors_matches_the_closed_forms(stop):
    # Given their number, the failures' values of shape × ln(stop/t) are exponential.
    times = oracle.TIMES[:5]
    fit = wb.fit(
        wb.LifeData.from_events([*times, stop], [1] * 5 + [0], [1] * 5 + [1e9])
    )
    options = {"method": "bootstrap", "stopped": "time"}
    sums = np.array(wb.interval(fit, "shape", **options)) * np.log(stop / times).sum()
    assert stats.gamma.cdf(sums, 5) == pytest.approx([0.05, 0.95], abs=0.006)
    expected = -1e9 * np.log(wb.interval(fit, "reliability", at=stop, **options))
    assert stats.gamma.sf(expected, 5.5) == pytest.approx([0.05, 0.95], abs=0.006)


@pytest.mark.parametrize("estimator", ["mle", "least-squares"])
def test_both_sides_hold_in_a_timed_test(estimator):
    row = misses("timed stop", 10, 400, estimator, method="bootstrap", replicates=39)
    for name in "shape", "B1", "B10", "B50":
        for side in "lower", "upper":
            assert 0.015 < row[f"{name}_{side}"] / 400 < 0.09


@pytest.mark.parametrize("method", ["mle", "least-squares"])
def test_a_billion_failures_are_not_listed(method):
    ages = np.arange(1.0, 50)
    count = np.round(1e9 * stats.weibull_min.pdf(ages, 3, scale=20)) + 1
    fit = wb.fit(wb.LifeData.from_bounds(ages, ages, count), method=method)
    found = wb.interval(fit, "shape", method="bootstrap", replicates=99)
    assert found.lower < found.upper
    assert found == pytest.approx([3, 3], rel=0.01)


def test_an_estimator_that_lists_its_units_refuses_too_many():
    data = wb.LifeData.from_bounds([1, 2, 3], [1, 2, 3], [1e9] * 3)
    fit = wb.Fit(3.0, 2.2, 0.0, "weibull", "menon", {}, data)
    with pytest.raises(ValueError, match=r"list all 3000000000 units.*mle"):
        wb.interval(fit, "shape")


def test_replicates_without_an_estimate_are_reported():
    # So small a shape sends some simulated ages to zero.
    fit = wb.fit((oracle.TIMES / 50) ** 200, method="menon")
    with pytest.warns(wb.FitWarning, match=r"\d+ of the 999 replicates had no"):
        wb.interval(fit, "shape", replicates=999)
    with pytest.raises(wb.NoEstimateError, match="of the 199 replicates had no"):
        wb.interval(fit, "shape", level=0.99, replicates=199)


@pytest.mark.parametrize(
    "options",
    [{"method": "moments"}, {"method": "mqd", "probabilities": (0.2, 0.5, 0.8)}],
)
def test_estimators_without_pivots_warn_at_a_small_shape(options):
    with pytest.warns(wb.FitWarning, match="has no pivots"):
        wb.interval(wb.fit(oracle.TIMES**2, **options), "shape", replicates=39)
    wb.interval(wb.fit(oracle.TIMES**0.3, **options), "shape", replicates=39)


def test_too_few_replicates_for_the_level():
    with pytest.raises(ValueError, match="replicates=199 or more; got 100"):
        wb.interval(
            wb.fit(oracle.TIMES),
            "shape",
            level=0.99,
            method="bootstrap",
            replicates=100,
        )


def test_the_seed_decides_the_answer():
    fit = wb.fit(oracle.TIMES, method="menon")
    first, again, other = (
        wb.interval(fit, "shape", replicates=99, rng=seed) for seed in (5, 5, 6)
    )
    assert first == again != other
