"""Models for data that one Weibull does not describe."""

from .limited import LimitedFit, fit_limited
from .mixture import MixtureFit, fit_mixture
from .regression import Regression, regress

__all__ = [
    "LimitedFit",
    "MixtureFit",
    "Regression",
    "fit_limited",
    "fit_mixture",
    "regress",
]
