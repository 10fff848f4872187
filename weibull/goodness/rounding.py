"""Read from tied failures how the ages were rounded."""

import warnings
from dataclasses import replace

import numpy as np

from .._checks import Floats
from ..data import LifeData, merged
from ..errors import FitWarning
from ..fitting import fit as fit_again
from ..results import Fit

_NOISE = 1e-9  # ages worked out as end − start differ in their last digits
_CROWD = 8  # between two ages with so many failures, a step would seldom be empty


def with_ties_restored(fit: Fit) -> Fit:
    """Make all but equal failures equal, and warn if the ties are unevenly spaced."""
    data, (ages, _) = fit.data, _failures(fit.data)
    if ages.size < 2:
        return fit
    apart = np.diff(ages) > _NOISE * np.minimum(ages[1:], np.ptp(ages))
    ages = ages[np.r_[True, apart]]
    tied = np.maximum(ages[ages.searchsorted(data.lower, "right") - 1], data.entry)
    ends = np.where(data._exact & (data.count > 0), tied, [data.lower, data.upper])
    data = LifeData.from_bounds(ends[0], ends[1], data.count, data.entry)

    if _is_uneven(*_failures(data)):
        warnings.warn(
            "the ties suggest that the ages were not all rounded alike, which can "
            "make the test reject a true model; enter each failure as the interval "
            "that it stands for",
            FitWarning,
            stacklevel=3,
        )
    return replace(fit, data=data)


def _is_uneven(ages: Floats, count: Floats) -> bool:
    """Whether the steps widen between crowded ages, or at a power of ten."""
    crowded = np.diff(ages)[np.minimum(count[1:], count[:-1]) >= _CROWD]
    if crowded.size and crowded.max() > 1.2 * np.diff(ages[count > 1]).min():
        return True
    # Significant figures make the step ten times as long, and pile up its failures.
    decade = np.floor(np.log10(ages) + _NOISE)
    for last in np.flatnonzero(np.diff(decade) == 1):
        below, above = decade == decade[last], decade == decade[last + 1]
        steps = ages[above] / (10 * np.diff(ages[below | above]).min())
        piled = count[above].sum() > max(count[last], above.sum(), 3)
        if piled and np.allclose(steps, np.round(steps)):
            return True
    return False


def unrounded(fit: Fit) -> Fit:
    """If exact ages are tied, the fit to the windows that they were rounded from."""
    data, (ages, count) = fit.data, _failures(fit.data)
    if ages.size < 2 or count.sum() == ages.size:
        return fit
    # The median, since one reading with an extra digit says nothing of the others.
    gaps = np.r_[np.inf, np.diff(ages), np.inf]
    nearest = np.minimum(gaps[:-1], gaps[1:])
    step = np.quantile(nearest, 0.5, weights=count, method="inverted_cdf")
    half = data._exact * step / 2
    lower = np.where(data._exact, np.maximum(data.lower - half, data.entry), data.lower)
    windows = LifeData.from_bounds(lower, data.upper + half, data.count, data.entry)
    return fit_again(windows, fit.model, fit.method, **fit.options)


def _failures(data: LifeData) -> tuple[Floats, Floats]:
    exact = data._exact & (data.count > 0)
    return merged(data.lower[exact], data.count[exact])
