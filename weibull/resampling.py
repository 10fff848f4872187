"""Repeat the experiment behind a fit: simulate it, censor it alike, and fit again."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._checks import Flags, Floats, Seed, as_count, as_generator
from .data import LifeData
from .distributions import InverseWeibull, Weibull
from .distributions.special import log_ratio
from .estimators.censored import CENSORED_ESTIMATORS, right_censored_mle
from .fitting import fit_many
from .results import Fit

# Replicates come in blocks of about this many values, so that memory stays bounded.
_BLOCK = 2**15


@dataclass(frozen=True)
class Samples:
    """Right-censored samples, one to a row, padded with counts of zero."""

    ages: Floats
    failed: Flags
    count: Floats


Scheme = Callable[[int, np.random.Generator], Samples]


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


def observed_sample(fit: Fit) -> Samples:
    """The data as one row, less the survivors that were never at risk."""
    ages, failed, count = fit.data._right_censored("resampling")
    keep = failed | (ages > fit.location)
    return Samples(ages[None, keep], failed[None, keep], count[None, keep])


def refits(
    fit: Fit, draw: Scheme, replicates: int, rng: Seed
) -> Iterator[tuple[Samples, Floats]]:
    """Yield blocks of samples from `standard_model`, with their parameters.

    The parameters are three rows: shape, scale and location. A sample with no
    estimate has NaN.
    """
    total = as_count(replicates, "replicates")
    generator = as_generator(rng)
    data = fit.data
    width = data.count[data._exact].sum() + np.unique(data.lower[data._right]).size
    step = max(1, _BLOCK // int(width))
    for start in range(0, total, step):
        with np.errstate(all="ignore"):  # a refused row's arithmetic means nothing
            samples = draw(min(step, total - start), generator)
            parameters = _refit(fit, samples)
        yield samples, parameters


def same_order(fit: Fit) -> Scheme:
    """Keep the number of failures, and the order of failures and withdrawals.

    Summed over the units at risk, the hazard spent between one failure and the next
    is a standard exponential. Each such gap is drawn afresh, and a withdrawal keeps
    its relative place in its gap. So one made at a failure is made there again.
    """
    model = standard_model(fit)
    failures, stops, survivors = _events(fit)
    ages = np.append(failures, stops)
    order = np.argsort(ages, kind="stable")  # at a tie, the failure comes first
    failed = order < failures.size
    count = np.append(np.ones(failures.size), survivors)[order]
    at_risk = np.cumsum(count[::-1])[::-1]
    gap = np.cumsum(np.append(0, failed[:-1]))  # how many failures came before
    with np.errstate(all="ignore"):
        spent = fit.distribution.cumulative_hazard(ages[order])
        exposure = np.diff(spent, prepend=0) * at_risk
        share = exposure / np.bincount(gap, exposure)[gap]
    pace = np.where(np.isnan(share), failed, share) / at_risk

    def draw(rows: int, rng: np.random.Generator) -> Samples:
        gaps = rng.standard_exponential((rows, gap[-1] + 1))
        ages = model.ppf(-np.expm1(-np.cumsum(gaps[:, gap] * pace, axis=-1)))
        return Samples(*np.broadcast_arrays(ages, failed, count))

    return draw


def same_ages(fit: Fit) -> Scheme:
    """Keep the ages of withdrawal, and let the number of failures vary.

    Nobody saw when a failed unit would have been withdrawn, so it draws a later age
    from the Kaplan–Meier estimate with the roles of failure and withdrawal reversed.
    """
    model = standard_model(fit)
    failures, stops, survivors = _events(fit)
    later = failures.size - np.searchsorted(failures, stops, side="right")
    at_risk = np.cumsum(survivors[::-1])[::-1] + later
    with np.errstate(divide="ignore", over="ignore"):
        hazard = np.cumsum(-np.log1p(-survivors / at_risk))
        passed = np.append(0, hazard)[np.searchsorted(stops, failures)]
        x = fit.shape * log_ratio(stops - fit.location, fit.scale)
        stops = np.exp(x / model.shape)
    # The last group is of units that are never withdrawn.
    chance = np.append(model.cdf(stops), 1)

    def draw(rows: int, rng: np.random.Generator) -> Samples:
        drawn = passed + rng.standard_exponential((rows, passed.size))
        units = np.tile(np.append(survivors, 0).astype(np.int64), (rows, 1))
        np.add.at(units, (np.arange(rows)[:, None], np.searchsorted(hazard, drawn)), 1)
        # Counting each group's failures first makes a million survivors cheap.
        failing = rng.binomial(units, chance)
        totals = failing.sum(axis=-1, keepdims=True)
        real = np.arange(max(totals.max(), 1)) < totals
        limits = np.repeat(np.tile(chance, rows), failing.ravel().astype(np.intp))
        ages = np.zeros(real.shape)
        ages[real] = model.ppf(limits * rng.random(limits.size))
        ages = np.hstack([ages, np.tile(stops, (rows, 1))])
        count = np.hstack([real, (units - failing)[:, :-1]]).astype(float)
        # Padding repeats the oldest real age, which disturbs no minimum or maximum.
        oldest = np.where(count > 0, ages, 0).max(axis=-1, keepdims=True)
        failed = (np.arange(ages.shape[1]) < real.shape[1]) & (count > 0)
        return Samples(np.where(count > 0, ages, oldest), failed, count)

    return draw


def _events(fit: Fit) -> tuple[Floats, Floats, Floats]:
    """The sorted failures, the distinct ages of withdrawal, and the units at each."""
    sample = observed_sample(fit)
    stops, which = np.unique(sample.ages[~sample.failed], return_inverse=True)
    survivors = np.bincount(which, sample.count[~sample.failed]).astype(float)
    return np.sort(fit.data.failures), stops, survivors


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
        found = right_censored_mle(
            samples.ages, samples.failed, samples.count, **options
        )
        return found.parameters()
    estimator = CENSORED_ESTIMATORS[fit.model, fit.method]
    upper = np.where(samples.failed, samples.ages, np.inf)
    each = map(LifeData.from_bounds, samples.ages, upper, samples.count)
    return np.hstack([estimator(data, **options).parameters() for data in each])
