from itertools import pairwise

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

import weibull as wb
from tests.intervals import oracle

each_statistic = pytest.mark.parametrize("statistic", ["ad", "cvm", "ks"])
each_model = pytest.mark.parametrize("model", ["weibull", "inverse"])


def in_classes(times, edges):
    edges = np.append(edges, np.inf)
    return wb.LifeData.from_bounds(edges[:-1], edges[1:], np.histogram(times, edges)[0])


def rounded(times, rng):
    return np.maximum(np.round(times / 2), 1) * 2


def rounded_with_withdrawals(times, rng):
    stops = rng.uniform(0, 50, times.size)
    return wb.LifeData.from_events(np.round(np.minimum(times, stops)), times < stops)


def classes(times, rng):
    return in_classes(times, np.arange(0, 41, 4))


def mostly_empty_classes(times, rng):
    return in_classes(times, np.arange(0, 80, 0.5))


def inspected_once(times, rng):
    ages = rng.choice([10, 14, 18, 22, 26, 32], times.size)
    return wb.LifeData(left=ages[times <= ages], right=ages[times > ages])


def inspected_in_turn(times, rng):
    start = rng.uniform(0, 6, times.size)
    lower = start + 6 * np.minimum((times - start) // 6, 4)
    upper = np.where(times > start + 24, np.inf, lower + 6)
    return wb.LifeData.from_bounds(np.maximum(lower, 0), upper)


def entered_late(times, rng):
    entry = np.maximum(rng.uniform(-5, 15, times.size), 0)
    return wb.LifeData(times[times > entry], entry=entry[times > entry])


@each_statistic
@each_model
def test_complete_statistics_match_scipy(statistic, model):
    times = wb.datasets.load("ball_bearings").failures  # two of them tie
    fit = wb.fit(times, model)
    known = {"c": fit.shape, "scale": fit.scale, "loc": 0}
    expected = stats.goodness_of_fit(
        oracle.FAMILY[model],
        times,
        known_params=known,
        statistic=statistic,
        n_mc_samples=2,
    )
    found = wb.goodness_of_fit(fit, statistic, replicates=1)
    assert found.statistic == pytest.approx(expected.statistic, rel=1e-10)


@each_model
@pytest.mark.parametrize(
    "data",
    [
        oracle.PROGRESSIVE,
        oracle.TIME_CENSORED,
        oracle.MULTIPLY_CENSORED,
        wb.LifeData.from_bounds(
            [0, 5, 8, 8, 9], [np.inf, 5, np.inf, 8, 9], [2, 3, 4, 1, 2]
        ),
    ],
)
def test_censored_statistics_match_quadrature(model, data):
    fit = wb.fit(data, model)
    seen = stats.ecdf(stats.CensoredData(data.failures, right=data.right)).cdf
    ages = np.unique([0, *data.lower, *[np.inf] * int(seen.probabilities[-1] == 1)])
    edges = oracle.FAMILY[model].cdf(ages, fit.shape, scale=fit.scale)
    # Reversing the roles gives the share not yet withdrawn. Tied failures go first.
    reverse = stats.CensoredData(data.right[data.right > 0], right=data.failures - 1e-9)
    watched = stats.ecdf(reverse).sf.evaluate(ages)
    jumps = np.append(1, watched[:-1]) * (seen.evaluate(ages) - edges)
    expected, n = {"ad": 0, "cvm": 0, "ks": jumps.max()}, len(reverse)
    for p, g, ends in zip(seen.evaluate(ages), watched, pairwise(edges), strict=False):
        expected["cvm"] += n * g**2 * quad(lambda u, p=p: (p - u) ** 2, *ends)[0]
        weighted = quad(lambda u, p=p: (p - u) ** 2 / (u * (1 - u)), *ends)[0]
        expected["ad"] += n * g**2 * weighted
        expected["ks"] = max(expected["ks"], g * (ends[1] - p))
    found = {s: wb.goodness_of_fit(fit, s, replicates=3).statistic for s in expected}
    assert found == pytest.approx(expected, rel=1e-8)


def test_the_p_value_agrees_with_scipy():
    times = wb.datasets.load("repair_times").failures[::2]
    # The logs of a Weibull sample are Gumbel, which SciPy fits quickly.
    logs = np.log(times)
    test = stats.goodness_of_fit(
        stats.gumbel_l, logs, n_mc_samples=1999, random_state=0
    )
    expected = test.pvalue
    error = np.sqrt(expected * (1 - expected) / 1999)
    assert wb.goodness_of_fit(wb.fit(times)).pvalue == pytest.approx(
        expected, abs=3 * error
    )


@pytest.mark.parametrize(
    ("scheme", "statistic", "options"),
    [
        ("complete", "ad", {}),
        ("complete", "ks", {"shape": 1.5}),
        ("complete", "cvm", {"method": "least-squares", "direction": "y"}),
        ("failure", "cvm", {}),
        ("time", "ad", {}),
        ("multiple", "ks", {}),
    ],
)
def test_p_values_are_uniform_under_the_model(scheme, statistic, options):
    rng, pvalues = np.random.default_rng(7), []
    for _ in range(250):
        t = np.sort(100 * rng.weibull(1.5, 30))
        stops = {"failure": t[14], "time": 80, "multiple": rng.uniform(0, 200, 30)}
        stop = np.broadcast_to(stops.get(scheme, np.inf), 30)
        fit = wb.fit(wb.LifeData(t[t <= stop], right=stop[t > stop]), **options)
        pvalues.append(wb.goodness_of_fit(fit, statistic, 49, rng).pvalue)
    fifths = np.histogram(pvalues, np.linspace(0, 1, 6) + 1e-9)[0]
    assert stats.chisquare(fifths).pvalue > 0.01


@each_statistic
def test_a_wrong_model_is_found_out(statistic):
    times = np.random.default_rng(0).lognormal(size=300)
    fit = wb.fit(wb.LifeData(times[times < 4], right=[4] * np.sum(times >= 4)))
    assert wb.goodness_of_fit(fit, statistic, 199).pvalue < 0.05


def test_units_and_a_known_location_change_nothing():
    data = oracle.MULTIPLY_CENSORED
    moved = wb.LifeData.from_bounds(1e99 * (data.lower + 7), 1e99 * (data.upper + 7))
    first, second = map(
        wb.goodness_of_fit, (wb.fit(data), wb.fit(moved, location=7e99))
    )
    assert first.statistic == pytest.approx(second.statistic)
    assert first.pvalue == second.pvalue


def test_replicates_without_an_estimate_are_counted_and_shown():
    fit = wb.fit(wb.datasets.load("ball_bearings"), "weibull3")
    test = wb.goodness_of_fit(fit, replicates=999)
    assert test.replicates + test.discarded == 999
    others = wb.fit_many(fit.distribution.rvs((999, 23), rng=1), "weibull3")
    assert test.discarded == pytest.approx(np.isnan(others.shape).sum(), rel=0.4)
    assert "discarded" in repr(test)


def test_a_failure_that_the_model_calls_impossible():
    times = 50 + np.append(0, 4 + stats.expon.ppf(np.linspace(0.02, 0.999, 200)) ** 2)
    with pytest.warns(wb.FitWarning):
        fit = wb.fit(times, "weibull3", "moments")
    assert wb.goodness_of_fit(fit, "ad", 99).statistic == np.inf


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (in_classes([5, 5, 15, 15, 15, 25], [0, 10, 20]), {}, "more inspections than"),
        (oracle.INSPECTED, {"replicates": 0}, "replicates is 0"),
        ([1, 2], {}, "more failures than the 2"),
        (oracle.COMPLETE, {"statistic": "chi2"}, "unknown statistic"),
        (oracle.COMPLETE, {"replicates": 0}, "replicates is 0"),
    ],
)
def test_refusals(data, options, message):
    fit = wb.fit(data)
    with pytest.raises(ValueError, match=message):
        wb.goodness_of_fit(fit, **options)


