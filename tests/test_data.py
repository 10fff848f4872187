import copy
import dataclasses
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

from weibull import DataError, LifeData, datasets, fit, fit_many, read_life_data
from weibull.data import as_life_data, whole_counts
from weibull.errors import DataWarning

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
        ([2, 3], [1, np.nan], r"count\[1\] is nan"),
        ([2, 3], [1, inf], "count must be finite"),
        ([2, 3], [1, -1], "count must not be negative"),
        ([1, 0], None, "from_events"),
        ([2, 3], [0, 0], "every count is 0"),
    ],
)
def test_bad_bounds(upper, count, message):
    with pytest.raises(DataError, match=message):
        LifeData.from_bounds([1, 2], upper, count)


AGES, FAILED = [410, 980, 1200, 1530, 2100, 760], [1, 1, 0, 1, 0, 1]


@pytest.mark.parametrize("kind", [int, bool, float, np.bool_])
def test_events_keep_their_order(kind):
    data = LifeData.from_events(AGES, list(map(kind, FAILED)))
    assert data.lower.tolist() == AGES
    assert data.upper.tolist() == [410, 980, inf, 1530, inf, 760]
    result = fit(data)  # against R's survreg
    assert (result.shape, result.scale) == pytest.approx((1.731103, 1584.405))


def test_events_with_counts_and_entry_ages():
    data = LifeData.from_events([5, 8], [1, 0], count=[2, 3], entry=[1, 0])
    assert (data.count.tolist(), data.entry.tolist()) == ([2, 3], [1, 0])


@pytest.mark.parametrize(
    ("failed", "message"),
    [
        ([1, 2], r"failed\[1\] is 2"),
        ([1, np.nan], r"failed\[1\] is nan"),
        ([True, None], r"failed\[1\] is None"),
        (["1", "0"], r"failed\[0\] is '1'"),
        (np.ma.masked_equal([1, 0], 0), r"failed\[1\]"),
        ([[1], [1, 0]], r"failed\[0\] is \[1\]"),
        ([1], "each of the 2 rows"),
        (True, "1-D"),
    ],
)
def test_bad_events(failed, message):
    with pytest.raises(DataError, match=message):
        LifeData.from_events([5, 8], failed)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_events_and_masks_from_series(library):
    series = pytest.importorskip(library).Series
    data = LifeData.from_events(series(AGES), series(FAILED) == 1)
    assert data.right.tolist() == [1200, 2100]
    assert data[series(AGES) > 1500].lower.tolist() == [1530, 2100]
    with pytest.raises(DataError, match=r"failed\[1\]"):
        LifeData.from_events(series([5, 8]), series([True, None]))
    with pytest.raises(DataError, match="no gaps"):
        data[series([True, None] * 3)]
    with pytest.raises(DataError, match="read_life_data"):
        fit(series(AGES).to_frame())


@pytest.mark.parametrize("flags", [FAILED, [1] * 6, [0] * 6, np.array(FAILED, float)])
def test_flags_as_ages_are_doubted(flags):
    with pytest.warns(DataWarning, match="from_events") as caught:
        LifeData(AGES, right=flags)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "arguments",
    [{"right": np.array(FAILED) == 1}, {"right": list("FFSFSF")}, {"left": FAILED}],
)
def test_flags_that_cannot_be_ages_are_refused(arguments):
    with pytest.raises(DataError, match="from_events"):
        LifeData(AGES, **arguments)


def test_survivors_of_age_one_are_not_doubted():
    assert LifeData([0.3, 0.8], right=[1, 1]).n == 4
    assert LifeData([300], right=[1]).n == 2


def test_masks_inside_a_list_are_not_lost():
    row = np.ma.masked_equal([5.1, 7.4, 999.9, 3.2], 999.9)
    for samples in ([row, row], (row.data, row), [list(row)]):
        with pytest.raises(DataError, match="masked"):
            fit_many(samples)
    with pytest.raises(DataError, match="bool"):
        fit_many([row.data, row.mask])


def test_scipys_censored_data():
    given = stats.CensoredData([5], right=[6], left=[7], interval=[(8, 9), (4, inf)])
    for data in (LifeData(given), as_life_data(given)):
        assert data.lower.tolist() == [5, 6, 4, 0, 8]
        assert data.upper.tolist() == [5, inf, inf, 7, 9]
    assert (
        fit(given).loglik
        == fit(LifeData([5], right=[6, 4], left=[7], intervals=[(8, 9)])).loglik
    )
    with pytest.raises(DataError, match="only argument"):
        LifeData(given, right=[3])


