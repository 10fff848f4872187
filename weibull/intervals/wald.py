"""Wald bounds: the estimate, give or take so many standard errors.

They are taken on the log of the slope, on x and on the height, all of which range
over the whole real line, so no bound is an impossible value.
"""

import numpy as np
from scipy.special import ndtri

from .._checks import Floats
from ..errors import NoEstimateError
from ..results import Fit, is_held
from .surface import Surface


class Wald:
    """The normal approximation, from the observed information."""

    def __init__(self, fit: Fit) -> None:
        surface = Surface(fit)
        (of_height, mixed), (_, of_slope) = surface.information()
        # At `_centre`, the error in the height is independent of that in the slope.
        self._centre = surface.pivot + mixed / of_height
        of_slope = np.inf if is_held(fit, "shape") else of_slope - mixed**2 / of_height
        if not (of_height > 0 and of_slope > 0):
            raise NoEstimateError(
                "the likelihood is too flat at its peak to give standard errors; use "
                "method='likelihood'"
            )
        self._height_error, self._slope_error = of_height**-0.5, of_slope**-0.5

    def slope(self, p: Floats) -> Floats:
        return np.asarray(np.exp(ndtri(p) * self._slope_error))

    def height(self, x: Floats, p: Floats) -> Floats:
        error = np.hypot(self._height_error, (x - self._centre) * self._slope_error)
        return np.asarray(x + ndtri(p) * error)

    def position(self, w: Floats, p: Floats) -> Floats:
        # The fitted line has slope 1, so to first order the two errors are the same.
        return self.height(w, p)
