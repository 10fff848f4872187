"""Bounds for a regression, which at any one set of covariates is a single line."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from .._checks import Floats, check_choice
from ..errors import FitWarning, NoEstimateError
from ..likelihood import Batch
from ..models import Regression
from ..results import Fit
from .corrected_root import CorrectedRoot
from .likelihood_ratio import LikelihoodRatio
from .paper_coordinates import Method, bound
from .wald import Wald

_TOO_FEW = "the data are too few for method 'corrected'"
_UNCOUNTED = (
    "no correction suits a test that was stopped at failures and has inspections or "
    "entry ages, so with few failures these bounds can miss several times too often"
)
_NEGLIGIBLE = 0.01  # of the hazard: if no more is unseen, the data count as exact


def regression_bounds(
    fit: Regression,
    quantity: str,
    at: Floats,
    p: Floats,
    *,
    given: Any,
    method: str | None,
    stopped: str | None,
) -> tuple[str, Floats]:
    """The method used, and the values that a quantity lies below with confidence p."""
    if method is not None:
        check_choice(method, ("corrected", "likelihood", "wald"), "method")
    x, answer = _question(fit, quantity, at, given)
    if not p.size:
        return method or "corrected", p
    if method == "wald":
        return method, answer(Wald(fit._peak, x), p)
    plain = LikelihoodRatio(fit._peak, x)
    if method != "likelihood":
        counted = _stopped_at_failures(fit._peak.likelihood.batch, stopped)
        if counted and _unseen_share(fit) > _NEGLIGIBLE:
            counted = False
            if (fit.data._right & fit.data._telling).any():
                warnings.warn(_UNCOUNTED, FitWarning, stacklevel=3)
        found = answer(CorrectedRoot(fit._peak, x, counted), p)
        sound = ~np.isnan(found)
        if not fit._peak.likelihood.batch.all_timed:
            # A few inspections can make r* swing wildly, far from the r it corrects.
            low, high = (answer(plain, ndtr(ndtri(p) + step)) for step in (-1, 1))
            sound &= (low <= found) & (found <= high)
        if sound.all():
            return "corrected", found
        if method is not None:
            raise NoEstimateError(f"{_TOO_FEW}; use method='likelihood'")
        doubt = "so these are likelihood-ratio bounds, which may be too narrow"
        warnings.warn(f"{_TOO_FEW}, {doubt}", FitWarning, stacklevel=3)
    return "likelihood", answer(plain, p)


def _question(
    fit: Regression, quantity: str, at: Floats, given: Any
) -> tuple[Floats, Callable[[Method, Floats], Floats]]:
    """The covariates of the line to ask about, and how to get the bounds from it."""
    scale, x = 1.0, fit._axes.to_raw[0]  # any line will do for the shape
    if quantity in ("scale", "life", "reliability"):
        values = fit._coding.single(given)
        scale, x = float(fit.at(values).scale), fit._axes.of(fit._coding.terms(values))
    elif given is not None:
        raise ValueError(f"given does not apply to {quantity!r}, which all share")
    if quantity not in fit.coefficients:
        alone = Fit(fit.shape, scale, 0.0, "weibull", "mle", {}, fit.data)
        return x, lambda line, p: bound(alone, quantity, line, at, p)
    # A coefficient is the log scale of the line whose term is 1, and the others 0.
    x = fit._axes.to_raw[fit._coding.names.index(quantity)]
    estimate, unit = fit.coefficients[quantity], abs(x).max() / fit.shape
    return x / abs(x).max(), lambda line, p: estimate + unit * line.position(0 * p, p)


def _unseen_share(fit: Regression) -> float:
    """The hazard that entry ages and inspections hide, for each failure."""
    lower, upper, count, entry = fit.residuals._informative()
    ended = upper < np.inf
    window = np.where(ended, upper - lower, 0)
    # A survivor watched briefly, or a window that was sure to hold the failure, adds
    # as little to this as to the likelihood.
    before = np.where(ended, entry, np.minimum(entry, lower - entry))
    return float(count @ (before + window * np.exp(-window)) / (count @ ended))


def _stopped_at_failures(batch: Batch, stopped: str | None) -> bool:
    """Whether the number of failures was settled before the test began."""
    if stopped == "time":
        return False
    survived = batch.lasted & ~batch.ended
    if stopped == "failure" or not survived.any():
        return True
    ages, count = batch.lower[survived], batch.count[survived]
    _, moment = np.unique(batch.lower[0], return_inverse=True)
    ties = np.bincount(moment, (batch.count * batch.exact)[0])[moment[survived[0]]]
    # Rounding can put one failure, or a run of them, at the age set for stopping.
    by_chance = np.ptp(ages) == 0 and float(f"{ages[0]:.8g}") == ages[0]
    at_failures = bool(2 * count @ (ties > 0) >= count.sum())
    if ties.any() and (by_chance or ties.min() != 1):
        warnings.warn(
            "the survivors' ages do not show how the test ended, and the bounds depend "
            f"on it: they assume stopped={'failure' if at_failures else 'time'!r}; "
            "give stopped='failure' for a set number of failures, or else 'time'",
            FitWarning,
            stacklevel=4,
        )
    return at_failures
