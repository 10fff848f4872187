"""The work that is timed. Each case yields its lines of the report."""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import weibull as wb
from weibull._checks import Floats
from weibull.estimators import ESTIMATORS

from .measure import Row, agree, best_times, extra_memory, faster

# A loop's time is proportional to its length, so SciPy runs only this many rows.
LOOP = 50

_DECILES = {"probabilities": np.arange(1, 10) / 10, "weights": "optimal"}


def draw(*size: int, location: float = 0) -> Floats:
    """Lifetimes of shape 2 and scale 100, the same in every run."""
    return location + 100 * np.random.default_rng(0).weibull(2, size)


def our_fit(data: Any) -> tuple[float, float]:
    fit = wb.fit(data)
    return fit.shape, fit.scale


def scipy_fit(data: Any) -> tuple[float, float]:
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    return shape, scale


def one_fit() -> Iterator[Row]:
    sample = draw(100)
    times = best_times(lambda: our_fit(sample), lambda: scipy_fit(sample), rounds=15)
    check = agree(our_fit(sample), scipy_fit(sample))
    yield faster("One fit, n = 100", times[0], times[1], 25, check)


def one_large_fit() -> Iterator[Row]:
    sample, larger = draw(10**6), draw(10**7)
    ours, theirs = best_times(
        lambda: our_fit(sample), lambda: scipy_fit(sample), rounds=3
    )
    check = agree(our_fit(sample), scipy_fit(sample))
    yield faster("One fit, n = 1,000,000", ours, theirs, 30, check)
    share = extra_memory(lambda: our_fit(sample)) / sample.nbytes
    yield Row("Its extra memory", f"{share:.1f}× the input", "under 8×", share < 8)
    # Many rounds, because the system's cost of handing out fresh memory varies widely.
    ours, longer = best_times(
        lambda: our_fit(sample), lambda: our_fit(larger), rounds=12
    )
    growth = longer / ours
    work = "Its time at n = 10,000,000"
    yield Row(work, f"{growth:.1f}× as long", "linear: under 15×", growth < 15)


def many_fits() -> Iterator[Row]:
    samples, more = draw(10_000, 100), draw(100_000, 100)
    loop = partial(np.apply_along_axis, scipy_fit, 1, samples[:LOOP])
    ours, theirs = best_times(lambda: wb.fit_many(samples), loop)
    fits = wb.fit_many(samples)
    check = agree(np.column_stack([fits.shape, fits.scale])[:LOOP], loop())
    yield faster("10,000 samples of 100", ours, theirs * 10_000 / LOOP, 1000, check)
    small, large = (
        extra_memory(partial(wb.fit_many, rows)) - 3 * rows[:, 0].nbytes
        for rows in (samples, more)
    )
    work = "Memory beyond the results, at ten times the rows"
    yield Row(work, f"{large / small:.2f}×", "level: under 1.1×", large < 1.1 * small)


def three_parameters() -> Iterator[Row]:
    sample = draw(100, location=50)
    ours, theirs = best_times(
        lambda: wb.fit(sample, "weibull3"), lambda: stats.weibull_min.fit(sample)
    )
    fit = wb.fit(sample, "weibull3")
    check = agree((fit.shape, fit.location, fit.scale), stats.weibull_min.fit(sample))
    yield faster("Three parameters, n = 100", ours, theirs, 1, check)


def other_methods() -> Iterator[Row]:
    """SciPy lacks these methods, so their answers are checked against `fit`."""
    plain, shifted = draw(1000, 50), draw(1000, 50, location=50)
    rivals = {
        "weibull": (plain, scipy_fit),
        "weibull3": (shifted, stats.weibull_min.fit),
        "inverse": (1e4 / plain, partial(stats.invweibull.fit, floc=0)),
    }
    for model, methods in ESTIMATORS.items():
        samples, rival = rivals[model]
        runs: dict[str, tuple[str, dict[str, Any]]] = {m: (m, {}) for m in methods}
        if "mqd" in methods:
            runs["mqd, optimal deciles"] = "mqd", _DECILES
        theirs, *times = best_times(
            partial(np.apply_along_axis, rival, 1, samples[:LOOP]),
            *(partial(wb.fit_many, samples, model, m, **o) for m, o in runs.values()),
            rounds=3,
        )
        for (name, (method, options)), ours in zip(runs.items(), times, strict=True):
            many = wb.fit_many(samples, model, method, **options).shape[:LOOP]
            each = [_shape(row, model, method, options) for row in samples[:LOOP]]
            work = f"1,000 samples of 50: {model}, {name}"
            yield faster(work, ours, theirs * 1000 / LOOP, 10, agree(many, each, 1e-7))


def _shape(sample: Floats, model: str, method: str, options: dict[str, Any]) -> float:
    try:
        return wb.fit(sample, model, method, **options).shape
    except wb.NoEstimateError:
        return np.nan


def censored_fit() -> Iterator[Row]:
    sample = draw(100)
    failures = sample[sample < 100]
    right = np.full(sample.size - failures.size, 100.0)
    data = wb.LifeData(failures, right=right)
    twin = stats.CensoredData(failures, right=right)
    times = best_times(lambda: our_fit(data), lambda: scipy_fit(twin), rounds=15)
    check = agree(our_fit(data), scipy_fit(twin))
    yield faster("One right-censored fit, n = 100", times[0], times[1], 100, check)


def goodness_test() -> Iterator[Row]:
    sample = draw(50)

    def ours() -> Any:
        return wb.goodness_of_fit(wb.fit(sample), "ad", replicates=999, rng=0)

    def theirs() -> Any:
        return stats.goodness_of_fit(
            stats.weibull_min, sample, known_params={"loc": 0}, n_mc_samples=999
        )

    times = best_times(ours, theirs, rounds=2)
    check = agree(ours().statistic, theirs().statistic)
    work = "Anderson–Darling test, n = 50, 999 replicates"
    yield faster(work, times[0], times[1], 100, check)


def importing() -> Iterator[Row]:
    rounds = [(_import("weibull"), _import("scipy.stats")) for _ in range(5)]
    ours, theirs = (min(runs) for runs in zip(*rounds, strict=True))
    share, heavy = ours[0] / theirs[0], ours[1]
    measured = f"{share:.0%} of scipy.stats ({ours[0] * 1e3:.0f} ms)"
    loads = f"LOADS {heavy}" if heavy else "no Matplotlib or SymPy"
    yield Row("import weibull", measured, "under 60%", share < 0.6 and not heavy, loads)


def _import(module: str) -> tuple[float, str]:
    """The time to import `module` in a fresh process, and the heavy modules loaded."""
    code = (
        f"import sys, time; began = time.process_time(); import {module}; "
        "print(time.process_time() - began, *{'matplotlib', 'sympy'} & {*sys.modules})"
    )
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    seconds, *heavy = output.split()
    return float(seconds), " and ".join(heavy)
