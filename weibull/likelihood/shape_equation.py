"""Solve the shape's likelihood equation, for exact failures and survivors.

With the best scale put in, these samples leave one equation in β, which is much
quicker to solve than the general likelihood.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import Floats, Numbers
from .._roots import BLOCK

_MOST_STEPS = 100


def solve_shape(
    logs: Floats, failure_mean: Floats, weights: Floats | None = None
) -> tuple[Floats, Floats]:
    """Solve  Σ w u e^(βu) / Σ w e^(βu) − 1/β = failure_mean  for β, row by row.

    The logs u have a largest value of 0. For a complete sample `failure_mean` is
    their mean; with survivors it is the mean over the failures alone. The left side
    rises with β, so Halley's method (Newton's, corrected for the curve's bend) inside
    a shrinking bracket finds the one root. A row without a root gets NaN.

    Returns β, and the log of the exposure Σ w e^(βu) there, which gives the scale.
    """
    if logs.shape[:-1] == (1,):
        # The same steps, on scalars: those cost far less than arrays of one value.
        row_weights = None if weights is None else weights.ravel()
        shape, exposure = solve_shape(logs[0], failure_mean[0], row_weights)
        return shape[None], exposure[None]
    n = logs.shape[-1]
    low: Numbers = 1 / abs(failure_mean)
    high: Numbers = np.inf
    centre = failure_mean if weights is None else logs.sum(axis=-1) / n
    variance = np.vecdot(logs, logs) / n - centre**2
    shape = np.maximum(low, math.pi / (6 * variance) ** 0.5)  # Menon's estimate

    def step_from(
        shape: Floats, mean: Numbers, variance: Numbers, third: Numbers
    ) -> tuple[Floats, Floats]:
        """Newton's step and Halley's, given the moments at `shape`."""
        excess = mean - 1 / shape - failure_mean
        slope, bend = variance + shape**-2, third - 2 / (shape * shape * shape)
        newton = excess / slope
        return newton, newton / np.maximum(1 - newton * bend / (2 * slope), 0.5)

    if logs.ndim > 1:  # a first step needs few digits, and short floats are quicker
        short = logs.astype(np.float32), shape.astype(np.float32)
        _, step = step_from(shape, *_tilted_moments(*short, weights)[1:])
        shape = np.where(abs(step) < shape / 2, np.maximum(low, shape - step), shape)
    for steps_left in range(_MOST_STEPS, -1, -1):
        total, mean, variance, third = _tilted_moments(logs, shape, weights)
        newton, step = step_from(shape, mean, variance, third)
        # The error is cubed at each step, so one this small is the last needed.
        moving = abs(newton) > 1e-5 * shape
        if not np.count_nonzero(moving):
            break
        if not steps_left:
            step = np.where(moving, np.nan, step)
            break
        low = np.where(newton < 0, shape, low)[()]  # [()] keeps a scalar a scalar
        high = np.where(newton > 0, shape, high)[()]
        shape = shape - step
        strays = moving & ((shape < low) | (shape > high))
        if np.count_nonzero(strays):
            shape = np.where(strays, np.sqrt(low * high), shape)
    # The moments are the derivatives of ln(total), so its series spares a last sum.
    fall = step * (mean - step * (variance / 2 - step * third / 6))
    return shape - step, np.log(total) - fall


def _tilted_moments(
    logs: NDArray[Any], shape: NDArray[Any], weights: Floats | None
) -> tuple[Numbers, Numbers, Numbers, Numbers]:
    """The total of the weights w e^(βu), and u's mean, variance and third moment."""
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
    return total, mean, variance, third / total - mean * (3 * variance + mean**2)
