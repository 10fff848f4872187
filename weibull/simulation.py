"""Measure an estimator's accuracy on samples from a known distribution."""

import math
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import (
    Floats,
    Seed,
    as_count,
    as_generator,
    as_number,
    check_choice,
    frozen,
    require,
)
from .distributions import InverseWeibull, Weibull
from .errors import DataError
from .estimators import ESTIMATORS
from .fitting import fit_many
from .tables import Table, Tabulated, table

_PARAMETERS = ("shape", "scale", "location")
_HEADINGS = ("True", "Bias", "± error", "MSE", "± error")
_BATCH = 2**18  # values drawn at a time
_PATIENCE = 5.0  # seconds of computing after which a run counts as long


@dataclass(frozen=True, repr=False, eq=False)
class Accuracy(Tabulated):
    """How well one parameter was estimated, over the samples that had an estimate.

    Attributes
    ----------
    true : float
        The value from which the samples were drawn.
    estimates : array
        One for each sample; NaN where it had no estimate.
    bias, mse : float
        The mean of the errors, and of their squares.
    bias_error, mse_error : float
        The Monte Carlo standard errors of those two means.
    """

    true: float
    estimates: Floats
    bias: float
    bias_error: float
    mse: float
    mse_error: float

    def _row(self) -> tuple[float, ...]:
        return self.true, self.bias, self.bias_error, self.mse, self.mse_error

    def _table(self) -> Table:
        return table(_HEADINGS, [self._row()])


@dataclass(frozen=True, repr=False, eq=False)
class Simulation(Tabulated):
    """What `simulate` found.

    Attributes
    ----------
    shape, scale, location : Accuracy
        The bias, mean squared error and estimates of each parameter.
    no_estimate : float
        The share of samples that had no estimate.
    n, replicates, model, method
        As passed to `simulate`.
    """

    shape: Accuracy
    scale: Accuracy
    location: Accuracy
    no_estimate: float
    n: int
    replicates: int
    model: str
    method: str

    @property
    def no_estimate_error(self) -> float:
        """The Monte Carlo standard error of `no_estimate`."""
        return math.sqrt(self.no_estimate * (1 - self.no_estimate) / self.replicates)

    def _table(self) -> Table:
        names = _PARAMETERS if self.model == "weibull3" else _PARAMETERS[:2]
        rows = [(name, *getattr(self, name)._row()) for name in names]
        title = f"{self.method}, {self.replicates} samples of {self.n}"
        title += f" (no estimate: {self.no_estimate:.1%})"
        return table([title, *_HEADINGS], rows)


def simulate(
    distribution: Weibull | InverseWeibull,
    n: int,
    model: str = "weibull",
    method: str = "mle",
    *,
    replicates: int = 1000,
    rng: Seed = 0,
    progress: bool | None = None,
    **options: Any,
) -> Simulation:
    """Draw many samples, fit each, and compare the estimates with the truth.

    Parameters
    ----------
    distribution : Weibull or InverseWeibull
        The truth.
    n : int
        The size of each sample.
    model, method : str
        As for `fit`.
    replicates : int
        How many samples to draw.
    rng : int or Generator
        The samples are those of ``distribution.rvs((replicates, n), rng=rng)``, so
        methods run with one seed meet the same samples.
    progress : bool, optional
        Whether to count the samples on standard error. By default the count appears
        once a run has computed for five seconds.
    **options
        The method's own options, as for `fit`.

    Returns
    -------
    Simulation
        Bias and MSE leave out the samples with no estimate, so read them beside
        ``no_estimate``.

    Examples
    --------
    >>> result = simulate(Weibull(shape=4, scale=10), 20, replicates=10_000)
    >>> round(result.shape.bias, 1), result.no_estimate
    (0.3, 0.0)
    """
    truth = _true_values(distribution, model)
    n = as_count(n, "n")
    replicates = as_count(replicates, "replicates")
    check_choice(progress, (None, True, False), "progress")
    generator = as_generator(rng)
    estimates = np.empty((3, replicates))
    for start, stop in _batches(replicates, max(1, _BATCH // n), progress):
        samples = distribution.rvs((stop - start, n), rng=generator)
        fits = fit_many(samples, model, method, **options)
        estimates[:, start:stop] = fits.shape, fits.scale, fits.location
    shape, scale, location = map(_accuracy, truth, estimates)
    missing = float(np.isnan(shape.estimates).mean())
    return Simulation(shape, scale, location, missing, n, replicates, model, method)


def _true_values(distribution: Weibull | InverseWeibull, model: str) -> list[float]:
    check_choice(model, ESTIMATORS, "model")
    family = InverseWeibull if model == "inverse" else Weibull
    if not isinstance(distribution, family):
        raise DataError(
            f"distribution must be of the class {family.__name__} to have the "
            f"parameters of model {model!r}; got {distribution!r:.60}"
        )
    truth = [
        as_number(getattr(distribution, name, 0), f"the true {name}", positive=False)
        for name in _PARAMETERS
    ]
    rule = "not be negative, because lifetimes cannot be"
    require(truth[2] >= 0, np.array(truth[2]), "the true location", rule)
    return truth


def _batches(total: int, size: int, progress: bool | None) -> Iterator[tuple[int, int]]:
    """Yield the bounds of each batch, and report progress after it is done."""
    began = time.process_time()
    for start in range(0, total, size):
        stop = min(start + size, total)
        yield start, stop
        if progress or (progress is None and time.process_time() - began > _PATIENCE):
            end = "\n" if stop == total else ""
            print(f"\r{stop} of {total} samples", end=end, file=sys.stderr, flush=True)


def _accuracy(true: float, estimates: Floats) -> Accuracy:
    errors = estimates[~np.isnan(estimates)] - true
    with np.errstate(over="ignore", invalid="ignore"):
        bias, mse = _mean_and_error(errors), _mean_and_error(errors**2)
    return Accuracy(true, frozen(estimates), *bias, *mse)


def _mean_and_error(values: Floats) -> tuple[float, float]:
    size = values.size
    mean = float(values.mean()) if size else math.nan
    return mean, float(values.std(ddof=1)) / math.sqrt(size) if size > 1 else math.nan
