"""Moments of scale · Y^power, for a standard exponential Y."""

from abc import abstractmethod

import numpy as np
from scipy.special import exprel, gamma, gammainc, gammaln, hyp1f1

from .._checks import Floats, Numbers, as_number
from .base import Distribution, plain
from .special import relative_moment, standardised_moment


class PowerOfExponential(Distribution):
    """What the Weibull (power 1/shape) and its inverse (−1/shape) have in common."""

    shape: Numbers
    scale: Numbers

    @property
    @abstractmethod
    def _power(self) -> Numbers: ...

    def _moment_about_location(self, k: float) -> Numbers:
        # Not 1 + k · power: 49 · (1/49) falls short of 1, and would hide a divergence.
        argument = (self.shape + k * np.sign(self._power)) / self.shape
        with np.errstate(all="ignore"):
            direct = np.power(self.scale, k) * gamma(argument)
            # One factor can overflow or underflow where the product does not.
            in_logs = np.exp(k * np.log(self.scale) + gammaln(argument))
        moment = np.where(np.isfinite(direct) & (direct > 0), direct, in_logs)
        return plain(np.where(argument > 0, moment, np.inf))

    def _mean_below(self, u: Floats, age: Floats) -> Floats:
        """The mean of scale · Y^power given Y < u, where Y = u stands for `age`."""
        order = (self.shape + np.sign(self._power)) / self.shape
        small = np.minimum(u, 50)  # the series holds even where u has underflowed
        series = age * hyp1f1(1, order + 1, small) / (order * exprel(small))
        whole = self._moment_about_location(1) * gammainc(order, u)
        return np.asarray(np.where(u < 50, series, whole))

    def _each(self, values: Numbers) -> Numbers:
        return plain(values + np.zeros(self._batch_shape()))

    def moment(self, k: float) -> Numbers:
        """Raw moment E[T^k], or ``inf`` where it does not exist."""
        return self._moment_about_location(as_number(k, "k", positive=False))

    def mean(self) -> Numbers:
        """Expected value, or ``inf`` where it does not exist."""
        return self.moment(1)

    def var(self) -> Numbers:
        """Variance, or ``inf`` where it does not exist."""
        mean = self._moment_about_location(1)
        with np.errstate(over="ignore"):
            return self._each(relative_moment(self._power, 2) * mean * mean)

    def std(self) -> Numbers:
        """Standard deviation, or ``inf`` where it does not exist."""
        mean = self._moment_about_location(1)
        with np.errstate(over="ignore"):
            return self._each(np.sqrt(relative_moment(self._power, 2)) * mean)

    def skewness(self) -> Numbers:
        """Third central moment over the cube of the standard deviation."""
        return self._each(standardised_moment(self._power, 3))

    def kurtosis(self) -> Numbers:
        """Excess kurtosis, as in SciPy: 0 for a normal distribution."""
        return self._each(standardised_moment(self._power, 4) - 3)
