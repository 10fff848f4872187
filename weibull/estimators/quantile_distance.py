"""Minimum quantile distance (Carmody, Eubank and LaRiccia).

For a given shape the scale and location come from linear least squares, so the search
is over the shape alone.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, check_choice
from .._roots import Rows, best_of_each, scan_roots
from ..distributions.special import log_ratio
from ..errors import DataError
from ..positions import as_probabilities, paper_height, rank_above
from .estimates import Estimates, at_ranks, in_blocks, no_spread, size, too_small

_GROWS = (
    "the distance keeps falling as the shape grows, because the quantiles lean "
    "further left than any Weibull's; try other probabilities, or two parameters"
)
_SHRINKS = "the distance keeps falling as the shape nears 0; try other probabilities"
_TIE = "the sample quantiles tie; move the probabilities apart"


def mqd(
    samples: Floats,
    count: Floats | None = None,
    *,
    probabilities: ArrayLike = (0.25, 0.75),
    weights: str = "identity",
) -> Estimates:
    """Bring the model's quantiles as near as possible to the sample's."""
    return _estimate(samples, count, probabilities, weights, parameters=2)


def mqd3(
    samples: Floats,
    count: Floats | None = None,
    *,
    probabilities: ArrayLike = (0.25, 0.5, 0.75),
    weights: str = "identity",
) -> Estimates:
    """Do as `mqd` does, with the location free."""
    return _estimate(samples, count, probabilities, weights, parameters=3)


def _estimate(
    samples: Floats,
    count: Floats | None,
    probabilities: ArrayLike,
    weights: str,
    parameters: int,
) -> Estimates:
    check_choice(weights, ("identity", "optimal"), "weights")
    p = as_probabilities(probabilities)
    if p.size < parameters:
        raise DataError(
            f"probabilities must list at least {parameters} numbers, one for each "
            f"parameter; got {probabilities!r}"
        )
    n = size(samples, count)
    if n <= p.size:
        return too_small(samples, p.size + 1, "more values than probabilities", count)
    quantiles = at_ranks(samples, count, rank_above(n, p))
    refusals = no_spread(samples) | {_TIE: quantiles[:, 0] == quantiles[:, -1]}
    free = parameters == 3
    # Then only the last quantile is off the location, as in the limit of shape 0.
    refusals[_SHRINKS] = quantiles[:, -2] == (quantiles[:, 0] if free else 0)
    quantiles[refusals[_SHRINKS] | refusals[_TIE]] = np.nan

    if p.size == 2:
        (early, late), (low, high) = quantiles.T, paper_height(p)
        shape = (high - low) / log_ratio(late, early)
        return Estimates(shape, late * np.exp(-high / shape), refusals=refusals)
    steps = [_Distance(quantiles, p, free).minimise()]
    # With a quantile for each parameter the fit is exact, whatever the weights.
    if weights == "optimal" and p.size > parameters:
        steps.append(_Distance(quantiles, p, free, steps[0].shape).minimise())
    for step in steps:
        for reason, rows in step.refusals.items():
            refusals[reason] = refusals.get(reason, False) | rows
    return Estimates(step.shape, step.scale, step.location, refusals)


class _Line(NamedTuple):
    """The best fits at some trial shapes, with times in `_Distance`'s own units."""

    top: Floats  # the model's last quantile, less its location
    location: Floats
    distance: Floats
    slope: Floats  # of the distance against the shape, times a positive factor


