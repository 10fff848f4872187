"""The Weibull distribution."""

from dataclasses import dataclass
from math import comb
from typing import Any

import numpy as np
from scipy.special import gammaincc, roots_laguerre

from .._checks import Floats, Numbers, as_number
from ..errors import DataError
from .base import plain
from .moments import PowerOfExponential
from .special import log_exponential_cdf, log_ratio, log_share


@dataclass(frozen=True, kw_only=True, eq=False)
class Weibull(PowerOfExponential):
    """The distribution with survival ``exp(-((t - location) / scale) ** shape)``.

    At the location itself the density and the hazard take their limits from the
    right: infinite, ``1 / scale`` or 0, as the shape is below, at or above 1.

    Parameters
    ----------
    shape : float or array
        β. Below 1 the hazard falls with age; above 1 it rises.
    scale : float or array
        η, the time past the location by which 63.2% have failed.
    location : float or array
        γ, the age before which nothing fails.

    Examples
    --------
    >>> life = Weibull(shape=2, scale=1000)
    >>> round(life.median(), 1)
    832.6
    >>> life.sf([0, 500, 1000]).round(3)
    array([1.   , 0.779, 0.368])
    """

    shape: Numbers
    scale: Numbers = 1.0
    location: Numbers = 0.0

    def __post_init__(self) -> None:
        self._check_parameters("shape", "scale")

    @property
    def _power(self) -> Numbers:
        return 1 / self.shape

    def _log_age(self, t: Floats) -> Floats:
        return log_ratio(np.maximum(t - self.location, 0), self.scale)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return np.exp(self.shape * self._log_age(t))

    def _log_hazard(self, t: Floats) -> Floats:
        ageing = np.where(self.shape == 1, 0, (self.shape - 1) * self._log_age(t))
        log_hazard = log_ratio(self.shape, self.scale) + ageing
        return np.where(t < self.location, -np.inf, log_hazard)

    def _logcdf(self, t: Floats) -> Floats:
        return log_exponential_cdf(self.shape * self._log_age(t))

    def _quantile(self, p: Floats, q: Floats) -> Floats:
        return self.location + self.scale * np.abs(log_share(q, p)) ** self._power

    def _spent_after(self, age: Floats, further: Floats) -> Floats:
        # As a share of the hazard spent by the end, so that nothing is subtracted.
        growth = np.log1p(further / np.maximum(age - self.location, 0))
        log_part = np.log(-np.expm1(-self.shape * growth))
        spent = np.exp(self.shape * self._log_age(age + further) + log_part)
        return np.where(further > 0, spent, 0)

    def _remaining(self, age: Floats) -> Floats:
        u, power = self._cumulative_hazard(age), self._power
        mean = self._moment_about_location(1)
        young = mean + (self.location - age)  # next to none have failed
        middling = mean * (gammaincc(power, u) * np.exp(u))
        # Later that product is 0 · inf, but ∫ (1 + s/u)^(power − 1) e^−s ds is tame.
        nodes = zip(*roots_laguerre(24), strict=True)
        area = sum(weight * (1 + s / u) ** (power - 1) for s, weight in nodes)
        old = area * np.exp(-self._log_hazard(age))
        stages = [u < 1e-20, u < 30 + 2 * power]
        return np.asarray(np.select(stages, [young, middling], old))

    def moment(self, k: float) -> Numbers:
        """Raw moment E[T^k]. With a location, `k` must be 0, 1, 2, ..."""
        k = as_number(k, "k", positive=False)
        if not np.any(self.location):
            return self._each(self._moment_about_location(k))
        if k < 0 or not k.is_integer():
            raise DataError(f"with a location, k must be 0, 1, 2, ...; k is {k:g}")
        highest = self._moment_about_location(k)
        with np.errstate(all="ignore"):
            total = highest + sum(
                comb(int(k), j)
                * np.power(self.location, k - j)
                * self._moment_about_location(j)
                for j in range(int(k))
            )
        return plain(np.where(np.isinf(highest), np.inf, total))

    def mode(self) -> Numbers:
        """Where the density is highest: the location, for a shape up to 1."""
        peak = np.maximum(self.shape - 1, 0) / self.shape
        return plain(self.location + self.scale * peak**self._power)

    def to_scipy(self) -> Any:
        """The same distribution as a frozen ``scipy.stats.weibull_min``."""
        from scipy.stats import weibull_min  # slow to import, and seldom needed

        return weibull_min(self.shape, loc=self.location, scale=self.scale)
