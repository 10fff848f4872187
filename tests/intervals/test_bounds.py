import copy
import pickle

import numpy as np
import pytest

import weibull as wb
from tests.intervals import oracle

FIT = wb.fit(oracle.TIMES)
# Two inspections, whose shares failed could well be equal.
VAGUE = wb.LifeData.from_bounds([0, 10, 0, 20], [10, np.inf, 20, np.inf], [3, 7, 4, 6])
QUESTIONS = [("shape", None), ("scale", None), ("life", 0.1), ("reliability", 40)]
each_method = pytest.mark.parametrize(
    "method", ["exact", "likelihood", "wald", "bootstrap"]
)


def ask(fit, quantity, at=None, **options):
    return wb.interval(fit, quantity, at=at, **{"replicates": 199} | options)


@each_method
@pytest.mark.parametrize(("quantity", "at"), QUESTIONS)
def test_one_side_is_half_of_two(method, quantity, at):
    lower, upper = ask(FIT, quantity, at, method=method)
    assert type(lower) is type(upper) is float
    limit = 1 if quantity == "reliability" else np.inf
    for side, expected in ("lower", (lower, limit)), ("upper", (0, upper)):
        found = ask(FIT, quantity, at, method=method, side=side, level=0.95)
        assert found == pytest.approx(expected)
    turned = ask(FIT, quantity, at, method=method, side="lower", level=0.05)
    assert turned.lower == pytest.approx(upper)


@each_method
def test_an_array_gives_each_point_its_own_bounds(method):
    shares = np.linspace(0.01, 0.99, 130).reshape(2, 65)
    lower, upper = ask(FIT, "life", shares, method=method)
    for index in (0, 0), (1, 64):
        expected = ask(FIT, "life", shares[index], method=method)
        assert (lower[index], upper[index]) == pytest.approx(expected)
    assert ask(FIT, "life", [], method=method).lower.shape == (0,)


@pytest.mark.parametrize("method", ["exact", "likelihood", "bootstrap"])
def test_life_and_reliability_bounds_are_one_band(method):
    life = ask(FIT, "life", 0.1, method=method).lower
    assert ask(FIT, "reliability", life, method=method).lower == pytest.approx(0.9)


@each_method
@pytest.mark.parametrize("location", [500, -5])
def test_a_known_location_shifts_the_ages(method, location):
    moved = wb.fit(oracle.TIMES + location, location=location)
    for quantity, at, shift in ("scale", None, 0), ("life", 0.1, location):
        expected = np.add(ask(FIT, quantity, at, method=method), shift)
        assert ask(moved, quantity, at, method=method) == pytest.approx(expected)
    found = ask(moved, "reliability", 40 + location, method=method)
    assert found == pytest.approx(ask(FIT, "reliability", 40, method=method))


@each_method
def test_reliability_is_certain_at_the_ends(method):
    fit = wb.fit(oracle.TIMES, location=10)
    for bound in ask(fit, "reliability", [0, 5, 10, np.inf], method=method):
        assert bound.tolist() == [1, 1, 1, 0]


@each_method
@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize(("unit", "power"), [(1e-200, 1), (1e200, 1e-3), (1, 100)])
def test_any_units_and_any_shape(method, model, unit, power):
    usual, extreme = (
        wb.fit(t, model) for t in (oracle.TIMES, unit * oracle.TIMES**power)
    )
    found = np.divide(ask(extreme, "life", 0.1, method=method), unit) ** (1 / power)
    assert found == pytest.approx(ask(usual, "life", 0.1, method=method))


@each_method
def test_counts_stand_for_repeated_rows(method):
    upper = [10, 25, 40, np.inf, np.inf]
    counted = wb.LifeData.from_bounds([10, 25, 40, 40, 7], upper, [2, 1, 3, 4, 0])
    listed = wb.LifeData(counted.failures, right=counted.right)
    first, second = (ask(wb.fit(d), "scale", method=method) for d in (counted, listed))
    assert first == pytest.approx(second)


@pytest.mark.parametrize(
    ("data", "options", "method"),
    [
        (oracle.COMPLETE, {}, "exact"),
        (oracle.FAILURE_CENSORED, {"model": "inverse"}, "exact"),
        (oracle.MULTIPLY_CENSORED, {}, "conditional"),
        (oracle.TIME_CENSORED, {"shape": 2}, "conditional"),
        (oracle.TIME_CENSORED, {"model": "inverse"}, "conditional"),
        (wb.LifeData([10], right=[30] * 5), {}, "likelihood"),
        (oracle.INSPECTED, {}, "conditional"),
        (oracle.TRUNCATED, {}, "conditional"),
        (oracle.TRUNCATED, {"model": "inverse"}, "likelihood"),
        (VAGUE, {}, "likelihood"),
        (wb.LifeData(intervals=np.arange(1, 102)[:, None] + [0, 9]), {}, "likelihood"),
        (oracle.COMPLETE, {"method": "two-quantile"}, "bootstrap"),
        (oracle.PROGRESSIVE, {"method": "least-squares"}, "bootstrap"),
    ],
)
def test_defaults(data, options, method):
    fit = wb.fit(data, **options)
    found = ask(fit, "scale")
    assert found.method == method
    assert found == ask(fit, "scale", method=method)


