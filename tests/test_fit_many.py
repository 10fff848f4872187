"""What must hold for every method, whether it fits one sample or many."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

import weibull as wb
from weibull.estimators import ESTIMATORS

DECILES = {"probabilities": np.arange(1, 10) / 10, "weights": "optimal"}
RUNS = [(model, method, {}) for model in ESTIMATORS for method in ESTIMATORS[model]]
RUNS += [
    ("weibull", "mqd", DECILES),
    ("weibull3", "mqd", DECILES),
    ("weibull", "least-squares", {"direction": "y"}),
    ("weibull", "least-squares", {"direction": "total"}),
]

# Multiples of 1/64, so that a large shift is exact.
_RNG = np.random.default_rng(0)
SAMPLES = np.ceil(6400 * _RNG.weibull([[0.7], [1.5], [3], [9]] * 3, (12, 25))) / 64

pytestmark = pytest.mark.filterwarnings("ignore::weibull.FitWarning")


@pytest.fixture(params=RUNS, ids=lambda run: f"{run[0]}-{run[1]}")
def run(request):
    return request.param


def estimates(samples, run, **more):
    model, method, options = run
    fits = wb.fit_many(samples, model, method, **options, **more)
    return np.column_stack([fits.shape, fits.scale, fits.location])


def one_by_one(samples, run):
    model, method, options = run
    for sample in samples:
        try:
            fit = wb.fit(sample, model, method, **options)
        except wb.NoEstimateError as error:
            if "beyond the range" in str(error):
                raise  # these samples all deserve a reason of their own
            yield [np.nan] * 3
        else:
            yield [fit.shape, fit.scale, fit.location]


def test_rows_agree_with_single_fits_whatever_their_neighbours(run):
    awkward = [
        np.full(25, 3.0),
        np.zeros(25),
        np.arange(25.0),
        np.r_[1, np.full(24, 2.0)],
        np.r_[np.ones(24), 2],
        np.arange(25) % 2 + 1.0,
    ]
    samples = np.vstack([SAMPLES, awkward])
    samples.flags.writeable = False
    many = estimates(samples, run)
    assert_allclose(many, list(one_by_one(samples, run)), rtol=1e-8)
    assert np.isfinite(many[:12]).all(axis=1).sum() >= 4
    assert np.isnan(many[12:14]).all()


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_tiny_samples_get_an_estimate_or_a_reason(run, n):
    samples = SAMPLES[:4, :n]
    many = estimates(samples, run)
    assert_allclose(many, list(one_by_one(samples, run)), rtol=1e-8)
    if n < (3 if run[0] == "weibull3" else 2):
        assert np.isnan(many).all()


@pytest.mark.parametrize("unit", [1e-290, 3.7, 1e290])
def test_units_do_not_matter(run, unit):
    rescaled = estimates(SAMPLES * unit, run) / [1, unit, unit]
    assert_allclose(rescaled, estimates(SAMPLES, run), rtol=1e-8)


def test_order_does_not_matter(run):
    shuffled = np.random.default_rng(1).permuted(SAMPLES, axis=1)
    assert_allclose(estimates(shuffled, run), estimates(SAMPLES, run), rtol=1e-8)


@pytest.mark.parametrize("shift", [5.0, 2.0**30])
@pytest.mark.parametrize("run", [run for run in RUNS if run[0] != "inverse"])
def test_a_shift_moves_only_the_location(run, shift):
    known = {"location": shift} if run[0] == "weibull" else {}
    moved = estimates(SAMPLES + shift, run, **known)
    expected = estimates(SAMPLES, run)
    assert_allclose(moved[:, :2], expected[:, :2], rtol=1e-9)
    assert_allclose(moved[:, 2], expected[:, 2] + shift, rtol=1e-14, atol=1e-9)


def test_blocks_join_up(run):
    rows = np.random.default_rng(2).weibull(2, (35, 1000))
    assert_allclose(estimates(rows, run)[-5:], estimates(rows[-5:], run), rtol=1e-8)


def test_an_unknown_option_is_named(run):
    with pytest.raises(ValueError, match=r"unknown .*option 'colour'"):
        estimates(SAMPLES, run, colour="red")


def test_an_unknown_method_lists_the_valid_ones():
    with pytest.raises(ValueError, match=r"'cran'.*'modified-mle-5'"):
        wb.fit_many(SAMPLES, "weibull3", "menon")


def test_working_memory_does_not_grow_with_the_rows():
    def beyond_results(rows):
        samples = np.random.default_rng(3).weibull(2, (rows, 100))
        tracemalloc.start()
        wb.fit_many(samples)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - 3 * 8 * rows

    assert beyond_results(20_000) < 1.1 * beyond_results(2000)


def test_one_sample_longer_than_a_block_solves_the_likelihood_equations():
    sample = np.random.default_rng(4).weibull(2, 100_001)
    fit = wb.fit(sample)
    heights = fit.shape * np.log(sample / fit.scale)
    assert np.exp(heights).mean() == pytest.approx(1, rel=1e-12)
    assert np.mean(heights * np.expm1(heights)) == pytest.approx(1, rel=1e-12)
