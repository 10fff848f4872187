import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import weibull as wb
from tests.intervals import oracle

REFERENCE = Path(__file__).parents[1] / "reference" / "intervals.json"
ERRORS = json.loads(REFERENCE.read_text(encoding="utf-8"))["standard_errors"]
Z = stats.norm.ppf([0.05, 0.95])


@pytest.mark.parametrize("case", ERRORS, ids=lambda c: f"{c['dataset']}-{c['group']}")
def test_standard_errors_match_r(case):
    fit = wb.fit(wb.datasets.load(case["dataset"], group=case["group"]))
    for name in "shape", "scale":
        logs = np.log(wb.interval(fit, name, method="wald")) - np.log(
            getattr(fit, name)
        )
        assert logs == pytest.approx(Z * case[f"log_{name}"], rel=1e-6)


@pytest.mark.parametrize("model", ["weibull", "inverse"])
@pytest.mark.parametrize("data", [oracle.INSPECTED, oracle.TRUNCATED])
def test_lives_and_reliabilities_follow_the_delta_method(model, data):
    fit, family = wb.fit(data, model), oracle.FAMILY[model]
    centre, steps = np.log([fit.shape, fit.scale]), 1e-4 * np.eye(2)

    def gradient(function, at):
        return np.array([function(at + h) - function(at - h) for h in steps]) / 2e-4

    def loglik(logs):
        return oracle.log_likelihood(model, data, *np.exp(logs))

    def bounds(function):
        slope = gradient(function, centre)
        hessian = gradient(lambda at: gradient(loglik, at), centre)
        return function(centre) + Z * np.sqrt(-slope @ np.linalg.solve(hessian, slope))

    life = bounds(lambda at: np.log(family.ppf(0.1, np.exp(at[0]))) + at[1])
    found = wb.interval(fit, "life", at=0.1, method="wald")
    assert found == pytest.approx(np.exp(life), rel=1e-5)
    height = bounds(lambda at: np.exp(at[0]) * (np.log(30) - at[1]))
    found = wb.interval(fit, "reliability", at=30, method="wald")
    assert found == pytest.approx(family.sf(np.exp(height[::-1]), 1), rel=1e-5)


def test_a_fixed_shape_leaves_one_over_root_r():
    fit = wb.fit(oracle.TIME_CENSORED, shape=2)
    expected = fit.scale * np.exp(Z / (2 * np.sqrt(6)))
    assert wb.interval(fit, "scale", method="wald") == pytest.approx(expected)
