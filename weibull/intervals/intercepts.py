"""The distribution of the true line's intercept c, given each of several slopes z.

With r failures and a sum S(z), write g = c + ln S. For a Weibull, exp(g) has a gamma
distribution. Both classes give the slopes along the last axis.
"""

import numpy as np
from scipy.special import gammainc, gammaincinv

from .._checks import Floats
from .._roots import find_roots
from ..distributions.special import log_exponential_cdf

# Integrals leave out what has a log density this far below the peak.
NEGLIGIBLE = 45.0
_CELLS = 128


class GammaIntercepts:
    """exp(g) is gamma with shape `r`."""

    log_mass: Floats | float = 0.0

    def __init__(self, r: float) -> None:
        self._r = r

    def below(self, g: Floats) -> Floats:
        return np.asarray(gammainc(self._r, np.exp(g)))

    def near_quantile(self, p: Floats) -> Floats:
        return np.asarray(np.log(gammaincinv(self._r, p))[:, None])


class TiltedIntercepts:
    """The same gamma density, times 1 − exp(−exp(g + offset)) for each survivor.

    A survivor of an inverse Weibull has a reciprocal that is left-censored, so it adds
    this factor and stays out of S. There is no closed form: the integral is tabulated.
    `offsets` has a row for each age of withdrawal, and `count` its survivors.
    """

    def __init__(self, r: float, offsets: Floats, count: Floats) -> None:
        def log_density(g: Floats) -> Floats:
            total = r * g - np.exp(g)
            for offset, units in zip(offsets, count, strict=True):
                total = total + units * log_exponential_cdf(g + offset)
            return total

        # The log density is concave, with its peak between ln r and ln n.
        low = np.full(offsets.shape[1], np.log(r) - 1)
        peak = find_roots(
            lambda g: log_density(g + 1e-4) - log_density(g - 1e-4),
            low,
            np.log(r + count.sum()) + 1,
            tolerance=1e-6,
        )
        top = log_density(peak)
        self._start, end = find_roots(
            lambda g: np.log1p(abs(top - log_density(g))) - np.log1p(NEGLIGIBLE),
            peak,
            peak + np.array([[-2 * NEGLIGIBLE], [5]]),
            tolerance=1e-6,
        )
        self._width = (end - self._start) / _CELLS
        density = np.exp(
            log_density(np.linspace(self._start, end, 2 * _CELLS + 1)) - top
        )
        cells = (density[:-2:2] + 4 * density[1::2] + density[2::2]) / 6  # Simpson
        total = cells.sum(axis=0)
        self._density = density[::2] / total
        self._below = np.vstack([0 * total, cells.cumsum(axis=0)]) / total
        self.log_mass = top + np.log(total * self._width)

    def below(self, g: Floats) -> Floats:
        place = np.clip((g - self._start) / self._width, 0, _CELLS)
        cell, slope = np.minimum(place.astype(int), _CELLS - 1), np.arange(g.shape[-1])
        t, start = place - cell, self._below[cell, slope]
        # The cubic with the right values and densities at the two ends of the cell.
        rise = self._below[cell + 1, slope] - start
        left, right = (self._density[cell + end, slope] - rise for end in (0, 1))
        return np.asarray(start + t * (rise + (1 - t) * ((1 - t) * left - t * right)))

    def near_quantile(self, p: Floats) -> Floats:
        cells = np.sum(self._below < p[:, None, None], axis=1)
        return np.asarray(self._start + self._width * cells)
