"""The best scale at a given shape, as the intercept c = β ln(η / reference).

It is where the failures expected equal the failures seen. With exact failures and
survivors that is a formula. With inspections it is an equation, solved here in logs,
because it must hold even where ℓ is too flat for Newton's method to see a slope.
"""

import numpy as np

from .._checks import Flags, Floats, Numbers
from .._roots import find_roots
from .model import Likelihood

# A relative difference between two sums that rounding cannot explain.
_RESOLUTION = 1e-12


def log_exposure(log_u: Floats, count: Floats | None) -> Floats:
    """ln Σ count · u, for hazards u of at most 1, measured with c = 0."""
    u = np.exp(log_u)
    return np.asarray(np.log(u.sum(axis=-1) if count is None else np.vecdot(u, count)))


def best_intercept(exposure: Floats, failures: Numbers) -> Floats:
    """The formula  η^β = Σ t^β / failures,  given the log of that sum."""
    return np.asarray(exposure - np.log(failures))


class BestScale:
    """The best intercept for each shape. With covariates, θ/β is otherwise `line`.

    Adding a `level` to every ln u stands for c = −level, or +level for the inverse.

    Attributes
    ----------
    exposure : array
        The log of the hazard that the units are known to have passed, at level 0.
    """

    @np.errstate(all="ignore")
    def __init__(
        self, likelihood: Likelihood, shape: Floats, line: Floats | None = None
    ) -> None:
        self._sign = likelihood.sign
        self._theta = np.outer(shape, [1.0, 0.0] if line is None else line)
        log_u, units = likelihood.log_hazards(self._theta), likelihood.units
        passed, within = likelihood.passed, likelihood.within
        if line is not None:  # covariates may put a greater hazard than the reference's
            most = log_u[:, passed].max(axis=-1)
            self._theta, log_u = self.at(-most), log_u - most[:, None]
        self.exposure = log_exposure(log_u[:, passed], units[:, passed])
        self._log_u, self._units = log_u[:, within], units[:, within]
        self._timed = likelihood.timed
        self._failures = self._timed + np.maximum(self._units, 0).sum(axis=-1)

    @np.errstate(all="ignore")
    def rough(self) -> Floats:
        """θ by the formula, as if each failure came halfway through its span."""
        inside = np.minimum(self._log_u, 0)
        within = log_exposure(inside, np.maximum(self._units, 0) / 2)
        exposure = np.logaddexp(self.exposure, within)
        return self.at(-best_intercept(exposure, self._failures))

    @np.errstate(all="ignore")
    def solve(self) -> tuple[Floats, Flags]:
        """The best θ, and whether ℓ falls away on both sides of it.

        An inverse Weibull with entry ages may only flatten out as the scale shrinks.
        Then θ is a point on that plateau.
        """
        highest = -best_intercept(self.exposure, self._failures)
        if not self._units.size:
            return self.at(highest), np.isfinite(highest)
        # The bracket follows from 1 − u/2 ≤ u / (e^u − 1) ≤ 1. With no units to
        # spare, it reaches down to where every u is too small to matter.
        spare = np.maximum(self._timed + self._units.sum(axis=-1), np.exp(-40))
        spans = np.logaddexp.reduce(self._log_u + np.log(abs(self._units)), axis=-1)
        low = np.log(spare) - np.logaddexp(self.exposure, spans) - 1
        # The margin keeps rounding on a plateau from passing for a root.
        root = find_roots(
            lambda x: self._balance(np.sinh(x)) + _RESOLUTION / 10,
            np.arcsinh(low) - 1e-9,  # arsinh makes short work of a very wide bracket
            np.arcsinh(highest + 1) + 1e-9,
        )
        level = np.where(self._balance(low) < 0, low, np.sinh(root))
        return self.at(level), self._balance(level - 1) > _RESOLUTION

    def at(self, level: Floats) -> Floats:
        """θ at each level."""
        theta = self._theta.copy()
        theta[:, 1] -= self._sign * level
        return theta

    def _balance(self, level: Floats) -> Floats:
        """ln(positive terms / negative terms) of ∂ℓ/∂level, which has its sign.

        An exact failure adds 1, a span passed −u, and any other u / (e^u − 1).
        """
        log_u = level[:, None] + self._log_u
        u, small = np.exp(np.minimum(log_u, 700)), log_u < -3
        # For a small u that is 1 less a series. Adding up the ones separately lets
        # them cancel exactly, and leaves the rest its digits.
        series = log_u + np.log(1 / 2 - u / 12 + u**3 / 720 - u**5 / 30240)
        pulls = np.where(small, series, np.log(u / -np.expm1(-u)) - u)
        ones = self._timed + np.vecdot(small, self._units)
        ones[abs(ones) < 1e-14 * np.vecdot(small, abs(self._units))] = 0  # fractions
        sizes = np.where(small, -self._units, self._units)
        sizes = np.column_stack([sizes, ones, -np.ones_like(level)])
        logs = np.column_stack([pulls, np.zeros_like(level), level + self.exposure])
        logs[sizes == 0] = -np.inf
        terms = sizes * np.exp(logs - logs.max(axis=-1, keepdims=True))
        rising, falling = (np.maximum(x, 0).sum(axis=-1) for x in (terms, -terms))
        return np.asarray(np.clip(np.log(rising / falling), -700, 700))
