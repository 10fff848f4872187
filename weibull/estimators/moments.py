"""Estimators that match sample moments."""

import numpy as np
from scipy.special import gammaln

from .._checks import Floats, check_choice
from .._roots import find_roots
from ..distributions.special import relative_moment
from .estimates import Estimates, no_spread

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
    scale = largest * mean * np.exp(-gammaln(1 + 1 / shape))
    return Estimates(shape, scale, refusals=no_spread(samples))
