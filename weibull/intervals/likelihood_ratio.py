"""Likelihood-ratio bounds: the extremes over all the lines that fit nearly as well.

The lines whose log-likelihood is within q²/2 of the maximum, for a normal quantile q,
fill a region. Every bound lies on its outline, so one outline serves a whole band.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from .._checks import Floats
from .._roots import find_roots
from ..results import Fit, is_held
from .surface import Surface

# Logs of slopes to try on each side. A region that holds the last of them is open.
_STEPS = np.append(0, 2 ** np.arange(-2, 5, 0.5))
_POINTS = 64
_REFINEMENTS = 3


class LikelihoodRatio:
    """The region of likely lines."""

    def __init__(self, fit: Fit) -> None:
        self._surface = Surface(fit)
        self._held = is_held(fit, "shape")
        self._maximum = float(self._profile(np.zeros(1))[0])

    def slope(self, p: Floats) -> Floats:
        q = ndtri(p)
        logs = self._log_slope(q)
        return np.exp(np.where(abs(logs) < _STEPS[-1], logs, q * np.inf))

    def height(self, x: Floats, p: Floats) -> Floats:
        run = x[:, None] - self._surface.pivot
        return self._extreme(lambda height, slope: height + slope * run, ndtri(p))

    def position(self, w: Floats, p: Floats) -> Floats:
        run = self._extreme(
            lambda height, slope: (w[:, None] - height) / slope, ndtri(p)
        )
        return self._surface.pivot + run

    def _profile(self, log_slopes: Floats) -> Floats:
        """The best log-likelihood at each slope."""
        surface = self._surface
        blocks = surface.blocks(np.exp(log_slopes))
        return np.concatenate(
            [surface.value(surface.best_height(z), z) for z in blocks]
        )

    def _log_slope(self, q: Floats) -> Floats:
        """How far the region reaches, on the side that the sign of q gives."""

        def excess(logs: Floats, q: Floats) -> Floats:
            drop = self._maximum - self._profile(logs.ravel()).reshape(logs.shape)
            drop = np.where(logs == 0, 0, np.maximum(drop, 0))
            return np.asarray(np.sqrt(2 * drop) - abs(q))

        steps = np.sign(q)[:, None] * _STEPS
        # With entry ages the profile may dip and recover, so take the last step inside.
        inside = excess(steps, q[:, None]) <= 0
        last = _STEPS.size - 1 - np.argmax(inside[:, ::-1], axis=-1)
        near, far = np.sign(q) * _STEPS[[last, np.minimum(last + 1, _STEPS.size - 1)]]
        roots = find_roots(lambda logs: excess(logs, q), near, far, tolerance=1e-12)
        return np.where(near == far, near, roots)

    def _extreme(self, value: Callable[[Floats, Floats], Floats], q: Floats) -> Floats:
        """The largest `value` on the outline where q > 0, and the least elsewhere.

        All the q have the same size: they are the two ends of intervals at one level.
        """
        size, side = float(abs(q).max()), np.where(q > 0, 1, -1)[:, None]
        ends = np.zeros(2) if self._held else self._log_slope(np.array([-size, size]))

        def score(angles: Floats) -> Floats:
            blocks = self._surface.blocks(angles.ravel())
            lines = np.hstack([self._outline(part, ends, size) for part in blocks])
            scores = side * value(*lines.reshape(2, *angles.shape))
            return np.where(np.isnan(scores), -np.inf, scores)

        points = 2 if self._held else _POINTS
        step = 2 * np.pi / points
        scores = score(step * (np.arange(points)[None] + 0.5))
        best, peak = scores.max(axis=-1), scores.argmax(axis=-1)[:, None]
        angle, around = step * (peak + 0.5), np.array([-1, 0, 1])
        scores = np.take_along_axis(scores, (peak + around) % points, axis=-1)
        for _ in range(0 if self._held else _REFINEMENTS):
            # Move to the top of the parabola through three points, and look closer.
            left, middle, right = scores.T[..., None]
            move = (right - left) / (2 * (2 * middle - left - right))
            angle = angle + step * np.clip(np.nan_to_num(move), -2, 2)
            step /= 6
            scores = score(angle + step * around)
            best = np.maximum(best, scores.max(axis=-1))
        return np.asarray(side[:, 0] * best)

    def _outline(self, angles: Floats, ends: Floats, q: float) -> Floats:
        """Heights and slopes round the outline, from one end of the slopes and back."""
        surface = self._surface
        slope = np.exp(ends[0] + (ends[1] - ends[0]) * (1 - np.cos(angles)) / 2)
        side = np.where(np.sin(angles) > 0, 1, -1)
        centre = surface.best_height(slope)
        peak = surface.value(centre, slope)
        spare = peak - (self._maximum - q**2 / 2)

        def excess(distance: Floats) -> Floats:
            drop = peak - surface.value(centre + side * np.sinh(distance), slope)
            drop = np.where(np.isnan(drop), np.inf, np.maximum(drop, 0))
            # Tamed, because the likelihood falls away at a doubly exponential rate.
            tamed = np.log1p(np.sqrt([drop * (distance > 0), np.maximum(spare, 0)]))
            return np.asarray(tamed[0] - tamed[1])

        far = np.arcsinh(1e3 * (1 + slope))
        distance = find_roots(excess, np.zeros_like(far), far, tolerance=1e-11)
        height = centre + side * np.where(excess(far) < 0, np.inf, np.sinh(distance))
        outside = spare < -1e-9 * (1 + abs(self._maximum))
        return np.stack([np.where(outside, np.nan, height), slope])
