"""Maximum likelihood for a shape and a scale: both models, and any kind of data."""

import math
from dataclasses import replace

import numpy as np

from .._checks import Flags, Floats, Numbers, as_number
from ..distributions.special import log_ratio, times_exp
from ..likelihood import Batch, Likelihood
from ..likelihood.best_scale import BestScale, best_intercept, log_exposure
from ..likelihood.existence import SCALE_ZERO, out_of_range, why_no_maximum
from ..likelihood.newton import maximise
from ..likelihood.shape_equation import solve_shape
from ..likelihood.shape_scan import best_shape
from .estimates import Estimates, has_zero, logs_below_largest, no_estimates, no_spread

_NO_PEAK = "no peak of the likelihood was found"


def mle(samples: Floats, *, shape: float | None = None) -> Estimates:
    """Maximise the likelihood, with the shape free or held at `shape`."""
    logs, largest = logs_below_largest(samples)
    shapes, log_scale = _solve(logs, logs.sum(axis=-1), logs.shape[-1], None, shape)
    if shape is not None:
        # Only the exponential has a finite, positive density at zero.
        refusals = has_zero(largest[:, None] if shape == 1 else samples)
    elif math.isfinite(shapes.sum()):
        refusals = {}  # only a sample whose equation has no root needs a reason
    else:
        refusals = has_zero(samples) | no_spread(samples)
    return Estimates(shapes, largest * np.exp(log_scale), refusals=refusals)


def inverse_mle(samples: Floats, *, shape: float | None = None) -> Estimates:
    """Maximise the reciprocals' Weibull likelihood, with the shape free or held."""
    smallest = samples.min(axis=-1)
    logs = log_ratio(smallest[:, None], samples)
    shapes, log_scale = _solve(logs, logs.sum(axis=-1), logs.shape[-1], None, shape)
    refusals = has_zero(samples, inverse=True)
    if shape is None:
        refusals |= no_spread(samples)
    return Estimates(shapes, smallest * np.exp(-log_scale), refusals=refusals)


def censored_mle(batch: Batch, model: str, *, shape: float | None = None) -> Estimates:
    """Do the same for samples with any censoring, counts and entry ages.

    A single sample gets the highest peak or the reason why there is none. Each of
    several gets the peak that Newton's method finds, as a scan of each is too slow.
    """
    shape = None if shape is None else as_number(shape, "shape")
    refusals = why_no_maximum(batch, -1 if model == "inverse" else 1, shape)
    possible = ~np.logical_or.reduce(list(refusals.values()))
    if not possible.any():
        found = no_estimates(possible.size, _NO_PEAK)
    elif model == "weibull" and batch.all_timed and not batch.entry.any():
        found = _right_censored(batch, shape)
    elif shape is None:
        found = _climb(Likelihood(batch, model), possible)
    else:
        found = _at_shape(Likelihood(batch, model), np.where(possible, shape, np.nan))
    return replace(
        found, refusals=refusals | found.refusals | out_of_range(found.scale)
    )


def _solve(
    logs: Floats,
    failure_sum: Floats,
    failures: Numbers,
    count: Floats | None,
    shape: float | None,
) -> tuple[Floats, Floats]:
    """Return β and ln η for exact failures and survivors, from logs of at most 0."""
    if shape is None:
        shapes, exposure = solve_shape(logs, failure_sum / failures, count)
    else:
        shapes = np.full(len(logs), as_number(shape, "shape"))
        exposure = log_exposure(shapes[:, None] * logs, count)
    return shapes, best_intercept(exposure, failures) / shapes


def _right_censored(batch: Batch, shape: float | None) -> Estimates:
    oldest, failed = batch.reached, batch.count * batch.exact
    # An age of 0 has no logarithm, and adds no exposure.
    logs = np.where(batch.lasted, log_ratio(batch.lower, oldest[:, None]), 0)
    failure_sum, count = np.vecdot(logs, failed), batch.count * batch.lasted
    shapes, log_scale = _solve(logs, failure_sum, failed.sum(axis=-1), count, shape)
    return Estimates(shapes, times_exp(oldest, log_scale))


def _climb(likelihood: Likelihood, possible: Flags) -> Estimates:
    alone = possible.size == 1
    if likelihood.has_one_peak or not alone:
        guess = np.where(possible, _rough_shape(likelihood.batch), np.nan)
        start = BestScale(likelihood, guess).rough()
        theta, _, converged = maximise(likelihood, start, np.eye(2))
        if converged.all() or not alone:
            refusals = {_NO_PEAK: ~converged}
            return Estimates(theta[:, 0], likelihood.scale(theta), refusals=refusals)
    best = best_shape(likelihood)
    if isinstance(best, str):
        return no_estimates(1, best)
    return _at_shape(likelihood, np.array([best]))


def _at_shape(likelihood: Likelihood, shapes: Floats) -> Estimates:
    theta, peaked = BestScale(likelihood, shapes).solve()
    return Estimates(shapes, likelihood.scale(theta), refusals={SCALE_ZERO: ~peaked})


def _rough_shape(batch: Batch) -> Floats:
    """Menon's estimate, as if each unit had failed in the middle of what is known."""
    ages = batch.typical
    known = ages > 0
    logs, n = np.log(ages, where=known, out=np.zeros(ages.shape)), known.sum(axis=-1)
    offsets = (logs - (logs.sum(axis=-1) / n)[:, None]) * known
    return np.asarray(np.pi / np.sqrt(6 * np.vecdot(offsets, offsets) / n))
