"""The likelihood as a surface over all the lines that might be the true one."""

import numpy as np

from .._checks import Floats
from .._roots import split_trials
from ..distributions.special import log_ratio
from ..likelihood import Likelihood
from ..results import Fit


class Surface:
    """The likelihood of a fit's data, by a line's slope and its height at `pivot`.

    The pivot is the x of an age among the data. A height there is known about as well
    as any, whereas the intercept may be an extrapolation.
    """

    def __init__(self, fit: Fit) -> None:
        self._likelihood = Likelihood(fit.data, fit.model, fit.location)
        self._shape, self._sign = fit.shape, self._likelihood.sign
        self._rows = fit.data.count.size
        self.pivot = float(fit.shape * log_ratio(self._likelihood.reference, fit.scale))

    def value(self, height: Floats, slope: Floats) -> Floats:
        """The log-likelihood of each line."""
        return self._likelihood.value(self._sign * height, self._shape * slope)

    def best_height(self, slope: Floats) -> Floats:
        """The height of the likeliest line of each slope."""
        return self._sign * self._likelihood.best_level(self._shape * slope)

    def information(self) -> Floats:
        """Minus the Hessian in (height, slope), at the fitted line."""
        _, hessian = self._likelihood.derivatives(self._sign * self.pivot, self._shape)
        units = np.array([self._sign, self._shape])
        return np.asarray(-hessian * np.outer(units, units))

    def blocks(self, lines: Floats) -> list[Floats]:
        """Split lines into groups small enough to set against all the rows at once."""
        return split_trials(lines, self._rows)
