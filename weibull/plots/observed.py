"""What the plots of a sample, with or without its fit, have in common."""

from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from .._checks import as_level
from ..data import LifeData, as_life_data
from ..models import Regression
from ..nonparametric import SurvivalEstimate
from ..results import Fit


@runtime_checkable
class Fitted(Protocol):
    """Any fit of one distribution to one sample."""

    @property
    def data(self) -> LifeData: ...

    @property
    def distribution(self) -> Any: ...


def fit_and_sample(
    data: Fitted | LifeData | ArrayLike, level: float | None
) -> tuple[Fitted | None, LifeData]:
    """Return the fit, if there is one, and the sample."""
    if level is not None:
        as_level(level)
    if isinstance(data, Regression):
        raise TypeError(
            "a regression has a curve for each level; use probability_plot, or plot "
            "the distribution that its at() gives"
        )
    if isinstance(data, Fitted):
        if level is not None and not isinstance(data, Fit):
            kind = type(data).__name__
            raise ValueError(f"a {kind} has no bounds on its lives; leave out level=")
        return data, data.data
    if level is not None:
        raise ValueError("level= needs a fit to put bounds on; plot fit(data) instead")
    return None, as_life_data(data)


def oldest_age(data: LifeData) -> float:
    """The greatest age at which any unit was seen."""
    seen = np.where(np.isinf(data.upper), data.lower, data.upper)
    return float(seen[data.count > 0].max())


def reaching_start(estimate: SurvivalEstimate, model: Any) -> float:
    """The share that lived to the earliest entry age, which only a model can tell."""
    return float(model.sf(estimate.start)) if model and estimate.start else 1.0


def is_stepped(estimate: SurvivalEstimate) -> bool:
    """Whether survival falls at known ages, and not between inspections."""
    return estimate.method in ("Kaplan–Meier", "Nelson–Aalen")
