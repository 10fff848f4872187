"""Least squares on Weibull paper, for complete and right-censored samples."""

import numpy as np
from scipy.special import expit, logit

from .._checks import Floats, as_number, check_choice
from ..distributions.special import log_ratio, times_exp
from ..likelihood import Batch
from ..likelihood.existence import NO_FAILURES, ZERO
from ..positions import Ranks, each_place, johnson_ranks, median_ranks, paper_height
from .estimates import Estimates, has_zero, logs_below_largest, no_spread

# A row of very many failures is summed one by one only this far in from each end.
_END = 100
_NODES = 150  # enough for twelve digits at a count of 10^15

_ONE_AGE = (
    "a line needs failures at two different ages, and these all came at one; try "
    'method="mle", which also uses the ages of the survivors'
)


def least_squares(
    samples: Floats, *, direction: str = "x", shape: float | None = None
) -> Estimates:
    """Fit a line to the sorted log-times, plotted at Benard's median ranks."""
    n = samples.shape[-1]
    logs, largest = logs_below_largest(np.sort(samples, axis=-1))
    heights = paper_height(median_ranks(np.arange(1.0, n + 1), n))
    shapes, log_scale = fit_line(logs, heights, None, direction, shape)
    refusals = has_zero(samples) | (no_spread(samples) if shape is None else {})
    return Estimates(shapes, largest * np.exp(log_scale), refusals=refusals)


def censored_least_squares(
    batch: Batch, *, direction: str = "x", shape: float | None = None
) -> Estimates:
    """Do the same through a point for each failure, at Johnson's adjusted ranks."""
    ages, count, before, step = johnson_ranks(batch.lower, batch.exact, batch.count)
    first, last = batch.failed_by, (batch.lower * batch.exact).max(axis=-1)
    refusals = {NO_FAILURES: first == np.inf, ZERO: first == 0}
    if shape is None:
        refusals[_ONE_AGE] = first == last
    row, place, weights = unit_points(count)
    ages, before, step = (np.take_along_axis(x, row, -1) for x in (ages, before, step))
    n = batch.count.sum(axis=-1, keepdims=True)
    logs = log_ratio(ages, last[:, None])
    heights = paper_height(median_ranks(before + place * step, n))
    logs[weights == 0] = heights[weights == 0] = 0
    shapes, log_scale = fit_line(logs, heights, weights, direction, shape)
    return Estimates(shapes, times_exp(last, log_scale), refusals=refusals)


def fit_line(
    logs: Floats,
    heights: Floats,
    weights: Floats | None,
    direction: str,
    shape: float | None = None,
) -> tuple[Floats, Floats]:
    """Return β and ln η of the line  height = β (ln t − ln η), along the last axis.

    The squared errors are measured along ln t (``"x"``), along the height (``"y"``)
    or at right angles to the line (``"total"``). Each such line passes through the
    points' centre, so with the slope held at `shape` all three are the same.
    """
    check_choice(direction, ("x", "y", "total"), "direction")
    weights = np.ones(logs.shape[-1]) if weights is None else weights
    shares = weights / weights.sum(axis=-1, keepdims=True)
    mean_log, mean_height = np.vecdot(logs, shares), np.vecdot(heights, shares)
    x, y = logs - mean_log[..., None], heights - mean_height[..., None]
    xx, xy, yy = (np.vecdot(a, b * shares) for a, b in [(x, x), (x, y), (y, y)])
    if shape is not None:
        slope = np.full(len(logs), as_number(shape, "shape"))
    elif direction == "x":
        slope = yy / xy
    elif direction == "y":
        slope = xy / xx
    else:
        # The positive root of β − 1/β = (yy − xx)/xy, in a form that cannot cancel.
        slope = np.exp(np.arcsinh((yy - xx) / (2 * xy)))
    return slope, mean_log - mean_height / slope


def unit_points(count: Floats) -> tuple[Ranks, Floats, Floats]:
    """Rows, places in them, and weights that sum a smooth function over the units.

    Each has a row for each sample in `count`, padded with weights of 0. A short row
    lists each unit. The middle of a long row is an integral instead, so that its cost
    does not grow with its count.
    """
    long = count > 2 * _END + _NODES
    sizes = np.where(long, 2 * (_END + 1) + _NODES, count)
    cell, place = each_place(sizes.ravel())
    weights = np.ones(place.size)
    if long.any():
        place[long.flat[cell]], weights[long.flat[cell]] = _quadrature(count[long])
    totals = sizes.sum(axis=-1, keepdims=True)
    real = np.arange(totals.max()) < totals
    padded = np.zeros((3, *real.shape))
    padded[:, real] = cell % count.shape[-1], place, weights
    return padded[0].astype(np.intp), padded[1], padded[2]


def _quadrature(count: Floats) -> tuple[Floats, Floats]:
    """The units at each end of some long rows, and Gauss–Legendre nodes between."""
    span = count[:, None] + 1
    # The logit spreads out the ends, where the heights change fastest.
    reach = -logit((_END + 0.5) / span)
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    share = expit(reach * nodes)
    # Euler–Maclaurin: a sum and its integral differ by 1/24 of the slope at each end.
    first = np.arange(1.0, _END + 2) + np.zeros_like(span)
    edge = np.r_[np.ones(_END - 1), 23 / 24, 1 / 24] + np.zeros_like(span)
    places = np.hstack([first, span - first, span * share])
    weights = np.hstack([edge, edge, span * share * (1 - share) * reach * weights])
    return places.ravel(), weights.ravel()
