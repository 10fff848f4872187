"""Maximum likelihood for two parameters, through the profile equation."""

import numpy as np

from .._checks import Floats, as_number
from .estimates import Estimates, has_zero, no_spread

_MOST_STEPS = 100


def mle(samples: Floats, *, shape: float | None = None) -> Estimates:
    """Maximise the likelihood, with the shape free or held at `shape`."""
    logs, largest = logs_below_largest(samples)
    if shape is None:
        shapes = solve_profile(logs, logs.mean(axis=-1))
        refusals = has_zero(samples) | no_spread(samples)
    else:
        shapes = np.full(len(samples), as_number(shape, "shape"))
        # Only the exponential has a finite, positive density at zero.
        refusals = has_zero(largest[:, None] if shape == 1 else samples)
    powers = np.exp(shapes[:, None] * logs).mean(axis=-1)
    return Estimates(shapes, largest * powers ** (1 / shapes), refusals=refusals)


def logs_below_largest(samples: Floats) -> tuple[Floats, Floats]:
    """Return ln(t / largest t) and the largest t: powers of that cannot overflow."""
    largest = samples.max(axis=-1, keepdims=True)
    logs = np.log(samples / largest)
    if logs.min() < -700:  # the ratio itself may have underflowed
        logs = np.where(logs < -700, np.log(samples) - np.log(largest), logs)
    return logs, largest[..., 0]


def solve_profile(
    logs: Floats, failure_mean: Floats, weights: Floats | None = None
) -> Floats:
    """Solve  Σ w u e^(βu) / Σ w e^(βu) − 1/β = failure_mean  for β, row by row.

    The logs u have a largest value of 0. For a complete sample `failure_mean` is
    their mean; with survivors it is the mean over the failures alone. The left side
    rises with β, so Newton's method inside a shrinking bracket finds the one root.
    A row without a root gets NaN.
    """
    low = np.where(failure_mean < 0, -1 / failure_mean, np.nan)
    low[low == 0] = np.nan
    high = np.full_like(low, np.inf)
    shape = np.maximum(low, np.pi / np.sqrt(6) / logs.std(axis=-1))
    for _ in range(_MOST_STEPS):
        tilt = np.exp(shape[..., None] * logs)
        if weights is not None:
            tilt *= weights
        total = tilt.sum(axis=-1)
        tilt *= logs
        mean = tilt.sum(axis=-1) / total
        variance = np.vecdot(tilt, logs) / total - mean**2
        excess = mean - 1 / shape - failure_mean
        step = excess / (variance + shape**-2)
        # Newton's error squares at each step, so one this small is the last needed.
        moving = abs(step) > 1e-8 * shape
        if not moving.any():
            break
        low, high = np.where(excess < 0, shape, low), np.where(excess > 0, shape, high)
        newton = shape - step
        strays = moving & ((newton < low) | (newton > high))
        shape = np.where(strays, np.sqrt(low * high), newton)
    return np.where(moving, np.nan, shape - step)
