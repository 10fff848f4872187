"""A unit that tells next to nothing changes next to nothing."""

import numpy as np
import pytest

import weibull as wb
from tests.intervals import oracle

# Rows of lower bound, upper bound, count and entry age, beside lives of about 1000.
WITHDRAWN = {
    "lost at once": (1e-9, np.inf, 1, 0),
    "never started": (0, np.inf, 1, 0),
    "a row of none": (555, np.inf, 0, 0),
}
OTHERS = {
    "watched for an instant": (400, np.inf, 1, 400 - 1e-6),
    "the same, in old age": (1500, np.inf, 1, 1500 - 1e-9),
    "left as it entered": (400, np.inf, 1, 400),
    "found failed long after": (0, 1e30, 1, 0),
}
SCHEMES = ["complete", "failure", "progressive", "time", "random"]


def sample(scheme, seed):
    rng = np.random.default_rng(seed)
    times, r = np.sort(1000 * rng.weibull(2, 30)), rng.integers(3, 7)
    if scheme == "complete":
        return wb.LifeData(times[:: 30 // r])
    if scheme == "inspected":
        upper = 250 * np.ceil(times / 250)
        return wb.LifeData.from_bounds(upper - 250, upper)
    stops = {
        "failure": np.full(30 - r, times[r - 1]),
        "progressive": rng.choice(times[:r], 30 - r),
        "time": np.full(30 - r, times[r]),
        "random": rng.uniform(0, 2 * times[r], 30 - r),
    }
    return wb.LifeData(times[:r], right=stops[scheme])


def plus(data, row):
    columns = data.lower, data.upper, data.count, data.entry
    return wb.LifeData.from_bounds(*map(np.append, columns, row))


def bounds(data, model="weibull", estimator="mle", **options):
    fit = wb.fit(data, model, estimator)
    options["replicates"] = 199
    shape = wb.interval(fit, "shape", **options)
    return np.append(shape, wb.interval(fit, "life", at=[0.01, 0.5], **options))


@pytest.mark.parametrize("lost", [[], [1]])
def test_one_survivor_of_age_one(lost):
    fit = wb.fit(wb.LifeData([300, 700, 1000], right=[1000] * 47 + lost))
    found = wb.interval(fit, "life", at=0.01, level=0.95, side="lower")
    # At the shapes that set this bound, near 0.2, even age 1 holds a little hazard.
    assert found.lower == pytest.approx(0.69, rel=0.15 if lost else 0.01)


@pytest.mark.parametrize(
    "method", [None, "conditional", "likelihood", "wald", "bootstrap"]
)
@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_on_every_method(scheme, model, method):
    rows = WITHDRAWN | (OTHERS if method != "bootstrap" else {})
    for seed, stopped in enumerate([None, "failure", "time"]):
        data, options = sample(scheme, seed), {"method": method, "stopped": stopped}
        before = bounds(data, model, **options)
        for name, row in rows.items():
            after = bounds(plus(data, row), model, **options)
            assert after == pytest.approx(before, rel=0.02), name


@pytest.mark.parametrize("scheme", SCHEMES)
def test_on_least_squares(scheme):
    # Johnson's ranks count every unit, so the estimate itself moves a little.
    data = sample(scheme, 1)
    before, after = (
        bounds(each, estimator="least-squares")
        for each in (data, plus(data, WITHDRAWN["lost at once"]))
    )
    assert np.log(after) == pytest.approx(np.log(before), abs=0.1)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_negligible_doubt_about_one_unit(scheme):
    data = sample(scheme, 2)
    first = np.arange(data.lower.size) == 0
    for changed in (
        wb.LifeData.from_bounds(data.lower, data.upper, entry=1e-9 * first),
        wb.LifeData.from_bounds(data.lower, data.upper + 1e-6 * first),
    ):
        assert bounds(changed) == pytest.approx(bounds(data), rel=0.02)


def test_an_entry_age_that_an_inverse_weibull_cannot_notice():
    lives = [3, 5, 8, 13, 20]
    late = wb.LifeData(lives, entry=[1e-6, 0, 0, 0, 0])
    assert bounds(late, "inverse") == pytest.approx(bounds(lives, "inverse"))


def test_entry_ages_that_tell_at_a_small_shape_are_kept():
    lower, upper = [0.44, 1.97, 1.06, 1.41, 0.68], [1.89, np.inf, 2.81, np.inf, 2.1]
    data = wb.LifeData.from_bounds(lower, upper, entry=[0.44, 0.85, 1.06, 0.37, 0.68])
    fit = wb.fit(data, "inverse")
    shape = wb.interval(fit, "shape").lower
    best = oracle.log_likelihood("inverse", data, shape, np.geomspace(1e-9, 10, 20_000))
    assert np.sqrt(2 * (fit.loglik - best.max())) == pytest.approx(1.645, abs=1e-3)


def test_on_inspections():
    data = sample("inspected", 0)
    for name, row in (WITHDRAWN | OTHERS).items():
        assert bounds(plus(data, row)) == pytest.approx(bounds(data), rel=1e-3), name


@pytest.mark.parametrize("statistic", ["ad", "cvm", "ks"])
@pytest.mark.parametrize("scheme", [*SCHEMES, "inspected"])
def test_on_the_fit_test(scheme, statistic):
    data = sample(scheme, 0)
    before = wb.goodness_of_fit(wb.fit(data), statistic, 1999).pvalue
    for name, row in (WITHDRAWN | OTHERS).items():
        after = wb.goodness_of_fit(wb.fit(plus(data, row)), statistic, 1999).pvalue
        assert after == pytest.approx(before, abs=0.05), name


def test_on_weibayes():
    data = sample("time", 0)
    before = wb.weibayes(data, shape=2)
    for row in *WITHDRAWN.values(), OTHERS["watched for an instant"]:
        assert wb.weibayes(plus(data, row), shape=2) == pytest.approx(before)
