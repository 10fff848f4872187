"""Wald bounds: the estimate, give or take so many standard errors.

They are taken on the log of the slope, on x and on the height, all of which range
over the whole real line, so no bound is an impossible value.
"""

import numpy as np
from scipy.special import ndtri

from .._checks import Floats
from ..results import Fit, covariance_at, peak_of


class Wald:
    """The normal approximation, from the observed information."""

    def __init__(self, fit: Fit) -> None:
        peak = peak_of(fit)
        self._covariance = covariance_at(peak)
        self._shape, self._intercept = peak.theta[0]

    def slope(self, p: Floats) -> Floats:
        error = np.sqrt(self._covariance[0, 0]) / self._shape
        return np.asarray(np.exp(ndtri(p) * error))

    def height(self, x: Floats, p: Floats) -> Floats:
        # The height is β y − c, where y is the log age that the fit puts at x.
        y = (x + self._intercept) / self._shape
        (of_shape, mixed), (_, of_intercept) = self._covariance
        error = np.sqrt(y * y * of_shape - 2 * y * mixed + of_intercept)
        return np.asarray(x + ndtri(p) * error)

    def position(self, w: Floats, p: Floats) -> Floats:
        # The fitted line has slope 1, so to first order the two errors are the same.
        return self.height(w, p)
