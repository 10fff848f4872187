"""Find one sample's best shape by scanning its profile likelihood from edge to edge.

Newton's method finds a peak. After late entry there may be several, or an edge that is
higher than all of them, and only a scan can tell.
"""

import math

import numpy as np

from .._checks import Floats
from .._roots import find_roots, split_trials
from ..distributions.special import log_ratio
from .best_scale import BestScale
from .existence import ONE_LIFETIME, SHAPE_ZERO, final_slope
from .model import Likelihood

# The step in ln(shape) when the profile may have several peaks.
_STEP = 0.25


def best_shape(likelihood: Likelihood) -> float | str:
    """The shape at the profile's highest peak, or the reason why an edge is higher."""

    def best(shape: Floats) -> Floats:
        return BestScale(likelihood, shape).solve()[0]

    def slope(log_shape: Floats) -> Floats:
        shape = np.exp(log_shape)
        _, gradient, _ = likelihood.derivatives(best(shape))
        return np.arcsinh(shape * gradient[:, 0])  # tamed, with the same roots

    batch, concave = likelihood.batch, likelihood.has_one_peak
    least, most = _search_range(likelihood)
    grid = np.linspace(least, most, 2 if concave else int((most - least) / _STEP))
    blocks = split_trials(grid, likelihood.units.size)
    slopes = np.concatenate([slope(block) for block in blocks])
    turns = np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    peaks = np.exp(find_roots(slope, grid[turns], grid[turns + 1], tolerance=1e-13))
    if concave:
        return float(peaks[0]) if peaks.size else SHAPE_ZERO

    shapes = np.concatenate([np.exp([least, most]), peaks[~np.isnan(peaks)]])
    heights, beyond = (likelihood.value(best(trial)) for trial in (shapes, 2 * shapes))
    # A peak must clear the edges, and the profile beyond it, by more than rounding,
    # which grows with the largest power of an age.
    failures = batch.count[batch.ended].sum()
    entries = log_ratio(batch.entry[batch.entry > 0], likelihood.reference)
    powers = shapes[2:] * abs(entries).max()
    heights[2:] -= 1e-12 * (failures * (1 + powers / 1e3) + abs(heights[2:]))
    heights[2:][~(heights[2:] > beyond[2:])] = -np.inf
    winner = int(np.argmax(heights))
    return (SHAPE_ZERO, ONE_LIFETIME)[winner] if winner < 2 else float(shapes[winner])


def _search_range(likelihood: Likelihood) -> tuple[float, float]:
    """The values of ln(shape) outside which the profile cannot turn.

    At the lower one, t^shape is the same for all the ages to eight digits. Above the
    upper one only `final_slope` is left, as each unit adds of the order of 1/shape.
    """
    batch = likelihood.batch
    ages = np.unique([batch.lower, batch.upper, batch.entry])
    ages = ages[(ages > 0) & (ages < np.inf)]
    finest = -final_slope(batch, likelihood.sign).item()
    if finest <= 0:  # the profile levels off, once the closest ages are told apart
        finest = log_ratio(ages[1:], ages[:-1]).min()
    widest = log_ratio(ages[-1], ages[0])
    units = batch.count[batch.ended | batch.lasted].sum()
    return math.log(1e-8 / widest), math.log(1e3 * units / finest)
