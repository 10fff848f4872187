"""Repeat the experiment behind a fit: simulate it, censor it alike, and fit again."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._checks import Flags, Floats, Seed, as_counts, as_number
from .data import LifeData
from .distributions import InverseWeibull, Weibull
from .distributions.special import log_ratio
from .estimators.censored import CENSORED_ESTIMATORS, right_censored_mle
from .fitting import _parameters, fit_many
from .positions import Ranks
from .results import Fit

# Replicates come in blocks of about this many values, so that memory stays bounded.
_BLOCK = 2**15


@dataclass(frozen=True)
class Samples:
    """Right-censored samples, one to a row, padded with counts of zero."""

    ages: Floats
    failed: Flags
    count: Floats


def check_fit(fit: object) -> None:
    """Refuse anything but a `Fit`, such as the data themselves."""
    if not isinstance(fit, Fit):
        raise TypeError(f"fit must be the result of fit(); got a {type(fit).__name__}")


def is_failure_censored(fit: Fit) -> bool:
    """Whether survivors, if there are any, were taken off test only at failures."""
    data = fit.data
    present = data.count > 0
    # A unit withdrawn before the location was never at risk.
    withdrawn = data.lower[present & data._right & (data.lower > fit.location)]
    at_failures = np.isin(withdrawn, data.lower[present & data._exact]).all()
    return data._only_right_censored and bool(at_failures)


def standard_model(fit: Fit) -> Weibull | InverseWeibull:
    """The fitted model in units that are safe to simulate in."""
    if fit.model == "weibull3":
        # Lifetimes cannot be negative, and a shift leaves the estimators' errors alone.
        return Weibull(shape=fit.shape, location=max(fit.location, 0) / fit.scale)
    # Maximum likelihood gives the same answer on any power of the ages.
    shape = 1.0 if fit.method == "mle" else fit.shape
    return (InverseWeibull if fit.model == "inverse" else Weibull)(shape=shape)


def refits(fit: Fit, replicates: int, rng: Seed) -> Iterator[tuple[Samples, Floats]]:
    """Yield blocks of samples from `standard_model`, with their parameters.

    The parameters are three rows: shape, scale and location. A sample with no
    estimate has NaN.
    """
    total = int(as_counts(as_number(replicates, "replicates"), "replicates"))
    generator = np.random.default_rng(rng)
    draw = _scheme(fit)
    data = fit.data
    width = data.count[data._exact].sum() + np.unique(data.lower[data._right]).size
    step = max(1, _BLOCK // int(width))
    for start in range(0, total, step):
        with np.errstate(all="ignore"):  # a refused row's arithmetic means nothing
            samples = draw(min(step, total - start), generator)
            parameters = _refit(fit, samples)
        yield samples, parameters


def _scheme(fit: Fit) -> Callable[[int, np.random.Generator], Samples]:
    data, model = fit.data, standard_model(fit)
    failures = np.sort(data.failures)
    rows = data._right & (data.count > 0)
    by_failure = is_failure_censored(fit)
    if by_failure:
        rows &= data.lower > fit.location
    stops, which = np.unique(data.lower[rows], return_inverse=True)
    survivors = np.bincount(which, data.count[rows]).astype(float)
    before = np.searchsorted(failures, stops, side="right")
    if by_failure:
        return partial(_stop_at_failures, model, failures.size, before, survivors)

    # Nobody saw when a failed unit would have been withdrawn. The Kaplan–Meier
    # estimate with the roles reversed gives the distribution of that age.
    at_risk = np.cumsum(survivors[::-1])[::-1] + failures.size - before
    with np.errstate(divide="ignore", over="ignore"):
        hazard = np.cumsum(-np.log1p(-survivors / at_risk))
        x = fit.shape * log_ratio(np.maximum(stops - fit.location, 0), fit.scale)
        ages = getattr(model, "location", 0) + np.exp(x / model.shape)
    passed = np.append(0, hazard)[np.searchsorted(stops, failures)]
    return partial(_stop_at_ages, model, ages, survivors, hazard, passed)


def _stop_at_failures(
    model: Weibull | InverseWeibull,
    failures: int,
    after: Ranks,
    survivors: Floats,
    rows: int,
    rng: np.random.Generator,
) -> Samples:
    """Withdraw so many `survivors` `after` so many failures."""
    leaving = 1 + np.bincount(after - 1, survivors, failures)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    # In cumulative hazard, the wait for the first of k units is exponential over k.
    spent = np.cumsum(rng.standard_exponential((rows, failures)) / at_risk, axis=-1)
    ages = np.asarray(model.ppf(-np.expm1(-spent)))
    ages = np.hstack([ages, ages[:, after - 1]])
    failed = np.arange(ages.shape[1]) < failures
    count = np.append(np.ones(failures), survivors)
    return Samples(*np.broadcast_arrays(ages, failed, count))


def _stop_at_ages(
    model: Weibull | InverseWeibull,
    stops: Floats,
    survivors: Floats,
    hazard: Floats,
    passed: Floats,
    rows: int,
    rng: np.random.Generator,
) -> Samples:
    """Keep each survivor's stopping age, and draw a later one for each failure."""
    drawn = passed + rng.standard_exponential((rows, passed.size))
    # The last group is of units that are never withdrawn.
    units = np.tile(np.append(survivors, 0).astype(np.int64), (rows, 1))
    np.add.at(units, (np.arange(rows)[:, None], np.searchsorted(hazard, drawn)), 1)
    # Counting each group's failures first makes a million survivors as cheap as one.
    chance = np.append(model.cdf(stops), 1)
    failing = rng.binomial(units, chance)
    failures = failing.sum(axis=-1, keepdims=True)
    real = np.arange(max(failures.max(), 1)) < failures
    limits = np.repeat(np.tile(chance, rows), failing.ravel())
    ages = np.zeros(real.shape)
    ages[real] = model.ppf(limits * rng.random(limits.size))
    ages = np.hstack([ages, np.tile(stops, (rows, 1))])
    count = np.hstack([real, (units - failing)[:, :-1]]).astype(float)
    # Padding repeats the oldest real age, which disturbs no minimum or maximum.
    oldest = np.where(count > 0, ages, 0).max(axis=-1, keepdims=True)
    failed = np.broadcast_to(np.arange(ages.shape[1]) < real.shape[1], ages.shape)
    return Samples(np.where(count > 0, ages, oldest), failed, count)


def _refit(fit: Fit, samples: Samples) -> Floats:
    standard = {"shape": standard_model(fit).shape, "scale": 1.0}
    options: dict[str, Any] = {
        name: standard.get(name, value)
        for name, value in fit.options.items()
        if name != "location" and value is not None
    }
    if samples.failed.all():
        fits = fit_many(samples.ages, fit.model, fit.method, **options)
        return np.stack([fits.shape, fits.scale, fits.location])
    if (fit.model, fit.method) == ("weibull", "mle"):
        failed = samples.failed & (samples.count > 0)
        found = right_censored_mle(samples.ages, failed, samples.count, **options)
        return _parameters(found)
    estimator = CENSORED_ESTIMATORS[fit.model, fit.method]
    upper = np.where(samples.failed, samples.ages, np.inf)
    each = map(LifeData.from_bounds, samples.ages, upper, samples.count)
    return np.hstack([_parameters(estimator(data, **options)) for data in each])
