"""Decide from the data whether the likelihood has a maximum.

Without entry ages the log-likelihood is concave in (level, shape), so it has one
maximum unless it fails to fall towards some edge of that half-plane. There are four:

* Scale → ∞ makes every failure impossible, so it needs a sample with no failures.
* Scale → 0 makes every survival impossible, so it needs a sample in which no unit is
  known to have lasted any time.
* Shape → ∞ piles all the probability on one age. Let L be the greatest age that a
  unit is known to have reached, and U the least age by which one is known to have
  failed. If L > U, the pile contradicts a row and ℓ → −∞. If L < U it satisfies every
  row, and nothing does better. If L = U, an exact failure there gains infinite
  density; without one, the rows on either side have probabilities of at most p and
  1 − p, where p = F(L), and a pile that straddles L reaches both.
* Shape → 0 sends all the probability to 0 and ∞, which suits only left- and
  right-censored rows. With nothing else, ℓ is finite at shape 0, and its best slope
  there is a positive multiple of the mean log age of the units found failed less
  that of the units found working. By concavity, that slope decides.

Entry ages keep the first two edges, with L taken over the units that outlived their
entry. But ℓ can then have a finite limit, and be higher still inside, at shape 0, at
scale 0, and at shape ∞ when L = U. `mle.py` settles those by comparing heights.
"""

import numpy as np

from ..._checks import Flags, Floats
from ...data import Columns
from ...distributions.special import log_ratio
from ..estimates import Estimates

_FIX_SHAPE = "fix the shape from experience with fit(data, shape=...)"

NO_FAILURES = (
    "there are no failures, so the likelihood keeps rising as the scale grows; with "
    "a shape from experience, weibayes(data, shape=...) gives a lower bound on the "
    "scale of a Weibull"
)
NO_SURVIVAL = (
    "no unit is known to have lasted any time (all are left-censored, or failed as "
    "they entered), so the likelihood keeps rising as the scale shrinks; inspect "
    "earlier, so that some units are found working"
)
ZERO = (
    "a failure at exactly zero (or at the known location) has a density of zero or "
    "infinity, unless the model is the exponential; if it stands for a value too "
    "small to measure, enter it as left-censored with LifeData(left=...)"
)
ONE_LIFETIME = (
    "one single lifetime agrees with every observation, so the likelihood keeps "
    f"rising as the shape grows; collect more data, or {_FIX_SHAPE}"
)
ONE_INSPECTION = (
    "every unit was inspected at the same age, which shows the share failed by then "
    f"but suits every shape equally; inspect at a second age, or {_FIX_SHAPE}"
)
FAILED_ON_ENTRY = (
    "units that failed at the very age they entered make the likelihood keep rising "
    f"as the shape grows; check those entry ages, or {_FIX_SHAPE}"
)
NO_AGEING = (
    "the units found failed are no older, on geometric average, than those found "
    "working, so the likelihood is highest at shape 0; inspect over a wider range of "
    f"ages, or {_FIX_SHAPE}"
)
SHAPE_ZERO = (
    "the likelihood keeps rising as the shape falls to 0, because the failure rate "
    "falls with age faster than the model allows; add units watched from new, or "
    f"{_FIX_SHAPE}"
)
SCALE_ZERO = (
    "the likelihood is as high at scale 0 as anywhere, because after their entry "
    "ages the data show only a power-law tail; add units watched from new, or try "
    'model="weibull"'
)

# Sums of logs that differ by less than this share of their size count as equal.
_ROUNDING = 1e-13


def refuse(reason: str) -> Estimates:
    """No estimate for a single sample."""
    nothing = np.full(1, np.nan)
    return Estimates(nothing, nothing, refusals={reason: np.ones(1, dtype=bool)})


def out_of_range(scale: Floats) -> dict[str, Flags]:
    """Refuse the scales that overflow, or underflow so far as to lose digits."""
    reason = (
        "the best scale lies beyond the range of floating-point numbers, as happens "
        "when the shape is nearly 0; try a larger one, with fit(data, shape=...)"
    )
    return {reason: (scale < np.finfo(float).tiny) | (scale == np.inf)}


def why_no_maximum(rows: Columns, sign: int, shape: float | None) -> str | None:
    """The reason why there is no maximum, or None if the data alone show none.

    `sign` is 1 for the Weibull and −1 for the inverse; `shape` is a fixed shape.
    """
    lower, upper, count, entry = rows
    ended, lasted, exact = upper < np.inf, lower > entry, lower == upper
    if not ended.any():
        return NO_FAILURES
    if (upper == 0).any() and (sign, shape) != (1, 1):
        return ZERO
    if not lasted.any():
        return NO_SURVIVAL
    if shape is not None:
        return None

    reached, failed_by = lower[lasted].max(), upper.min()
    inspected_once = not entry.any() and not (ended & lasted).any() and not exact.any()
    if reached < failed_by or (reached == failed_by and exact.any()):
        return ONE_LIFETIME
    if reached == failed_by and not entry.any():
        same_age = inspected_once and np.ptp(np.where(ended, upper, lower)) == 0
        return ONE_INSPECTION if same_age else ONE_LIFETIME
    if reached > failed_by and final_slope(rows, sign) >= 0:
        return FAILED_ON_ENTRY
    if inspected_once:
        logs = log_ratio(np.where(ended, upper, lower), reached)
        failed, working = (
            np.average(logs[kind], weights=count[kind]) for kind in (ended, lasted)
        )
        if failed - working <= _ROUNDING * abs(working):
            return NO_AGEING
    return None


def final_slope(rows: Columns, sign: int) -> float:
    """The slope that the best ℓ at each shape tends to as the shape grows.

    A Weibull piles its probability at L, and each failure before L costs in
    proportion to the shape; a failure on entry after L gains in the same way. An
    inverse Weibull piles it at U, and each survival beyond U costs.
    """
    lower, upper, count, entry = rows
    if sign > 0:
        gains = log_ratio(upper, lower[lower > entry].max())
        gains = np.where(lower == upper, gains, np.minimum(gains, 0))
    else:
        gains = np.minimum(log_ratio(np.maximum(entry, upper.min()), lower), 0)
    slope = float(gains @ count)
    return slope if abs(slope) > _ROUNDING * (abs(gains) @ count) else 0.0
