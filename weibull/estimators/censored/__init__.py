"""Estimators for data with censoring, counts or entry ages.

Each takes `LifeData` and the options of its complete-sample twin, and returns
`Estimates` of one row.
"""

from collections.abc import Callable

from ..estimates import Estimates

CENSORED_ESTIMATORS: dict[tuple[str, str], Callable[..., Estimates]] = {}
