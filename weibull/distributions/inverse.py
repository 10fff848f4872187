"""The inverse Weibull distribution."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._checks import Floats, Numbers
from .base import plain
from .moments import PowerOfExponential
from .special import log_exponential_cdf, log_ratio, log_share


@dataclass(frozen=True, kw_only=True, eq=False)
class InverseWeibull(PowerOfExponential):
    """The distribution function ``exp(-(scale / t) ** shape)``, for positive `t`.

    If T has it, 1/T is Weibull with the same shape and with scale ``1 / scale``.
    Only moments of order below the shape exist; the others are ``inf``.

    Parameters
    ----------
    shape : float or array
        β. The smaller it is, the heavier the right tail.
    scale : float or array
        η, the value that 36.8% fall below.

    Examples
    --------
    >>> repair = InverseWeibull(shape=1.5, scale=2)
    >>> round(repair.mean(), 3), repair.var()
    (5.358, inf)
    """

    shape: Numbers
    scale: Numbers = 1.0

    def __post_init__(self) -> None:
        self._check_parameters("shape", "scale")

    @property
    def _power(self) -> Numbers:
        return -1 / self.shape

    def _log_exponent(self, t: Floats) -> Floats:
        return -self.shape * log_ratio(np.maximum(t, 0), self.scale)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return -log_exponential_cdf(self._log_exponent(t))

    def _log_hazard(self, t: Floats) -> Floats:
        log_u = self._log_exponent(t)
        damping = (log_u - log_exponential_cdf(log_u)) - np.exp(log_u)
        inside = (t > 0) & (t < np.inf)
        return np.where(inside, log_ratio(self.shape, t) + damping, -np.inf)

    def _logcdf(self, t: Floats) -> Floats:
        return -np.exp(self._log_exponent(t))

    def _quantile(self, p: Floats, q: Floats) -> Floats:
        return self.scale * np.abs(log_share(p, q)) ** self._power

    def _remaining(self, age: Floats) -> Floats:
        life = self._mean_below(-self._logcdf(age), age)
        return np.where(self.shape > 1, life - age, np.inf)

    def mode(self) -> Numbers:
        """Where the density is highest."""
        return plain(self.scale * (1 + 1 / self.shape) ** self._power)

    def to_scipy(self) -> Any:
        """The same distribution as a frozen ``scipy.stats.invweibull``."""
        from scipy.stats import invweibull  # slow to import, and seldom needed

        return invweibull(self.shape, scale=self.scale)
