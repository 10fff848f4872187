import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose

import weibull as wb
from weibull import LifeData

bounds = LifeData.from_bounds

NEITHER_MODEL = {
    "survivors": (LifeData(right=[3, 5]), r"weibayes\(data, shape="),
    "a survivor at 0": (LifeData(right=[0]), "no failures"),
    "failures with count 0": (bounds([1, 2, 5], [1, 3, inf], [0, 0, 4]), "no failures"),
    "all left": (LifeData(left=[3, 5]), "scale shrinks"),
    "left after entry": (LifeData(left=[3, 5], entry=[1, 4]), "scale shrinks"),
    "left and age 0": (LifeData(left=[3, 5], right=[0]), "scale shrinks"),
    "failed on entry": (LifeData([3, 5], entry=[3, 5]), "scale shrinks"),
    "zero": (LifeData([0, 2], right=[3]), "exactly zero"),
    "zero and left": (LifeData([0, 2], left=[3]), "exactly zero"),
    "last failed": (LifeData([5], right=[2, 5]), "one single lifetime"),
    "overlapping": (LifeData(intervals=[(1, 4), (3, 6)]), "one single lifetime"),
    "touching": (LifeData(intervals=[(1, 3), (3, 6)]), "one single lifetime"),
    "exact on an end": (LifeData([3], intervals=[(3, 6)]), "one single lifetime"),
    "separated": (LifeData(left=[5, 6], right=[2, 5]), "one single lifetime"),
    "unwatched survivor": (
        LifeData([5], right=[2, 9], entry=[0, 0, 9]),
        "one single lifetime",
    ),
    "touching after entry": (
        LifeData(intervals=[(1, 3), (3, 6)], entry=[0.5, 0.5]),
        "one single lifetime",
    ),
    "one inspection": (LifeData(left=[5, 5], right=[5]), "inspect at a second age"),
    "younger failed": (LifeData(left=[1, 4], right=[2, 3]), "shape 0"),
    "equal mean logs": (LifeData(left=[1, 6], right=[2, 3]), "shape 0"),
    "equal shares": (bounds([0, 3, 0, 7], [3, inf, 7, inf], [2, 4, 1, 2]), "shape 0"),
}


@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize(("data", "reason"), NEITHER_MODEL.values(), ids=NEITHER_MODEL)
def test_refusals_give_their_reason(data, reason, model):
    with pytest.raises(wb.NoEstimateError, match=reason):
        wb.fit(data, model)


@pytest.mark.parametrize("name", NEITHER_MODEL)
def test_a_fixed_shape_helps_exactly_where_the_refusal_suggests_it(name):
    data, _ = NEITHER_MODEL[name]
    with pytest.raises(wb.NoEstimateError) as refusal:
        wb.fit(data)
    if "fit(data, shape=...)" in str(refusal.value):
        assert wb.fit(data, shape=2).shape == 2
    else:
        with pytest.raises(wb.NoEstimateError):
            wb.fit(data, shape=2)


def test_two_inspections_are_matched_exactly_however_slight_the_ageing():
    data = bounds([0, 3, 0, 7], [3, inf, 7, inf], [500, 500, 501, 499])
    for model in "weibull", "inverse":
        shares = wb.fit(data, model).distribution.cdf([3, 7])
        assert_allclose(shares, [0.5, 0.501], rtol=1e-10)


def test_late_entry_has_a_shape_only_if_failures_come_later_than_exposure():
    # The ages watched run from 1 to a failure at e^u, and from 1 to e^4.
    # Their mean log is (u²/2 + 8) / (u + 4), which equals u at u = √32 − 4.
    def data(u):
        return LifeData([np.exp(u)], right=[np.exp(4)], entry=[1, 1])

    edge = np.sqrt(32) - 4
    assert 0 < wb.fit(data(edge + 0.05)).shape < 0.1
    with pytest.raises(wb.NoEstimateError, match="shape falls to 0"):
        wb.fit(data(edge - 1e-4))


def test_a_pareto_tail_has_no_inverse_scale():
    times = np.exp([0.01, 0.02, 0.1, 3])
    with pytest.raises(wb.NoEstimateError, match="scale 0"):
        wb.fit(LifeData(times, entry=np.ones(4)), "inverse")


def test_a_failure_on_entry_can_make_the_likelihood_unbounded():
    # The failure at 2 costs shape · ln(3/2); one on entry at t gains shape · ln(t/3).
    assert wb.fit(LifeData([2, 3, 4.4], entry=[0, 0, 4.4])).shape > 100
    for age in 4.5, 9:
        with pytest.raises(wb.NoEstimateError, match="very age they entered"):
            wb.fit(LifeData([2, 3, age], entry=[0, 0, age]))


def test_a_shared_endpoint_can_have_a_maximum_after_late_entry():
    # A pile at 10 gives (1/2)^4 at best, but a gentler hazard spares the late entrants.
    data = LifeData(right=[10, 10], intervals=[(2, 10)] * 2, entry=[9, 9, 0, 0])
    assert wb.fit(data).loglik > 4 * np.log(0.5) + 0.5


@pytest.mark.parametrize("model", ["weibull", "inverse"])
def test_a_scale_beyond_the_floats_is_refused(model):
    with pytest.raises(wb.NoEstimateError, match=r"floating-point.*shape=\.\.\."):
        wb.fit(bounds([1, 1e100], [1, inf], [1, 1e6]), model)


def test_a_survivor_cannot_enter_after_it_was_last_seen():
    with pytest.raises(wb.DataError, match="entry"):
        LifeData([3], right=[0], entry=[0, 5])


def test_an_inverse_scale_is_found_on_a_plateau_flat_to_rounding():
    # The late entrants are deep in the Pareto tail and ask for a smaller scale; only
    # the early survivor holds it up. Both pulls are far below 1e-16.
    failures, entry = 10 * np.exp([0.001, 0.002, 0.09]), [10, 10, 10, 0.5]
    result = wb.fit(LifeData(failures, right=[1], entry=entry), "inverse")
    assert_allclose(result.shape, 3 / 0.093)
    u, late = result.scale**result.shape, (result.scale / failures) ** result.shape
    tail = late.sum() - 3 * (result.scale / 10) ** result.shape / 2
    assert_allclose(u / np.expm1(u), tail, rtol=1e-8)


def test_a_profile_that_only_levels_off_is_not_a_peak():
    data = bounds([1, 5, 0, 2], [5, 6, 2, 6], [5, 40, 2, 40], [0, 5, 0, 0])
    for model in "weibull", "inverse":
        with pytest.raises(wb.NoEstimateError, match="one single lifetime"):
            wb.fit(data, model)
