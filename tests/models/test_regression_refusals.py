"""What regression takes as covariates, and what it refuses."""

import numpy as np
import pytest

import weibull as wb
from tests.models.regression_samples import simulated

AGES = [12.0, 31, 7, 19, 4, 9]
LOAD = [1.0, 1.0, 2.0, 2.0, 3.0, 3.0]
LABELS = list("AABBCC")
inf = np.inf


@pytest.mark.parametrize(
    ("covariates", "message"),
    [
        (np.array(LOAD), "must be a mapping"),
        (
            {"x": LOAD[:4]},
            "'x' must have one value for each of the 6 .* row 4 has none",
        ),
        ({"x": 3}, r"'x' must have one value for each.* got shape \(\)$"),
        ({"x": np.ones((6, 2))}, r"got shape \(6, 2\)"),
        ({"x": np.array([1, 2, np.nan, 4, 5, 6])}, r"x\[2\] is nan"),
        ({"x": [1, 2, 3, inf, 5, 6]}, r"x\[3\] is inf"),
        ({"x": [1, None, 3, 4, 5, 6]}, r"x\[1\] is missing"),
        ({"x": np.ma.masked_equal(LOAD, 3)}, r"x\[4\] is missing"),
        ({"x": ["A", "A", "B", " ", "B", "A"]}, r"x\[3\] is missing"),
        ({"x": ["A", "A", np.nan, "B", "B", "A"]}, r"x\[2\] is missing"),
        ({"x": [1, 2, 3, 4, "5", 6]}, r"all numbers or all labels.*x\[4\] is '5'"),
        ({"x": np.arange(6).astype("datetime64[D]")}, "x holds datetime"),
        ({"shape": LOAD}, "'shape' names a result"),
        ({"g": LABELS, "g[B]": LOAD}, r"two terms are named 'g\[B\]'"),
    ],
)
def test_bad_covariates_are_named_with_their_row(covariates, message):
    with pytest.raises(wb.DataError, match=message):
        wb.regress(AGES, covariates)


@pytest.mark.parametrize(
    ("lower", "upper", "covariates", "message"),
    [
        (AGES, [inf] * 6, {"x": LOAD}, "there are no failures"),
        ([0] * 6, AGES, {"x": LOAD}, "no unit is known to have lasted"),
        ([*AGES[:5], 0], [*AGES[:5], 0], {"x": LOAD}, "row 5 is a failure at exactly"),
        (AGES, [inf, inf, *AGES[2:]], {"g": LABELS}, "'A' of 'g' has no failures"),
        ([*AGES[:4], 0, 0], AGES, {"g": LABELS}, "'C' of 'g' has no unit known"),
        (AGES, AGES, {"g": ["A"] * 6}, "'g' is constant"),
        (AGES, AGES, {"x": [0.1 + 0.2] * 3 + [0.3] * 3}, "'x' is constant"),
        (AGES, AGES, {"x": [0] * 6}, "'x' is constant"),
        (AGES, AGES, {"g": LABELS, "x": LOAD}, r"'x' is collinear with 'g\[B\]' and"),
        ([3, 5], [3, 5], {"x": [1, 2], "y": [4, 1]}, "'y' is collinear with 'x'"),
        (AGES, [inf] * 4 + AGES[4:], {"x": LOAD}, "'x' runs off.* have no failures"),
        ([*AGES[:2], 0, 0, 0, 0], AGES, {"x": LOAD}, "'x' runs off.* all failed"),
        ([8, 4, 2], [8, 4, 2], {"x": [1, 2, 3]}, "fit is exact"),
        ([5] * 6, [5] * 6, {"x": LOAD}, "fit is exact"),
        ([7, 3, 1], [9, 5, 3], {"x": [1, 2, 3]}, "fit is exact"),
        (
            [0, 5, 0, 5],
            [5, inf, 5, inf],
            {"x": [1, 1, 2, 2]},
            "nothing limits the shape",
        ),
        ([0, 9, 0, 8], [5, inf, 4, inf], {"x": [1, 1, 2, 2]}, "shape falls to 0"),
    ],
)
def test_data_without_an_estimate_say_why(lower, upper, covariates, message):
    with pytest.raises(wb.NoEstimateError, match=message):
        wb.regress(wb.LifeData.from_bounds(lower, upper), covariates)


@pytest.mark.parametrize("width", [0, 0.01])
def test_late_entry_can_leave_no_peak(width):
    ages = np.array([1.1, 1.2, 1.3, 900, 1.1, 1.4, 1.2, 2000])
    data = wb.LifeData.from_bounds(ages, ages + width, entry=np.ones(8))
    with pytest.raises(wb.NoEstimateError, match="shape falls to 0"):
        wb.regress(data, {"x": [0] * 4 + [1] * 4})


def test_one_failure_among_thousands_of_rows_decides_whether_there_is_an_estimate():
    rng = np.random.default_rng(0)
    x = {"x": rng.normal(size=3000), "new": np.arange(3000) >= 2000}
    lower = np.floor(5 * rng.weibull(2, 3000))
    upper = np.where(x["new"], inf, lower + 1)
    with pytest.raises(wb.NoEstimateError, match="coefficient of 'new' runs"):
        wb.regress(wb.LifeData.from_bounds(lower, upper), x)
    upper[2001] = lower[2001] + 1
    fit = wb.regress(wb.LifeData.from_bounds(lower, upper), x)
    # With one failure in 1,000, the hazard is a thousandth of the others'.
    assert fit.shape * fit.coefficients["new"] == pytest.approx(np.log(1000), rel=0.05)


