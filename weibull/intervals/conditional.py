"""Bounds by conditioning on the sample's configuration.

In a complete or failure-censored sample, the positions x of the units have a
distribution that is free of the parameters. Given them, with r failures and
S(z) = Σ exp(z x) over all units, the slope z of the true line has a density in
proportion to

    z^(r − 2) · exp(z Σ x over the failures) / S(z)^r,

and given z, exp(intercept) · S(z) has a gamma distribution of shape r. So each
probability is one integral over z of an incomplete gamma function, and the
bounds are exact.

Other right-censored samples have no such pivots, and the formula needs a correction.
In a test stopped at a set time with nearly all units surviving, the slope's exact
distribution has one more power of z, and the number of failures is a Poisson count,
whose bounds are best balanced by a gamma of shape r + 1/2. Both corrections are made
in proportion to the survivors' share of S(1). The result is approximate.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from .._checks import Floats
from .._roots import find_roots, split_trials
from ..resampling import is_failure_censored
from ..results import Fit, is_held
from .intercepts import NEGLIGIBLE, GammaIntercepts, TiltedIntercepts
from .lines import position_of

# The nodes double in number until that changes a bound's risk by less than this share.
_TOLERANCE = 1e-5
_NODES = 2 ** np.arange(7, 15)


class _Slopes(NamedTuple):
    z: Floats
    log_sums: Floats
    log_density: Floats  # of ln z, apart from a constant
    intercepts: GammaIntercepts | TiltedIntercepts

    @property
    def weights(self) -> Floats:
        density = np.exp(self.log_density - self.log_density.max())
        return np.asarray(density / density.sum())


class Conditional:
    """The conditional distribution of the true line."""

    def __init__(self, fit: Fit) -> None:
        # The reciprocals of an inverse Weibull sample are a Weibull sample, whose
        # paper is this one turned upside down.
        self._sign = -1 if fit.model == "inverse" else 1
        ages, failed, count = fit.data._right_censored("this method")
        self._failures = float(count[failed].sum())
        x = self._sign * position_of(fit, ages)
        aged = np.isfinite(x)
        x, failed, count = x[aged], failed[aged], count[aged]
        summed = failed | (self._sign > 0)
        # Measuring x from the largest in the sum keeps the powers from overflowing.
        self._top = float(x[summed].max())
        x -= self._top
        self._x, self._count = x[summed], count[summed]
        self._tilts, which = np.unique(x[~summed], return_inverse=True)
        self._tilt_count = np.bincount(which, count[~summed]).astype(float)
        self._failure_sum = float(count[failed] @ x[failed])
        self._correction = 0.0
        if not is_failure_censored(fit):
            self._correction = float(np.average(~failed, weights=count * np.exp(x)))
        self._range = (0.0, 0.0) if is_held(fit, "shape") else self._find_range()

    def slope(self, p: Floats) -> Floats:
        low, high = self._range
        # The density all but vanishes at both ends, so its sine series converges fast
        # and can be integrated term by term.
        nodes = 256
        density = self._grid(nodes + 1).weights
        k = np.arange(1, nodes)
        odd = np.concatenate([density, -density[-2:0:-1]])
        terms = -np.fft.rfft(odd).imag[1:nodes] / k

        def below(angle: Floats) -> Floats:
            return np.asarray((1 - np.cos(angle[..., None] * k)) @ terms)

        total = below(np.array(np.pi))
        angle = find_roots(lambda a: below(a) / total - p, np.zeros_like(p), np.pi)
        return np.exp(low + (high - low) * angle / np.pi)

    def height(self, x: Floats, p: Floats) -> Floats:
        start = self._sign * x[..., None] - self._top
        return self._sign * self._solve(
            p if self._sign > 0 else 1 - p,
            lambda z, intercept: z * start + intercept,
            lambda z, w: w - z * start,
        )

    def position(self, w: Floats, p: Floats) -> Floats:
        level = self._sign * w[..., None]
        # A line that is too high reaches the level too early, so solve for −x.
        back = self._solve(
            1 - p if self._sign > 0 else p,
            lambda z, intercept: (intercept - level) / z,
            lambda z, back: level + z * back,
        )
        return self._sign * (self._top - back)

    def _solve(
        self,
        p: Floats,
        value: Callable[[Floats, Floats], Floats],
        intercept: Callable[[Floats, Floats], Floats],
    ) -> Floats:
        """The p-quantile of `value`(z, intercept), whose inverse is `intercept`."""

        def excess(grid: _Slopes, guess: Floats) -> Floats:
            # Searching in arsinh copes with the long tails of two or three failures.
            g = intercept(grid.z, np.sinh(guess)[:, None]) + grid.log_sums
            return np.asarray(grid.intercepts.below(g) @ grid.weights - p)

        low, high = self._range
        grid = self._grid(_NODES[0] if low < high else 1)
        for nodes in _NODES[1:]:
            # A mixture's quantile lies between those of its parts.
            g = grid.intercepts.near_quantile(p)
            parts = np.arcsinh(value(grid.z, g - grid.log_sums))
            ends = parts.min(axis=-1) - 1, parts.max(axis=-1) + 1
            root = find_roots(partial(excess, grid), *ends, tolerance=1e-12)
            if low == high:
                break
            grid = self._grid(nodes)
            if np.all(abs(excess(grid, root)) < _TOLERANCE * np.minimum(p, 1 - p)):
                break
        return np.sinh(root)

    def _find_range(self) -> tuple[float, float]:
        """Values of ln z that enclose the density, which has one peak."""
        steps = 1.25 ** np.arange(24) / np.sqrt(self._failures)
        logs = np.concatenate([-steps[::-1], np.minimum(steps, 10)])
        density = self._at(np.exp(logs)).log_density
        inside = np.flatnonzero(density > np.nanmax(density) - NEGLIGIBLE)
        return logs[inside[0] - 1], logs[inside[-1] + 1]

    def _grid(self, nodes: int) -> _Slopes:
        return self._at(np.exp(np.linspace(*self._range, nodes)))

    def _at(self, z: Floats) -> _Slopes:
        blocks = split_trials(z, self._x.size)
        sums = [np.exp(np.outer(block, self._x)) @ self._count for block in blocks]
        log_sums, r = np.log(np.concatenate(sums)), self._failures
        intercepts = (
            TiltedIntercepts(r, np.outer(self._tilts, z) - log_sums, self._tilt_count)
            if self._tilts.size
            else GammaIntercepts(r + self._correction / 2)
        )
        density = (r - 1 + self._correction) * np.log(z) + z * self._failure_sum
        density += intercepts.log_mass - r * log_sums
        return _Slopes(z, log_sums, density, intercepts)
