import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from weibull import DataError, LifeData

inf = np.inf


def test_each_kind_becomes_bounds_and_comes_back():
    data = LifeData([5], right=[6], left=[7], intervals=[(8, 9)], entry=[1, 2, 3, 4])
    assert_array_equal(data.lower, [5, 6, 0, 8])
    assert_array_equal(data.upper, [5, inf, 7, 9])
    assert_array_equal(data.entry, [1, 2, 3, 4])
    kinds = [data.failures, data.right, data.left, data.intervals]
    assert [kind.tolist() for kind in kinds] == [[5], [6], [7], [[8, 9]]]


def test_counts_repeat_rows():
    data = LifeData.from_bounds([1, 2, 3], [1, 2, inf], count=[2, 0, 3])
    assert (data.n, data.failures.tolist(), data.right.tolist()) == (5, [1, 1], [3] * 3)


def test_complete_means_exact_and_watched_from_new():
    assert LifeData([1, 2], entry=[0, 0]).is_complete
    assert not LifeData([1, 2], entry=[0, 1]).is_complete
    assert not LifeData([1, 2], right=[3]).is_complete


def test_neither_side_can_change_the_other():
    times = np.array([1.0, 2.0])
    data = LifeData(times)
    times[0] = 9
    assert data.lower[0] == 1
    for array in (data.lower, data.upper, data.count, data.entry):
        assert not array.flags.writeable
    with pytest.raises(dataclasses.FrozenInstanceError):
        data.lower = times


def test_prints_only_the_kinds_present():
    lines = repr(LifeData([1, 2], left=[3])).splitlines()
    assert [line.split() for line in lines[1:]] == [
        ["exact", "failures", "2"],
        ["left-censored", "1"],
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "empty"),
        ({"right": [1, -2]}, r"right\[1\] is -2"),
        ({"right": [inf]}, "right must be finite"),
        ({"left": [0]}, "left must be positive"),
        ({"intervals": [1, 2]}, "pairs"),
        ({"intervals": [(1, 2), (3,)]}, "equal length"),
        ({"intervals": [(3, 2)]}, "not end before"),
        ({"intervals": [(1, np.nan)]}, "NaN"),
        ({"intervals": [(False, 2)]}, "bool False"),
        ({"intervals": [(inf, inf)]}, "finite age"),
        ({"failures": [1, 2], "entry": [0]}, "each of the 2 rows"),
        ({"failures": [1, 2], "entry": [0, 3]}, r"entry\[1\] is 3"),
        ({"left": [2], "entry": [2]}, r"entry\[0\] is 2"),
    ],
)
def test_bad_observations(arguments, message):
    with pytest.raises(DataError, match=message):
        LifeData(**arguments)


@pytest.mark.parametrize(
    ("upper", "count", "message"),
    [
        ([2], None, "upper must have one value"),
        ([2, 1], None, "upper must not be below lower"),
        ([2, 3], [1, 1.5], r"whole number.*count\[1\] is 1.5"),
        ([2, 3], [1, -1], "whole number"),
        ([2, 3], [0, 0], "every count is 0"),
    ],
)
def test_bad_bounds(upper, count, message):
    with pytest.raises(DataError, match=message):
        LifeData.from_bounds([1, 2], upper, count)
