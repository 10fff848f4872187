"""Weibull maximum likelihood for right-censored samples, many at once."""

import numpy as np

from ..._checks import Flags, Floats, as_number
from ...distributions.special import log_ratio, times_exp
from ..estimates import Estimates
from ..mle import solve_profile
from .existence import NO_FAILURES, NO_SURVIVAL, ONE_LIFETIME, ZERO, out_of_range


@np.errstate(all="ignore")
def right_censored_mle(
    times: Floats,
    failed: Flags,
    count: Floats | None = None,
    *,
    shape: float | None = None,
) -> Estimates:
    """Fit each row of `times`, where `failed` is False for the survivors.

    `failed` and the positive `count` broadcast against the 2-D `times`. The shape and
    scale of a row with no estimate are NaN.

    Examples
    --------
    >>> times = np.array([[30.0, 70, 100], [30, 70, 100]])
    >>> failed = np.array([[True, True, False], [False, False, True]])
    >>> right_censored_mle(times, failed, shape=1).scale.round(6)
    array([100., 200.])
    >>> right_censored_mle(times, failed).shape.round(3)
    array([1.738,   nan])
    """
    largest = times.max(axis=-1)
    first = np.where(failed, times, np.inf).min(axis=-1)
    refusals = {NO_FAILURES: first == np.inf, NO_SURVIVAL: largest == 0}
    if shape is None or as_number(shape, "shape") != 1:
        refusals = {ZERO: first == 0} | refusals
    if shape is None:
        refusals[ONE_LIFETIME] = first == largest

    logs, weights = log_ratio(times, largest[:, None]), count
    if not times.all():  # a survivor at age 0 has no logarithm, and adds nothing
        logs[times == 0] = 0
        weights = (times > 0) * (np.ones(1) if count is None else count)
    each = failed * (np.ones(times.shape[-1]) if count is None else count)
    failures = each.sum(axis=-1)
    if shape is None:
        shapes = solve_profile(logs, np.vecdot(logs, each) / failures, weights)
    else:
        shapes = np.full(len(times), float(shape))
    powers = np.exp(shapes[:, None] * logs)
    total = powers.sum(axis=-1) if weights is None else np.vecdot(powers, weights)
    scales = times_exp(largest, np.log(total / failures) / shapes)
    refusals |= out_of_range(scales)
    refused = np.any(list(refusals.values()), axis=0)
    shapes[refused] = scales[refused] = np.nan
    return Estimates(shapes, scales, refusals=refusals)
