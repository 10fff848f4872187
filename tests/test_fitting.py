"""What `fit` and `fit_many` promise whatever the method."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import weibull as wb

METHODS = [
    ("weibull", "mle"),
    ("weibull", "moments"),
    ("weibull", "two-quantile"),
    ("weibull", "two-quantile-averaged"),
    ("inverse", "mle"),
    ("inverse", "btpe"),
    ("inverse", "pce"),
]
each_method = pytest.mark.parametrize(("model", "method"), METHODS)
SAMPLE = 40 * np.random.default_rng(3).weibull(1.8, 25)


def estimates(result):
    return np.array([result.shape, result.scale])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "empty"),
        ([1, np.nan], r"NaN; data\[1\]"),
        ([1, np.inf], r"infinite; data\[1\]"),
        ([1, -np.inf], "infinite"),
        ([1, -2], r"negative; data\[1\] is -2"),
        ([1, "2"], "string '2'"),
        ("fans.csv", "string 'fans.csv'"),
        ([1, None], "None"),
        ([1, 2j], "complex"),
        ([True, False], "bool"),
        ([2.5, True], "bool True"),
        ([1, 10**400], "floating point"),
        ([[1, 2], [3, 4]], "2-D"),
        ([[1, 2], [3]], "equal length"),
        (5, "0-D"),
        ({1, 2}, "list or array; got a set"),
        (iter([1, 2]), "list or array"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), "masked"),
        (np.array([1, 2], dtype="timedelta64[h]"), "hours or days"),
    ],
)
def test_bad_data_name_their_cause(data, message):
    with pytest.raises(wb.DataError, match=message):
        wb.fit(data)


@pytest.mark.parametrize(
    "data",
    [
        (1, 2, 3),
        range(1, 4),
        np.array([1, 2, 3], dtype=np.uint8),
        np.array([1, 2, 3], dtype=np.float32),
        [Fraction(1), Decimal(2), 3],
        wb.LifeData([3, 1, 2]),
    ],
)
def test_any_real_numbers_will_do(data):
    assert_allclose(estimates(wb.fit(data)), estimates(wb.fit([1.0, 2, 3])), 1e-14)


@each_method
@pytest.mark.parametrize("value", [0.1, 7])
def test_no_spread(model, method, value):
    with pytest.raises(wb.NoEstimateError, match="no spread"):
        wb.fit([value] * 20, model, method)


@each_method
def test_one_value(model, method):
    with pytest.raises(wb.NoEstimateError, match=r"no spread|this sample has 1"):
        wb.fit([3], model, method)


@each_method
@pytest.mark.parametrize("factor", [1e-300, 1e-9, 1e9, 1e300])
def test_units_change_only_the_scale(model, method, factor):
    expected = estimates(wb.fit(SAMPLE, model, method)) * [1, factor]
    assert_allclose(estimates(wb.fit(SAMPLE * factor, model, method)), expected, 1e-12)


@each_method
def test_many_agree_with_one_at_a_time(model, method):
    rng = np.random.default_rng(0)
    samples = rng.weibull(np.geomspace(0.05, 1000, 2000)[:, None], (2000, 20))
    samples[500], samples[1700, 3] = 4, 0
    before = samples.copy()
    many = wb.fit_many(samples, model, method)
    assert_array_equal(samples, before)
    missing = np.flatnonzero(np.isnan(many.shape)).tolist()
    assert missing == ([500] if method == "moments" else [500, 1700])
    assert np.isnan([many.scale[missing], many.location[missing]]).all()
    for row in [*range(1, 2000, 111), 1699, 1701]:
        one = wb.fit(samples[row], model, method)
        assert_allclose(estimates(many)[:, row], estimates(one), rtol=1e-11)


@each_method
def test_counts_equal_repeated_rows(model, method):
    count = np.arange(25) % 3
    counted = wb.fit(wb.LifeData.from_bounds(SAMPLE, SAMPLE, count), model, method)
    repeated = wb.fit(np.repeat(SAMPLE, count), model, method)
    assert_allclose(estimates(counted), estimates(repeated), rtol=1e-10)
    assert_allclose(counted.bic, repeated.bic, rtol=1e-10)


@pytest.mark.parametrize(("model", "method"), METHODS[:4])
def test_a_known_location_is_subtracted(model, method):
    plain = wb.fit(SAMPLE, model, method)
    moved = wb.fit(SAMPLE + 100, model, method, location=100)
    assert moved.location == 100
    assert_allclose([*estimates(moved), moved.aic], [*estimates(plain), plain.aic])
    with pytest.raises(wb.DataError, match="below the known location 100"):
        wb.fit(SAMPLE, model, method, location=100)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "gamma"}, "unknown model 'gamma'; choose from 'weibull'"),
        ({"method": "btpe"}, "method 'btpe'; choose from 'mle'"),
        ({"ddof": 0}, "option 'ddof'; choose from 'shape'"),
        ({"model": "inverse", "method": "pce", "location": 1}, "takes none"),
    ],
)
def test_unknown_choices_list_the_known(arguments, message):
    with pytest.raises(ValueError, match=message):
        wb.fit(SAMPLE, **arguments)


def test_a_method_for_complete_samples_refuses_survivors():
    with pytest.raises(ValueError, match="needs a complete sample"):
        wb.fit(wb.LifeData(SAMPLE, right=[99]), method="moments")


@pytest.mark.parametrize(
    ("samples", "message"),
    [([1, 2], "2-D"), ([[]], "empty"), ([[1, 2], [3, -4]], r"samples\[1, 1\] is -4")],
)
def test_bad_samples(samples, message):
    with pytest.raises(wb.DataError, match=message):
        wb.fit_many(samples)


def test_options_are_a_read_only_copy():
    probabilities = np.array([0.2, 0.7])
    result = wb.fit(SAMPLE, method="two-quantile", probabilities=probabilities)
    probabilities[0] = 0.1
    assert result.options == {"probabilities": (0.2, 0.7)}
    with pytest.raises(TypeError, match="does not support item assignment"):
        result.options["shape"] = 1
    assert wb.fit(SAMPLE, method=result.method, **result.options).aic == result.aic


@pytest.mark.parametrize(
    "duplicate", [copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))]
)
def test_a_fit_can_be_copied(duplicate):
    result = wb.fit(SAMPLE, shape=np.array(2.0), location=-1)
    twin = duplicate(result)
    assert repr(twin.options) == "{'shape': 2.0, 'location': -1}"
    assert (twin.scale, twin.aic) == (result.scale, result.aic)


@each_method
@pytest.mark.parametrize("row", [(1, np.inf, 0), (0, 1, 0), (1, 1, 0), (50, 50, 40)])
def test_a_row_with_no_units_changes_nothing(model, method, row):
    options = {"location": 5} if model == "weibull" else {}
    ages = SAMPLE + 5
    lower, upper, entry = row
    data = wb.LifeData.from_bounds(
        [*ages, lower], [*ages, upper], [1] * 25 + [0], [0] * 25 + [entry]
    )
    assert data.is_complete
    padded, plain = (wb.fit(each, model, method, **options) for each in (data, ages))
    assert_allclose(
        [*estimates(padded), padded.bic], [*estimates(plain), plain.bic], rtol=1e-10
    )


def test_a_location_that_overflows_the_ages_raises_no_warning():
    with pytest.raises(wb.DataError, match="finite"):
        wb.fit([1e308, 1.5e308], location=-1e308)


TIMES, EVENTS = [410, 980, 1200, 1530, 2100, 760], [1, 1, 0, 1, 0, 1]


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        *[((events,), {}) for events in (EVENTS, np.array(EVENTS) > 0, (*EVENTS,))],
        ((EVENTS, EVENTS), {}),
        *[((), {name: EVENTS}) for name in ("event", "right", "count", "weights")],
        ((), {"method": "mqd", "weights": EVENTS}),
        ((), {"model": "inverse", "method": "pce", "censored": EVENTS}),
    ],
)
def test_data_passed_as_options_get_the_right_call(arguments, options):
    with pytest.raises(wb.DataError, match=r"LifeData\.from_events\(") as error:
        wb.fit(TIMES, *arguments, **options)
    assert "1, 1, 0" not in str(error.value)


@pytest.mark.parametrize("pair", [(TIMES, EVENTS), np.column_stack([TIMES, EVENTS])])
def test_times_and_events_in_one_array_get_the_right_call(pair):
    with pytest.raises(wb.DataError, match=r"2-D.*LifeData\.from_events\("):
        wb.fit(pair)


def test_the_call_that_is_advised_gives_rs_answer():
    result = wb.fit(wb.LifeData.from_events(TIMES, EVENTS))
    assert_allclose(estimates(result), [1.731103, 1584.405], rtol=1e-6)


def test_scipys_censored_data_keep_their_survivors():
    data = stats.CensoredData.right_censored(TIMES, np.equal(EVENTS, 0))
    assert_allclose(estimates(wb.fit(data)), [1.731103, 1584.405], rtol=1e-6)


@pytest.mark.parametrize("gather", [list, tuple, np.ma.stack])
def test_masked_rows_are_refused_however_they_are_gathered(gather):
    north = np.ma.masked_equal([5.1, 7.4, 999.9, 3.2, 9.8, 6.6], 999.9)
    south = np.ma.masked_equal([4.4, 8.1, 6.0, 999.9, 2.9, 7.2], 999.9)
    with pytest.raises(wb.DataError, match="masked"):
        wb.fit_many(gather([north, south]))


@pytest.mark.parametrize("name", ["right_censored", "right", "left", "intervals"])
def test_ages_given_as_an_option_are_shown_their_place(name):
    with pytest.raises(wb.DataError, match=r"LifeData\(failures, right=\.\.\., left="):
        wb.fit([410, 980], **{name: [1200, 2100]})
