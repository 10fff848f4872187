"""Bounds on the fraction that can fail, found on the scale of its logit."""

import numpy as np
from scipy.special import expit, logit, ndtri

from .._checks import Floats, check_choice
from .._roots import Rows
from ..models import LimitedFit
from ..models.limited import profile
from ..models.populations import Populations
from .likelihood_ratio import search

_FURTHEST = 40.0  # a logit further off than this is an open bound


def fraction_bounds(
    fit: LimitedFit, p: Floats, method: str | None
) -> tuple[str, Floats]:
    """The method used, and the values that the truth lies below with confidence p."""
    check_choice(method, (None, "likelihood", "wald"), "method for a fraction")
    likelihood, estimate = Populations.of(fit.data), logit(fit.fraction)
    line = likelihood.part.parameters(fit.shape, fit.scale)
    _, _, (hessian,) = likelihood.derivatives(np.column_stack([line, [estimate]]))
    error = np.full_like(p, np.linalg.inv(-hessian)[2, 2] ** 0.5)
    if method == "wald":
        return method, expit(estimate + ndtri(p) * error)

    def root(_: Rows, offset: Floats) -> Floats:
        logits = estimate + offset
        # The peak may be too narrow for the profile's own starts to find.
        starts = np.column_stack([np.tile(line, (logits.size, 1)), logits])
        climbs = profile(likelihood, logits), likelihood.climb(starts, hold=True)
        fall = fit.loglik - np.fmax(*(each.loglik for each in climbs))
        return np.asarray(np.sign(offset) * np.sqrt(2 * fall.clip(0)))

    offset = search(root, p, error, _FURTHEST, size=1, dips=True)
    return "likelihood", expit(estimate + offset)
