"""Regression's estimates, against references, other optimisers and its symmetries."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

import weibull as wb
from tests.models.regression_samples import KINDS, plain_loglik, simulated

REFERENCE = json.loads(
    (Path(__file__).parents[1] / "reference" / "regression.json").read_text()
)
CASES = REFERENCE["cases"]
FORMULAS = {
    "voltage": lambda x: x["voltage"],
    "temperature": lambda x: x["temperature"],
    "log_voltage": lambda x: np.log(x["voltage"]),
    "inverse_kT": lambda x: 1 / (8.617333262e-5 * (x["temperature"] + 273.15)),
}


def close(expected):
    return pytest.approx(expected, rel=1e-6, abs=0)


def reference_fit(name):
    if case := CASES.get(name):
        upper = [np.inf if age is None else age for age in case["upper"]]
        data = wb.LifeData.from_bounds(
            case["lower"], upper, case["count"], case["entry"]
        )
        return wb.regress(data, case["covariates"]), case["expect"]
    expected, data = REFERENCE["data_sets"][name], wb.datasets.load(name.split()[0])
    terms = list(expected["coefficients"])[1:]
    return wb.regress(data, {x: FORMULAS[x](data.columns) for x in terms}), expected


@pytest.mark.parametrize(
    "name",
    [*REFERENCE["data_sets"], *(x for x in CASES if CASES[x]["expect"] != "refuse")],
)
def test_estimates_errors_and_bounds_match_the_references(name):
    fit, expected = reference_fit(name)
    for result in "shape", "loglik", "aic":
        assert getattr(fit, result) == close(expected[result])
    assert dict(fit.coefficients) == close(expected["coefficients"])
    of_shape = {"shape": expected["shape"] * expected["se_log_shape"]}
    assert dict(fit.standard_errors) == close(of_shape | expected["se"])
    questions = [("shape", {}, expected["shape_bounds"])]
    questions += [(x, {}, ends) for x, ends in expected["coefficient_bounds"].items()]
    for life in expected.get("lives", []):
        assert fit.at(life["at"]).ppf(life["p"]) == close(life["life"])
        questions.append(("life", {"at": life["p"], "given": life["at"]}, life))
    if ends := expected.get("reliability"):
        questions.append(
            ("reliability", {"at": ends["time"], "given": ends["at"]}, ends)
        )
    for quantity, options, ends in questions:
        for method in "wald", "likelihood":
            found = wb.interval(fit, quantity, method=method, **options)
            assert list(found) == close(ends[f"{method}90"])


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("group-without-failures", "of 'is_C' runs off.* row 10 have no failures"),
        ("collinear", "'fahrenheit' is collinear with 'celsius'"),
        ("constant-covariate", "'humidity' is constant"),
        ("exact-fit", "fit is exact: one law in 'stress'"),
    ],
)
def test_the_references_without_an_estimate_are_refused(name, reason):
    with pytest.raises(wb.NoEstimateError, match=reason):
        reference_fit(name)


def test_labels_give_groups():
    fluid, expected = wb.datasets.load("insulating_fluid"), REFERENCE["fluid_groups"]
    fit = wb.regress(fluid, {"kV": [f"{x:.0f}" for x in fluid.columns["voltage"]]})
    assert list(fit.coefficients)[:3] == ["intercept", "kV[28]", "kV[30]"]
    values = list(expected["coefficients"].values())
    assert list(fit.coefficients.values()) == close(values)
    assert fit.at({"kV": ["26", "28"]}).scale == close(np.exp(np.cumsum(values[:2])))


def test_residuals_are_cumulative_hazards_censored_like_the_data():
    fit, _ = reference_fit("motorettes arrhenius")
    assert fit.residuals.lower == close(REFERENCE["motorette_residuals"])
    assert fit.residuals.right.size == fit.data.right.size
    refit = wb.fit(wb.regress(*simulated("mixed", 0)).residuals)
    assert (refit.shape, refit.scale) == close((1, 1))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_a_general_optimiser_finds_the_same_peak(kind, seed):
    data, x = simulated(kind, seed)
    fit = wb.regress(data, x)
    terms = np.array([1 + 0 * x["load"], x["load"], *(x["batch"] == b for b in "BC")])

    def cost(p):
        return -plain_loglik(data, np.exp(p[0]), p[1:] @ terms)

    best = minimize(cost, [0, 4, 0, 0, 0], jac="3-point", options={"gtol": 1e-7})
    ours = [np.log(fit.shape), *fit.coefficients.values()]
    assert ours == pytest.approx(best.x, abs=1e-6)
    assert fit.loglik == pytest.approx(-best.fun, abs=1e-8)
    assert fit.bic == close(2 * best.fun + 5 * np.log(data.n))

    steps = 1e-4 * np.eye(5)
    bends = [
        [
            sum(a * b * cost(best.x + a * i + b * j) for a in (1, -1) for b in (1, -1))
            for i in steps
        ]
        for j in steps
    ]
    sizes = np.array([fit.shape, 1, 1, 1, 1])
    information = np.linalg.inv(fit.covariance / sizes / sizes[:, None])
    assert information == pytest.approx(np.divide(bends, 4e-8), rel=1e-4, abs=1e-3)


@pytest.mark.filterwarnings("ignore:::lifelines", "ignore:::autograd")
def test_lifelines_agrees():
    lifelines, pd = map(pytest.importorskip, ["lifelines", "pandas"])
    data, x = simulated("late", 7)
    frame = pd.DataFrame({"load": x["load"], "age": data.lower, "n": data.count})
    frame = frame.assign(failed=data.upper < np.inf, entry=data.entry)
    theirs = lifelines.WeibullAFTFitter().fit(
        frame, "age", "failed", entry_col="entry", weights_col="n"
    )
    fit = wb.regress(data, frame[["load"]])
    assert fit.loglik == close(theirs.log_likelihood_)
    ours = [fit.coefficients["load"], fit.coefficients["intercept"], np.log(fit.shape)]
    assert ours == pytest.approx(theirs.params_.tolist(), abs=1e-3)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_units_and_row_order_change_nothing(kind, seed):
    data, x = simulated(kind, seed)
    rng = np.random.default_rng(seed)
    time, unit = 10 ** rng.uniform(-9, 9, 2)
    offset, order = rng.uniform(-1e4, 1e4), rng.permutation(60)
    moved = wb.LifeData.from_bounds(
        time * data.lower, time * data.upper, data.count, time * data.entry
    )
    load = unit * (x["load"] + offset)
    first = wb.regress(data, x)
    second = wb.regress(moved[order], {"batch": x["batch"][order], "load": load[order]})
    assert second.shape == close(first.shape)
    assert second.coefficients["batch[C]"] == close(first.coefficients["batch[C]"])
    assert second.coefficients["load"] * unit == close(first.coefficients["load"])
    before, after = (
        np.array(wb.interval(fit, "life", at=0.1, given={"load": use, "batch": "B"}))
        for fit, use in [(first, 2), (second, unit * (2 + offset))]
    )
    assert after / time == close(before)


@pytest.mark.parametrize("kind", ["right", "inspected"])
def test_counts_stand_for_rows_however_many(kind):
    data, x = simulated(kind, 1)
    rows = np.repeat(np.arange(60), 200 * data.count.astype(int))
    count = np.r_[np.zeros(6000), np.ones(rows.size)]
    rows = np.r_[np.zeros(6000, dtype=int), rows]
    each = wb.LifeData.from_bounds(data.lower[rows], data.upper[rows], count)
    large = wb.regress(each, {name: column[rows] for name, column in x.items()})
    small = wb.regress(data, x)
    assert dict(large.coefficients) == close(dict(small.coefficients))
    assert (large.shape, large.loglik / 200) == close((small.shape, small.loglik))


def test_shares_give_estimates_but_no_errors():
    data, x = simulated("right", 0)
    fit = wb.regress(
        wb.LifeData.from_bounds(data.lower, data.upper, data.count / 1e9), x
    )
    assert fit.shape == close(wb.regress(data, x).shape)
    assert "–" in repr(fit)
    for name in "covariance", "aic":
        with pytest.raises(wb.DataError, match="not a whole number"):
            getattr(fit, name)


@pytest.mark.parametrize("power", [1e-5, 30])
def test_a_power_of_the_ages_divides_the_shape(power):
    data, x = simulated("right", 2)
    bent = wb.LifeData.from_bounds(data.lower**power, data.upper**power, data.count)
    assert wb.regress(bent, x).shape * power == close(wb.regress(data, x).shape)


@pytest.mark.parametrize("kind", KINDS)
def test_without_covariates_it_is_the_plain_fit(kind):
    data, _ = simulated(kind, 4)
    fit, plain = wb.regress(data, {}), wb.fit(data)
    assert (fit.shape, fit.at({}).scale) == close((plain.shape, plain.scale))
    ends = wb.interval(plain, "scale", method="likelihood")
    assert wb.interval(fit, "scale", method="likelihood") == close(ends)


def test_the_result_is_frozen_pickles_and_keeps_names_as_text():
    data, x = simulated("right", 0)
    load = x["load"].copy()
    fit = wb.regress(data, {"$a|<b>$": load})
    load[:] = 0
    assert np.array_equal(fit.covariates["$a|<b>$"], x["load"])
    assert r"| \$a\|\<b\>\$ |" in fit._repr_markdown_()
    assert repr(pickle.loads(pickle.dumps(fit))) == repr(fit)
    with pytest.raises(AttributeError):
        fit.shape = 1
    with pytest.raises(TypeError):
        fit.coefficients["intercept"] = 1
