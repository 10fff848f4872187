"""Least squares on Weibull paper for right-censored data, at adjusted ranks."""

import numpy as np
from scipy.special import expit, logit

from ..._checks import Floats, check_choice
from ...data import LifeData
from ...distributions.special import log_ratio, times_exp
from ...positions import Ranks, adjusted_ranks, each_place, median_ranks, paper_height
from ..estimates import Estimates
from ..least_squares import fit_line
from .existence import NO_FAILURES, ZERO, refuse

# A row of very many failures is summed one by one only this far in from each end.
_END = 100
_NODES = 150  # enough for twelve digits at a count of 10^15

_ONE_AGE = (
    "a line needs failures at two different ages, and these all came at one; try "
    'method="mle", which also uses the ages of the survivors'
)


def least_squares(data: LifeData, *, direction: str = "x") -> Estimates:
    """Fit a line through a point for each failure, as `plotting_positions` gives."""
    check_choice(direction, ("x", "y", "total"), "direction")
    times, count, before, step = adjusted_ranks(data, "least squares")
    if not times.size:
        return refuse(NO_FAILURES)
    if times[0] in (0, times[-1]):
        return refuse(_ONE_AGE if times[0] else ZERO)
    row, place, weights = _points(count)
    heights = paper_height(median_ranks(before[row] + place * step[row], data.n))
    points = np.stack([log_ratio(times, times[-1])[row], heights])
    centre = np.average(points, axis=-1, weights=weights)
    # Offsets and their mirror images have mean 0 and the weighted sums of squares.
    offsets = (points - centre[:, None]) * np.sqrt(weights)
    x, y = np.hstack([offsets, -offsets])
    shape, _ = fit_line(x[None], y, direction)
    return Estimates(shape, times_exp(times[-1], centre[0] - centre[1] / shape))


def _points(count: Floats) -> tuple[Ranks, Floats, Floats]:
    """Rows, places in them, and weights that sum a smooth function over the units.

    A short row lists each unit. The middle of a long row is an integral instead, by
    Gauss–Legendre quadrature, so that its cost does not grow with its count.
    """
    long = count > 2 * _END + _NODES
    row, place = each_place(np.where(long, 0, count))
    if not long.any():
        return row, place, np.ones(row.size)
    span = count[long, None] + 1
    # The logit spreads out the ends, where the heights change fastest.
    reach = -logit((_END + 0.5) / span)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    share = expit(reach * nodes)
    # Euler–Maclaurin: a sum and its integral differ by 1/24 of the slope at each end.
    first = np.arange(1.0, _END + 2) + np.zeros_like(span)
    edge = np.r_[np.ones(_END - 1), 23 / 24, 1 / 24] + np.zeros_like(span)
    places = np.hstack([first, span - first, span * share])
    weights = np.hstack([edge, edge, span * share * (1 - share) * reach * weights])
    return (
        np.r_[row, np.repeat(np.flatnonzero(long), places.shape[1])],
        np.r_[place, places.ravel()],
        np.r_[np.ones(row.size), weights.ravel()],
    )
