"""How far a sample is from being failure-censored, and the correction for that.

If survivors leave only at failures, the true line has pivots, and the hazard that all
the units have spent is gamma with shape r, the number of failures. In a test stopped
at a set time with nearly all units surviving, the slope's exact distribution has one
more power of the slope, and r is a Poisson count, whose bounds are best balanced by a
gamma of shape r + 1/2.

Other samples get a part of both corrections: the share of the fitted cumulative hazard
that is held by survivors who left at set ages. A unit that holds next to none of the
hazard therefore has next to no effect. The rule rests on simulation, not on proof.
"""

import numpy as np

from .._checks import Flags, Floats
from ..resampling import spent_by
from ..results import Fit


def _left_at_set_ages(fit: Fit, stopped: str | None) -> Flags:
    """Which of the informative rows are survivors that did not leave at a failure."""
    lower, upper, _, _ = fit.data._informative()
    # A unit withdrawn before the location was never at risk.
    survivors = (upper == np.inf) & (lower > fit.location)
    if stopped == "time":
        return np.asarray(survivors)
    return np.asarray(survivors & ~np.isin(lower, lower[lower == upper]))


def is_failure_censored(fit: Fit, stopped: str | None) -> bool:
    """Whether every unit ran from new until its own failure or another's."""
    return fit.data._only_right_censored and not _left_at_set_ages(fit, stopped).any()


def _passed(fit: Fit) -> Floats:
    """The hazard that a unit in each informative row was seen to pass."""
    lower, _, _, entry = fit.data._informative()
    return spent_by(fit, lower) - spent_by(fit, entry)


def hazard_shares(fit: Fit, stopped: str | None) -> Floats:
    """Each informative row's share of the hazard if it left at a set age, or 0."""
    spent = fit.data._informative().units * _passed(fit)
    return np.where(_left_at_set_ages(fit, stopped), spent / spent.sum(), 0)


def correction(fit: Fit, stopped: str | None) -> tuple[float, float]:
    """The extra power of the slope, and twice what is added to the failures.

    Both are 0 for a failure-censored sample, and neither exceeds 1.
    """
    shares = hazard_shares(fit, stopped)
    if stopped != "failure":
        return float(shares.sum()), float(shares.sum())
    # The count was fixed. The last failure set the survivors' ages, which costs the
    # slope a whole power only if they had all passed as much hazard as any unit.
    spent = _passed(fit)
    return float(shares @ (1 - spent / spent.max())), 0.0
