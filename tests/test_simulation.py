import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import weibull as wb
from weibull import simulation
from weibull.simulation import simulate

TRUTH = wb.Weibull(shape=4, scale=10)


def test_an_estimator_whose_accuracy_is_known_exactly():
    # The mean of 5 exponentials of scale 2 is a gamma variable.
    result = simulate(wb.Weibull(shape=1, scale=2), 5, shape=1, replicates=40_000)
    variance, kurtosis = stats.gamma.stats(5, scale=2 / 5, moments="vk")
    scale = result.scale
    assert abs(scale.bias) < 3 * scale.bias_error
    assert abs(scale.mse - variance) < 3 * scale.mse_error
    assert scale.bias_error == pytest.approx(np.sqrt(variance) / 200, rel=0.02)
    expected = variance * np.sqrt(kurtosis + 2) / 200
    assert scale.mse_error == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize("method", ["mle", "menon"])
def test_every_method_meets_the_seed_s_samples_across_batches(method):
    result = simulate(TRUTH, 500, method=method, replicates=1200, rng=7)
    fits = wb.fit_many(TRUTH.rvs((1200, 500), rng=7), method=method)
    assert_allclose(result.shape.estimates, fits.shape, rtol=1e-12)


def test_samples_without_an_estimate_are_counted_and_left_out():
    result = simulate(wb.Weibull(shape=1.2, location=3), 20, "weibull3")
    errors = result.location.estimates - 3
    assert result.no_estimate == pytest.approx(0.61, abs=0.06)
    assert result.no_estimate_error == pytest.approx(0.0155, abs=0.001)
    assert result.location.bias == pytest.approx(np.nanmean(errors))
    assert result.location.mse_error == pytest.approx(
        stats.sem(errors**2, nan_policy="omit")
    )
    heading, *rows = repr(result).splitlines()
    assert f"no estimate: {result.no_estimate:.1%}" in heading
    assert [row.split()[0] for row in rows] == ["shape", "scale", "location"]
    assert "| location |" in result._repr_markdown_()


def test_no_estimates_at_all():
    result = simulate(TRUTH, 1, replicates=10)
    assert result.no_estimate == 1
    assert np.isnan([result.shape.bias, result.shape.mse_error]).all()


def test_the_inverse_model():
    result = simulate(wb.InverseWeibull(shape=3, scale=2), 400, "inverse")
    assert result.shape.mse == pytest.approx(0.608 * 9 / 400, rel=0.15)


def test_results_are_frozen_and_repeatable():
    first, second = (simulate(TRUTH, 10, replicates=5) for _ in range(2))
    assert_array_equal(first.scale.estimates, second.scale.estimates)
    assert not first.scale.estimates.flags.writeable
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.shape.bias = 0


@pytest.mark.parametrize(
    ("progress", "long", "shown"),
    [
        (None, False, False),
        (None, True, True),
        (False, True, False),
        (True, False, True),
    ],
)
def test_progress(progress, long, shown, monkeypatch, capsys):
    monkeypatch.setattr(simulation, "_PATIENCE", -1 if long else np.inf)
    simulate(TRUTH, 10, replicates=20, progress=progress)
    assert capsys.readouterr() == ("", "\r20 of 20 samples\n" * shown)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"n": 2.5}, "n must be a whole number"),
        ({"replicates": 0}, "replicates must be positive"),
        ({"model": "inverse"}, "distribution must be of the class InverseWeibull"),
        ({"model": "gamma"}, "choose from"),
        ({"distribution": wb.Weibull(shape=[1, 2])}, "single number"),
        ({"distribution": wb.Weibull(shape=2, location=-1)}, "not be negative"),
        ({"progress": "yes"}, "choose from"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        simulate(**{"distribution": TRUTH, "n": 10} | arguments)
