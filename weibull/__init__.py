"""The package behind The Weibull Book.

>>> import weibull as wb
>>> bearings = wb.datasets.load("ball_bearings")
>>> round(wb.fit(bearings).distribution.ppf(0.10), 1)
28.1

Plots are in ``weibull.plots``, which is imported separately because Matplotlib is
slow to load.
"""

from . import datasets
from .data import LifeData
from .distributions import (
    DoubleWeibull,
    InverseWeibull,
    ReflectedWeibull,
    Weibull,
    Zacks,
    order_moment,
)
from .errors import DataError, FitWarning, NoEstimateError
from .fitting import fit, fit_many
from .goodness import goodness_of_fit
from .intervals import brkic_coefficients, interval, weibayes
from .reading import read_life_data
from .results import Fit, Fits
from .simulation import simulate
from .tables import table

__all__ = [
    "DataError",
    "DoubleWeibull",
    "Fit",
    "FitWarning",
    "Fits",
    "InverseWeibull",
    "LifeData",
    "NoEstimateError",
    "ReflectedWeibull",
    "Weibull",
    "Zacks",
    "brkic_coefficients",
    "datasets",
    "fit",
    "fit_many",
    "goodness_of_fit",
    "interval",
    "order_moment",
    "read_life_data",
    "simulate",
    "table",
    "weibayes",
]
