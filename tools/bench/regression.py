"""Regression, timed beside lifelines where that is installed."""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

import weibull as wb
from weibull._checks import Floats

from .measure import Row, best_times, race

# Rows, covariates, and how many times as fast as lifelines we must be.
_TARGETS = [(100, 2, 100), (100_000, 5, 10)]


def _draw(rows: int, covariates: int) -> dict[str, Floats]:
    """A test of shape 2, stopped with 30% of the units still working."""
    rng = np.random.default_rng(0)
    x = rng.normal(size=(covariates, rows))
    lives = 100 * np.exp(0.3 * x.sum(axis=0)) * rng.weibull(2, rows)
    stop = np.quantile(lives, 0.7)
    named = {f"x{i}": column for i, column in enumerate(x)}
    return named | {"age": np.minimum(lives, stop), "failed": 1.0 * (lives <= stop)}


def _ours(columns: dict[str, Floats]) -> Callable[[], list[float]]:
    """The work to time. Each library starts from its own container for the data."""
    data = wb.LifeData.from_events(columns["age"], columns["failed"])
    covariates = dict(list(columns.items())[:-2])

    def work() -> list[float]:
        fit = wb.regress(data, covariates)
        return [fit.shape, *fit.coefficients.values()]

    return work


def _lifelines(frame: Any) -> list[float]:
    found = import_module("lifelines").WeibullAFTFitter().fit(frame, "age", "failed")
    scale = found.params_["lambda_"][["Intercept", *frame.columns[:-2]]]
    return [np.exp(found.params_["rho_"].item()), *scale]


def regression() -> Iterator[Row]:
    for rows, covariates, target in _TARGETS:
        work = f"Regression, n = {rows:,}, {covariates} covariates, beside lifelines"
        if find_spec("lifelines") is None:
            yield Row(work, "skipped: not installed", f"{target}×", None)
            continue
        columns = _draw(rows, covariates)
        frame = import_module("pandas").DataFrame(columns)
        _lifelines(frame)  # its first call is slow, and is not held against it
        yield race(work, _ours(columns), partial(_lifelines, frame), target)
    ours, longer = best_times(*(_ours(_draw(n, 5)) for n in (10**5, 10**6)), budget=3)
    ratio, work = longer.seconds / ours.seconds, "Its time at n = 1,000,000"
    yield Row(work, f"{ratio:.1f}× as long", "linear: under 15×", ratio < 15)
