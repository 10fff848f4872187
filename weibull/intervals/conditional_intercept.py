"""The distribution of the true line's intercept c, given each of several slopes z.

With r exact failures and a sum S(z), write g = c + ln S. If those are all the failures,
exp(g) has a gamma distribution. Both classes give the slopes along the last axis.
"""

import numpy as np
from scipy.special import gammainc, gammaincinv

from .._checks import Floats
from .._roots import find_roots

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


class TabulatedIntercepts:
    """The same gamma density, times the chance of each failure within a window.

    That chance is 1 − exp(−exp(g + offset)), and the integral has no closed form.
    `offsets` has a row for each window, and `count` its units.
    """

    def __init__(self, r: float, offsets: Floats, count: Floats) -> None:
        def log_density(g: Floats) -> Floats:
            spent = np.exp(g)
            total = r * g - spent
            for width, units in zip(widths, count, strict=True):
                total += units * np.log(-np.expm1(-spent * width))
            return total

        # The log density is concave. With u = exp(g + offset), a window adds between
        # 1 − u/2 and 1 to its slope, and that brackets the peak.
        widths, most = np.exp(np.clip(offsets, -300, 300)), np.log(r + count.sum())
        peak = find_roots(
            lambda g: log_density(g + 1e-4) - log_density(g - 1e-4),
            most - np.log1p(count @ widths) - 1,
            most + 1,
            tolerance=1e-6,
        )
        top = log_density(peak)
        self._start, end = find_roots(
            lambda g: np.log1p(abs(top - log_density(g))) - np.log1p(NEGLIGIBLE),
            peak,
            np.stack([peak - 8 * NEGLIGIBLE, np.full_like(peak, most + 5)]),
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
        # What the clipping took from the narrowest windows is a constant factor.
        clipped = count @ np.minimum(offsets + 300, 0)
        self.log_mass = top + np.log(total * self._width) + clipped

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
