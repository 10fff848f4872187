import numpy as np
import pytest
from scipy import stats

import weibull as wb
from tests.intervals import oracle
from weibull.resampling import refits, same_ages, same_order, standard_model


def simulated(data, replicates=4000, scheme=same_ages):
    """Each replicate's ages in the data's units, its failure flags and its counts."""
    fit = wb.fit(data)
    for samples, _ in refits(fit, scheme(fit), replicates, 0):
        ages = fit.scale * samples.ages ** (standard_model(fit).shape / fit.shape)
        yield from zip(ages, samples.failed, samples.count, strict=True)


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
    for ages, failed, count in simulated(oracle.PROGRESSIVE, 20, same_order):
        assert count[failed].tolist() == [1] * 7
        assert np.array_equal(ages[~failed], np.sort(ages[failed])[[1, 3, 6]])
        assert count[~failed].tolist() == [2, 1, 2]


def test_time_censoring_is_repeated():
    failures = []
    for ages, failed, count in simulated(oracle.TIME_CENSORED):
        assert count.sum() == 15
        assert np.all(abs(ages[~failed & (count > 0)] - 60) < 1e-9)
        failures.append(count[failed].sum())
    binomial = stats.binom(15, wb.fit(oracle.TIME_CENSORED).distribution.cdf(60))
    assert np.mean(failures) == pytest.approx(binomial.mean(), rel=0.02)
    assert np.var(failures) == pytest.approx(binomial.var(), rel=0.08)


def test_failed_units_draw_their_withdrawal_from_the_later_ones():
    data = wb.LifeData([10, 30, 50], right=[20, 40])
    # The reversed Kaplan–Meier estimate puts 1/4 at 20, 3/8 at 40 and 3/8 at never.
    units = np.array([1 + 1 / 4, 1 + 3 / 8 + 1 / 2])
    expected = units * wb.fit(data).distribution.sf([20, 40])
    survivors = [count[-2:] for _, _, count in simulated(data, 20000)]
    assert np.mean(survivors, axis=0) == pytest.approx(expected, rel=0.03)


def test_a_billion_survivors_are_not_listed():
    times = oracle.TIMES
    data = wb.LifeData.from_bounds([*times, 200], [*times, np.inf], [1] * 10 + [1e9])
    assert max(ages.size for ages, _, _ in simulated(data, 100)) < 40


def test_replicates_without_an_estimate_are_reported():
    fit = wb.fit(wb.LifeData([10, 30], right=[50] * 40))
    with pytest.warns(wb.FitWarning, match=r"1\d\d\d of the 9999 replicates had no"):
        wb.interval(fit, "shape", method="bootstrap")
    with pytest.raises(wb.NoEstimateError, match="of the 19 replicates had no"):
        wb.interval(fit, "shape", method="bootstrap", replicates=19)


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
    fit = wb.fit(oracle.TIMES, method="moments")
    first, again, other = (
        wb.interval(fit, "shape", replicates=99, rng=seed) for seed in (5, 5, 6)
    )
    assert first == again != other
