"""Least squares on Weibull paper."""

import numpy as np

from .._checks import Floats, check_choice
from ..positions import median_ranks, paper_height
from .estimates import Estimates, has_zero, no_spread
from .mle import logs_below_largest


def least_squares(samples: Floats, *, direction: str = "x") -> Estimates:
    """Fit a line to the sorted log-times, plotted at Benard's median ranks."""
    n = samples.shape[-1]
    logs, largest = logs_below_largest(np.sort(samples, axis=-1))
    heights = paper_height(median_ranks(np.arange(1.0, n + 1), n))
    shape, log_scale = fit_line(logs, heights, direction)
    refusals = has_zero(samples) | no_spread(samples)
    return Estimates(shape, largest * np.exp(log_scale), refusals=refusals)


def fit_line(logs: Floats, heights: Floats, direction: str) -> tuple[Floats, Floats]:
    """Return β and ln η of the line  height = β (ln t − ln η), along the last axis.

    The squared errors are measured along ln t (``"x"``), along the height (``"y"``)
    or at right angles to the line (``"total"``).
    """
    check_choice(direction, ("x", "y", "total"), "direction")
    mean_log, mean_height = logs.mean(axis=-1), heights.mean(axis=-1)
    x, y = logs - mean_log[..., None], heights - mean_height[..., None]
    xx, xy, yy = np.vecdot(x, x), np.vecdot(x, y), np.vecdot(y, y)
    if direction == "x":
        shape = yy / xy
    elif direction == "y":
        shape = xy / xx
    else:
        # The positive root of β − 1/β = (yy − xx)/xy, in a form that cannot cancel.
        shape = np.exp(np.arcsinh((yy - xx) / (2 * xy)))
    return shape, mean_log - mean_height / shape
