"""Maximum likelihood for three parameters, and Cohen and Whitten's modifications."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import gammaln

from .._checks import Flags, Floats
from ..distributions.special import relative_moment
from .estimates import Estimates, no_spread, too_few_for_three
from .profile import NARROWEST, WIDEST, Profile, Trial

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


def mle3(samples: Floats) -> Estimates:
    """Find the highest local maximum with the location below the smallest value."""
    if samples.shape[-1] < 3:
        return too_few_for_three(samples)
    found = highest_maximum(Profile(samples))
    return replace(found, refusals=no_spread(samples) | dict(found.refusals))


def highest_maximum(profile: Profile) -> Estimates:
    """Find each row's highest local maximum, or the way its likelihood escapes."""
    fits, rising = profile.roots(lambda fit: fit.slope)
    found = profile.likeliest(fits, admissible=~rising)
    missing = np.isnan(found.shape)
    (rows,) = np.nonzero(missing)
    outward: Flags = np.zeros_like(missing)
    outward[rows] = profile.at(rows, np.full(rows.size, np.log(WIDEST))).slope > 0
    escapes = {RUNS_TO_MINUS_INFINITY: outward, RUNS_TO_FIRST_FAILURE: missing}
    return replace(found, refusals=escapes | dict(found.refusals))


# Each modification swaps the location's likelihood equation for one of those below.
# They compare logs, scaled so that they level off as the gap widens.


def modified_mle_1(samples: Floats) -> Estimates:
    """Make the share failed at the smallest value 1/(n + 1)."""
    height = np.log(np.log1p(1 / samples.shape[-1]))
    return _modified(
        samples,
        Profile(samples),
        lambda fit: fit.shape * fit.log_ratio + height,
        "the share failed at the smallest value",
    )


def modified_mle_2(samples: Floats) -> Estimates:
    """Make the expected smallest value the observed one."""
    log_n = np.log(samples.shape[-1])
    return _modified(
        samples,
        Profile(samples),
        lambda fit: fit.shape * _log_mean(fit) - log_n,
        "the smallest value",
    )


def modified_mle_3(samples: Floats) -> Estimates:
    """Match the mean."""
    profile = Profile(samples)
    mean = profile.times.mean(axis=-1)

    def equation(fit: Trial) -> Floats:
        excess = _log_mean(fit) - np.log1p(mean[fit.rows] / fit.gap)
        # A shape of 1 matches the mean of any data, so that root is divided out.
        return np.asarray(excess * fit.shape**2 / (fit.shape - 1))

    return _modified(samples, profile, equation, "the mean (a shape of 1 aside)")


def modified_mle_4(samples: Floats) -> Estimates:
    """Match the variance, with divisor n − 1."""
    if samples.shape[-1] < 3:
        return too_few_for_three(samples)
    profile = Profile(samples)
    deviation = profile.times.std(axis=-1, ddof=1)

    def equation(fit: Trial) -> Floats:
        variation = np.sqrt(relative_moment(1 / fit.shape, 2))
        log_needed = np.log(deviation[fit.rows] / variation / fit.gap)
        return np.asarray(_log_mean(fit) - log_needed)

    return _modified(samples, profile, equation, "the variance")


def modified_mle_5(samples: Floats) -> Estimates:
    """Match the median."""
    profile = Profile(samples)
    median = np.median(profile.times, axis=-1)

    def equation(fit: Trial) -> Floats:
        log_median = np.log1p(median[fit.rows] / fit.gap)
        return np.asarray(fit.shape * (fit.log_ratio - log_median) + np.log(np.log(2)))

    return _modified(samples, profile, equation, "the median")


def _log_mean(fit: Trial) -> Floats:
    """ln(mean age / gap) under the fitted model."""
    return np.asarray(fit.log_ratio + gammaln(1 + 1 / fit.shape))


def _modified(
    samples: Floats, profile: Profile, equation: Callable[[Trial], Floats], what: str
) -> Estimates:
    if samples.shape[-1] < 3:
        return too_few_for_three(samples)
    fits, _ = profile.roots(equation)
    found = profile.likeliest(fits)
    reason = (
        f"no location from {NARROWEST:g} to {WIDEST:g} sample ranges below the "
        f"smallest failure lets the model match {what}; "
        'try another modified estimator, or fix the location with model="weibull"'
    )
    refusals = no_spread(samples) | {reason: np.isnan(found.shape)}
    return replace(found, refusals=refusals | dict(found.refusals))
