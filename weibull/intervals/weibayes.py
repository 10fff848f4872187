"""A lower bound on the scale when the shape is known, even with no failures."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincinv

from .._checks import as_level, as_number
from ..data import LifeData, as_life_data, whole_counts
from ..errors import NoEstimateError
from ..likelihood import Batch, Likelihood
from ..likelihood.best_scale import BestScale, best_intercept


def weibayes(data: LifeData | ArrayLike, *, shape: float, level: float = 0.90) -> float:
    """Bound the scale from below, for a known shape and any number of failures.

    With r failures the bound is ``(2 T / q) ** (1 / shape)``, where T sums
    ``age ** shape - entry ** shape`` over all units and q is the `level` quantile
    of chi-square with 2r + 2 degrees of freedom. It suits a test stopped at a set
    time, and errs on the safe side. For a test stopped at a failure, `interval` on a
    fit with ``shape=`` gives the exact bound, which is a little higher.

    Parameters
    ----------
    data : LifeData or 1-D array
        Exact failures and survivors, with any counts and entry ages. A plain array
        holds failures, so give survivors as ``LifeData(right=...)``.
    shape : float
        The shape, known from experience. The bound is no better than this value.
    level : float
        The confidence that the true scale is above the bound.

    Returns
    -------
    float

    Raises
    ------
    ValueError
        If the data are left- or interval-censored, or hold no running time.

    Examples
    --------
    >>> round(weibayes(LifeData(right=[1000] * 10), shape=2), 1)
    2084.0
    """
    shape, level = as_number(shape, "shape"), as_level(level)
    data = as_life_data(data)
    whole_counts(data, "weibayes")
    if data.count[data._left | data._between].any():
        raise ValueError(
            "weibayes needs exact failures and survivors, and these data are left- or "
            'interval-censored; use interval(fit(data, shape=...), "scale", '
            'side="lower")'
        )
    likelihood = Likelihood(Batch.of(data))
    if not likelihood.batch.lasted.any():
        raise NoEstimateError(
            "no unit ran for any time under observation, so nothing bounds the scale"
        )
    # The best scale for as many failures as the data allow one to expect.
    expected = gammaincinv(likelihood.timed + 1, level)
    best = BestScale(likelihood, np.array([shape]))
    return likelihood.scale(best.at(-best_intercept(best.exposure, expected))).item()
