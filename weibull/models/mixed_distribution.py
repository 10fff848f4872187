"""The distribution of a life drawn from one of several populations."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from .._checks import Floats
from .._roots import find_roots
from ..distributions import Weibull
from ..distributions.base import Distribution


@dataclass(frozen=True, eq=False)
class MixedDistribution(Distribution):
    """Each of the Weibull `parts` has a weight, and the share `immune` never fails."""

    weights: tuple[float, ...]
    parts: tuple[Weibull, ...]
    immune: float = 0.0

    def _batch_shape(self) -> tuple[int, ...]:
        return ()

    def _each(self, function: str, t: Floats) -> Floats:
        """A function of age for every part, along a new last axis."""
        return np.stack([getattr(part, function)(t) for part in self.parts], axis=-1)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        failed = self._each("cdf", t) @ self.weights
        alive = np.logaddexp.reduce(self._each("logsf", t) + np.log(self.weights), -1)
        alive = np.logaddexp(alive, np.log(self.immune))
        return np.where(failed < 0.5, -np.log1p(-failed), -alive)

    def _logcdf(self, t: Floats) -> Floats:
        early = logsumexp(self._each("logcdf", t) + np.log(self.weights), axis=-1)
        return np.where(early < -1, early, super()._logcdf(t))

    def _log_shares(self, t: Floats) -> Floats:
        """The log of each part's share of the units still working at `t`."""
        alive = self._each("logsf", t) + np.log(self.weights)
        # Where survival has underflowed, the part of least shape is the one left.
        least = min(self.parts, key=lambda part: (part.shape, -part.scale))
        last = [0 if part is least else -np.inf for part in self.parts]
        shares = alive + self._cumulative_hazard(t)[..., None]
        return np.where(np.isnan(shares), last, shares)

    def _log_hazard(self, t: Floats) -> Floats:
        shares = self._log_shares(t)
        terms = np.where(
            shares > -np.inf, shares + self._each("_log_hazard", t), shares
        )
        return np.asarray(np.logaddexp.reduce(terms, axis=-1))

    def _quantile(self, p: Floats, q: Floats) -> Floats:
        can_fail = sum(self.weights)
        failed = np.minimum(p / can_fail, 1)
        left = np.where(p < 0.5, can_fail - p, q - self.immune).clip(0) / can_fail
        # The answer lies between the parts' own.
        ages = np.array([part._quantile(failed, left) for part in self.parts])
        first, last = ages.min(axis=0), ages.max(axis=0)
        if len(self.parts) == 1:
            return np.asarray(first)
        spent = -np.where(p < 0.5, np.log1p(-p), np.log(q))
        low, high = np.log([first, last]).clip(-700, 700)
        root = find_roots(
            lambda x: np.arctan(np.log(self._cumulative_hazard(np.exp(x)) / spent)),
            low - 0.1,
            high + 0.1,
        )
        return np.where(np.isnan(root), np.where(p < 0.5, first, last), np.exp(root))

    def _remaining(self, age: Floats) -> Floats:
        lives = np.exp(self._log_shares(age)) * self._each("_remaining", age)
        return np.where(self.immune, np.inf, lives.sum(axis=-1))

    def mean(self) -> float:
        """Expected life: infinite if some units never fail."""
        means = np.array([part.mean() for part in self.parts])
        return np.inf if self.immune else float(means @ self.weights)

    def var(self) -> float:
        """Variance, within the parts and between them."""
        if (mean := self.mean()) == np.inf:
            return np.inf
        squares = [part.var() + (part.mean() - mean) ** 2 for part in self.parts]
        return float(np.array(squares) @ self.weights)
