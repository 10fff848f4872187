"""The parametric bootstrap, on the slope and intercept of the true line.

For an estimator that commutes with powers and multiples of the ages, in a complete or
failure-censored sample, those two are pivots: their distribution is the same whatever
the parameters, so simulating it leaves no error but that of the simulation.

A timed test has no pivots. Repeating it as it was run, with a random number of
failures, gives bounds that miss three times too often on one side. So each replicate
keeps the data's number of failures, and takes the correction of `stopping_rule.py`.
"""

import math
import warnings

import numpy as np

from .._checks import Floats, Seed
from ..errors import FitWarning, NoEstimateError
from ..resampling import Experiment
from ..results import Fit
from .stopping_rule import correction

# Leaving out a smaller share of the replicates than this barely moves a bound.
_HARMLESS = 0.005
# Beyond this many failures, those of the same age are drawn as a group.
_MOST_LISTED = 10_000


class Bootstrap:
    """The true line as each replicate's own fit sees it."""

    def __init__(
        self, fit: Fit, stopped: str | None, replicates: int, rng: Seed, risk: float
    ) -> None:
        failures = fit.data.count[fit.data._exact].sum()
        experiment = Experiment(fit, failures > _MOST_LISTED, correction(fit, stopped))
        blocks = [parameters for _, parameters in experiment.repeat(replicates, rng)]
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
                "level; fit with method='mle' and leave out method= here",
                FitWarning,
                stacklevel=4,
            )
        # These two work on the ages, not their logs, which tells in a skewed sample.
        quantiles = len(fit.options.get("probabilities", ()))
        on_ages = fit.method == "moments" or (fit.method == "mqd" and quantiles > 2)
        if on_ages and fit.shape < 2:
            warnings.warn(
                f"method {fit.method!r} has no pivots, so at a shape below 2 its "
                "bootstrap bounds can miss twice as often as they should; fit with "
                'method="mle" for exact bounds',
                FitWarning,
                stacklevel=4,
            )
        true_shape = experiment.model.shape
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
