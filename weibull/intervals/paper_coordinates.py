"""Every bound is a statement about a straight line on probability paper.

Measure an age t by x = β̂ ln((t − γ)/η̂), and a share failed by its height
w = β ln((t − γ)/η). The fitted model is then the line w = x, and the true one is

    w = slope · x + intercept,    with slope = β/β̂ and intercept = β ln(η̂/η).

The shape is a slope, a reliability is a height at a given x, and a life is the x at a
given height: the scale is the life at height 0. A method answers those three questions
and never meets the units, the location or the quantity's name.
"""

from typing import Protocol

import numpy as np

from .._checks import Floats
from ..distributions.special import log_exponential_cdf, log_ratio
from ..positions import paper_height
from ..results import Fit


class Method(Protocol):
    """Values that the truth lies below with confidence `p`, elementwise."""

    def slope(self, p: Floats) -> Floats: ...

    def height(self, x: Floats, p: Floats) -> Floats: ...

    def position(self, w: Floats, p: Floats) -> Floats: ...


def bound(fit: Fit, quantity: str, line: Method, at: Floats, p: Floats) -> Floats:
    """The values that the quantity lies below with confidence `p`."""
    if quantity == "shape":
        return fit.shape * line.slope(p)
    if quantity == "scale":
        return span_at(fit, line.position(np.zeros_like(p), p))
    if quantity == "life":
        return fit.location + span_at(fit, line.position(height_of(fit, at), p))
    # Every line has height −inf up to the location: there, survival is certain.
    w = position_of(fit, at)
    uncertain = np.isfinite(w)
    if uncertain.any():
        w[uncertain] = line.height(w[uncertain], 1 - p[uncertain])
    return reliability_at(fit, w)


def position_of(fit: Fit, ages: Floats) -> Floats:
    """The x of each age: −inf up to the location."""
    return fit.shape * log_ratio(np.maximum(ages - fit.location, 0), fit.scale)


def span_at(fit: Fit, x: Floats) -> Floats:
    """The time past the location at each x."""
    return np.asarray(np.exp(np.log(fit.scale) + x / fit.shape))


def height_of(fit: Fit, failed: Floats) -> Floats:
    """The height at which a given share has failed."""
    return -np.log(-np.log(failed)) if fit.model == "inverse" else paper_height(failed)


def reliability_at(fit: Fit, w: Floats) -> Floats:
    """The share that survives at each height."""
    return np.exp(log_exponential_cdf(-w) if fit.model == "inverse" else -np.exp(w))
