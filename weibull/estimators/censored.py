"""Older names, under which `resampling.py` calls the censored estimators."""

from typing import Any

import numpy as np

from .._checks import Flags, Floats
from ..likelihood import Batch
from . import ESTIMATORS
from .estimates import Estimates
from .mle import censored_mle

CENSORED_ESTIMATORS: Any = {
    (model, method): lambda data, e=e, **options: e.censored(Batch.of(data), **options)
    for model in ESTIMATORS
    for method, e in ESTIMATORS[model].items()
}


def right_censored_mle(
    times: Floats, failed: Flags, count: Floats, **options: Any
) -> Estimates:
    batch = Batch(times, np.where(failed, times, np.inf), count)
    return censored_mle(batch, "weibull", **options)
