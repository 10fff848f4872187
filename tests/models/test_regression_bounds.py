"""A regression's corrected bounds. The others are checked with its references."""

import numpy as np
import pytest
from scipy import optimize, stats

import weibull as wb
from tests.models.regression_oracle import roots
from tests.models.regression_samples import STRESS, accelerated_tests, simulated

USE = {"load": 2, "batch": "B"}


def b10_bound(fit, **options):
    given = {"stress": 0}
    return wb.interval(
        fit, "life", at=0.1, given=given, level=0.95, side="lower", **options
    )


def fit_of(ages, failed):
    return wb.regress(wb.LifeData.from_events(ages, failed), {"stress": STRESS})


@pytest.mark.parametrize(
    ("share", "stopped"), [(0.35, "time"), (0.12, "time"), (None, "failure")]
)
def test_the_default_bound_holds(share, stopped):
    """A bound holds if the true value is not rejected, which is quicker to find out."""
    ages, failed = accelerated_tests(share, 3000)
    bounds = [b10_bound(fit_of(ages[i], failed[i])).lower for i in range(15)]
    *_, at_bounds = roots(
        ages[:15], failed[:15], STRESS, np.log(bounds)[:, None], stopped
    )
    assert at_bounds == pytest.approx(stats.norm.ppf(0.95))
    *_, at_truth = roots(ages, failed, STRESS, np.log(-np.log(0.9)) / 2, stopped)
    assert np.mean(at_truth < stats.norm.ppf(0.95)) == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize("survivors", [0, 12])
@pytest.mark.parametrize(("quantity", "at"), [("shape", None), ("life", 0.1)])
def test_one_group_stopped_at_a_failure_is_near_the_exact_bounds(
    quantity, at, survivors
):
    ages = np.sort(np.random.default_rng(0).weibull(2, 8 + survivors))[:8]
    data = wb.LifeData(ages, right=[ages[-1]] * survivors)
    exact = np.log(wb.interval(wb.fit(data), quantity, at=at, method="exact"))
    corrected, plain = (
        abs(
            np.log(wb.interval(wb.regress(data, {}), quantity, at=at, method=m)) - exact
        )
        for m in (None, "likelihood")
    )
    assert corrected.max() < plain.max() / 10


def test_the_correction_cuts_the_worse_error_from_a_share_s_mid_p_bounds():
    """Two groups and a shape make three parameters, for three binomial shares."""
    lower, upper = [0, 1, 0, 2, 0, 1], [1, np.inf, 2, np.inf, 1, np.inf]
    data = wb.LifeData.from_bounds(lower, upper, [20, 80, 70, 30, 4, 26])
    fit = wb.regress(data, {"group": list("AAAABB")})
    errors = []
    for method in None, "likelihood":
        ends = wb.interval(
            fit, "reliability", at=1, given={"group": "B"}, method=method
        )
        failures = stats.binom(30, 1 - np.array(ends))
        errors.append(abs(failures.cdf(4) - failures.pmf(4) / 2 - [0.05, 0.95]))
    assert max(errors[0]) < max(errors[1])


@pytest.mark.parametrize("method", ["corrected", "likelihood"])
@pytest.mark.parametrize("kind", ["complete", "mixed"])
def test_lives_reliabilities_and_coefficients_tell_one_story(kind, method):
    fit = wb.regress(*simulated(kind, 3))
    lives = wb.interval(fit, "life", at=[0.01, 0.5], given=USE, method=method)
    back = wb.interval(fit, "reliability", at=lives.lower, given=USE, method=method)
    assert back.lower == pytest.approx([0.99, 0.5])
    scale = wb.interval(fit, "scale", given={"load": 0, "batch": "A"}, method=method)
    assert np.log(scale) == pytest.approx(wb.interval(fit, "intercept", method=method))
    assert (lives.method, lives.level) == (method, 0.9)


