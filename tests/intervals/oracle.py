"""Samples of every kind, and their likelihood written plainly with SciPy."""

import numpy as np
from scipy import stats

import weibull as wb

TIMES = np.array([17.9, 28.9, 33.0, 41.5, 45.6, 51.8, 68.6, 84.1, 105.1, 173.4])
FAMILY = {"weibull": stats.weibull_min, "inverse": stats.invweibull}

COMPLETE = wb.LifeData(TIMES)
FAILURE_CENSORED = wb.LifeData(TIMES[:5], right=[TIMES[4]] * 12)
PROGRESSIVE = wb.LifeData(TIMES[:7], right=TIMES[[1, 1, 3, 6, 6]])
TIME_CENSORED = wb.LifeData(TIMES[:6], right=[60] * 9)
MULTIPLY_CENSORED = wb.LifeData(TIMES, right=[10, 30, 30, 70, 120])
INSPECTED = wb.LifeData(
    TIMES[:3], right=[90, 120], left=[25], intervals=[(30, 60), (60, 90), (30, 90)]
)
TRUNCATED = wb.LifeData(
    TIMES, right=[150], entry=[0, 5, 0, 20, 0, 30, 9, 50, 0, 90, 70]
)


def log_likelihood(model, data, shape, scale):
    """Shapes and scales broadcast."""
    life, total = FAMILY[model], 0
    rows = zip(data.lower, data.upper, data.count, data.entry, strict=True)
    with np.errstate(all="ignore"):
        for lower, upper, count, entry in rows:
            if lower == upper:
                term = life.logpdf(lower, shape, scale=scale)
            else:
                start, end = (life.sf(t, shape, scale=scale) for t in (lower, upper))
                term = np.log(start - end)
            if entry:
                term = term - life.logsf(entry, shape, scale=scale)
            total = total + count * term
    return np.where(np.isnan(total), -np.inf, total)


def scale_through(model, shape, age, failed):
    """The scale at which a given share has failed by a given age."""
    return age / FAMILY[model].ppf(failed, shape)


def points_on_bounds(fit, **options):
    """Each bound on a scale, life or reliability, as an age and a share failed.

    The third value says whether it is the bound on the side of early failure.
    """
    at_scale = FAMILY[fit.model].cdf(1, 1)
    for early, end in (True, 0), (False, 1):
        yield wb.interval(fit, "scale", **options)[end], at_scale, early
        yield wb.interval(fit, "life", at=0.05, **options)[end], 0.05, early
        yield 70, 1 - wb.interval(fit, "reliability", at=70, **options)[end], early
