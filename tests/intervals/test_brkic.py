import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import weibull as wb

PATH = Path(__file__).parents[1] / "reference" / "intervals.json"
REFERENCE = json.loads(PATH.read_text(encoding="utf-8"))
EXAMPLE = wb.datasets.load("brkic_example")
SAMPLE = wb.Weibull(shape=2, scale=50).rvs(300, rng=1)


@pytest.mark.parametrize("case", REFERENCE["brkic_coefficients"])
def test_coefficients(case):
    found = wb.brkic_coefficients(case["n"], case["risk"])._asdict()
    assert found == pytest.approx({name: case[name] for name in found}, rel=1e-9)


def test_a_whole_table_at_once():
    sizes, risks = np.arange(5, 101)[:, None], [0.005, 0.025, 0.05, 0.1]
    table = wb.brkic_coefficients(sizes, risks, strict=False)
    assert table.e1.shape == (96, 4)
    # As printed in the paper for n = 10, where its condition fails for three risks.
    assert table.e1[5] == pytest.approx([-1.7517, -0.8226, -0.6028, -0.4431], abs=1e-4)
    assert table.e2[5] == pytest.approx([3.3378, 1.1633, 0.6609, 0.3028], abs=1e-4)


@pytest.mark.parametrize(
    ("risk", "least"), [(0.005, 45), (0.025, 23), (0.05, 15), (0.1, 6)]
)
def test_the_least_size_is_named(risk, least):
    for n in 5, least - 1:
        with pytest.raises(
            wb.NoEstimateError, match=f"n = {least}; this sample has {n}"
        ):
            wb.brkic_coefficients([least, n], risk)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((20.5, 0.05), "n must be a whole number"),
        ((20, 0.9), "risk must lie between 0 and 0.5"),
        (([20, 30], [0.1, 0.1, 0.1]), "must broadcast"),
        ((20, 0.05, (0.8, 0.2)), "must increase"),
        ((20, 0.05, (0.2, 0.6)), "no sample size would do"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        wb.brkic_coefficients(*arguments)


@pytest.mark.parametrize("quantity", ["shape", "scale"])
@pytest.mark.parametrize("location", [0, 100])
def test_the_first_example(quantity, location):
    fit = wb.fit(EXAMPLE.failures + location, method="two-quantile", location=location)
    expected = REFERENCE["brkic_example_limits"][quantity]
    assert wb.interval(fit, quantity, method="brkic") == pytest.approx(expected)
    one_sided = wb.interval(fit, quantity, method="brkic", level=0.95, side="upper")
    assert one_sided == pytest.approx((0, expected[1]))


@pytest.mark.parametrize("quantity", ["shape", "scale"])
def test_averaged_limits_are_the_mean_over_the_same_draws(quantity):
    fit = wb.fit(SAMPLE, method="two-quantile-averaged", draws=7, rng=4)
    each = [
        wb.fit(SAMPLE, method="two-quantile", probabilities=(p, 1 - p))
        for p in np.random.default_rng(4).uniform(0.15, 0.25, 7)
    ]
    limits = [wb.interval(one, quantity, method="brkic") for one in each]
    found = wb.interval(fit, quantity, method="brkic")
    assert found == pytest.approx(np.mean(limits, axis=0))


def by_hand(pair, risk):
    """The example's six numbers for one pair, or None if it fails the condition."""
    shares = [stats.beta.ppf([risk, 1 - risk], 15 * p + 1, 15 - 15 * p) for p in pair]
    if not shares[0][1] < 1 - 1 / np.e < shares[1][0]:
        return None
    (k11, k12), (k21, k22) = np.log(-np.log(1 - np.array(shares)))
    ordered = np.sort(EXAMPLE.failures)
    x1, x2 = (np.log(ordered[int(15 * p) - 2 :][:3].mean()) for p in pair)
    # Each line is ln t = ln(scale) + K/shape: the fitted one, and four extreme ones.
    run, log_scale = np.polyfit(np.log(-np.log(1 - np.array(pair))), [x1, x2], 1)
    corners = [[k12, 0, 1, 0], [0, k22, 1, 0], [0, k11, 0, 1], [k21, 0, 0, 1]]
    limits = np.linalg.solve(corners, [x1, x2, x1, x2])
    return 1 / run, *1 / limits[:2], *np.exp([log_scale, *limits[2:]])


def six_numbers(fit, level=0.9):
    shapes, scales = (
        wb.interval(fit, name, level=level, method="brkic")
        for name in ("shape", "scale")
    )
    return np.array([fit.shape, *shapes, fit.scale, *scales])


def test_averaged_limits_leave_out_pairs_that_fail_the_condition():
    lows = np.random.default_rng(4).uniform(0.15, 0.25, 30)
    kept = [row for p in lows if (row := by_hand((p, 1 - p), 0.05))]
    assert 0 < len(kept) < 30
    found = six_numbers(wb.fit(EXAMPLE, method="two-quantile-averaged", rng=4))
    limits = [1, 2, 4, 5]
    assert found[limits] == pytest.approx(np.mean(kept, axis=0)[limits])


def valid_pairs(risk, count):
    rng, pairs = np.random.default_rng(4), []
    while len(pairs) < count:
        pair = rng.uniform(0.15, 0.25), rng.uniform(0.75, 0.85)
        if by_hand(pair, risk):
            pairs.append(pair)
    return pairs


def test_with_a_risk_the_estimates_and_limits_share_their_pairs():
    fit = wb.fit(EXAMPLE, method="two-quantile-averaged", rng=4, brkic_risk=0.05)
    each = [by_hand(pair, 0.05) for pair in valid_pairs(0.05, 30)]
    assert six_numbers(fit) == pytest.approx(np.mean(each, axis=0))


def test_a_smaller_risk_than_the_fit_drew_for_leaves_out_more():
    fit = wb.fit(EXAMPLE, method="two-quantile-averaged", rng=4, brkic_risk=0.1)
    kept = [row for pair in valid_pairs(0.1, 30) if (row := by_hand(pair, 0.05))]
    assert 0 < len(kept) < 30
    assert six_numbers(fit)[1:3] == pytest.approx(np.mean(kept, axis=0)[1:3])


def test_the_second_example():
    printed = [2.0862, 0.9953, 2.5701, 999.6591, 835.394, 1189.842]
    each = [by_hand(pair, 0.05) for pair in valid_pairs(0.05, 60)]
    error_of_30 = np.std(each, axis=0) / np.sqrt(30)
    fit = wb.fit(EXAMPLE, method="two-quantile-averaged", draws=5000, brkic_risk=0.05)
    assert np.all(abs(six_numbers(fit) - printed) < error_of_30)


def test_no_usable_pair():
    low = np.random.default_rng(0).uniform(0.15, 0.25)
    assert by_hand((low, 1 - low), 0.05) is None
    fit = wb.fit(EXAMPLE, method="two-quantile-averaged", draws=1, rng=0)
    with pytest.raises(wb.NoEstimateError, match=r"no pair.*brkic_risk=0\.05"):
        wb.interval(fit, "shape", method="brkic")


def test_refusals():
    fit = wb.fit(EXAMPLE, method="two-quantile")
    with pytest.raises(wb.NoEstimateError, match="n = 23; this sample has 15"):
        wb.interval(fit, "shape", level=0.95, method="brkic")
    with pytest.raises(ValueError, match=r"only shape and scale.*'bootstrap'"):
        wb.interval(fit, "life", at=0.1, method="brkic")
    lopsided = wb.fit(SAMPLE, method="two-quantile", probabilities=(0.4, 0.9))
    with pytest.raises(wb.NoEstimateError, match="crossed"):
        wb.interval(lopsided, "shape", method="brkic")
