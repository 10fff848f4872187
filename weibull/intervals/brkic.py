"""Brkić's limits for his two-quantile estimates."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, Numbers, as_counts, as_floats, require
from ..distributions.base import plain
from ..errors import DataError, NoEstimateError
from ..estimators.two_quantile import (
    DRAWS,
    PROBABILITIES,
    draw_pairs,
    draw_valid_pairs,
    limit_heights,
    lines_through,
    meets_condition,
    why_condition_fails,
)
from ..positions import as_probabilities, paper_height
from ..results import Fit


class Coefficients(NamedTuple):
    """Brkić's factors for the shape (b1, b2) and exponents for the scale (e1, e2)."""

    b1: Numbers
    b2: Numbers
    e1: Numbers
    e2: Numbers


def brkic_coefficients(
    n: ArrayLike,
    risk: ArrayLike,
    probabilities: ArrayLike = PROBABILITIES,
    *,
    strict: bool = True,
) -> Coefficients:
    """Compute the coefficients of Brkić's limits for a two-quantile fit.

    The limits are ``b1 * shape`` and ``b2 * shape`` for the shape, and
    ``scale * exp(e1 / shape)`` and ``scale * exp(e2 / shape)`` for the scale. They
    cover less than they claim: about 70% to 80% where they promise 90%.

    For an averaged fit, `interval` averages the limits over those of the fit's pairs
    that meet the condition below, and leaves out the rest. A fit made with
    ``brkic_risk=`` has none to leave out at that risk.

    Parameters
    ----------
    n : int or array
        The sample size.
    risk : float or array
        The risk on each side, below 0.5: 0.05 claims 90%. Broadcasts with `n`.
    probabilities : pair of floats
        Those of the two quantiles.
    strict : bool
        Whether to insist on the paper's condition: 1 − 1/e lies above the upper limit
        of the first probability and below the lower limit of the second. His Table 1
        obeys it and his Table 2 does not: ``strict=False`` gives all its rows. The
        formulas have a pole at very small n, below which their values mean nothing.

    Returns
    -------
    b1, b2, e1, e2 : float or array
        A named tuple.

    Raises
    ------
    NoEstimateError
        If the condition fails. The message gives the least n that would do.

    Examples
    --------
    >>> [round(value, 4) for value in brkic_coefficients(15, 0.05)]
    [0.507, 1.1712, -0.4236, 0.4521]
    >>> brkic_coefficients([5, 100], 0.05, strict=False).b2.round(3)
    array([0.549, 1.133])
    """
    sizes, risks = as_counts(n, "n"), as_floats(risk, "risk")
    require((risks > 0) & (risks < 0.5), risks, "risk", "lie between 0 and 0.5")
    pair = as_probabilities(probabilities, exactly=2)
    try:
        sizes, risks = np.broadcast_arrays(sizes, risks)
    except ValueError:
        shapes = f"{sizes.shape} and {risks.shape}"
        raise DataError(f"n and risk must broadcast; got shapes {shapes}") from None
    if strict:
        remedy = "strict=False ignores the condition, as Brkić's Table 2 does"
        _check_condition(sizes, risks, pair, remedy)
    return Coefficients(*map(plain, _coefficients(sizes, risks, pair)))


def brkic_limits(fit: Fit, quantity: str, risk: float) -> Floats:
    """The lower and upper limit on the shape or the scale, each at this risk.

    An averaged fit's limits leave out those of its pairs that fail the condition.
    """
    remedy = 'method="bootstrap" applies, and holds its level'
    if risk >= 0.5:
        raise DataError(f"Brkić's limits need a level above 0.5; level is {1 - risk:g}")
    centre = np.asarray(fit.options.get("probabilities", PROBABILITIES), dtype=float)
    # If an averaged fit's central pair fails, few of its pairs can be left.
    _check_condition(np.array(fit.data.n), np.array(risk), centre, remedy)
    pairs = centre[:, None]
    if fit.method == "two-quantile-averaged":
        pairs = _usable_pairs(fit, centre, risk, remedy)
    b1, b2, e1, e2 = _coefficients(fit.data.n, risk, pairs)
    if not np.all((b1 > 0) & (b1 < b2) if quantity == "shape" else e1 < e2):
        raise NoEstimateError(
            f"Brkić's formulas give crossed or negative limits for the probabilities "
            f"{centre[0]:g} and {centre[1]:g} at n = {fit.data.n}; {remedy}"
        )
    (shape,), (scale,) = lines_through(fit.data.failures[None] - fit.location, pairs)
    if quantity == "shape":
        return np.asarray(np.mean([b1, b2] * shape, axis=-1))
    return np.asarray(np.mean(scale * np.exp([e1, e2] / shape), axis=-1))


def _usable_pairs(fit: Fit, centre: Floats, risk: float, remedy: str) -> Floats:
    """Those of an averaged fit's own pairs that meet the condition."""
    draws, seed = fit.options.get("draws", DRAWS), fit.options.get("rng", 0)
    if (drawn_at := fit.options.get("brkic_risk")) is None:
        pairs = draw_pairs(centre, draws, seed)
    else:
        pairs = draw_valid_pairs(centre, draws, seed, fit.data.n, drawn_at)
    usable = meets_condition(fit.data.n, risk, pairs)
    if not usable.any():
        raise NoEstimateError(
            f"no pair that this fit drew meets Brkić's condition at a risk of "
            f"{risk:g}; a fit with brkic_risk={risk:g} draws only such pairs; {remedy}"
        )
    return pairs[:, usable]


def _coefficients(n: Numbers, risk: Numbers, pair: Floats) -> tuple[Floats, ...]:
    with np.errstate(all="ignore"):
        (k11, k12), (k21, k22) = (limit_heights(n, risk, p) for p in pair)
        low, high = paper_height(pair)
        cross, outer, inner = k22 * k21 - k11 * k12, k11 + k22, k12 + k21
        return (
            cross / (outer * (high - low)),
            cross / (inner * (high - low)),
            (k22 * inner * low - k12 * outer * high) / cross,
            (k21 * outer * low - k11 * inner * high) / cross,
        )


def _check_condition(sizes: Floats, risks: Floats, pair: Floats, remedy: str) -> None:
    holds = meets_condition(sizes, risks, pair)
    if not holds.all():
        n, risk = int(sizes[~holds][0]), float(risks[~holds][0])
        raise NoEstimateError(f"{why_condition_fails(n, risk, pair)}; {remedy}")