def test_rows_that_tell_nothing_count_for_nothing():
    data = wb.LifeData.from_events([*AGES, 5], [1] * 7, count=[1] * 6 + [0])
    for name, column, extra in ("x", LOAD, 1e9), ("g", LABELS, "0"):
        fit = wb.regress(data, {name: [*column, extra]})
        expected = wb.regress(AGES, {name: column})
        assert dict(fit.coefficients) == pytest.approx(dict(expected.coefficients))
    with pytest.raises(wb.NoEstimateError, match="'x' is constant"):
        wb.regress(data, {"x": [1] * 6 + [2]})


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"load": 1}, r"a value for each covariate, \['load', 'batch'\]"),
        ({"load": 1, "batch": "A", "heat": 2}, "and no other"),
        ({"load": 1, "batch": "D"}, "batch must be one of the labels"),
        ({"load": 1, "batch": 2}, "a number, where the label's text is needed"),
        ({"load": "high", "batch": "A"}, "load must be numeric"),
        ({"load": np.nan, "batch": "A"}, "load is missing"),
        ({"load": [1, 2], "batch": list("ABC")}, "unequal shapes"),
        ({"load": 1e6, "batch": "A"}, "so far from the data"),
        (3, "must be a mapping"),
    ],
)
def test_bad_values_to_predict_at(given, message):
    with pytest.raises(wb.DataError, match=message):
        wb.regress(*simulated("right", 0)).at(given)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_frames_give_what_mappings_do(library):
    frames = pytest.importorskip(library)
    data, x = simulated("right", 0)
    x["hot"] = np.arange(60) % 2 == 0
    frame, expected = frames.DataFrame(x), wb.regress(data, x)
    for source in frame, {name: frame[name] for name in x}:
        assert wb.regress(data, source).coefficients == expected.coefficients
    assert np.array_equal(expected.at(frame).scale, expected.at(x).scale)
    for column in [1.0, 2, None, 4, 5, 6], ["A", "B", None, "A", "B", "A"]:
        with pytest.raises(wb.DataError, match=r"x\[2\] is (nan|missing)"):
            wb.regress(AGES, frames.DataFrame({"x": column}))
    with pytest.raises(wb.DataError, match="must be a mapping"):
        wb.regress(data, frame["load"])
    read = wb.read_life_data(
        frames.DataFrame({"time": AGES, "load": LOAD}), extra=["load"]
    )
    with pytest.raises(wb.DataError, match=r"'load' is in another order.* row 0 has 3"):
        wb.regress(read, frames.DataFrame({"load": LOAD[::-1]}))


def test_a_gap_turned_into_text_is_not_silently_a_group():
    labels = np.array([1, 1, 2, 2, np.nan, np.nan]).astype(str)
    with pytest.warns(wb.DataWarning, match=r"g\[4\] is the text 'nan'") as caught:
        wb.regress(AGES, {"g": labels})
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_none_can_be_a_label():
    fit = wb.regress(AGES, {"coating": ["None"] * 3 + ["Zinc"] * 3})
    assert list(fit.coefficients) == ["intercept", "coating[Zinc]"]


def test_pandas_types_and_indexes():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"time": AGES, "load": LOAD, "heat": [4, 6, 5, 9, 8, 2]})
    groups = wb.regress(AGES, frame[["load"]].astype(int).astype("category"))
    assert list(groups.coefficients) == ["intercept", "load[2]", "load[3]"]
    with pytest.raises(wb.DataError, match=r"x\[1\] is missing"):
        wb.regress(AGES, {"x": pd.array([1, None, 3, 4, 5, 6], dtype="Int64")})
    with pytest.raises(wb.DataError, match="two columns named 'load'"):
        wb.regress(AGES, frame[["load", "load"]])
    shuffled = frame.sort_values("heat")
    with pytest.raises(wb.DataError, match="different indexes, from row 0"):
        wb.regress(AGES, {"load": frame["load"], "heat": shuffled["heat"]})
    with pytest.warns(wb.DataWarning, match="'heat' is out of order at row 1"):
        wb.regress(AGES, shuffled[["heat"]])
    fit = wb.regress(
        wb.read_life_data(shuffled, extra=["load", "heat"]), shuffled[["heat"]]
    )
    assert fit.shape == pytest.approx(wb.regress(AGES, frame[["heat"]]).shape)
    assert fit.at(frame[["heat"]].iloc[0]).scale == fit.at({"heat": 4}).scale


def test_data_that_have_lost_their_order_of_rows_get_a_warning():
    age, x = np.array([9.0, 2, 7, 4, 3, 8]), {"x": [0, 1, 0, 1, 1, 0]}
    failed = age < 8.5
    wb.regress(wb.LifeData.from_events(age, failed), x)
    wb.regress(wb.LifeData(age), x)
    with pytest.warns(wb.DataWarning, match="failures first.*from_events"):
        wb.regress(wb.LifeData(age[failed], right=age[~failed]), x)
