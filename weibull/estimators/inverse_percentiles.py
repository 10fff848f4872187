"""Percentile estimators for the inverse Weibull."""

import numpy as np

from .._checks import Floats
from ..distributions.special import log_ratio
from ..positions import rank_above
from .estimates import Estimates, at_ranks, has_zero, no_spread, size, too_small
from .least_squares import fit_line, unit_points

# The levels as published by Esfandyarifar and Ahmadi Somaeh (2023).
_SHAPE_LEVELS = np.array([0.02633648, 0.8326932])
_SCALE_LEVELS = np.array([0.17889, 0.60223])


def btpe(samples: Floats, count: Floats | None = None) -> Estimates:
    """Use the best two percentiles for the shape, and another two for the scale."""
    n = size(samples, count)
    if n < 2:
        return too_small(samples, 2, "two different percentiles")
    ranks = rank_above(n, [_SHAPE_LEVELS, _SCALE_LEVELS])
    percentiles = at_ranks(samples, count, ranks)

    low, high = percentiles[:, 0].T
    top, bottom = np.log(-np.log(_SHAPE_LEVELS))
    shape = (top - bottom) / log_ratio(high, low)
    tie = {'the two percentiles that give the shape tie; try "mle"': low == high}

    low, high = percentiles[:, 1].T
    top, bottom = np.log(-np.log(_SCALE_LEVELS))
    scale = low * np.exp(top / (top - bottom) * log_ratio(high, low))
    refusals = has_zero(samples, inverse=True) | no_spread(samples) | tie
    return Estimates(shape, scale, refusals=refusals)


def pce(samples: Floats, count: Floats | None = None) -> Estimates:
    """Regress ln(−ln p) on ln t, with p = i/(n + 1) for the i-th smallest value."""
    n, ordered = size(samples, count), np.sort(samples, axis=-1)
    ranks, weights = np.arange(1.0, ordered.shape[-1] + 1), None
    if count is not None:
        row, place, weights = (each[0] for each in unit_points(count[None]))
        ordered, ranks = ordered[:, row], (count.cumsum() - count)[row] + place
    logs = log_ratio(ordered, ordered[:, :1])
    heights = -np.log(-np.log(ranks / (n + 1)))
    shape, log_scale = fit_line(logs, heights, weights, "y")
    refusals = has_zero(samples, inverse=True) | no_spread(samples)
    return Estimates(shape, ordered[:, 0] * np.exp(log_scale), refusals=refusals)
