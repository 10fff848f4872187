"""Decide from the data whether the likelihood has a maximum.

Without entry ages the log-likelihood is concave in (β, c), so it has one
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
scale 0, and at shape ∞ when L = U. `shape_scan.py` compares those heights.
"""

import numpy as np

from .._checks import Flags, Floats
from ..distributions.special import log_ratio
from .batch import Batch

_FIX_SHAPE = "fix the shape from experience with fit(data, shape=...)"
ZERO_ADVICE = (
    "stands for a value too small to measure, enter it as left-censored with "
    "LifeData(left=...)"
)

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
    f"infinity, unless the model is the exponential; if it {ZERO_ADVICE}"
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


def out_of_range(scale: Floats) -> dict[str, Flags]:
    """Refuse the scales that overflow, or underflow so far as to lose digits."""
    reason = (
        "the best scale lies beyond the range of floating-point numbers, as happens "
        "when the shape is nearly 0; try a larger one, with fit(data, shape=...)"
    )
    return {reason: (scale < np.finfo(float).tiny) | (scale == np.inf)}


def why_no_maximum(batch: Batch, sign: int, shape: float | None) -> dict[str, Flags]:
    """The samples that each reason rules out, as far as the data alone can show.

    The most telling reason comes first. `sign` is 1 for the Weibull and −1 for the
    inverse; `shape` is a fixed shape.
    """
    reached, failed_by = batch.reached, batch.failed_by
    refusals = {NO_FAILURES: failed_by == np.inf}
    if (sign, shape) != (1, 1):
        refusals[ZERO] = failed_by == 0
    refusals[NO_SURVIVAL] = reached == 0
    if shape is not None:
        return refusals

    timed, late = batch.exact.any(axis=-1), batch.entry.any(axis=-1)
    touching = reached == failed_by
    inspected_once = ~(timed | late | (batch.ended & batch.lasted).any(axis=-1))
    no_ageing = inspected_once
    if inspected_once.any():
        seen = np.where(batch.ended, batch.upper, batch.lower)
        logs = np.where(seen > 0, log_ratio(seen, reached[:, None]), 0)
        failed, working = (
            np.vecdot(logs, units) / units.sum(axis=-1)
            for units in (batch.count * batch.ended, batch.count * batch.lasted)
        )
        refusals[ONE_INSPECTION] = inspected_once & ~logs.any(axis=-1)
        no_ageing = inspected_once & (failed - working <= _ROUNDING * abs(working))
    refusals[ONE_LIFETIME] = (reached < failed_by) | (touching & (timed | ~late))
    if late.any():
        rising = final_slope(batch, sign) >= 0
        refusals[FAILED_ON_ENTRY] = (reached > failed_by) & rising
    return refusals | {NO_AGEING: no_ageing}


def final_slope(batch: Batch, sign: int) -> Floats:
    """The slope that the best ℓ at each shape tends to as the shape grows.

    A Weibull piles its probability at L, and each failure before L costs in
    proportion to the shape; a failure on entry after L gains in the same way. An
    inverse Weibull piles it at U, and each survival beyond U costs.
    """
    if sign > 0:
        gains = log_ratio(batch.upper, batch.reached[:, None])
        gains = np.where(batch.exact, gains, np.minimum(gains, 0))
    else:
        pile = np.maximum(batch.entry, batch.failed_by[:, None])
        gains = np.minimum(log_ratio(pile, batch.lower), 0)
    slope = np.vecdot(gains, batch.count)
    return np.where(
        abs(slope) > _ROUNDING * np.vecdot(abs(gains), batch.count), slope, 0
    )