@pytest.mark.parametrize(
    ("observe", "n"),
    [
        (rounded, 500),
        (rounded_with_withdrawals, 500),
        (classes, 30),
        (classes, 5000),
        (mostly_empty_classes, 40),
        (inspected_once, 100),
        (inspected_in_turn, 40),
        (entered_late, 40),
    ],
)
def test_coarse_data_hold_the_level(observe, n):
    rng = np.random.default_rng(2)
    fits = (wb.fit(observe(24 * rng.weibull(3, n), rng)) for _ in range(150))
    pvalues = np.array([wb.goodness_of_fit(f, "ad", 19, rng).pvalue for f in fits])
    assert np.mean(pvalues <= 0.05) < 0.10
    assert np.mean(pvalues <= 0.5) == pytest.approx(0.5, abs=0.15)


@each_statistic
@pytest.mark.parametrize(
    "observe", [rounded, classes, inspected_once, inspected_in_turn, entered_late]
)
def test_a_wrong_model_is_found_out_from_coarse_data(observe, statistic):
    rng = np.random.default_rng(0)
    fit = wb.fit(observe(rng.lognormal(2.8, 0.4, 3000), rng))
    assert wb.goodness_of_fit(fit, statistic, 99).pvalue == 0.01


@each_statistic
def test_an_ideal_sample_passes_rounded_or_in_classes(statistic):
    shares = (np.arange(1000) + 0.5) / 1000
    readings = np.round(20 * (-np.log1p(-shares)) ** (1 / 3))
    for data in readings, wb.LifeData.from_bounds(readings - 0.5, readings + 0.5):
        assert wb.goodness_of_fit(wb.fit(data), statistic, 999).pvalue > 0.9


