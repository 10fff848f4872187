"""The log-likelihood of life data."""

import numpy as np

from .data import LifeData
from .distributions import Distribution


def log_likelihood(distribution: Distribution, data: LifeData) -> float:
    """Sum each row's log density, or the log probability of its bounds."""
    start = np.maximum(data.lower, data.entry)
    spent = distribution.cumulative_hazard(start)
    with np.errstate(all="ignore"):
        within = np.log(-np.expm1(spent - distribution.cumulative_hazard(data.upper)))
        terms = np.where(data._exact, distribution.logpdf(data.lower), within - spent)
    if data.entry.any():
        terms += distribution.cumulative_hazard(data.entry)
    present = data.count > 0
    return float(terms[present] @ data.count[present])
