"""Which methods apply to a fit, and which of them to trust most."""

from dataclasses import replace

import numpy as np

from .._checks import check_choice
from ..resampling import without_certainties
from ..results import Fit, is_held, peak_of
from .likelihood_ratio import LikelihoodRatio
from .stopping_rule import is_failure_censored

# The most trustworthy comes first.
METHODS = ("exact", "conditional", "likelihood", "bootstrap", "wald", "brkic")
# With more different windows than this, the conditional integral is slow.
_MOST_WINDOWS = 100


def choose_method(
    fit: Fit, quantity: str, method: str | None, stopped: str | None
) -> str:
    """Return the method to use, or say why it cannot be used and what can."""
    if method is not None:
        check_choice(method, METHODS, "method")
    if fit.model == "weibull3":
        raise ValueError(
            "no interval method applies to three parameters: with an estimated "
            "location there are no pivots, and the likelihood is not regular; fit "
            'model="weibull" with location= at several plausible values instead'
        )
    if is_held(fit, quantity):
        raise ValueError(
            f"the {quantity} was fixed, not estimated, so it has no bounds; leave out "
            f"{quantity}= when fitting, or ask for another quantity"
        )
    # The obstacles are found one by one, since the first method usually applies.
    able = (name for name in METHODS if not _obstacle(fit, quantity, name, stopped))
    if method is None:
        method = next(able, "bootstrap")
        if method == "conditional" and _windows(fit) > _MOST_WINDOWS:
            method = "likelihood"
    if obstacle := _obstacle(fit, quantity, method, stopped):
        others = " or ".join(map(repr, able))
        remedy = f"use method={others}" if others else 'fit with method="mle" instead'
        raise ValueError(f"method {method!r} {obstacle}; {remedy}")
    return method


def without_idle_entries(fit: Fit) -> Fit:
    """Drop an inverse Weibull's entry ages, if they all tell nothing.

    They would rule out the better methods. They are judged at the least shape that the
    data allow, where they matter most.
    """
    if fit.model != "inverse" or not fit.data.entry.any():
        return fit
    shape, scale = fit.shape, fit.scale
    if not is_held(fit, "shape"):
        peak = peak_of(fit)
        shape *= LikelihoodRatio(peak).slope(np.array([0.001])).item()
        theta, _ = peak.constrained(peak.likelihood.shape_is(shape))
        scale = peak.likelihood.scale(theta).item()
    if not (shape > 0 and 0 < scale < np.inf):
        return fit
    data = without_certainties(replace(fit, shape=shape, scale=scale))
    return fit if data._informative().entry.any() else replace(fit, data=data)


def _obstacle(fit: Fit, quantity: str, method: str, stopped: str | None) -> str | None:
    data = fit.data
    if method == "brkic":
        if not fit.method.startswith("two-quantile"):
            return f"needs a two-quantile fit, and this one is by {fit.method!r}"
        return None if quantity in ("shape", "scale") else "bounds only shape and scale"
    if method != "bootstrap" and fit.method != "mle":
        return f"needs a maximum-likelihood fit, and this one is by {fit.method!r}"
    if method in ("likelihood", "wald"):
        return None
    if method != "conditional" and not data._only_right_censored:
        return (
            "needs complete or right-censored data, and these are left- or "
            "interval-censored or have entry ages"
        )
    if method == "bootstrap":
        return None
    if method == "exact" and not is_failure_censored(fit, stopped):
        return (
            "needs a complete or failure-censored sample, and these data have "
            "survivors that did not leave at the age of a failure"
        )
    if fit.model == "inverse" and data._informative().entry.any():
        return "does not take an inverse Weibull with entry ages"
    if data.count[~data._right].sum() < 2 and not is_held(fit, "shape"):
        return "needs two failures, and these data have one"
    return None


def _windows(fit: Fit) -> int:
    """How many different windows the conditional method has to tabulate."""
    lower, upper, _, _ = fit.data._informative()
    rows = (lower < upper) & (lower > 0 if fit.model == "inverse" else upper < np.inf)
    return len(set(zip(lower[rows], upper[rows], strict=True)))
