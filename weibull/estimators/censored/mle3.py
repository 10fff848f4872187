"""Maximum likelihood for three parameters, from right-censored data."""

from dataclasses import replace

from ...data import LifeData
from ..estimates import Estimates
from ..mle3 import RUNS_TO_FIRST_FAILURE, RUNS_TO_MINUS_INFINITY, highest_maximum
from ..profile import Profile
from .existence import NO_FAILURES, refuse

_TWO_PARAMETERS = 'fit model="weibull", with location=... if it is known'
_LAST_FAILURE = (
    "no unit outlived the first failure, so the likelihood keeps rising as the shape "
    f"grows; collect more data, or {_TWO_PARAMETERS}, and with shape=... fixed"
)
# A complete sample is sent on to the modified estimators, which take no survivors.
_WITH_SURVIVORS = {
    reason: f"{reason.partition(';')[0]}; {_TWO_PARAMETERS}"
    for reason in (RUNS_TO_FIRST_FAILURE, RUNS_TO_MINUS_INFINITY)
}


def mle3(data: LifeData) -> Estimates:
    """Find the highest local maximum with the location below the first failure."""
    times, failed, count = data._right_censored("a three-parameter fit")
    if not failed.any():
        return refuse(NO_FAILURES)
    if times[failed].min() == times.max():
        return refuse(_LAST_FAILURE)
    keep = failed | (times > 0)  # a survivor at age 0 was never tested
    found = highest_maximum(Profile(times[None, keep], failed[keep], count[keep]))
    if failed.all():
        return found
    refusals = {_WITH_SURVIVORS.get(why, why): r for why, r in found.refusals.items()}
    return replace(found, refusals=refusals)
