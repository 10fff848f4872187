"""Wald bounds: the estimate, give or take so many standard errors.

They are taken on the log of the slope, on x and on the height, all of which range
over the whole real line, so no bound is an impossible value.
"""

import numpy as np
from scipy.special import ndtri

from .._checks import Floats
from ..likelihood import Constraint, Peak
from ..results import covariance_at


class FittedLine:
    """The line at the likelihood's peak; in a regression, at the given `covariates`."""

    def __init__(self, peak: Peak, covariates: Floats | None = None) -> None:
        self._peak = peak
        self._covariates = np.ones(1) if covariates is None else covariates
        self._shape = peak.theta[0, 0]
        self._intercept = peak.theta[0, 1:] @ self._covariates
        self._slope_error = np.sqrt(peak.covariance[0, 0, 0]) / self._shape

    def _through(self, x: Floats, w: Floats) -> Constraint:
        """The constraint that the true line has the height w at x."""
        # The height is β y − c, where y is the log age that the fit puts at x.
        y = (x + self._intercept) / self._shape
        rest = np.tile(-self._covariates, (x.size, 1))
        return Constraint(np.column_stack([y, rest]), w)

    def _height_error(self, x: Floats) -> Floats:
        row = self._through(x, x).row
        return np.asarray(np.sqrt(np.vecdot(row @ self._peak.covariance[0], row)))


class Wald(FittedLine):
    """The normal approximation, from the observed information."""

    def __init__(self, peak: Peak, covariates: Floats | None = None) -> None:
        covariance_at(peak)  # refuses a peak that is too flat
        super().__init__(peak, covariates)

    def slope(self, p: Floats) -> Floats:
        return np.asarray(np.exp(ndtri(p) * self._slope_error))

    def height(self, x: Floats, p: Floats) -> Floats:
        return np.asarray(x + ndtri(p) * self._height_error(x))

    def position(self, w: Floats, p: Floats) -> Floats:
        # The fitted line has slope 1, so to first order the two errors are the same.
        return self.height(w, p)
