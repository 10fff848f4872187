"""Which methods apply to a fit, and which of them to trust most."""

from .._checks import check_choice
from ..resampling import is_failure_censored
from ..results import Fit, is_held

# The most trustworthy comes first.
METHODS = ("exact", "conditional", "likelihood", "bootstrap", "wald", "brkic")


def choose_method(fit: Fit, quantity: str, method: str | None) -> str:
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
    obstacles = {name: _obstacle(fit, quantity, name) for name in METHODS}
    able = [name for name in METHODS if not obstacles[name]]
    if method is None:
        method = able[0] if able else "bootstrap"
    if obstacles[method]:
        others = " or ".join(map(repr, able))
        remedy = f"use method={others}" if able else 'fit with method="mle" instead'
        raise ValueError(f"method {method!r} {obstacles[method]}; {remedy}")
    return method


def _obstacle(fit: Fit, quantity: str, method: str) -> str | None:
    data = fit.data
    if method == "brkic":
        if not fit.method.startswith("two-quantile"):
            return f"needs a two-quantile fit, and this one is by {fit.method!r}"
        return None if quantity in ("shape", "scale") else "bounds only shape and scale"
    if method != "bootstrap" and fit.method != "mle":
        return f"needs a maximum-likelihood fit, and this one is by {fit.method!r}"
    if method in ("likelihood", "wald"):
        return None
    if not data._only_right_censored:
        return (
            "needs complete or right-censored data, and these are left- or "
            "interval-censored or have entry ages"
        )
    if method == "bootstrap":
        return None
    corrected = method == "conditional" and fit.model == "weibull"
    if not (corrected or is_failure_censored(fit)):
        return (
            f"needs a complete or failure-censored sample for model {fit.model!r}, and "
            "these data have survivors at ages where nothing failed"
        )
    if data.count[data._exact].sum() < 2 and not is_held(fit, "shape"):
        return "needs two failures, and these data have one"
    return None
