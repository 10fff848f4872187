"""Maximum likelihood for two parameters, through the profile equation."""

import math

import numpy as np

from .._checks import Floats, Numbers, as_number
from .estimates import BLOCK, Estimates, has_zero, no_spread

_MOST_STEPS = 100


def mle(samples: Floats, *, shape: float | None = None) -> Estimates:
    """Maximise the likelihood, with the shape free or held at `shape`."""
    n = samples.shape[-1]
    logs, largest = logs_below_largest(samples)
    if shape is None:
        shapes = solve_profile(logs, logs.sum(axis=-1) / n)
        # Only a sample whose equation has no root needs a reason.
        solved = math.isfinite(shapes.sum())
        refusals = {} if solved else has_zero(samples) | no_spread(samples)
    else:
        shapes = np.full(len(samples), as_number(shape, "shape"))
        # Only the exponential has a finite, positive density at zero.
        refusals = has_zero(largest[:, None] if shape == 1 else samples)
    logs *= shapes[:, None]
    powers = np.exp(logs, out=logs).sum(axis=-1) / n
    return Estimates(shapes, largest * powers ** (1 / shapes), refusals=refusals)


def logs_below_largest(samples: Floats) -> tuple[Floats, Floats]:
    """Return ln(t / largest t) and the largest t: powers of that cannot overflow."""
    largest = samples.max(axis=-1, keepdims=True)
    logs = samples / largest
    np.log(logs, out=logs)
    if not logs.min() >= -700:  # the ratio itself may have underflowed
        logs = np.where(logs < -700, np.log(samples) - np.log(largest), logs)
    return logs, largest[..., 0]


def solve_profile(
    logs: Floats, failure_mean: Floats, weights: Floats | None = None
) -> Floats:
    """Solve  Σ w u e^(βu) / Σ w e^(βu) − 1/β = failure_mean  for β, row by row.

    The logs u have a largest value of 0. For a complete sample `failure_mean` is
    their mean; with survivors it is the mean over the failures alone. The left side
    rises with β, so Halley's method (Newton's, corrected for the curve's bend) inside
    a shrinking bracket finds the one root. A row without a root gets NaN.
    """
    if logs.shape[:-1] == (1,):
        # The same steps, on scalars: those cost far less than arrays of one value.
        row_weights = None if weights is None else weights.ravel()
        return solve_profile(logs[0], failure_mean[0], row_weights)[None]
    n = logs.shape[-1]
    low: Numbers = 1 / abs(failure_mean)
    high: Numbers = np.inf
    variance = np.vecdot(logs, logs) / n - (logs.sum(axis=-1) / n) ** 2
    shape = np.maximum(low, math.pi / (6 * variance) ** 0.5)  # Menon's estimate
    for _ in range(_MOST_STEPS):
        mean, variance, third = _tilted_moments(logs, shape, weights)
        excess = mean - 1 / shape - failure_mean
        slope, bend = variance + shape**-2, third - 2 / (shape * shape * shape)
        newton = excess / slope
        step = newton / np.maximum(1 - newton * bend / (2 * slope), 0.5)
        # The error is cubed at each step, so one this small is the last needed.
        moving = abs(newton) > 1e-5 * shape
        if not np.count_nonzero(moving):
            return np.asarray(shape - step)
        low, high = np.where(excess < 0, shape, low), np.where(excess > 0, shape, high)
        shape = shape - step
        strays = moving & ((shape < low) | (shape > high))
        if np.count_nonzero(strays):
            shape = np.where(strays, np.sqrt(low * high), shape)
    return np.where(moving, np.nan, shape)


def _tilted_moments(
    logs: Floats, shape: Floats, weights: Floats | None
) -> tuple[Numbers, Numbers, Numbers]:
    """The mean, variance and third central moment of u under the weights w e^(βu)."""
    total: Numbers = 0.0
    first = second = third = total
    for start in range(0, logs.shape[-1], BLOCK):
        u = logs[..., start : start + BLOCK]
        tilt = shape[..., None] * u
        np.exp(tilt, out=tilt)
        if weights is not None:
            tilt *= weights[..., start : start + BLOCK]
        total += tilt.sum(axis=-1)
        first += np.vecdot(tilt, u)
        tilt *= u
        second += np.vecdot(tilt, u)
        tilt *= u
        third += np.vecdot(tilt, u)
    mean = first / total
    variance = second / total - mean**2
    return mean, variance, third / total - mean * (3 * variance + mean**2)
