"""What a sample shows without a model."""

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, as_level
from ..data import LifeData, as_life_data
from ..results import Fit


def fit_and_sample(
    data: Fit | LifeData | ArrayLike, level: float | None
) -> tuple[Fit | None, LifeData]:
    """Return the fit, if there is one, and the sample."""
    if level is not None:
        as_level(level)
    if isinstance(data, Fit):
        return data, data.data
    if level is not None:
        raise ValueError("level= needs a fit to put bounds on; plot fit(data) instead")
    return None, as_life_data(data)


def oldest_age(data: LifeData) -> float:
    """The greatest age at which any unit was seen."""
    seen = np.where(np.isinf(data.upper), data.lower, data.upper)
    return float(seen[data.count > 0].max())


def inspected_shares(data: LifeData) -> tuple[Floats, Floats]:
    """Each inspection that found a failure, and the share failed by then.

    Units withdrawn at an inspection leave the count, as in a life table.
    """
    advice = "draw the fit alone from fit.distribution.cdf, or use likelihood_plot"
    present = data.count > 0
    if data.entry[present].any():
        raise ValueError(
            "units with entry ages do not show the share failed since new without a "
            f"model; {advice}"
        )
    lower, upper, count = data.lower[present], data.upper[present], data.count[present]
    ends = np.unique(np.concatenate([lower, upper]))
    failed = np.isfinite(upper)
    spanned = failed & (np.searchsorted(ends, upper) > np.searchsorted(ends, lower) + 1)
    if spanned.any():
        row = np.argmax(spanned)
        raise ValueError(
            "the share failed can be counted only if all units had the same "
            f"inspections, and here a failure between {lower[row]:g} and "
            f"{upper[row]:g} spans an age at which another unit was seen; {advice}"
        )
    ages, inspection = np.unique(upper[failed], return_inverse=True)
    failures = np.bincount(inspection, weights=count[failed])
    # A survivor was at risk at every inspection up to its own age.
    last = np.searchsorted(ages, lower[~failed], side="right")
    withdrawn = np.bincount(last, weights=count[~failed], minlength=ages.size + 1)[1:]
    at_risk = (failures + withdrawn)[::-1].cumsum()[::-1]
    return ages, np.asarray(1 - np.cumprod(1 - failures / at_risk), dtype=float)