def test_counts_computed_from_shares_are_whole():
    count = np.array([0.07, 0.58, 0.35]) * 100
    data = LifeData.from_bounds([0, 1, 2], [1, 2, 3], count)
    assert whole_counts(data, "a test").tolist() == [7, 58, 35]
    result = fit(data)  # against R's survreg
    assert (result.shape, result.scale) == pytest.approx((4.115478, 1.960467))


def test_fractional_counts_give_point_estimates():
    percent = [14.2, 33.6, 30.1, 15.7, 5.2, 1.2]
    data = LifeData.from_bounds([0, 3, 6, 9, 12, 15], [3, 6, 9, 12, 15, inf], percent)
    result = fit(data)  # against R's survreg
    assert (result.shape, result.scale) == pytest.approx((2.085498, 7.380736))
    assert data.n == pytest.approx(100)
    assert "14.20" in repr(data)
    with pytest.raises(DataError, match=r"a test needs .* count\[0\] is 14.2"):
        whole_counts(data, "a test")
    with pytest.raises(DataError, match="whole number"):
        _ = data.intervals


@pytest.mark.parametrize("rows", [[False, True, True], [1, 2], [-2, -1], slice(1, 9)])
def test_selecting_rows(rows):
    data = LifeData.from_events([5, 8, 9], [1, 0, 1], [2, 3, 4], [1, 2, 3])[rows]
    parts = np.array([data.lower, data.upper, data.count, data.entry])
    assert parts.tolist() == [[8, 9], [inf, 9], [3, 4], [2, 3]]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([True, False], "each of the 3 rows"),
        ([False] * 3, "no row"),
        ([], "no row"),
        ("design", r"data.columns\[heading\]"),
        ([1.0, 0.0, 1.0], "a mask"),
    ],
)
def test_bad_selections(rows, message):
    with pytest.raises(DataError, match=message):
        LifeData([5, 8, 9])[rows]


def test_flags_as_row_numbers_are_doubted():
    with pytest.warns(DataWarning, match="== 1"):
        LifeData([5, 8, 9])[[1, 0, 1]]


def test_columns_follow_their_rows_and_cannot_change():
    fluid = datasets.load("insulating_fluid")
    low = fluid[fluid.columns["voltage"] < 27]
    assert low.failures.tolist() == [5.79, 1579.52, 2323.7]
    for data in (low, copy.deepcopy(low), pickle.loads(pickle.dumps(low))):
        assert {k: v.tolist() for k, v in data.columns.items()} == {"voltage": [26] * 3}
    assert not low.columns["voltage"].flags.writeable
    with pytest.raises(TypeError):
        low.columns["voltage"] = 0
    assert datasets.load("pump_seals").columns["serial"][1] == "P102"


def test_data_without_columns_pickle_as_four_arrays():
    data = pickle.loads(pickle.dumps(LifeData([5, 8])))
    assert list(vars(data)) == ["lower", "upper", "count", "entry"]
    assert (dict(data.columns), data[1].failures.tolist()) == ({}, [8])


def test_data_are_one_object_and_not_a_sequence():
    samples = [LifeData([5, 8]), LifeData([5, 8])]
    assert np.array(samples).shape == (2,)
    assert len(set(samples)) == 2
    assert not np.iterable(samples[0])


def test_columns_can_be_stored_and_made_into_a_frame():
    pd = pytest.importorskip("pandas")
    columns = datasets.load("insulating_fluid").columns
    for each in columns, copy.deepcopy(columns), pickle.loads(pickle.dumps(columns)):
        assert pd.DataFrame(each).shape == (76, 1)
        with pytest.raises(TypeError, match="read-only"):
            each.update(voltage=0)


def test_series_in_another_order_are_not_matched_silently():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"t": [410, 1200, 760, 1530], "e": [1, 0, 1, 1]})
    data, moved = LifeData.from_events(frame.t, frame.e), frame.sort_values("t")
    assert data[frame.t > 1000].lower.tolist() == [1200, 1530]
    with pytest.warns(DataWarning, match="different indexes, from row 1"):
        LifeData.from_events(frame.t, moved.e)
    with pytest.warns(DataWarning, match="different indexes, from row 1"):
        assert LifeData.from_bounds(frame.t, frame.t, count=moved.e).n == 3
    regrouped = LifeData([410, 760, 1530], right=[1200])
    wrong = [(data, moved), (regrouped[:], frame)]
    for sorted_data in (
        LifeData(moved.t),
        LifeData.from_events(moved.t, moved.e),
        read_life_data(moved, status="e", failed=1),
    ):
        assert sorted_data[moved.t > 1000].lower.tolist() == [1200, 1530]
        wrong.append((sorted_data, frame))
    for sample, source in wrong:
        with pytest.warns(DataWarning, match="may not be in the data's order"):
            sample[source.t > 1000]
