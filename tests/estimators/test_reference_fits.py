import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb

REFERENCE = json.loads(
    (Path(__file__).parents[1] / "reference/censored_fits.json").read_text()
)


def field_data(case, counted):
    """The case with a row for each unit, or with equal rows merged into counts."""
    data = wb.LifeData(
        case.get("failures", ()),
        right=np.repeat(case.get("right", ()), case.get("right_counts", 1)),
        left=case.get("left", ()),
        intervals=case.get("intervals", ()),
        entry=case.get("entry"),
    )
    if not counted:
        return data
    rows = np.array([data.lower, data.upper, data.entry])
    (lower, upper, entry), count = np.unique(rows, axis=1, return_counts=True)
    return wb.LifeData.from_bounds(lower, upper, count, entry)


@pytest.mark.parametrize("counted", [False, True])
@pytest.mark.parametrize("case", REFERENCE["field"].values(), ids=REFERENCE["field"])
def test_field_cases(case, counted):
    data = field_data(case, counted)
    if "refusal" in case:
        reason = case["refusal"]
        if counted and reason == "no spread":
            reason = "one single lifetime"
        with pytest.raises(wb.NoEstimateError, match=reason):
            wb.fit(data, case["model"])
        return
    result = wb.fit(data, case["model"])
    for name, value in case["expect"].items():
        assert_allclose(getattr(result, name), value, rtol=1e-10)


@pytest.mark.parametrize("case", REFERENCE["survreg"], ids=lambda c: c["dataset"])
def test_fits_and_standard_errors_agree_with_r(case):
    result = wb.fit(wb.datasets.load(case["dataset"], group=case["group"]))
    for name in "shape", "scale", "loglik":
        assert_allclose(getattr(result, name), case[name], rtol=1e-9)

    errors = [
        result.standard_errors[p] / getattr(result, p) for p in ("shape", "scale")
    ]
    assert_allclose(errors, [case["se_log_shape"], case["se_log_scale"]], rtol=1e-9)
