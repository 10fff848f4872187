"""Estimators for data with censoring, counts or entry ages.

Each takes `LifeData` and the options of its complete-sample twin, and returns
`Estimates` of one row.
"""

from collections.abc import Callable

from ..estimates import Estimates
from .least_squares import least_squares
from .mle import inverse_mle, weibull_mle
from .mle3 import mle3
from .right import right_censored_mle

__all__ = ["CENSORED_ESTIMATORS", "right_censored_mle"]

CENSORED_ESTIMATORS: dict[tuple[str, str], Callable[..., Estimates]] = {
    ("weibull", "mle"): weibull_mle,
    ("weibull", "least-squares"): least_squares,
    ("weibull3", "mle"): mle3,
    ("inverse", "mle"): inverse_mle,
}
