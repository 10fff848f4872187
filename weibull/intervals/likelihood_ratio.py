"""Likelihood-ratio bounds: the furthest values that the data do not reject.

Holding a slope, or a height at some position, is a linear constraint. A bound is the
value at which the signed root of that constraint reaches a normal quantile q, so that
the log-likelihood has fallen by q²/2.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from .._checks import Floats
from .._roots import find_roots, split_trials
from ..likelihood import Constraint
from ..likelihood.best_scale import BestScale
from ..results import Fit, peak_of

# A bound that lies beyond these is open: for the log of a slope, and for the others.
_FURTHEST_LOG_SLOPE, _FURTHEST = 22.0, 1e9


class LikelihoodRatio:
    """Bounds from the signed root of the likelihood ratio."""

    def __init__(self, fit: Fit) -> None:
        self._peak = peak_of(fit)
        self._shape, self._intercept = self._peak.theta[0]
        self._dips = not self._peak.likelihood.has_one_peak and self._profile_dips()

    def slope(self, p: Floats) -> Floats:
        def root(_: Floats, log_slope: Floats) -> Floats:
            shape = self._shape * np.exp(log_slope)
            return -self._peak.signed_root(self._peak.likelihood.shape_is(shape))

        error = self._error(np.array([[1 / self._shape, 0]]))
        return np.exp(self._solve(root, 0 * p, p, error, _FURTHEST_LOG_SLOPE))

    def height(self, x: Floats, p: Floats) -> Floats:
        def root(x: Floats, w: Floats) -> Floats:
            return -self._peak.signed_root(self._through(x, w))

        return self._solve(root, x, p, self._error(self._through(x, x).row), _FURTHEST)

    def position(self, w: Floats, p: Floats) -> Floats:
        def root(w: Floats, x: Floats) -> Floats:
            return self._peak.signed_root(self._through(x, w))

        return self._solve(root, w, p, self._error(self._through(w, w).row), _FURTHEST)

    def _profile_dips(self) -> bool:
        """Whether the best ℓ at each shape ever recovers, away from the peak."""
        likelihood = self._peak.likelihood
        shapes = self._shape * np.exp(np.sinh(np.linspace(-3.5, 3.5, 41)))
        blocks = split_trials(shapes, likelihood.units.size)
        best = [BestScale(likelihood, block).solve()[0] for block in blocks]
        rises = np.diff(np.concatenate([likelihood.value(theta) for theta in best]))
        return bool(rises[:20].min() < -1e-3 or rises[20:].max() > 1e-3)

    def _through(self, x: Floats, w: Floats) -> Constraint:
        """The constraint that the line has the height w at x."""
        log_age = (x + self._intercept) / self._shape
        return Constraint(np.column_stack([log_age, -np.ones_like(x)]), w)

    def _error(self, row: Floats) -> Floats:
        """The standard error of  row · θ,  which says how far off to look first."""
        return np.asarray(np.sqrt(np.vecdot(row @ self._peak.covariance[0], row)))

    def _solve(
        self,
        root: Callable[[Floats, Floats], Floats],
        estimate: Floats,
        p: Floats,
        error: Floats,
        furthest: float,
    ) -> Floats:
        """The value at which the rising ``root(estimate, value)`` is p's quantile."""
        q = ndtri(p)
        side = np.where(q < 0, -1.0, 1.0)
        blocks = split_trials(np.arange(q.size), 8 * self._peak.likelihood.units.size)

        def excess(distance: Floats) -> Floats:
            # Searching in arsinh reaches far bounds in few steps.
            value = estimate + side * np.sinh(distance)
            found = np.concatenate([root(estimate[i], value[i]) for i in blocks])
            return np.asarray(np.arcsinh(side * found) - np.arcsinh(abs(q)))

        # Step outwards to the last value inside. Where ℓ may dip and recover, the
        # steps go all the way.
        limit = np.arcsinh(furthest)
        near = np.zeros_like(q)
        far = trial = np.fmin(np.arcsinh(1.3 * abs(q) * error), 1) + 1e-6
        while True:
            inside = excess(trial) < 0
            beyond = np.minimum(trial + np.minimum(trial, 2), limit)
            near, far = np.where(inside, trial, near), np.where(inside, beyond, far)
            if trial.min() == limit or not (self._dips or inside.any()):
                break
            trial = beyond
        distance = find_roots(excess, near, far, tolerance=1e-11)
        distance = np.where(near == limit, np.inf, np.where(q == 0, 0, distance))
        return np.asarray(estimate + side * np.sinh(distance))