def test_bounds_move_steadily_with_the_level_and_past_the_estimate():
    (ages,), (failed,) = accelerated_tests(None, 1)
    fit = fit_of(ages, failed)
    levels = [0.001, *np.linspace(0.1, 0.9, 17), 0.999999]
    found = [wb.interval(fit, "shape", level=p, side="lower").lower for p in levels]
    assert np.all(np.diff(found) < 0)
    assert found[1] > fit.shape > found[-2]


def test_the_open_ends_are_the_limits_of_each_quantity():
    fit = wb.regress(*simulated("right", 0))
    assert wb.interval(fit, "load", side="upper").lower == -np.inf
    ends = wb.interval(fit, "reliability", at=[0, np.inf], given=USE)
    assert np.array_equal(ends, [[1, 0], [1, 0]])
    assert wb.interval(fit, "life", at=[], given=USE).lower.size == 0
    lower, upper = [0, 1, 0, 2, 0, 1], [1, np.inf, 2, np.inf, 1, np.inf]
    vague = wb.LifeData.from_bounds(lower, upper, [2, 3, 3, 2, 1, 4])
    fit = wb.regress(vague, {"x": [0, 0, 0, 0, 1, 1]})
    assert wb.interval(fit, "shape", method="likelihood").lower == 0


def inspected_once(seed):
    """Twenty units at three stresses, each seen once: too few to rule out shape 0."""
    rng = np.random.default_rng(seed)
    stress, seen = rng.choice([1.0, 2, 3], 20), rng.choice([40.0, 60], 20)
    failed = np.exp(5 - stress / 2) * rng.weibull(2, 20) < seen
    data = wb.LifeData.from_bounds(seen * ~failed, np.where(failed, seen, np.inf))
    return wb.regress(data, {"stress": stress}), stress, seen, failed


@pytest.mark.parametrize("seed", [14, 20, 26, 31])
def test_the_profile_is_followed_to_shape_zero(seed):
    fit, stress, seen, failed = inspected_once(seed)

    def root(life):
        def loss(free):
            z = free[0] * np.log(seen / life) + free[1] * stress + np.log(-np.log(0.9))
            u = np.exp(z.clip(-30, 30))
            return -np.where(failed, np.log(-np.expm1(-u)), -u).sum()

        best = optimize.minimize(
            loss, [0.01, 0], bounds=[(0, 50), (-50, 50)], tol=1e-13
        )
        return np.sqrt(2 * (fit.loglik + best.fun))

    ends = wb.interval(fit, "life", at=0.1, given={"stress": 0}, method="likelihood")
    for end in ends:
        if 0 < end < np.inf:
            assert root(end) == pytest.approx(stats.norm.ppf(0.95), abs=1e-4)
        else:
            assert root(np.clip(end, 1e-200, 1e200)) < stats.norm.ppf(0.95)


@pytest.mark.parametrize("seed", [14, 20, 26, 31])
def test_data_that_allow_shape_zero_get_no_correction(seed):
    fit, *_ = inspected_once(seed)
    assert wb.interval(fit, "shape", method="likelihood").lower == 0
    with pytest.warns(wb.FitWarning, match="too few"):
        assert wb.interval(fit, "intercept").method == "likelihood"


@pytest.mark.parametrize(
    ("design", "other"), [("time", "failure"), ("failure", "time")]
)
def test_a_clear_stopping_rule_is_read_from_the_data(design, other):
    (ages,), (failed,) = accelerated_tests(0.35 if design == "time" else None, 1)
    fit = fit_of(ages, failed)
    assert b10_bound(fit) == b10_bound(fit, stopped=design)
    assert b10_bound(fit) != b10_bound(fit, stopped=other)


@pytest.mark.parametrize(
    ("survivors", "assumed"),
    [([90, 90, 90], "failure"), ([90, 55, 1], "failure"), ([99, 55, 99], "time")],
)
def test_a_doubtful_stopping_rule_is_named(survivors, assumed):
    data = wb.LifeData.from_events(
        [30, 70, 90, 20, 35, 55, *survivors], [1] * 6 + [0] * 3
    )
    fit = wb.regress(data, {"stress": [1, 1, 1, 2, 2, 2, 1, 2, 1]})
    with pytest.warns(wb.FitWarning, match=f"assume stopped='{assumed}'") as caught:
        bound = b10_bound(fit)
    assert caught[0].filename == __file__
    assert bound == b10_bound(fit, stopped=assumed)


