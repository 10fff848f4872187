"""Estimators for data with censoring, counts or entry ages.

Each takes `LifeData` and the options of its complete-sample twin, and returns
`Estimates` of one row.
"""

from collections.abc import Callable

from ..estimates import Estimates
from .mle import inverse_mle, weibull_mle
from .right import right_censored_mle

__all__ = ["CENSORED_ESTIMATORS", "right_censored_mle"]

CENSORED_ESTIMATORS: dict[tuple[str, str], Callable[..., Estimates]] = {
    ("weibull", "mle"): weibull_mle,
    ("inverse", "mle"): inverse_mle,
}
