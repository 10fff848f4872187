from itertools import permutations

import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose, assert_array_equal

import weibull as wb
from weibull.positions import plotting_positions


def ranks(data):
    return plotting_positions(data)[1] * (data.n + 0.4) + 0.3


def test_a_complete_sample_has_whole_ranks():
    data = wb.LifeData([5, 1, 3, 3])
    assert_array_equal(plotting_positions(data)[0], [1, 3, 3, 5])
    assert_allclose(ranks(data), [1, 2, 3, 4])


@pytest.mark.parametrize("pattern", ["FSFSF", "SSFFSF", "FFSSS", "SFSFFS"])
def test_an_adjusted_rank_is_the_mean_over_every_possible_order(pattern):
    failed = np.array([mark == "F" for mark in pattern])
    ages = np.arange(1, failed.size + 1)
    # Each failure comes before every unit that was still running at its age.
    possible = [
        order
        for order in permutations(ages)
        if all(order[i] == min(order[i:]) for i in np.flatnonzero(failed))
    ]
    data = wb.LifeData(ages[failed], right=ages[~failed])
    assert_allclose(ranks(data), np.mean(possible, axis=0)[failed])


def test_a_survivor_outlives_a_failure_of_the_same_age():
    tied = wb.LifeData.from_bounds([2, 2, 4], [inf, 2, 4])
    assert_allclose(ranks(tied), [1, 2.5])


def test_counts_are_repeated_rows():
    counted = wb.LifeData.from_bounds(
        [4, 2, 1, 3, 0], [4, inf, 1, 3, 9], [2, 3, 2, 0, 0]
    )
    repeated = wb.LifeData([1, 1, 4, 4], right=[2, 2, 2])
    assert_allclose(plotting_positions(counted), plotting_positions(repeated))


def test_survivors_are_not_listed_one_by_one():
    data = wb.LifeData.from_bounds([1, 2, 3], [inf, 2, inf], [1e12, 1, 1e12])
    assert_allclose(ranks(data), [2])


def test_no_failures_give_no_points():
    times, shares = plotting_positions(wb.LifeData(right=[1, 2]))
    assert times.size == shares.size == 0


@pytest.mark.parametrize(
    ("extra", "kind"),
    [
        ({"left": [3]}, "left-censored"),
        ({"intervals": [(1, 3)]}, "interval-censored"),
        ({"entry": [0, 1]}, "entry ages"),
    ],
)
def test_other_kinds_of_data_are_named(extra, kind):
    with pytest.raises(ValueError, match=kind):
        plotting_positions(wb.LifeData([1, 2], **extra))
