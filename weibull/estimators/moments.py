"""Estimators that match sample moments."""

import numpy as np
from scipy.special import gammaln

from .._checks import Floats, as_number, check_choice
from .._roots import find_roots
from ..distributions.special import log_ratio, relative_moment, standardised_moment
from .estimates import Estimates, has_zero, no_spread, too_few_for_three
from .mle import logs_below_largest

# Logs of shapes between which lies the answer for any sample of floats.
_LOG_SHAPES = (-4.0, 60.0)


def moments(samples: Floats, *, ddof: int = 1) -> Estimates:
    """Match the mean, and the variance with divisor ``n - ddof``."""
    check_choice(ddof, (0, 1), "ddof")
    largest = samples.max(axis=-1)
    scaled = samples / largest[:, None]  # so that squares cannot overflow
    mean = scaled.mean(axis=-1)
    squares = np.sum((scaled / mean[:, None] - 1) ** 2, axis=-1)
    target = np.log(squares / (samples.shape[-1] - ddof))
    log_shape = find_roots(
        lambda s: np.log(relative_moment(np.exp(-s), 2)) - target, *_LOG_SHAPES
    )
    shape = np.exp(log_shape)
    scale = _scale(largest * mean, shape)
    return Estimates(shape, scale, refusals=no_spread(samples))


def menon(samples: Floats, *, scale: float | None = None) -> Estimates:
    """Match the mean and variance of ln t, or its mean alone if `scale` is known."""
    if scale is not None:
        known = as_number(scale, "scale")
        shortfall = -log_ratio(samples, known).mean(axis=-1)
        reason = (
            f"the known scale {known:g} must exceed the sample's geometric mean; "
            "leave scale= out to estimate it too"
        )
        return Estimates(
            np.euler_gamma / shortfall,
            np.full(len(samples), known),
            refusals=has_zero(samples) | {reason: shortfall <= 0},
        )
    logs, largest = logs_below_largest(samples)
    mean = logs.mean(axis=-1)
    logs -= mean[:, None]
    shape = np.pi / np.sqrt(6 * np.vecdot(logs, logs) / (samples.shape[-1] - 1))
    scales = largest * np.exp(mean + np.euler_gamma / shape)
    return Estimates(shape, scales, refusals=has_zero(samples) | no_spread(samples))


def moments3(samples: Floats) -> Estimates:
    """Match the mean, variance (divisor n − 1) and third central moment (divisor n)."""
    if samples.shape[-1] < 3:
        return too_few_for_three(samples)
    first, lead, deviation = _summarise(samples)
    z = (samples - first[:, None] - lead[:, None]) / deviation[:, None]
    skewness = np.mean(z * z * z, axis=-1)
    # arcsinh tames the skewness of small shapes, which speeds the search.
    target = np.arcsinh(skewness)
    log_shape = find_roots(
        lambda s: np.arcsinh(standardised_moment(np.exp(-s), 3)) - target, *_LOG_SHAPES
    )
    shape = np.exp(log_shape)
    mean_age = deviation / np.sqrt(relative_moment(1 / shape, 2))
    reason = (
        "the sample's skewness is at or below -1.1395, which a Weibull's only nears "
        'as the shape grows; fix the location with model="weibull"'
    )
    refusals = no_spread(samples) | {reason: np.isnan(shape)}
    location = first + (lead - mean_age)
    return Estimates(shape, _scale(mean_age, shape), location, refusals)


def modified_moments(samples: Floats) -> Estimates:
    """Match the mean, the variance (divisor n − 1) and the smallest value."""
    if samples.shape[-1] < 3:
        return too_few_for_three(samples)
    first, lead, deviation = _summarise(samples)
    log_n = np.log(samples.shape[-1])

    def excess(log_shape: Floats) -> Floats:
        power = np.exp(-log_shape)
        expected = -np.expm1(-power * log_n) / np.sqrt(relative_moment(power, 2))
        return np.asarray(np.log(expected * deviation / lead))

    shape = np.exp(find_roots(excess, *_LOG_SHAPES))
    gap = lead / np.expm1(log_n / shape)
    reason = (
        f"the smallest value lies {np.sqrt(6) / np.pi * log_n:.4g} or more standard "
        "deviations below the mean, which is the limit for this sample size as the "
        'shape grows; try method="moments", or fix the location with model="weibull"'
    )
    refusals = no_spread(samples) | {reason: np.isnan(shape)}
    return Estimates(shape, _scale(lead + gap, shape), first - gap, refusals)


def cran(samples: Floats) -> Estimates:
    """Match the areas m₁, m₂ and m₄ under the survival function's powers."""
    n = samples.shape[-1]
    if n < 3:
        return too_few_for_three(samples)
    ordered = np.sort(samples, axis=-1)
    spacings, survival = np.diff(ordered), 1 - np.arange(1, n) / n
    lead, upper, lower = (  # m₁ − the smallest value, m₁ − m₂ and m₂ − m₄
        np.vecdot(spacings, height)
        for height in (survival, survival - survival**2, survival**2 - survival**4)
    )
    shape = np.log(2) / np.log(upper / lower)
    mean_age = upper / (1 - lower / upper)
    reason = (
        "the survival moments have m1 - m2 <= m2 - m4, because the data lean further "
        'left than any Weibull; fix the location with model="weibull"'
    )
    refusals = no_spread(samples) | {reason: upper <= lower}
    location = ordered[:, 0] + (lead - mean_age)
    return Estimates(shape, _scale(mean_age, shape), location, refusals)


def _summarise(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the smallest value, the mean's lead on it and the standard deviation."""
    first, width = samples.min(axis=-1), np.ptp(samples, axis=-1)
    scaled = (samples - first[:, None]) / width[:, None]  # so squares cannot overflow
    return first, width * scaled.mean(axis=-1), width * scaled.std(axis=-1, ddof=1)


def _scale(mean_age: Floats, shape: Floats) -> Floats:
    """The scale at which the mean lies `mean_age` past the location."""
    return np.asarray(mean_age * np.exp(-gammaln(1 + 1 / shape)))
