import json
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb

REFERENCE = json.loads(
    (Path(__file__).parents[1] / "reference/point_estimates.json").read_text()
)["two_quantile"]
PLAIN, AVERAGED = "two-quantile", "two-quantile-averaged"


def by_hand(sample, pair):
    ordered = sorted(sample)
    ranks = [math.floor(len(sample) * p) for p in pair]
    early, late = (np.mean(ordered[r - 2 : r + 1]) for r in ranks)
    low, high = (math.log(-math.log(1 - p)) for p in pair)
    shape = (high - low) / math.log(late / early)
    return shape, early * math.exp(-low / shape)


def test_reference_values():
    result = wb.fit(REFERENCE["data"], method=PLAIN)
    expected = [REFERENCE["shape"], REFERENCE["scale"]]
    assert_allclose([result.shape, result.scale], expected, rtol=1e-13)


@pytest.mark.parametrize("pair", [(0.29, 0.58), (0.02, 0.99), (0.2, 1 - 2**-53)])
def test_ranks_survive_rounding(pair):
    sample = np.random.default_rng(1).weibull(2, 100)
    exact = [Fraction(str(p)) if p <= 0.99 else Fraction(p) for p in pair]
    result = wb.fit(sample, method=PLAIN, probabilities=pair)
    assert_allclose([result.shape, result.scale], by_hand(sample, exact), rtol=1e-12)


def test_the_average_tends_to_its_integral():
    lows = 0.15 + 0.1 * (np.arange(3000) + 0.5) / 3000
    each = np.array([by_hand(REFERENCE["data"], (p, 1 - p)) for p in lows])
    result = wb.fit(REFERENCE["data"], method=AVERAGED, draws=40_000)
    error = np.array([result.shape, result.scale]) - each.mean(axis=0)
    assert (abs(error) < 4 * each.std(axis=0) / 200).all()


def test_the_default_pairs_mirror_each_other():
    lows = np.random.default_rng(0).uniform(0.15, 0.25, 30)
    each = [by_hand(REFERENCE["data"], (p, 1 - p)) for p in lows]
    result = wb.fit(REFERENCE["data"], method=AVERAGED)
    assert_allclose([result.shape, result.scale], np.mean(each, axis=0), rtol=1e-12)


def test_a_risk_that_the_sample_is_too_small_for():
    # Brkić's Table 1 starts at n = 23 for this risk.
    options = {"method": AVERAGED, "brkic_risk": 0.025}
    with pytest.raises(wb.NoEstimateError, match="n = 23; this sample has 22"):
        wb.fit(np.arange(1, 23), **options)
    assert np.isnan(wb.fit_many([np.arange(1, 23)], **options).shape).all()
    assert wb.fit(np.arange(1, 24), **options).shape > 0


def test_the_seed_decides_the_average():
    first, again, other = (
        wb.fit(REFERENCE["data"], method=AVERAGED, rng=seed).shape for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(("method", "least"), [(PLAIN, 10), (AVERAGED, 14)])
def test_a_small_sample_is_told_the_least_size(method, least):
    for n in (2, least - 1):
        with pytest.raises(wb.NoEstimateError, match=f"n = {least}; .* has {n}"):
            wb.fit(np.arange(1, n + 1), method=method)
    assert wb.fit(np.arange(1, least + 1), method=method).shape > 0


@pytest.mark.parametrize("pair", [(0.5, 0.5 + 1e-9), (1e-300, 0.5), (5e-324, 0.5)])
def test_extreme_probabilities_are_refused_promptly(pair):
    with pytest.raises(wb.NoEstimateError, match=r"n = \d{9,};"):
        wb.fit(np.arange(1, 30), method=PLAIN, probabilities=pair)


@pytest.mark.parametrize("method", [PLAIN, AVERAGED])
@pytest.mark.parametrize(
    ("sample", "message"), [([0.1] * 19 + [9], "tie"), (range(20), "zero")]
)
def test_ties_and_zeros(method, sample, message):
    with pytest.raises(wb.NoEstimateError, match=message):
        wb.fit(sample, method=method)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (PLAIN, {"probabilities": (0.8, 0.2)}, "increase"),
        (PLAIN, {"probabilities": (20, 80)}, "between 0 and 1"),
        (PLAIN, {"probabilities": (0.2, 0.5, 0.8)}, "2 numbers"),
        (AVERAGED, {"probabilities": (0.04, 0.8)}, "room"),
        (AVERAGED, {"probabilities": (0.46, 0.54)}, "room"),
        (AVERAGED, {"draws": 2.5}, "draws must be a whole number"),
        (AVERAGED, {"brkic_risk": 0.9}, "brkic_risk must lie between 0 and 0.5"),
        (AVERAGED, {"brkic_risk": 0}, "brkic_risk must be positive"),
        (AVERAGED, {"brkic_risk": True}, "brkic_risk must"),
    ],
)
def test_bad_options(method, options, message):
    with pytest.raises(wb.DataError, match=message):
        wb.fit(np.arange(1, 101), method=method, **options)


def test_a_numpy_integer_is_the_same_seed():
    data = np.arange(1.0, 31)
    seeds = (3, np.int64(3))
    fits = [wb.fit(data, method="two-quantile-averaged", rng=s) for s in seeds]
    assert fits[0].shape == fits[1].shape
