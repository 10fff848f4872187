"""The package behind The Weibull Book.

>>> import weibull as wb
>>> bearings = wb.datasets.load("ball_bearings")
>>> round(wb.fit(bearings).distribution.ppf(0.10), 1)
28.1

Plots are in ``weibull.plots``, which is imported separately because Matplotlib is
slow to load.
"""

import sys
from typing import TYPE_CHECKING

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
from .errors import DataError, DataWarning, FitWarning, NoEstimateError
from .fitting import fit, fit_many
from .goodness import GoodnessOfFit, goodness_of_fit
from .intervals import Interval, brkic_coefficients, interval, weibayes
from .models import (
    LimitedFit,
    MixtureFit,
    Regression,
    fit_limited,
    fit_mixture,
    regress,
)
from .nonparametric import SurvivalEstimate, survival_estimate
from .results import Fit, Fits
from .simulation import Simulation, simulate
from .tables import Table, table

__version__ = "0.2.0"

# Intervals pickled by release 0.1.0 look for their class under this name.
sys.modules["weibull.intervals.bounds"] = sys.modules[Interval.__module__]

if TYPE_CHECKING:
    from .reading import read_life_data
else:  # load the file reader on first use, which keeps the import quick

    def __getattr__(name: str) -> object:
        if name != "read_life_data":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .reading import read_life_data

        return read_life_data

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "DataError",
    "DataWarning",
    "DoubleWeibull",
    "Fit",
    "FitWarning",
    "Fits",
    "GoodnessOfFit",
    "Interval",
    "InverseWeibull",
    "LifeData",
    "LimitedFit",
    "MixtureFit",
    "NoEstimateError",
    "ReflectedWeibull",
    "Regression",
    "Simulation",
    "SurvivalEstimate",
    "Table",
    "Weibull",
    "Zacks",
    "brkic_coefficients",
    "datasets",
    "fit",
    "fit_limited",
    "fit_many",
    "fit_mixture",
    "goodness_of_fit",
    "interval",
    "order_moment",
    "read_life_data",
    "regress",
    "simulate",
    "survival_estimate",
    "table",
    "weibayes",
]
