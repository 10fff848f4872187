"""Estimators that match sample moments."""

import numpy as np
from scipy.special import gammaln

from .._checks import Floats, as_number, check_choice
from .._roots import find_roots
from ..distributions.special import log_ratio, relative_moment, standardised_moment
from .estimates import (
    Estimates,
    average,
    has_zero,
    logs_below_largest,
    no_spread,
    size,
    too_few_for_three,
)

# Logs of shapes between which lies the answer for any sample of floats.
_LOG_SHAPES = (-4.0, 60.0)


def moments(
    samples: Floats, count: Floats | None = None, *, ddof: int = 1
) -> Estimates:
    """Match the mean, and the variance with divisor ``n - ddof``."""
    check_choice(ddof, (0, 1), "ddof")
    largest = samples.max(axis=-1)
    scaled = samples / largest[:, None]  # so that squares cannot overflow
    mean = average(scaled, count)
    target = np.log(average((scaled / mean[:, None] - 1) ** 2, count, ddof))
    log_shape = find_roots(
        lambda s: np.log(relative_moment(np.exp(-s), 2)) - target, *_LOG_SHAPES
    )
    shape = np.exp(log_shape)
    scale = _scale(largest * mean, shape)
    return Estimates(shape, scale, refusals=no_spread(samples))


def menon(
    samples: Floats, count: Floats | None = None, *, scale: float | None = None
) -> Estimates:
    """Match the mean and variance of ln t, or its mean alone if `scale` is known."""
    if scale is not None:
        known = as_number(scale, "scale")
        shortfall = -average(log_ratio(samples, known), count)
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
    mean = average(logs, count)
    logs -= mean[:, None]
    shape = np.pi / np.sqrt(6 * average(logs * logs, count, ddof=1))
    scales = largest * np.exp(mean + np.euler_gamma / shape)
    return Estimates(shape, scales, refusals=has_zero(samples) | no_spread(samples))


def moments3(samples: Floats, count: Floats | None = None) -> Estimates:
    """Match the mean, variance (divisor n − 1) and third central moment (divisor n)."""
    if refusal := too_few_for_three(samples, count):
        return refusal
    first, lead, deviation = _summarise(samples, count)
    z = (samples - first[:, None] - lead[:, None]) / deviation[:, None]
    skewness = average(z * z * z, count)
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


def modified_moments(samples: Floats, count: Floats | None = None) -> Estimates:
    """Match the mean, the variance (divisor n − 1) and the smallest value."""
    if refusal := too_few_for_three(samples, count):
        return refusal
    first, lead, deviation = _summarise(samples, count)
    log_n = np.log(float(size(samples, count)))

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


def cran(samples: Floats, count: Floats | None = None) -> Estimates:
    """Match the areas m₁, m₂ and m₄ under the survival function's powers."""
    if refusal := too_few_for_three(samples, count):
        return refusal
    ordered = np.sort(samples, axis=-1)
    passed = np.cumsum(np.ones(ordered.shape[-1]) if count is None else count)
    spacings, survival = np.diff(ordered), 1 - passed[:-1] / passed[-1]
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


def _summarise(samples: Floats, count: Floats | None) -> tuple[Floats, Floats, Floats]:
    """Return the smallest value, the mean's lead on it and the standard deviation."""
    first, width = samples.min(axis=-1), np.ptp(samples, axis=-1)
    scaled = (samples - first[:, None]) / width[:, None]  # so squares cannot overflow
    mean = average(scaled, count)
    variance = average((scaled - mean[:, None]) ** 2, count, ddof=1)
    return first, width * mean, width * np.sqrt(variance)


def _scale(mean_age: Floats, shape: Floats) -> Floats:
    """The scale at which the mean lies `mean_age` past the location."""
    return np.asarray(mean_age * np.exp(-gammaln(1 + 1 / shape)))