@each_statistic
@each_model
def test_narrow_windows_give_the_test_of_exact_ages(model, statistic):
    times = 50 * np.random.default_rng(4).weibull(2, 40)
    exact, narrow = (
        wb.goodness_of_fit(wb.fit(data, model), statistic, 1999)
        for data in (times, wb.LifeData.from_bounds(times, times * (1 + 1e-6)))
    )
    assert narrow.statistic == pytest.approx(exact.statistic, rel=0.08)
    assert narrow.pvalue == pytest.approx(exact.pvalue, abs=0.1)


def test_with_one_class_to_spare_the_p_value_is_pearsons():
    edges, count = np.array([0, 10, 20, 30, np.inf]), np.array([1530, 3400, 2990, 2080])
    fit = wb.fit(wb.LifeData.from_bounds(edges[:-1], edges[1:], count))
    shares = np.diff(stats.weibull_min.cdf(edges, fit.shape, scale=fit.scale))
    expected = stats.chisquare(count, count.sum() * shares, ddof=2).pvalue
    assert 0.05 < expected < 0.95
    assert wb.goodness_of_fit(fit).pvalue == pytest.approx(expected, abs=0.02)


def test_huge_counts_are_not_listed():
    ages = np.arange(1.0, 50)
    count = np.round(1e10 * stats.lognorm.pdf(ages, 0.4, scale=20))
    for lower, upper in (ages, ages), (ages - 0.5, ages + 0.5):
        fit = wb.fit(wb.LifeData.from_bounds(lower, upper, count))
        assert wb.goodness_of_fit(fit, replicates=99).pvalue == 0.01


@pytest.mark.parametrize("late", [0, 30])
def test_the_level_holds_for_rounded_ages_among_windows_or_entry_ages(late):
    rejected = []
    for lives in 100 * np.random.default_rng(4).weibull(2, (120, 60)):
        ages = np.round(lives[lives > late] / 20) * 20
        left = [10] * np.sum(ages == 0)
        data = wb.LifeData(ages[ages > 0], left=left, entry=[late] * ages.size)
        rejected.append(wb.goodness_of_fit(wb.fit(data), replicates=99).pvalue <= 0.05)
    assert sum(rejected) <= stats.binom.isf(0.005, 120, 0.05)


@pytest.mark.parametrize("name", ["coal_explosions", "valve_seats"])
def test_the_history_of_repaired_machines_is_refused(name):
    with pytest.raises(wb.NoEstimateError, match="repaired machines"):
        wb.goodness_of_fit(wb.fit(wb.datasets.load(name)))


IDEAL = 20 * (-np.log1p(-(np.arange(1000) + 0.5) / 1000)) ** (1 / 3)


def p_value(data):
    return wb.goodness_of_fit(wb.fit(data), replicates=199).pvalue


@pytest.mark.parametrize("left", [[], [0.5]])
def test_ties_survive_the_subtraction_of_a_start(left):
    ages, starts = np.round(IDEAL) / 10, np.round(0.37 * np.arange(1000), 1)
    noisy = (starts + ages) - starts
    assert np.unique(noisy).size > np.unique(ages).size
    assert p_value(wb.LifeData(noisy, left=left)) == p_value(
        wb.LifeData(ages, left=left)
    )


def test_one_finer_reading_does_not_set_the_rounding():
    assert p_value(wb.LifeData([*np.round(IDEAL), 17.1], left=[5])) > 0.9


@pytest.mark.parametrize(
    "edges", [[*np.arange(0.5, 10), 15, 25, 35, 45], [0, 8, 12, 16, 20, 30, 50]]
)
def test_uneven_rounding_is_doubted_and_the_advice_works(edges):
    place = np.searchsorted(edges, IDEAL)
    lower, upper = np.take(edges, [place - 1, place])
    with pytest.warns(wb.FitWarning, match="not all rounded alike") as caught:
        p_value((lower + upper) / 2)
    assert caught[0].filename == __file__
    assert p_value(wb.LifeData.from_bounds(lower, upper)) > 0.9


def test_rounded_entry_ages_are_not_a_history_of_repairs():
    entry = np.r_[np.zeros(997), 8, 9, 10]
    assert p_value(wb.LifeData(np.round(IDEAL), entry=entry)) > 0.9


@pytest.mark.parametrize(
    ("figures", "shape", "n"), [(1, 3, 40), (2, 10, 40), (1, 2, 500)]
)
def test_ages_kept_to_significant_figures_are_doubted(figures, shape, n):
    for lives in 100 * np.random.default_rng(1).weibull(shape, (5, n)):
        with pytest.warns(wb.FitWarning, match="not all rounded alike"):
            p_value([float(f"{life:.{figures}g}") for life in lives])


def test_whole_years_that_could_be_repairs_are_tested_with_a_warning():
    data = wb.LifeData([1, 1, 2, 2, 3, 3, 4, 5], entry=[0, 0, 0, 0, 1, 1, 2, 3])
    with pytest.warns(wb.FitWarning, match="for such a history"):
        assert p_value(data) > 0.05