def test_a_wild_correction_is_not_trusted():
    seen = np.array([143, 40, 144, 39, 150, 162, 28, 176, 64, 55, 61, 127, 41])
    failed = np.isin(seen, [143, 150, 162, 176])
    data = wb.LifeData.from_bounds(seen * ~failed, np.where(failed, seen, np.inf))
    fit = wb.regress(data, {"x": np.arange(13) % 2})
    with pytest.warns(wb.FitWarning, match="too few"):
        lower, upper = wb.interval(fit, "x")
    assert lower < 0 < fit.coefficients["x"] < upper


def with_a_row(row):
    """Two levels of ten units, each stopped at its third failure, and one more row."""
    ages = np.array([30, 55, *[80] * 8, 12, 25, *[41] * 8], dtype=float)
    upper = np.where(np.arange(20) % 10 < 3, ages, np.inf)
    rows = np.vstack([np.c_[ages, upper, np.ones(20), np.zeros(20)], row])
    stress = np.r_[np.repeat([0, 1], 10), 0]
    return wb.regress(wb.LifeData.from_bounds(*rows.T), {"stress": stress})


@pytest.mark.parametrize(
    ("plain", "changed"),
    [
        ((40, 40, 1, 0), (40, 40, 1, 1e-6)),
        ((40, 40, 1, 0), (40, 40 + 1e-6, 1, 0)),
        ((40, 40, 0, 0), (70, np.inf, 1, 70 - 1e-6)),
        ((40, 40, 0, 0), (0, 1e30, 1, 0)),
    ],
)
def test_a_negligible_entry_or_window_keeps_the_stopping_rule(plain, changed):
    before, after = (
        b10_bound(with_a_row(r), stopped="failure") for r in (plain, changed)
    )
    assert after.lower == pytest.approx(before.lower, rel=0.01)


@pytest.mark.parametrize("row", [(70, 70, 1, 60), (20, 70, 1, 0)])
def test_a_stop_at_failures_that_cannot_be_allowed_for_is_named(row):
    with pytest.warns(wb.FitWarning, match="no correction suits") as caught:
        bound = b10_bound(with_a_row(row), stopped="failure")
    assert caught[0].filename == __file__
    assert bound == b10_bound(with_a_row(row), stopped="time")


def test_too_few_data_for_a_correction_give_likelihood_bounds_and_say_so():
    data = wb.LifeData.from_events([30, 70, 90, 20, 100], [1, 1, 1, 1, 0])
    fit = wb.regress(data, {"stress": [1, 1, 1, 2, 1]})
    with pytest.warns(wb.FitWarning, match="too few"):
        bound = b10_bound(fit)
    assert (bound, bound.method) == (b10_bound(fit, method="likelihood"), "likelihood")
    with pytest.raises(wb.NoEstimateError, match="use method='likelihood'"):
        b10_bound(fit, method="corrected")


@pytest.mark.parametrize(
    ("quantity", "options", "message"),
    [
        ("life", {"at": 0.1}, "given must have a value for each covariate"),
        ("life", {"given": USE}, "needs at="),
        ("scale", {"given": USE | {"load": [1, 2]}}, "a single value"),
        ("shape", {"given": USE}, "given does not apply"),
        ("load", {"at": 3}, "at does not apply"),
        ("batch", {}, r"choose from .*'batch\[B\]'"),
        ("shape", {"method": "exact"}, "choose from 'corrected'"),
    ],
)
def test_questions_that_make_no_sense(quantity, options, message):
    with pytest.raises(ValueError, match=message):
        wb.interval(wb.regress(*simulated("right", 0)), quantity, **options)


def test_given_needs_a_regression():
    with pytest.raises(ValueError, match="only to the result of regress"):
        wb.interval(wb.fit([3, 5, 9]), "scale", given=USE)
