"""Three distributions built from the Weibull."""

from dataclasses import dataclass

import numpy as np

from .._checks import Floats, Numbers, require
from .._roots import find_roots
from .base import Distribution, plain
from .special import log_share
from .weibull import Weibull


@dataclass(frozen=True, kw_only=True, eq=False)
class _Mirrored(Distribution):
    """A distribution whose distance from its location is Weibull."""

    shape: Numbers
    scale: Numbers = 1.0
    location: Numbers = 0.0

    def __post_init__(self) -> None:
        self._check_parameters("shape", "scale")

    @property
    def _distance(self) -> Weibull:
        shape = np.broadcast_to(self.shape, self._batch_shape())
        return Weibull(shape=shape, scale=self.scale)


class ReflectedWeibull(_Mirrored):
    """The law of ``location - T`` for a two-parameter Weibull T.

    It describes maxima under a ceiling, which is the location.

    Examples
    --------
    >>> ReflectedWeibull(shape=2, scale=1, location=5).cdf([4, 5]).round(3)
    array([0.368, 1.   ])
    """

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return -self._distance._logcdf(self.location - t)

    def _logcdf(self, t: Floats) -> Floats:
        return -self._distance._cumulative_hazard(self.location - t)

    def _logpdf(self, t: Floats) -> Floats:
        return self._distance._logpdf(self.location - t)

    def _log_hazard(self, t: Floats) -> Floats:
        below = self._logpdf(t) + self._cumulative_hazard(t)
        return np.where(t < self.location, below, np.inf)

    def _quantile(self, p: Floats, q: Floats) -> Floats:
        return self.location - self._distance._quantile(q, p)

    def _remaining(self, age: Floats) -> Floats:
        gap = self.location - age
        return gap - self._distance._mean_below(-self._logcdf(age), gap)

    def mean(self) -> Numbers:
        """Expected value."""
        return self.location - self._distance.mean()

    def var(self) -> Numbers:
        """Variance."""
        return self._distance.var()


class DoubleWeibull(_Mirrored):
    """The law of ``location ± T`` for a Weibull T, each sign with chance one half.

    Examples
    --------
    >>> DoubleWeibull(shape=2, scale=1).cdf([-1, 0, 1]).round(3)
    array([0.184, 0.5  , 0.816])
    """

    def _cumulative_hazard(self, t: Floats) -> Floats:
        u = self._distance._cumulative_hazard(abs(t - self.location))
        return np.where(t < self.location, -np.log1p(-np.exp(-u) / 2), u + np.log(2))

    def _log_hazard(self, t: Floats) -> Floats:
        gap = abs(t - self.location)
        left = self._distance._logpdf(gap) - np.log(2) + self._cumulative_hazard(t)
        return np.where(t < self.location, left, self._distance._log_hazard(gap))

    def _logcdf(self, t: Floats) -> Floats:
        u = self._distance._cumulative_hazard(abs(t - self.location))
        return np.where(t < self.location, -u - np.log(2), np.log1p(-np.exp(-u) / 2))

    def _quantile(self, p: Floats, q: Floats) -> Floats:
        beyond = 2 * np.minimum(p, q)
        gap = self._distance._quantile(1 - beyond, beyond)
        return np.asarray(self.location + np.copysign(gap, p - q))

    def _spent_after(self, age: Floats, further: Floats) -> Floats:
        right = self._distance._spent_after(age - self.location, further)
        return np.where(age < self.location, super()._spent_after(age, further), right)

    def _remaining(self, age: Floats) -> Floats:
        gap = abs(age - self.location)
        right, tail = self._distance._remaining(gap), self._distance.sf(gap) / 2
        return np.where(age < self.location, (gap + tail * right) / (1 - tail), right)

    def mean(self) -> Numbers:
        """Expected value: the location."""
        return plain(self.location + np.zeros(self._batch_shape()))

    def var(self) -> Numbers:
        """Variance."""
        return self._distance.moment(2)


@dataclass(frozen=True, kw_only=True, eq=False)
class Zacks(Distribution):
    """Zacks' exponential-Weibull: chance failures, joined later by wear-out.

    The cumulative hazard is ``rate * t + (rate * max(0, t - onset)) ** shape``.

    Parameters
    ----------
    rate : float or array
        λ, the constant hazard before the onset.
    shape : float or array
        β, at least 1: how steeply wear-out grows.
    onset : float or array
        τ, at least 0: the age at which wear-out begins.

    Examples
    --------
    >>> Zacks(rate=0.5, shape=2, onset=1).hazard([0, 1, 3]).round(3)
    array([0.5, 0.5, 1.5])
    """

    rate: Numbers
    shape: Numbers
    onset: Numbers

    def __post_init__(self) -> None:
        self._check_parameters("rate")
        require(self.shape >= 1, np.asarray(self.shape), "shape", "be at least 1")
        require(self.onset >= 0, np.asarray(self.onset), "onset", "not be negative")

    @property
    def _wear(self) -> Weibull:
        return Weibull(shape=self.shape, scale=1 / self.rate, location=self.onset)

    def _cumulative_hazard(self, t: Floats) -> Floats:
        return self.rate * np.maximum(t, 0) + self._wear._cumulative_hazard(t)

    def _log_hazard(self, t: Floats) -> Floats:
        both = np.logaddexp(np.log(self.rate), self._wear._log_hazard(t))
        return np.where(t < 0, -np.inf, both)

    def _spent_after(self, age: Floats, further: Floats) -> Floats:
        by_chance = self.rate * np.maximum(further + np.minimum(age, 0), 0)
        return by_chance + self._wear._spent_after(age, further)

    def _quantile(self, p: Floats, q: Floats) -> Floats:
        target = np.abs(log_share(q, p))
        by_chance = target / self.rate
        # Wear can only bring the quantile forward, to some share of `by_chance`.
        share = find_roots(
            lambda s: self._cumulative_hazard(s * by_chance) / target - 1, 0, 2
        )
        return np.where((p > 0) & (q > 0), share, 1) * by_chance

    def _remaining(self, age: Floats) -> Floats:
        return self._moment(1, np.maximum(age, 0)) - np.minimum(age, 0)

    def _moment(self, k: int, age: Numbers = 0.0) -> Numbers:
        """The k-th moment of the life that remains at `age`."""
        from scipy.integrate import quad  # slow to import, and seldom needed

        def standard(shape: float, wait: float) -> float:
            wear, new = Weibull(shape=shape, location=wait), np.zeros(())

            def integrand(t: Floats) -> Floats:
                return k * t ** (k - 1) * np.exp(-t - wear._spent_after(new, t))

            # The hazard never falls, so survival is below e^-50 by each of these.
            end = min(max(wait, 0) + 50 ** (1 / shape), 50 / (1 + wear.hazard(0)))
            bends = [t for t in (wait, wait + 1) if 0 < t < end]
            return float(
                quad(integrand, 0, end, points=bends, epsabs=0, epsrel=1e-10)[0]
            )

        with np.errstate(all="ignore"):
            moments = np.vectorize(standard, "d")(
                self.shape, self.rate * (self.onset - age)
            )
            return plain(moments * np.power(self.rate, -k))

    def mean(self) -> Numbers:
        """Expected value, by quadrature."""
        return self._moment(1)

    def var(self) -> Numbers:
        """Variance, by quadrature."""
        return self._moment(2) - self._moment(1) ** 2
