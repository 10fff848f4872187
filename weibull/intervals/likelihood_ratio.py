"""Likelihood-ratio bounds: the furthest values that the data do not reject.

Holding a slope, or a height at some position, is a linear constraint. A bound is the
value at which the signed root of that constraint reaches a normal quantile q, so that
the log-likelihood has fallen by q²/2.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from .._checks import Floats
from .._roots import Rows, find_roots, split_trials
from ..likelihood import Constraint
from .wald import FittedLine

# The signed roots for some of the bounds, each so far from its estimate. They rise.
Root = Callable[[Rows, Floats], Floats]

# A bound that lies beyond these is open: for the log of a slope, and for the others.
_FURTHEST_LOG_SLOPE, _FURTHEST = 22.0, 1e9


class LikelihoodRatio(FittedLine):
    """Bounds from the signed root of the likelihood ratio."""

    def slope(self, p: Floats) -> Floats:
        def root(_: Rows, log_slope: Floats) -> Floats:
            shape = self._shape * np.exp(log_slope)
            return -self._root(self._peak.likelihood.shape_is(shape))

        error = np.full_like(p, self._slope_error)
        return np.exp(self._solve(root, p, error, _FURTHEST_LOG_SLOPE))

    def height(self, x: Floats, p: Floats) -> Floats:
        def root(i: Rows, offset: Floats) -> Floats:
            return -self._root(self._through(x[i], x[i] + offset))

        return x + self._solve(root, p, self._height_error(x), _FURTHEST)

    def position(self, w: Floats, p: Floats) -> Floats:
        def root(i: Rows, offset: Floats) -> Floats:
            return self._root(self._through(w[i] + offset, w[i]))

        return w + self._solve(root, p, self._height_error(w), _FURTHEST)

    def _root(self, constraint: Constraint) -> Floats:
        return self._peak.signed_root(constraint)

    def _solve(self, root: Root, p: Floats, error: Floats, furthest: float) -> Floats:
        dips = not self._peak.likelihood.has_one_peak
        return search(root, p, error, furthest, size=self._size, dips=dips)

    @property
    def _size(self) -> int:
        return int(4 * self._peak.likelihood.units.size * self._peak.theta.size)


def search(
    root: Root, p: Floats, error: Floats, furthest: float, *, size: int, dips: bool
) -> Floats:
    """How far from its estimate each `root` reaches the normal quantile of p.

    That is infinite if it lies beyond `furthest`. The standard `error` says where to
    look first, and `size` is how many values one root takes to work out. Where ℓ
    `dips` and may recover, the answer is the crossing that lies furthest out.
    """
    q, every = ndtri(p), np.arange(p.size)
    unit = np.fmin(error, 1)  # a flat peak has no standard error
    limit = np.arcsinh(furthest / unit)

    def excess(distance: Floats, i: Rows = every) -> Floats:
        # Searching in arsinh reaches far bounds in few steps.
        offset = unit[i] * np.sinh(distance)
        found = [root(i[j], offset[j]) for j in split_trials(np.arange(i.size), size)]
        return np.asarray(np.arcsinh(np.concatenate(found)) - np.arcsinh(q[i]))

    near = np.arcsinh(q)
    if dips:
        trials = np.geomspace(1, limit, 12) * np.sign(q)
        above = excess(trials.ravel(), np.tile(every, 12)).reshape(trials.shape)
        last = abs(trials).max(axis=0, where=above * q < 0, initial=0)
        near = np.where(last > 0, np.sign(q) * last, near)

    # Step towards the root, in growing steps, until it has been passed.
    far, first = near, excess(near)
    side, short = np.where(first > 0, -1.0, 1.0), np.isfinite(first)
    step = np.minimum(1.5 * abs(first), 0.5) + 0.01
    while (going := short & (side * far < limit)).any():
        near = np.where(going, far, near)
        far = np.clip(far + going * side * step, -limit, limit)
        short, step = side * excess(far) < 0, np.minimum(2 * step, 2)
    distance = find_roots(excess, near, far, tolerance=1e-10)
    return np.asarray(np.where(short, side * np.inf, unit * np.sinh(distance)))