class _Distance:
    """The distance between each row of quantiles and the model's, by shape.

    `free` frees the location. The weights are optimal for the `pilot` shapes, or the
    identity if there are none.
    """

    def __init__(
        self, quantiles: Floats, p: Floats, free: bool, pilot: Floats | None = None
    ) -> None:
        self.free = free
        self.origin = quantiles[:, 0] * free
        self.unit = quantiles[:, -1] - self.origin
        self.quantiles = (quantiles - self.origin[:, None]) / self.unit[:, None]
        heights = paper_height(p)
        self.last_height, self.heights = heights[-1], heights - heights[-1]
        self.steps = np.diff(p, prepend=0, append=1)
        self.density = None
        if pilot is not None:
            log_density = np.log1p(-p) + np.outer(1 - 1 / pilot, heights)
            self.density = np.exp(log_density - log_density.max(-1, keepdims=True))

    def minimise(self) -> Estimates:
        """Find the lowest minimum, unless an end of the search is lower still."""
        total = len(self.quantiles)
        every = np.arange(total)
        # From where the last quantile dwarfs the rest to where rounding takes over.
        ends = np.log([-self.heights[-2] / 30, 1e6 if self.free else 1e17])
        grid = np.linspace(ends[0], ends[1], int(2 * np.ptp(ends)) + 3)
        rows, roots, rising = scan_roots(
            lambda rows, x: self.at(rows, x).slope, np.tile(grid, (total, 1))
        )
        merits = np.where(rising, -self.at(rows, roots).distance, np.nan)
        log_shape = best_of_each(rows, roots, merits, total)
        best = self.at(every, log_shape)
        small, large = (self.at(every, np.full(total, end)).distance for end in ends)
        escapes = ~(best.distance <= np.minimum(small, large))
        refusals = {
            _GROWS: escapes & (large <= small),
            _SHRINKS: escapes & (small < large),
        }
        shape = np.where(escapes, np.nan, np.exp(log_shape))
        scale = self.unit * best.top * np.exp(-self.last_height / shape)
        location = self.origin + self.unit * best.location
        return Estimates(shape, scale, location, refusals)

    def at(self, rows: Rows, log_shapes: Floats) -> _Line:
        """Fit row ``rows[i]`` with the shape ``exp(log_shapes[i])``."""
        return _Line(*in_blocks(self._fit, rows, np.exp(log_shapes), self.heights.size))

    def _fit(self, rows: Rows, shape: Floats) -> _Line:
        model = np.exp(self.heights / shape[:, None])
        turn = self.heights * model  # how the model moves with 1/shape
        bottom = model[:, :1] * self.free
        if self.free:
            # Measure from the first quantile, without cancelling at large shapes.
            rise = self.heights - self.heights[0]
            model *= -np.expm1(-rise / shape[:, None])
            turn = self.heights * model + rise * bottom
        vectors = self._weigh(rows, np.stack([self.quantiles[rows], model, turn]))
        means = np.zeros((3, len(rows)))
        if self.free:
            means, vectors = _regress(vectors, self._weigh(rows, np.ones_like(model)))
        (top, _), (residual, turn) = _regress(vectors[::2], vectors[1])
        location = means[0] - top * (means[1] + bottom[:, 0])
        # A scale that is not positive is no Weibull; the nearest one has scale 0.
        residual = np.where(top[:, None] > 0, residual, vectors[0])
        slope = np.vecdot(residual, turn) / np.sqrt(np.vecdot(turn, turn))
        return _Line(top, location, np.vecdot(residual, residual), slope)

    def _weigh(self, rows: Rows, vectors: Floats) -> Floats:
        """Map each d to a vector whose squared length is dᵀWd.

        The optimal W is H R⁻¹ H, where H holds the densities and R is the covariance
        of a Brownian bridge, so R⁻¹ sums squared steps divided by their lengths.
        """
        if self.density is None:
            return vectors
        rises = np.diff(vectors * self.density[rows], prepend=0, append=0)
        return np.asarray(rises / np.sqrt(self.steps))


def _regress(vectors: Floats, on: Floats) -> tuple[Floats, Floats]:
    """Return the multiples of `on` nearest to `vectors`, and what is left over."""
    multiples = np.vecdot(vectors, on) / np.vecdot(on, on)
    return multiples, vectors - multiples[..., None] * on
