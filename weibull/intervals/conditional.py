"""Lawless's conditional method: bounds given the sample's configuration.

In a complete or failure-censored sample, the positions x of the units have a
distribution that is free of the parameters. Given them, with r failures and
S(z) = Σ exp(z x) over all units, the slope z of the true line has a density in
proportion to

    z^(r − 2) · exp(z Σ x over the failures) / S(z)^r,

and given z, exp(intercept) · S(z) has a gamma distribution of shape r. So each
probability is one integral over z of an incomplete gamma function, and the
bounds are exact.

That is the likelihood integrated over lines, with the weight dz d(intercept) / z².
Other samples have no pivots, but their likelihood can be integrated in the same way,
with the corrections of `stopping_rule.py` and `_watched_spread`. The bounds are then
approximate, and tend to the exact ones as the sample tends to a failure-censored one.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import sici

from .._checks import Floats
from .._roots import find_roots, split_trials
from ..data import merged
from ..errors import NoEstimateError
from ..results import Fit, is_held
from .conditional_intercept import NEGLIGIBLE, GammaIntercepts, TabulatedIntercepts
from .paper_coordinates import position_of
from .stopping_rule import correction, hazard_shares

# The nodes double in number until half of them give a bound's risk to within this
# share. The error of them all is then about its square.
_TOLERANCE = 1e-4
_NODES = [2**power for power in range(7, 15)]
# Stands for an infinite width, which would turn 0 × width into NaN.
_ENDLESS = 1e100


class _Slopes(NamedTuple):
    z: Floats
    log_sums: Floats
    log_density: Floats  # of ln z, apart from a constant
    intercepts: GammaIntercepts | TabulatedIntercepts


class Conditional:
    """The conditional distribution of the true line."""

    def __init__(self, fit: Fit, stopped: str | None = None) -> None:
        lower, upper, count, entry = fit.data._informative()
        exact = lower == upper
        # A bound or an entry of 0 means "from the start", wherever the location is.
        low, high, start = position_of(fit, np.array([lower, upper, entry]))
        low[(lower == 0) & ~exact], start[entry == 0] = -np.inf, -np.inf
        self._power, added = correction(fit, stopped)
        self._failures, self._added = float(count[exact].sum()), added / 2
        self._sign, ends, passing = 1, low, count
        if fit.model == "inverse":
            # The reciprocals are a Weibull sample, whose paper is this one turned
            # upside down. What is added to the failures has no gamma to go to, so it
            # enters as parts of a unit found failed at the ages of withdrawal.
            parts = hazard_shares(fit, stopped) / 2 * (added > 0)
            self._sign, self._added, low, high = -1, 0.0, -high, -low
            ends, passing = np.where(parts > 0, [high, parts], [low, count])

        # Each unit passed a stretch of x, and may then have failed within a window.
        passed, within = ends > start, ~exact & (high < np.inf)
        # Measuring x from the largest in the sum keeps the powers from overflowing.
        self._top = float(ends[passed].max())
        self._x, self._count = ends[passed] - self._top, passing[passed]
        self._widths = np.minimum(ends - start, _ENDLESS)[passed]
        pairs = np.column_stack([high - self._top, high - low])[within]
        self._windows, self._window_count = merged(pairs, count[within])
        timed = exact & (low > -np.inf)
        self._failure_sum = float(count[timed] @ (low[timed] - self._top))
        # The nodes are evenly spaced in u, where ln z = unit × sinh u.
        self._unit = float(count[upper < np.inf].sum()) ** -0.5
        self._range = (0.0, 0.0) if is_held(fit, "shape") else self._find_range()

    def slope(self, p: Floats) -> Floats:
        u, step = np.linspace(*self._range, _NODES[1], retstep=True)
        _, weights = self._grid(u.size)

        def excess(guess: Floats) -> Floats:
            # A smooth density is a sum of bumps sin(πt)/(πt), one on each node, and
            # the sine integral gives the part of each bump that lies below the guess.
            parts = 0.5 + sici(np.pi * (guess[..., None] - u) / step)[0] / np.pi
            return np.asarray(parts @ weights - p)

        root = find_roots(excess, np.full_like(p, u[0]), u[-1], tolerance=1e-12)
        return np.asarray(np.exp(self._unit * np.sinh(root)))

    def height(self, x: Floats, p: Floats) -> Floats:
        start = self._sign * x[..., None] - self._top
        return self._sign * self._solve(
            p if self._sign > 0 else 1 - p,
            lambda z, intercept: z * start + intercept,
            lambda z, w: w - z * start,
        )

    def position(self, w: Floats, p: Floats) -> Floats:
        height = self._sign * w[..., None]
        # A line that is too high reaches the height too early, so solve for −x.
        back = self._solve(
            1 - p if self._sign > 0 else p,
            lambda z, intercept: (intercept - height) / z,
            lambda z, back: height + z * back,
        )
        return self._sign * (self._top - back)

    def _solve(
        self,
        p: Floats,
        value: Callable[[Floats, Floats], Floats],
        intercept: Callable[[Floats, Floats], Floats],
    ) -> Floats:
        """The p-quantile of `value`(z, intercept), whose inverse is `intercept`."""

        def excess(grid: _Slopes, weights: Floats, guess: Floats) -> Floats:
            # Searching in arsinh copes with the long tails of two or three failures.
            g = intercept(grid.z, np.sinh(guess)[:, None]) + grid.log_sums
            return np.asarray(grid.intercepts.below(g) @ weights / weights.sum() - p)

        for nodes in _NODES if self._range[1] else [1]:
            grid, weights = self._grid(nodes)
            # A mixture's quantile lies between those of its parts.
            g = grid.intercepts.near_quantile(p)
            parts = np.arcsinh(value(grid.z, g - grid.log_sums))
            ends = parts.min(axis=-1) - 1, parts.max(axis=-1) + 1
            root = find_roots(partial(excess, grid, weights), *ends, tolerance=1e-12)
            weights[1::2] = 0
            error = abs(excess(grid, weights, root))
            if np.all(error < _TOLERANCE * np.minimum(p, 1 - p)):
                break
        return np.sinh(root)

    def _find_range(self) -> tuple[float, float]:
        """Values of u that enclose the density, if the data confine the slope."""
        u = np.arange(-np.arcsinh(80 / self._unit), np.arcsinh(12 / self._unit), 0.25)
        z = np.append(np.exp(self._unit * np.sinh(u)), [0.1, 1])
        density = self._at(z).log_density
        inside = np.flatnonzero(density[:-2] > np.nanmax(density) - NEGLIGIBLE)
        # Where a tenth of the fitted shape is nearly as likely, the weight given to
        # each line would decide the bounds. Two exact failures make this 2.8 or more.
        tenth, fitted = density[-2:] - self._log_weight(z[-2:])
        if not (fitted - tenth > 2 and inside[0] > 0 and inside[-1] < u.size - 1):
            raise NoEstimateError(
                "these data say too little about the shape for the conditional "
                "method; use method='likelihood'"
            )
        return u[inside[0] - 1], u[inside[-1] + 1]

    def _grid(self, nodes: int) -> tuple[_Slopes, Floats]:
        """Slopes across the range, and the probability that each stands for."""
        u = np.linspace(*self._range, nodes)
        grid = self._at(np.exp(self._unit * np.sinh(u)))
        weights = np.exp(grid.log_density - grid.log_density.max()) * np.cosh(u)
        return grid, weights / weights.sum()

    def _at(self, z: Floats) -> _Slopes:
        blocks = split_trials(z, self._x.size)
        log_sums = np.log(np.concatenate([self._terms(b).sum(axis=-1) for b in blocks]))
        r, (tops, widths) = self._failures, self._windows.T[..., None]
        offsets = z * tops + np.log(-np.expm1(-z * widths)) - log_sums
        intercepts = (
            TabulatedIntercepts(r + self._added, offsets, self._window_count)
            if offsets.size
            else GammaIntercepts(r + self._added)
        )
        density = r * (np.log(z) - log_sums) + z * self._failure_sum
        density += intercepts.log_mass + self._log_weight(z)
        return _Slopes(z, log_sums, density, intercepts)

    def _terms(self, z: Floats) -> Floats:
        """The terms of S, a row for each slope."""
        terms = self._count * np.exp(np.outer(z, self._x))
        late = self._widths < _ENDLESS
        terms[:, late] *= -np.expm1(-np.outer(z, self._widths[late]))
        return np.asarray(terms)

    def _log_weight(self, z: Floats) -> Floats:
        """The weight of each ln z, apart from its likelihood."""
        logs = (self._power - 1) * np.log(z)
        if self._widths.min() < _ENDLESS:
            for_each = map(self._watched_spread, split_trials(z, self._x.size))
            logs += np.log(np.concatenate(list(for_each)))
        return logs

    def _watched_spread(self, z: Floats) -> Floats:
        """The spread of the hazard over x, relative to that with no entry ages.

        The information on the slope is in proportion to its square. Late entry takes
        much of it from the small slopes, so those lose weight.
        """
        average = partial(np.average, axis=-1, weights=self._terms(z), keepdims=True)

        def variance(means: Floats, within: Floats | float) -> Floats:
            return np.asarray(average(within + (means - average(means)) ** 2)[:, 0])

        # In z x, each unit's hazard is an exponential curve, cut off at its entry.
        ends, cut = np.outer(z, self._x), np.outer(z, self._widths)
        shift = cut / np.expm1(cut)
        short = cut < 1e-3  # the general forms would cancel
        means = ends + np.where(short, -cut / 2, shift - 1)
        within = np.where(short, cut**2 / 12, 1 - shift * (shift + cut))
        return np.sqrt(variance(means, within) / variance(ends, 1.0))
