"""The parametric bootstrap, on the slope and intercept of the true line.

For an estimator that commutes with powers and multiples of the ages, in a complete or
failure-censored sample, those two are pivots: their distribution is the same whatever
the parameters, so simulating it leaves no error but that of the simulation.
"""

import math
import warnings

import numpy as np

from .._checks import Floats, Seed
from ..errors import FitWarning, NoEstimateError
from ..resampling import (
    is_failure_censored,
    refits,
    same_ages,
    same_order,
    standard_model,
)
from ..results import Fit

# Leaving out a smaller share of the replicates than this barely moves a bound.
_HARMLESS = 0.005


class Bootstrap:
    """The true line as each replicate's own fit sees it."""

    def __init__(self, fit: Fit, replicates: int, rng: Seed, risk: float) -> None:
        scheme = same_order(fit) if is_failure_censored(fit) else same_ages(fit)
        blocks = [parameters for _, parameters in refits(fit, scheme, replicates, rng)]
        shapes, scales, _ = np.hstack(blocks)
        found = ~np.isnan(shapes)
        kept, least = int(found.sum()), math.ceil(1 / risk - 1 - 1e-6)
        lost = f"{found.size - kept} of the {found.size} replicates had no estimate"
        if kept < least:
            need = f"this level needs replicates={least} or more"
            if found.size < least:
                raise ValueError(f"{need}; got {found.size}")
            raise NoEstimateError(f"{need} with an estimate, and {lost}")
        if kept < (1 - _HARMLESS) * found.size:
            warnings.warn(
                f"{lost}, so the bounds rest on the others and may not hold their "
                "level; the sample has too few failures for the bootstrap",
                FitWarning,
                stacklevel=3,
            )
        true_shape = standard_model(fit).shape
        self._slopes = true_shape / shapes[found]
        self._intercepts = true_shape * np.log(scales[found])

    def slope(self, p: Floats) -> Floats:
        return np.array([_quantile(self._slopes, share) for share in p])

    def height(self, x: Floats, p: Floats) -> Floats:
        heights = (self._slopes * each + self._intercepts for each in x)
        return np.array(list(map(_quantile, heights, p)))

    def position(self, w: Floats, p: Floats) -> Floats:
        positions = ((each - self._intercepts) / self._slopes for each in w)
        return np.array(list(map(_quantile, positions, p)))


def _quantile(values: Floats, p: float) -> float:
    # Rank p(B + 1) of B values, which a further value falls below with probability p.
    return float(np.quantile(values, p, method="weibull"))
