"""Maximum likelihood for two parameters, from any mix of observations.

At each shape the likelihood has one best level. That leaves a search in one unknown,
for the shape at which the slope of this profile passes down through zero.
"""

import math

import numpy as np

from ..._checks import Floats, as_number
from ..._roots import find_roots, split_trials
from ...data import Columns, LifeData
from ...distributions.special import log_ratio
from ...likelihood import Likelihood
from ..estimates import Estimates
from .existence import (
    ONE_LIFETIME,
    SCALE_ZERO,
    SHAPE_ZERO,
    final_slope,
    out_of_range,
    refuse,
    why_no_maximum,
)
from .right import right_censored_mle

# The step in ln(shape) when the profile may have several peaks.
_STEP = 0.25


def weibull_mle(data: LifeData, *, shape: float | None = None) -> Estimates:
    """Maximise the Weibull likelihood, with the shape free or held at `shape`."""
    if data._only_right_censored:
        times, failed, count = data._right_censored("this fit")
        return right_censored_mle(times[None], failed, count, shape=shape)
    return _maximise(data, "weibull", shape)


def inverse_mle(data: LifeData, *, shape: float | None = None) -> Estimates:
    """Maximise the inverse Weibull likelihood, with the shape free or held."""
    return _maximise(data, "inverse", shape)


def _maximise(data: LifeData, model: str, shape: float | None) -> Estimates:
    shape = None if shape is None else as_number(shape, "shape")
    rows, likelihood = data._informative(), Likelihood(data, model)
    if reason := why_no_maximum(rows, likelihood.sign, shape):
        return refuse(reason)
    best = _best_shape(likelihood, rows) if shape is None else shape
    if isinstance(best, str):
        return refuse(best)
    shapes = np.array([best])
    level = likelihood.best_level(shapes)
    flat = ~likelihood.has_peak(level, shapes)
    scale = likelihood.scale(level, shapes)
    return Estimates(shapes, scale, refusals={SCALE_ZERO: flat} | out_of_range(scale))


def _best_shape(likelihood: Likelihood, rows: Columns) -> float | str:
    """The shape at the profile's highest peak, or the reason why an edge is higher."""

    def slope(log_shape: Floats) -> Floats:
        shape = np.exp(log_shape)
        gradient, _ = likelihood.derivatives(likelihood.best_level(shape), shape)
        return np.arcsinh(shape * gradient[..., 1])  # tamed, with the same roots

    # With exact failures and survivors alone, the Weibull's profile is concave
    # even after late entry: it is linear, less the log of a sum of exponentials.
    timed = (rows.lower == rows.upper) | (rows.upper == np.inf)
    concave = not rows.entry.any() or (likelihood.sign > 0 and bool(timed.all()))
    least, most = _search_range(rows, likelihood.sign)
    grid = np.linspace(least, most, 2 if concave else int((most - least) / _STEP))
    blocks = split_trials(grid, timed.size)
    slopes = np.concatenate([slope(block) for block in blocks])
    turns = np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    peaks = np.exp(find_roots(slope, grid[turns], grid[turns + 1], tolerance=1e-13))
    if concave:
        return float(peaks[0]) if peaks.size else SHAPE_ZERO

    shapes = np.concatenate([np.exp([least, most]), peaks[~np.isnan(peaks)]])
    heights, beyond = (
        likelihood.value(likelihood.best_level(trial), trial)
        for trial in (shapes, 2 * shapes)
    )
    # A peak must clear the edges, and the profile beyond it, by more than rounding,
    # which grows with the largest power of an age.
    failures = rows.units[rows.upper < np.inf].sum()
    powers = shapes[2:] * abs(likelihood.log_age(rows.entry[rows.entry > 0])).max()
    heights[2:] -= 1e-12 * (failures * (1 + powers / 1e3) + abs(heights[2:]))
    heights[2:][~(heights[2:] > beyond[2:])] = -np.inf
    winner = int(np.argmax(heights))
    return (SHAPE_ZERO, ONE_LIFETIME)[winner] if winner < 2 else float(shapes[winner])


def _search_range(rows: Columns, sign: int) -> tuple[float, float]:
    """The values of ln(shape) outside which the profile cannot turn.

    At the lower one, t^shape is the same for all the ages to eight digits. Above the
    upper one only `final_slope` is left, as each unit adds of the order of 1/shape.
    """
    ages = np.unique(np.concatenate([rows.lower, rows.upper, rows.entry]))
    ages = ages[(ages > 0) & (ages < np.inf)]
    finest = -final_slope(rows, sign)
    if finest <= 0:  # the profile levels off, once the closest ages are told apart
        finest = log_ratio(ages[1:], ages[:-1]).min()
    widest = log_ratio(ages[-1], ages[0])
    return math.log(1e-8 / widest), math.log(1e3 * rows.units.sum() / finest)
