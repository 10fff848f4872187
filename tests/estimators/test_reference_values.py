import json
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb
from weibull.estimators.location_profile import Profile

PATH = Path(__file__).parents[1] / "reference" / "thesis_estimators.json"
REFERENCE = json.loads(PATH.read_text())
SAMPLES, CASES = REFERENCE["samples"], REFERENCE["three_parameter_cases"]
FITS = [
    pytest.param(sample["values"], *fit.values(), id=f"{name}-{fit['method']}")
    for name, sample in SAMPLES.items()
    for fit in sample["fits"]
]


@pytest.mark.parametrize(("values", "model", "method", "options", "expect"), FITS)
def test_estimate_warning_or_refusal(values, model, method, options, expect):
    if expect is None:
        with pytest.raises(wb.NoEstimateError, match="as the shape grows"):
            wb.fit(values, model, method, **options)
        return
    impossible = expect[2] > min(values)
    with pytest.warns(wb.FitWarning) if impossible else nullcontext():
        fit = wb.fit(values, model, method, **options)
    assert_allclose([fit.shape, fit.scale, fit.location], expect, rtol=1e-9)
    assert (fit.loglik == -np.inf) == impossible


@pytest.mark.parametrize("name", SAMPLES)
def test_the_search_finds_the_saddle_as_well_as_the_maximum(name):
    values = np.array(SAMPLES[name]["values"])
    fits, rising = Profile(values[None]).roots(lambda fit: fit.slope)
    order = np.argsort(fits.gap)
    found = np.column_stack([fits.shape, values.min() - fits.gap * np.ptp(values)])
    assert_allclose(found[order], SAMPLES[name]["stationary_points"], rtol=1e-9)
    assert rising[order].tolist() == [True, False]


def test_a_maximum_that_a_poor_start_misses():
    case = CASES["three-parameter-poor-start"]
    fit = wb.fit(case["values"], "weibull3")
    assert_allclose([fit.shape, fit.scale, fit.location], case["expect"], rtol=1e-10)


def test_a_location_that_runs_away_is_refused():
    with pytest.raises(wb.NoEstimateError, match=r"minus infinity.*modified"):
        wb.fit(CASES["location-runs-away"]["values"], "weibull3")