@pytest.mark.parametrize(
    ("data", "options", "method", "message"),
    [
        (oracle.TIME_CENSORED, {}, "exact", "failure-censored.*='conditional' or"),
        (oracle.INSPECTED, {}, "bootstrap", "interval-censored.*='conditional' or"),
        (oracle.TRUNCATED, {}, "exact", "entry ages.*='conditional' or"),
        (oracle.COMPLETE, {"method": "moments"}, "wald", "'moments'.*='bootstrap'$"),
        (VAGUE, {}, "conditional", "too little about the shape.*='likelihood'"),
        (oracle.COMPLETE, {}, "brkic", "two-quantile fit.*='exact' or"),
        (oracle.COMPLETE, {"shape": 2}, None, "shape was fixed"),
        (oracle.COMPLETE, {"model": "weibull3", "method": "cran"}, None, "location="),
    ],
)
@pytest.mark.filterwarnings("ignore::weibull.FitWarning")
def test_a_method_that_does_not_apply_says_what_does(data, options, method, message):
    fit = wb.fit(data, **options)
    with pytest.raises(ValueError, match=message):
        wb.interval(fit, "shape", method=method)


@pytest.mark.parametrize(
    ("quantity", "options", "message"),
    [
        ("mean", {}, "unknown quantity 'mean'"),
        ("shape", {"side": "left"}, "unknown side 'left'"),
        ("shape", {"method": "fisher"}, "unknown method 'fisher'"),
        ("shape", {"level": 95}, "level is 95"),
        ("shape", {"level": 1 - 1e-12}, "too extreme"),
        ("shape", {"level": 1e-12, "side": "lower"}, "chance of 1e-10 or more"),
        ("shape", {"stopped": "date"}, "unknown stopped 'date'"),
        ("shape", {"at": 3}, "at does not apply"),
        ("life", {}, "needs at="),
        ("life", {"at": [0.1, 10]}, r"at\[1\] is 10"),
        ("reliability", {"at": -1}, "at is -1"),
        ("reliability", {"at": np.nan}, "at is nan"),
        ("shape", {"method": "bootstrap", "replicates": 2.5}, "replicates is 2.5"),
    ],
)
def test_bad_arguments(quantity, options, message):
    with pytest.raises(ValueError, match=message):
        wb.interval(FIT, quantity, **options)


def test_data_in_place_of_a_fit():
    with pytest.raises(TypeError, match="got a LifeData"):
        wb.interval(oracle.COMPLETE, "shape")


def test_an_interval_is_still_a_pair():
    found = wb.interval(FIT, "shape")
    lower, upper = found
    assert found == (lower, upper) == (found[0], found[-1]) == wb.Interval(*found)
    assert hash(found) == hash((lower, upper))
    assert found._asdict() == {"lower": lower, "upper": upper}
    assert found._replace(lower=0) == (0, upper)
    assert np.shape(found) == (2,)
    assert repr(wb.Interval(1, 2)) == "Interval(lower=1, upper=2)"


def test_an_interval_knows_how_it_was_found():
    found = wb.interval(FIT, "shape", level=0.95, side="lower")
    for each in found, copy.deepcopy(found), pickle.loads(pickle.dumps(found)):
        assert (each.method, each.level, each.side) == ("exact", 0.95, "lower")
        assert repr(each).endswith("inf, method='exact', level=0.95, side='lower')")
    for name in "lower", "level":
        with pytest.raises(AttributeError, match="read-only"):
            setattr(found, name, 0.5)


def test_fractional_counts_are_refused():
    data = wb.LifeData.from_events([3, 5, 8, 9], [1, 1, 1, 0], count=[14.2, 33, 30, 2])
    fit = wb.fit(data)
    for call in (
        lambda: wb.interval(fit, "shape"),
        lambda: wb.interval(fit, "shape", method="wald"),
        lambda: wb.goodness_of_fit(fit),
        lambda: wb.weibayes(data, shape=2),
    ):
        with pytest.raises(wb.DataError, match=r"14\.2"):
            call()
