"""The work that is timed. Each case yields its lines of the report."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import weibull as wb
from weibull._checks import Floats
from weibull.estimators import ESTIMATORS

from .measure import (
    Row,
    agree,
    best_times,
    extra_memory,
    faster,
    least_favourable,
    race,
)

# A loop's time is proportional to its length, so SciPy runs only this many rows.
LOOP = 25

_DECILES = {"probabilities": np.arange(1, 10) / 10, "weights": "optimal"}


def draw(*size: int, location: float = 0) -> Floats:
    """Lifetimes of shape 2 and scale 1, the same in every run."""
    return location + np.random.default_rng(0).weibull(2, size)


def our_fit(data: Any) -> tuple[float, float]:
    fit = wb.fit(data)
    return fit.shape, fit.scale


def scipy_fit(data: Any) -> tuple[float, float]:
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    return shape, scale


def _fits(work: str, sample: Floats, target: float) -> Row:
    return race(work, partial(our_fit, sample), partial(scipy_fit, sample), target)


@least_favourable
def one_fit(scale: float) -> Iterator[Row]:
    yield _fits("One fit, n = 100", scale * draw(100), 30)


@least_favourable
def one_large_fit(scale: float) -> Iterator[Row]:
    yield _fits("One fit, n = 1,000,000", scale * draw(10**6), 30)


@least_favourable
def many_fits(scale: float) -> Iterator[Row]:
    samples = scale * draw(10_000, 100)

    def ours() -> Floats:
        fits = wb.fit_many(samples)
        return np.column_stack([fits.shape[:LOOP], fits.scale[:LOOP]])

    loop = partial(np.apply_along_axis, scipy_fit, 1, samples[:LOOP])
    yield race("10,000 samples of 100", ours, loop, 1000, LOOP / 10_000)


def growth() -> Iterator[Row]:
    """How our own time and memory grow. The scale has no bearing on that."""
    sample, larger = draw(10**6), draw(10**7)
    share = extra_memory(lambda: our_fit(sample)) / sample.nbytes
    work = "Extra memory of one fit, n = 1,000,000"
    yield Row(work, f"{share:.1f}× the input", "under 8×", share < 8)
    # Many timings, because the system's cost of handing out fresh memory varies widely.
    ours, longer = best_times(
        lambda: our_fit(sample), lambda: our_fit(larger), budget=4
    )
    ratio, work = longer.seconds / ours.seconds, "Its time at n = 10,000,000"
    yield Row(work, f"{ratio:.1f}× as long", "linear: under 15×", ratio < 15)
    small, large = (
        extra_memory(partial(wb.fit_many, rows)) - 3 * rows[:, 0].nbytes
        for rows in (draw(10_000, 100), draw(100_000, 100))
    )
    work = "Memory beyond the results, from 10,000 samples to 100,000"
    yield Row(work, f"{large / small:.2f}×", "level: under 1.1×", large < 1.1 * small)


@least_favourable
def three_parameters(scale: float) -> Iterator[Row]:
    sample = scale * draw(100, location=0.5)

    def ours() -> tuple[float, float, float]:
        fit = wb.fit(sample, "weibull3")
        return fit.shape, fit.location, fit.scale

    theirs = partial(stats.weibull_min.fit, sample)
    yield race("Three parameters, n = 100", ours, theirs, 1)


@least_favourable
def other_methods(scale: float) -> Iterator[Row]:
    """SciPy lacks these methods, so their answers are checked against `fit`."""
    plain, shifted = scale * draw(1000, 50), scale * draw(1000, 50, location=0.5)
    rivals = {
        "weibull": (plain, scipy_fit),
        "weibull3": (shifted, stats.weibull_min.fit),
        "inverse": (scale**2 / plain, partial(stats.invweibull.fit, floc=0)),
    }
    for model, methods in ESTIMATORS.items():
        samples, rival = rivals[model]
        runs: dict[str, tuple[str, dict[str, Any]]] = {m: (m, {}) for m in methods}
        if "mqd" in methods:
            runs["mqd, optimal deciles"] = "mqd", _DECILES
        theirs, *times = best_times(
            partial(np.apply_along_axis, rival, 1, samples[:LOOP]),
            *(partial(wb.fit_many, samples, model, m, **o) for m, o in runs.values()),
            budget=0.1,
        )
        for (name, (method, options)), ours in zip(runs.items(), times, strict=True):
            each = [_shape(row, model, method, options) for row in samples[:LOOP]]
            check = agree(ours.answer.shape[:LOOP], each, 1e-7)
            work = f"1,000 samples of 50: {model}, {name}"
            yield faster(work, ours.seconds, theirs.seconds * 1000 / LOOP, 10, check)


def _shape(sample: Floats, model: str, method: str, options: dict[str, Any]) -> float:
    try:
        return wb.fit(sample, model, method, **options).shape
    except wb.NoEstimateError:
        return np.nan


@least_favourable
def censored_fit(scale: float) -> Iterator[Row]:
    sample = scale * draw(100)
    failures = sample[sample < scale]
    right = np.full(sample.size - failures.size, scale)
    data = wb.LifeData(failures, right=right)
    twin = stats.CensoredData(failures, right=right)
    work = "One right-censored fit, n = 100"
    yield race(work, partial(our_fit, data), partial(scipy_fit, twin), 100)


def inspected(scale: float) -> wb.LifeData:
    """A hundred units, each inspected every quarter of the scale until it fails."""
    lower = np.floor(4 * draw(100))
    return wb.LifeData.from_bounds(lower * scale / 4, (lower + 1) * scale / 4)


@least_favourable
def inspected_fit(scale: float) -> Iterator[Row]:
    data = inspected(scale)
    twin = stats.CensoredData(left=data.left, interval=data.intervals)
    fit = wb.fit(data)
    questions = {"shape": None, "life": 0.1, "reliability": scale / 2}
    ours, theirs, *bounds = best_times(
        lambda: our_fit(data),
        lambda: scipy_fit(twin),
        *(
            partial(wb.interval, fit, quantity, at=at, method="likelihood")
            for quantity, at in questions.items()
        ),
    )
    work = "One interval-censored fit, n = 100"
    if theirs.answer == (1, 1):  # SciPy gave up at its starting guess: there is no fit
        yield Row(work, "SciPy finds no fit", "", None, merit=np.inf)
    else:
        check = agree(ours.answer, theirs.answer)
        yield faster(work, ours.seconds, theirs.seconds, 50, check)
    slowest = max(timing.seconds for timing in bounds)
    fits = slowest / ours.seconds
    measured = f"{fits:.1f} fits ({slowest * 1e3:.3g} ms)"
    work = "Its slowest likelihood-ratio interval"
    yield Row(work, measured, "10 fits at most", fits <= 10, merit=-fits)


@least_favourable
def censored_resampling(scale: float) -> Iterator[Row]:
    """The slowest bootstrap and fit test of a censored fit, at default replicates."""
    lives, stops = scale * draw(2, 100)
    failed = lives <= stops
    ages = np.minimum(lives, stops)
    entry = ages * np.random.default_rng(1).uniform(0, 0.5, ages.size)
    samples = {
        "right-censored": wb.LifeData.from_events(ages, failed),
        "inspected": inspected(scale),
        "late entry": wb.LifeData.from_events(ages, failed, entry=entry),
    }
    fits = {
        f"{kind}, {model}": wb.fit(data, model)
        for kind, data in samples.items()
        for model in ("weibull", "inverse")
    }
    fits["least squares"] = wb.fit(samples["right-censored"], method="least-squares")
    jobs: dict[str, Callable[[wb.Fit], object]] = {
        "bootstrap": partial(wb.interval, quantity="shape", method="bootstrap"),
        "fit test": wb.goodness_of_fit,
    }
    for name, job in jobs.items():
        spent = {}
        for kind, fit in fits.items():
            if name == "bootstrap" and not fit.data._only_right_censored:
                continue  # it takes no other kind
            began = time.process_time()
            job(fit)
            spent[kind] = time.process_time() - began
        kind = max(spent, key=spent.__getitem__)
        work, seconds = f"The slowest {name} of a censored fit, n = 100", spent[kind]
        measured = f"{seconds:.1f} s ({kind})"
        yield Row(work, measured, "under 10 s", seconds < 10, merit=-seconds)


@least_favourable
def goodness_test(scale: float) -> Iterator[Row]:
    sample = scale * draw(50)

    def ours() -> float:
        return wb.goodness_of_fit(wb.fit(sample), "ad", replicates=999, rng=0).statistic

    def theirs() -> Any:
        return stats.goodness_of_fit(
            stats.weibull_min, sample, known_params={"loc": 0}, n_mc_samples=LOOP
        ).statistic

    # SciPy fits the sample itself, and then each replicate in a loop.
    work = "Anderson–Darling test, n = 50, 999 replicates"
    yield race(work, ours, theirs, 100, (1 + LOOP) / (1 + 999))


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
