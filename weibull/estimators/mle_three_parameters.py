"""Maximum likelihood for three parameters, and Cohen and Whitten's modifications."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import gammaln

from .._checks import Flags, Floats
from ..distributions.special import relative_moment
from ..likelihood import Batch
from ..likelihood.existence import NO_FAILURES
from .estimates import (
    Estimates,
    at_ranks,
    average,
    no_spread,
    size,
    too_few_for_three,
)
from .location_profile import NARROWEST, WIDEST, Profile, Trial

RUNS_TO_FIRST_FAILURE = (
    "the likelihood has no local maximum: it grows without bound as the location "
    "rises to the smallest failure, with a shape below 1; try a modified estimator, "
    'such as method="modified-mle-1" or "modified-moments"'
)
RUNS_TO_MINUS_INFINITY = (
    "the likelihood has no local maximum: it keeps rising as the location falls to "
    "minus infinity and the shape grows (the Gumbel limit), because the data have so "
    "long a left tail; try a modified estimator, such as "
    'method="modified-moments", or fix the location with model="weibull"'
)
_TWO_PARAMETERS = 'fit model="weibull", with location=... if it is known'
_LAST_FAILURE = (
    "no unit outlived the first failure, so the likelihood keeps rising as the shape "
    f"grows; collect more data, or {_TWO_PARAMETERS}, and with shape=... fixed"
)


def mle3(samples: Floats) -> Estimates:
    """Find the highest local maximum with the location below the smallest value."""
    if refusal := too_few_for_three(samples):
        return refusal
    found = highest_maximum(Profile(samples))
    return replace(found, refusals=no_spread(samples) | found.refusals)


def censored_mle3(batch: Batch) -> Estimates:
    """Do the same for right-censored samples, below the first failure."""
    count = batch.count * (batch.exact | batch.lasted)  # age 0 was never tested
    found = highest_maximum(Profile(batch.lower, batch.exact, count))
    refusals = {
        NO_FAILURES: batch.failed_by == np.inf,
        _LAST_FAILURE: batch.failed_by == batch.reached,
    }
    # The usual advice is a modified estimator, and those take whole failures only.
    usual = not (batch.count * ~batch.exact).any() and not (batch.count % 1).any()
    for reason, rows in found.refusals.items():
        if reason in (RUNS_TO_FIRST_FAILURE, RUNS_TO_MINUS_INFINITY) and not usual:
            reason = f"{reason.partition(';')[0]}; {_TWO_PARAMETERS}"
        refusals[reason] = rows
    return replace(found, refusals=refusals)


def highest_maximum(profile: Profile) -> Estimates:
    """Find each row's highest local maximum, or the way its likelihood escapes."""
    fits, rising = profile.roots(lambda fit: fit.slope)
    found = profile.likeliest(fits, admissible=~rising)
    missing = np.isnan(found.shape)
    (rows,) = np.nonzero(missing)
    outward: Flags = np.zeros_like(missing)
    outward[rows] = profile.at(rows, np.full(rows.size, np.log(WIDEST))).slope > 0
    escapes = {RUNS_TO_MINUS_INFINITY: outward, RUNS_TO_FIRST_FAILURE: missing}
    return replace(found, refusals=escapes | found.refusals)


# Each modification swaps the location's likelihood equation for one of those below.
# They compare logs, scaled so that they level off as the gap widens.


def modified_mle_1(samples: Floats, count: Floats | None = None) -> Estimates:
    """Make the share failed at the smallest value 1/(n + 1)."""
    height = np.log(np.log1p(1 / size(samples, count)))
    return _modified(
        samples,
        count,
        lambda fit: fit.shape * fit.log_ratio + height,
        "the share failed at the smallest value",
    )


def modified_mle_2(samples: Floats, count: Floats | None = None) -> Estimates:
    """Make the expected smallest value the observed one."""
    log_n = np.log(float(size(samples, count)))
    return _modified(
        samples,
        count,
        lambda fit: fit.shape * _log_mean(fit) - log_n,
        "the smallest value",
    )


def modified_mle_3(samples: Floats, count: Floats | None = None) -> Estimates:
    """Match the mean."""
    mean = average(Profile(samples).times, count)

    def equation(fit: Trial) -> Floats:
        excess = _log_mean(fit) - np.log1p(mean[fit.rows] / fit.gap)
        # A shape of 1 matches the mean of any data, so that root is divided out.
        return np.asarray(excess * fit.shape**2 / (fit.shape - 1))

    return _modified(samples, count, equation, "the mean (a shape of 1 aside)")


def modified_mle_4(samples: Floats, count: Floats | None = None) -> Estimates:
    """Match the variance, with divisor n − 1."""
    times = Profile(samples).times
    squares = (times - average(times, count)[:, None]) ** 2
    deviation = np.sqrt(average(squares, count, ddof=1))

    def equation(fit: Trial) -> Floats:
        variation = np.sqrt(relative_moment(1 / fit.shape, 2))
        log_needed = np.log(deviation[fit.rows] / variation / fit.gap)
        return np.asarray(_log_mean(fit) - log_needed)

    return _modified(samples, count, equation, "the variance")


def modified_mle_5(samples: Floats, count: Floats | None = None) -> Estimates:
    """Match the median."""
    middle = (size(samples, count) + np.array([1, 2])) // 2
    median = at_ranks(Profile(samples).times, count, middle).mean(axis=-1)

    def equation(fit: Trial) -> Floats:
        log_median = np.log1p(median[fit.rows] / fit.gap)
        return np.asarray(fit.shape * (fit.log_ratio - log_median) + np.log(np.log(2)))

    return _modified(samples, count, equation, "the median")


def _log_mean(fit: Trial) -> Floats:
    """ln(mean age / gap) under the fitted model."""
    return np.asarray(fit.log_ratio + gammaln(1 + 1 / fit.shape))


def _modified(
    samples: Floats,
    count: Floats | None,
    equation: Callable[[Trial], Floats],
    what: str,
) -> Estimates:
    if refusal := too_few_for_three(samples, count):
        return refusal
    profile = Profile(samples, count=count)
    fits, _ = profile.roots(equation)
    found = profile.likeliest(fits)
    reason = (
        f"no location from {NARROWEST:g} to {WIDEST:g} sample ranges below the "
        f"smallest failure lets the model match {what}; "
        'try another modified estimator, or fix the location with model="weibull"'
    )
    refusals = no_spread(samples) | {reason: np.isnan(found.shape)}
    return replace(found, refusals=refusals | found.refusals)
