"""Estimators for the inverse Weibull."""

import numpy as np

from .._checks import Flags, Floats, as_number
from ..distributions.special import log_ratio
from ..positions import rank_above
from .estimates import Estimates, no_spread, too_small
from .mle import solve_profile

# The levels as published by Esfandyarifar and Ahmadi Somaeh (2023).
_SHAPE_LEVELS = np.array([0.02633648, 0.8326932])
_SCALE_LEVELS = np.array([0.17889, 0.60223])


def inverse_mle(samples: Floats, *, shape: float | None = None) -> Estimates:
    """Maximise the reciprocals' Weibull likelihood, with the shape free or held."""
    smallest = samples.min(axis=-1)
    logs = log_ratio(smallest[:, None], samples)
    refusals = _has_zero(samples)
    if shape is None:
        shapes = solve_profile(logs, logs.mean(axis=-1))
        refusals |= no_spread(samples)
    else:
        shapes = np.full(len(samples), as_number(shape, "shape"))
    scale = smallest * np.exp(shapes[:, None] * logs).mean(axis=-1) ** (-1 / shapes)
    return Estimates(shapes, scale, refusals=refusals)


def btpe(samples: Floats) -> Estimates:
    """Use the best two percentiles for the shape, and another two for the scale."""
    n = samples.shape[-1]
    if n < 2:
        return too_small(samples, 2, "two different percentiles")
    ordered = np.sort(samples, axis=-1)

    low, high = ordered[:, rank_above(n, _SHAPE_LEVELS) - 1].T
    top, bottom = np.log(-np.log(_SHAPE_LEVELS))
    shape = (top - bottom) / log_ratio(high, low)
    tie = {'the two percentiles that give the shape tie; try "mle"': low == high}

    low, high = ordered[:, rank_above(n, _SCALE_LEVELS) - 1].T
    top, bottom = np.log(-np.log(_SCALE_LEVELS))
    scale = low * np.exp(top / (top - bottom) * log_ratio(high, low))
    refusals = _has_zero(samples) | no_spread(samples) | tie
    return Estimates(shape, scale, refusals=refusals)


def pce(samples: Floats) -> Estimates:
    """Regress ln(−ln p) on ln t, with p = i/(n + 1) for the i-th smallest value."""
    n = samples.shape[-1]
    ordered = np.sort(samples, axis=-1)
    heights = np.log(-np.log(np.arange(1, n + 1) / (n + 1)))
    logs = log_ratio(ordered, ordered[:, :1])
    centre = logs.mean(axis=-1)
    logs -= centre[:, None]
    shape = -np.vecdot(logs, heights) / np.vecdot(logs, logs)
    scale = ordered[:, 0] * np.exp(centre + heights.mean() / shape)
    return Estimates(shape, scale, refusals=_has_zero(samples) | no_spread(samples))


def _has_zero(samples: Floats) -> dict[str, Flags]:
    reason = (
        "an inverse Weibull has no density at zero; if a zero stands for a value too "
        "small to measure, enter it as left-censored with LifeData(left=...)"
    )
    return {reason: samples.min(axis=-1) == 0}
